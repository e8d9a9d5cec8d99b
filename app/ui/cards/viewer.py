"""One card: its text, its fields and its record, side by side."""

from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QVBoxLayout, QWidget

from app.engine.marc.record import ControlField, Record
from app.ui import theme, widgets
from app.ui.cards import statuses
from app.workspace.outcome import Outcome


class CardViewer(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = widgets.heading(scale=1.1)
        self.problems = widgets.label(wrap=True)
        self.text, self.fields, self.record = (QPlainTextEdit(readOnly=True) for _ in range(3))
        panes = QSplitter()
        titles = self.tr("Card text"), self.tr("Fields"), self.tr("UNIMARC")
        for title, pane in zip(titles, (self.text, self.fields, self.record), strict=True):
            pane.setFont(theme.fixed_font())
            panes.addWidget(widgets.titled(title, pane))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.title)
        column.addWidget(self.problems)
        column.addWidget(panes, 1)

    def show_card(self, outcome: Outcome | None) -> None:
        if outcome is None:
            for part in (self.title, self.problems, self.text, self.fields, self.record):
                part.clear()
            return
        card = outcome.card
        self.title.setText(f"{card.id}  ·  {statuses.title(outcome.status)}")
        self.problems.setText("\n".join(problem.message for problem in card.problems))
        self.problems.setVisible(bool(card.problems))
        self.text.setPlainText(card.raw_text)
        self.fields.setPlainText("\n".join(f"{name}: {value}" for name, value in card.fields))
        self.record.setPlainText("\n\n".join(map(_tagged, outcome.records)))


def _tagged(record: Record) -> str:
    lines = [f"LDR {record.leader}"]
    for field in record.fields:
        if isinstance(field, ControlField):
            lines.append(f"{field.tag} {field.data}")
        else:
            subfields = " ".join(f"${code} {value}" for code, value in field.subfields)
            lines.append(f"{field.tag} {field.indicators.replace(' ', '#')} {subfields}")
    return "\n".join(lines)
