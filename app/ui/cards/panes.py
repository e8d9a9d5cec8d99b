"""The three views of a card: its text, its fields and its record. Each can stand alone."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from math import ceil

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFontMetricsF, QResizeEvent

from app.engine.marc.definitions import Definitions, Element, FieldDefinition
from app.engine.marc.record import ControlField, Field, Record
from app.engine.trace import Range
from app.ui import offsets, theme
from app.ui.card_text import CardText, Mark
from app.ui.cards.lines import Line, LineTable, light_colour
from app.workspace.viewer.provenance import Place

_SMALLEST_SCALE, _LARGEST_SCALE = 0.8, 1.25
_MOST_LIT = 200
_CODED_TAGS = re.compile("00[5-9]|1..")
# One character for one, so that offsets hold.
_READABLE = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n"}
_READABLE |= {0x98: ord("≪"), 0x9C: ord("≫")}
_UNKNOWN = FieldDefinition("")


def readable(text: str, *, coded: bool = False) -> str:
    """With signs for what cannot be seen: control characters, and the blanks of coded data."""
    text = text.translate(_READABLE)
    return text.replace(" ", "␣") if coded else text


class TextPane(CardText):
    """Keeps the card's layout: the letters are as large as the pane allows, within limits."""

    def __init__(self) -> None:
        super().__init__()
        self.lit: Sequence[Range] = ()
        self._widest, self._rows = "", 1

    def show_text(self, text: str) -> None:
        self.lit = ()
        self._widest = max((line.rstrip() for line in text.expandtabs().split("\n")), key=len)[:500]
        self._rows = text.count("\n") + 1
        self._fit()
        super().show_text(readable(text))

    def light(self, ranges: Sequence[Range], *, reveal: bool = True) -> None:
        self.lit = ranges
        colour = light_colour()
        self.show_marks(Mark(*part, colour, underlined=True) for part in ranges[:_MOST_LIT])
        if ranges and reveal:
            cursor = offsets.cursor_over(self.document(), self.text, ranges[0][0], ranges[0][0])
            if not self.viewport().rect().contains(self.cursorRect(cursor)):
                self.setTextCursor(cursor)

    def _fit(self) -> None:
        font = theme.fixed_font()
        # The scroll bar is always allowed for, or its coming and going would change the font.
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 14
        usual, metrics = font.pointSizeF(), QFontMetricsF(font)
        tallest = (self.height() - 14) / (self._rows * metrics.lineSpacing())
        largest, smallest = usual * min(max(tallest, 1), _LARGEST_SCALE), usual * _SMALLEST_SCALE
        for halves in range(int(2 * largest), ceil(2 * smallest) - 1, -1):
            font.setPointSizeF(halves / 2)
            if QFontMetricsF(font).horizontalAdvance(self._widest) <= room:
                break
        else:
            # Lines will wrap in any case, so small letters would gain nothing.
            font.setPointSizeF(usual)
        if font != self.font():
            self.setFont(font)
        self.setTabStopDistance(8 * QFontMetricsF(font).horizontalAdvance(" "))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.extraSelections():
            self.light(self.lit, reveal=False)


class FieldsPane(LineTable):
    """A line's number is the field's index in `Card.fields`."""

    def __init__(self) -> None:
        super().__init__(self.tr("Field"), self.tr("Value"))
        self._fields: Sequence[tuple[str, str]] = ()

    def show_fields(
        self,
        fields: Sequence[tuple[str, str]],
        notice: str = "",
        names: Mapping[str, str] | None = None,
    ) -> None:
        """`names` explains the fields that have only a tag."""
        self._fields = fields
        titles = {tag: f"{tag} {name}" for tag, name in (names or {}).items()}
        lines = [Line((titles.get(name, name), readable(value))) for name, value in fields]
        self.show_lines(lines, notice)

    def value_at(self, row: int) -> str:
        return self._fields[row][1]


class RecordPane(LineTable):
    # With a `Place`, or None.
    pointed = Signal(object)

    def __init__(self) -> None:
        super().__init__(self.tr("Tag"), self.tr("Name"), self.tr("Value"))
        self._definitions: Definitions = {}
        self._records: Sequence[Record] = ()
        self._places: list[Place | None] = []
        self._values: list[str] = []
        self.line_pointed.connect(self._point)

    def set_definitions(self, definitions: Definitions) -> None:
        """Until they are set, fields have their tags and no names."""
        self._definitions = definitions
        if self._records:
            self.show_records(self._records)

    def show_record(self, record: Record) -> None:
        self.show_records([record])

    def show_records(self, records: Sequence[Record], notice: str = "") -> None:
        rows = list(self._rows(records))
        self._records = records
        self._places, self._values = [row[1] for row in rows], [row[2] for row in rows]
        self.show_lines([row[0] for row in rows], notice)

    def show_output(self, text: str, notice: str = "") -> None:
        """Text that is not yet a record, such as FFORM's."""
        self._records, self._values = (), text.rstrip("\n").split("\n") if text else []
        self._places = [None] * len(self._values)
        self.show_lines([Line((readable(line),), is_coded=True) for line in self._values], notice)

    def light(self, places: Collection[Place], *, reveal: bool = True) -> None:
        rows: Iterable[int] = (row for row, place in enumerate(self._places) if place in places)
        self.light_lines(rows, reveal=reveal)

    def value_at(self, row: int) -> str:
        return self._values[row]

    def label_widths(self) -> Sequence[int]:
        tag = round(QFontMetricsF(theme.heading_font()).horizontalAdvance("000 ##")) + 14
        letter = self.fontMetrics().averageCharWidth()
        return tag, min(max((self.width() - tag) * 3 // 10, 15 * letter), 26 * letter)

    def _point(self, row: int) -> None:
        self.pointed.emit(self._places[row] if row >= 0 else None)

    def _rows(self, records: Sequence[Record]) -> Iterator[tuple[Line, Place | None, str]]:
        for number, record in enumerate(records):
            if len(records) > 1:
                title = self.tr("Record {0} of {1}").format(number + 1, len(records))
                yield Line((title,), is_heading=True), None, title
            label = readable(record.leader, coded=True)
            yield Line(("LDR", self.tr("Record label"), label), is_coded=True), None, record.leader
            for at, field in enumerate(record.fields):
                yield from self._field_rows(field, Place(number, at))

    def _field_rows(self, field: Field, place: Place) -> Iterator[tuple[Line, Place, str]]:
        known = self._definitions.get(field.tag, _UNKNOWN)
        is_coded = bool(_CODED_TAGS.fullmatch(field.tag))
        if isinstance(field, ControlField):
            cells = field.tag, known.name, readable(field.data, coded=is_coded)
            yield Line(cells, is_coded=is_coded), place, field.data
            return
        head = f"{field.tag} {readable(field.indicators).replace(' ', '#')}"
        whole = "".join(f"${code}{value}" for code, value in field.subfields)
        yield Line((head, known.name), is_heading=True), place, f"{head} {whole}"
        for at, (code, value) in enumerate(field.subfields):
            subfield: Element = known.subfields.get(code, _UNKNOWN)
            coded = is_coded or subfield.length > 0
            cells = f"    ${code}" if code else "", subfield.name, readable(value, coded=coded)
            yield Line(cells, is_coded=coded), place._replace(subfield=at), value
