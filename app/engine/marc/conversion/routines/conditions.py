"""Routines that decide whether a line applies."""

from collections.abc import Callable, Iterable

from app.engine.marc.conversion.notation import ANY, LABEL_TAG, Address, text_of
from app.engine.marc.conversion.routines.registry import Pattern, routine
from app.engine.marc.conversion.rule import NOWHERE, Rule, Work
from app.engine.marc.record import ControlField

# The texts that a condition looks at.
Texts = Callable[[str, Work], Iterable[str]]


def _require(rule: Rule, texts: Texts, pattern: Pattern | None, wanted: bool) -> None:
    def step(value: str, work: Work) -> str | None:
        for text in texts(value, work):
            if pattern is None or pattern.search(text, work):
                return value if wanted else None
        return None if wanted else value

    rule.steps.append(step)


def _in_source(field: Address) -> Texts:
    return lambda value, work: field.values(work.record.leader, work.record.fields)


def _in_target(field: Address) -> Texts:
    def texts(value: str, work: Work) -> Iterable[str]:
        if field.tag == LABEL_TAG:
            return field.values(work.new_label(), [])
        tags = [tag for tag in work.by_tag if field.fits_tag(tag)] if ANY in field.tag else None
        made = [
            draft.field()
            for tag in ([field.tag] if tags is None else tags)
            for draft in work.by_tag.get(tag, ())
            if work.index == NOWHERE or draft.sources[0] != work.index
        ]
        return field.values("", list(filter(None, made))) if made else ()

    return texts


def _subfields(codes: str) -> Texts:
    def texts(value: str, work: Work) -> Iterable[str]:
        if isinstance(work.field, ControlField):
            return ()
        return [text for code, text in work.field.subfields if code in codes]

    return texts


def _value(rule: Rule) -> Texts:
    return lambda value, work: (text_of(work.field) if rule.copies else value,)


def _previous(value: str, work: Work) -> Iterable[str]:
    if isinstance(work.field, ControlField) or not work.at:
        return ()
    return (work.field.subfields[work.at - 1][1],)


@routine
def cnv_cond_tag(rule: Rule, field: Address, pattern: Pattern | None = None) -> None:
    """Applies the line only if the source record has this field, subfield or position."""
    _require(rule, _in_source(field), pattern, True)


@routine
def cnv_cond_notag(rule: Rule, field: Address, pattern: Pattern | None = None) -> None:
    """Applies the line only if the source record lacks this field, subfield or position."""
    _require(rule, _in_source(field), pattern, False)


@routine
def cnv_cond_target(rule: Rule, field: Address, pattern: Pattern | None = None) -> None:
    """Applies the line only if the new record has this already, from another source field."""
    _require(rule, _in_target(field), pattern, True)


@routine
def cnv_cond_notarget(rule: Rule, field: Address, pattern: Pattern | None = None) -> None:
    """Applies the line only if no other source field has given this to the new record."""
    _require(rule, _in_target(field), pattern, False)


@routine
def cnv_cond_subfield(rule: Rule, codes: str, pattern: Pattern | None = None) -> None:
    """Applies the line only if this source field has one of these subfields."""
    _require(rule, _subfields(codes), pattern, True)


@routine
def cnv_cond_nosubfield(rule: Rule, codes: str, pattern: Pattern | None = None) -> None:
    """Applies the line only if this source field has none of these subfields."""
    _require(rule, _subfields(codes), pattern, False)


@routine
def cnv_cond_value(rule: Rule, pattern: Pattern) -> None:
    """Applies the line only if the value matches."""
    _require(rule, _value(rule), pattern, True)


@routine
def cnv_cond_novalue(rule: Rule, pattern: Pattern) -> None:
    """Applies the line only if the value does not match."""
    _require(rule, _value(rule), pattern, False)


@routine
def cnv_cond_previous(rule: Rule, pattern: Pattern) -> None:
    """Applies the line only if the source's subfield before this one matches."""
    _require(rule, _previous, pattern, True)


@routine
def cnv_cond_noprevious(rule: Rule, pattern: Pattern) -> None:
    """Applies the line only if no subfield that matches stands just before this one."""
    _require(rule, _previous, pattern, False)
