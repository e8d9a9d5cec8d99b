"""What the previews of CDS/ISIS formats and of field selection tables share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from app.engine.card import Problem, Weight
from app.engine.diagnostics import FacitError
from app.engine.isis.record import IsisRecord
from app.workspace.lab.comparison import changed_lines, shortened
from app.workspace.lab.previews.preview import Case, Result, result_of
from app.workspace.lab.report import Caption, Detail, Ink, Node, Pane, Remark, Stretch, Verdict


@dataclass(frozen=True)
class Tried:
    # None if the card gives no record.
    record: IsisRecord | None
    text: str = ""
    # What two versions are compared by.
    values: tuple[tuple[str, str], ...] = ()
    problems: tuple[Problem, ...] = ()

    @classmethod
    def failed(cls, record: IsisRecord, error: FacitError) -> Self:
        found = error.diagnostics[0]
        file, line = Path(found.file).name, found.span.line if found.span else 0
        problem = Problem(found.code, found.text, Weight.FAILURE, file=file, line=line)
        return cls(record, problems=(problem,))

    def result(self) -> Result:
        return result_of(bool(self.text.strip()), self.values, self.problems, self.text)

    def detail(self, case: Case, saved: Result | None, no_record: str) -> Detail:
        if self.record is None:
            return Detail(
                (Pane(Caption.CARD, case.card.text),), (Remark(Verdict.PASSED, no_record),)
            )
        changes = changed_lines(saved.text, self.text) if saved else []
        pane = Pane(
            Caption.OUTPUT, self.text, tuple(Stretch(*come, Ink.ADDED) for _, come in changes)
        )
        nodes = tuple(Node(f"v{tag}", "", shortened(text)) for tag, text in self.record.fields)
        return Detail((pane,), case.remarks(self.problems), nodes)
