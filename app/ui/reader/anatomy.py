"""The parts of a raw record above its bytes. Pointing at either lights the other."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QTextOption
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from app.engine.marc.definitions import Definitions
from app.ui import offsets, widgets
from app.ui.card_text import CardText, Mark
from app.ui.cards.lines import Line, LineTable, light_colour
from app.ui.projects.forms import Remark
from app.workspace.reader.anatomy import Anatomy, Part, Section

_MOST_LIT = 50


class _Parts(LineTable):
    def label_widths(self) -> list[int]:
        letter = self.fontMetrics().averageCharWidth()
        return [13 * letter, max(self.width() // 4, 20 * letter), 17 * letter]


class AnatomyView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.anatomy: Anatomy | None = None
        # The line of the table that each part has.
        self._rows: list[int] = []
        self._lit: int | None = None
        self.remark = Remark()
        self.parts = _Parts(self.tr("Bytes"), self.tr("Part"), self.tr("Value"), self.tr("Meaning"))
        self.parts.setAccessibleName(self.tr("Parts of the record"))
        self.bytes = CardText()
        self.bytes.setWordWrapMode(QTextOption.WrapMode.WrapAnywhere)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.parts)
        split.addWidget(widgets.titled(self.tr("Bytes"), self.bytes))
        split.setSizes([550, 450])
        legend = self.tr(
            "‡ subfield mark    ¶ end of a field    ■ end of the record    · blank    "
            "«C3» any other byte, in hexadecimal"
        )
        column = QVBoxLayout(self)
        column.addWidget(self.remark)
        column.addWidget(split, 1)
        column.addWidget(widgets.label(legend, quiet=True, wrap=True))
        self.parts.line_pointed.connect(self._point_at_line)
        self.bytes.pointed.connect(self._point_at_byte)

    def show_notice(self, notice: str) -> None:
        self.anatomy, self._rows, self._lit = None, [], None
        self.remark.say()
        self.parts.show_lines([], notice)
        self.bytes.show_text("")

    def show_anatomy(self, anatomy: Anatomy, definitions: Definitions, *, is_real: bool) -> None:
        self.show_notice("")
        titles = {
            Section.LABEL: self.tr("Label"),
            Section.DIRECTORY: self.tr("Directory: a tag, a length and a start for each field"),
            Section.REST: self.tr("The rest"),
        }
        lines: list[Line] = []
        for part in anatomy.parts:
            if title := titles.pop(part.section, ""):
                lines.append(Line((title,), is_heading=True))
            self._rows.append(len(lines))
            lines.append(_line(part, definitions))
        self.parts.show_lines(lines)
        self.bytes.show_text(anatomy.text)
        self.anatomy = anatomy
        if not is_real:
            made = self.tr(
                "These are not the bytes of the file, which has another format. "
                "This is the record as ISO 2709 would hold it, in UTF-8."
            )
            self.remark.say(made)
        elif faults := anatomy.faults:
            wording = self.tr("The bytes disagree with the label or directory. Places marked: {0}.")
            self.remark.say(fault=f"{wording.format(len(faults))} {faults[0]}")
        else:
            self.remark.say(self.tr("The file's own bytes agree with the label and the directory."))

    def _point_at_line(self, row: int) -> None:
        if row in self._rows:
            self._light(self._rows.index(row), from_bytes=False)

    def _point_at_byte(self, offset: int) -> None:
        part = self.anatomy.part_at(offset) if self.anatomy else None
        if part is not None and part != self._lit:
            self._light(part, from_bytes=True)

    def _light(self, part: int, *, from_bytes: bool) -> None:
        assert self.anatomy
        self._lit = part
        ranges = self.anatomy.in_text(self.anatomy.parts[part])[:_MOST_LIT]
        self.parts.light_lines([self._rows[part]], reveal=from_bytes)
        self.bytes.show_marks(Mark(*one, light_colour(), underlined=True) for one in ranges)
        if ranges and not from_bytes:
            start, document = ranges[-1][0], self.bytes.document()
            self.bytes.setTextCursor(offsets.cursor_over(document, self.anatomy.text, start, start))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._lit is not None:
            self._light(self._lit, from_bytes=True)


def _line(part: Part, definitions: Definitions) -> Line:
    start, end = part.ranges[0]
    place = f"{start}–{end - 1}" if end > start + 1 else str(start)
    name = f"{part.tag} {definitions[part.tag].name}" if part.tag in definitions else part.name
    meaning = "\n".join(filter(None, [part.meaning, part.fault and f"⚠ {part.fault}"]))
    return Line((place, name, part.value, meaning))
