"""Writing a project's records to a file for another system."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import atomic
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, UsageError, either
from app.engine.events import Listener, Progress, count, ignore
from app.engine.marc import formats
from app.engine.marc.formats import Format
from app.workspace import layout, survey
from app.workspace.index import Facet, Index
from app.workspace.outcome import Outcome, Status, split_records
from app.workspace.project import Project

_PROGRESS_STEP = 500
_REASONS = {Status.FAILED: "failed", Status.BLANK: "blank"}
_NO_RECORD = "set aside with no record"


@dataclass
class Exported:
    path: Path
    records: int = 0
    in_doubt: int = 0
    # The number of cards for each reason.
    left_out: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        text = f"Wrote {count(self.records, 'record')} to {self.path}."
        if self.in_doubt:
            text += f" Marked for review among them: {self.in_doubt:,}."
        if self.left_out:
            reasons = ", ".join(f"{cards:,} {why}" for why, cards in self.left_out.items())
            text += f" Cards left out: {reasons}."
        return text


def choose_format(path: Path, name: str = "") -> Format:
    chosen = formats.FORMATS.get(name.lower()) if name else formats.format_of(path)
    if chosen is None:
        message = (
            f'There is no format named "{name}".' if name else "The file's ending names no format."
        )
        known = either(
            f"{known.name} ({known.extensions[0]})" for known in formats.FORMATS.values()
        )
        raise UsageError.of(Code.INVALID_SWITCH, message, path, f"Choose {known}.")
    return chosen


def export(
    project: Project, path: Path, format_name: str = "", listen: Listener = ignore
) -> Exported:
    """The records of the last Execute, with a warning if another would change them."""
    chosen = choose_format(path, format_name)
    _refuse_own_files(project, path)
    result = Exported(path)

    def warn(message: str) -> None:
        listen(Diagnostic(Code.INVALID_VALUE, message, str(path), severity=Severity.WARNING))

    with Index(project.folder) as index:
        total = sum(index.counts(Facet.STATUS).values())
        if not total:
            message = "There are no records yet."
            raise FacitError.of(Code.PROJECT, message, project.folder, "Add cards, and execute.")
        if not survey.is_up_to_date(project):
            message = "The project has changed since these records were made."
            hint = "Execute, and export again, to get records that are up to date."
            listen(Diagnostic(Code.PROJECT, message, hint=hint, severity=Severity.WARNING))
        outcomes = _with_records(index.outcomes(), total, result, listen)
        with atomic.Draft(path) as draft, draft.write_errors():
            if chosen.name == "iso2709":
                # Byte for byte as UMARC made them, in whatever character set the chain chose.
                for outcome in outcomes:
                    draft.file.write(outcome.marc)
                    result.records += len(split_records(outcome.marc))
            else:
                records = (record for outcome in outcomes for record in outcome.records)
                result.records = chosen.write(records, draft.file, warn)
            draft.publish()
    return result


def _with_records(
    outcomes: Iterator[Outcome], total: int, result: Exported, listen: Listener
) -> Iterator[Outcome]:
    for done, outcome in enumerate(outcomes, 1):
        if done % _PROGRESS_STEP == 0:
            listen(Progress("Exporting", done, total))
        if outcome.marc:
            result.in_doubt += outcome.status is Status.REVIEW
            yield outcome
        else:
            result.left_out[_REASONS.get(outcome.status, _NO_RECORD)] += 1


def _refuse_own_files(project: Project, path: Path) -> None:
    own = (layout.DATABASE, layout.CONFIG, layout.SOURCES, layout.WORK)
    if any(path.resolve().is_relative_to(project.folder / name) for name in own):
        message = "This place belongs to the project itself."
        raise FacitError.of(Code.OPEN_OUTPUT, message, path, "Export to another folder.")
