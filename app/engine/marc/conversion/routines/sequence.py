"""A condition on where a subfield stands in its field."""

from app.engine.marc.conversion.routines.registry import Pattern, routine
from app.engine.marc.conversion.rule import Rule, Work
from app.engine.marc.record import DataField


@routine
def cnv_cond_after(rule: Rule, pattern: Pattern) -> None:
    """Applies the line only if the codes of the source's earlier subfields, in a row, match."""

    def step(value: str, work: Work) -> str | None:
        earlier = work.field.subfields[: work.at] if isinstance(work.field, DataField) else []
        return value if pattern.search("".join([code for code, _ in earlier]), work) else None

    rule.steps.append(step)
