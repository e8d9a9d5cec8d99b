"""One record with the names of its fields, and what is amiss in it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from app.engine.marc.definitions import Definitions
from app.engine.marc.record import Read, Record, is_control_tag
from app.engine.marc.validation import Finding
from app.ui import widgets
from app.ui.cards.lines import Line, LineTable
from app.ui.cards.panes import RecordPane, readable
from app.ui.reader.record_list import mark_title
from app.workspace.reader.checks import Checks
from app.workspace.reader.index import Mark
from app.workspace.viewer.provenance import Place


class _AnyRecordPane(RecordPane):
    """Only in UNIMARC are the 1xx fields coded, and not every kind of record has a label."""

    flavour = ""

    def _rows(self, records: Sequence[Record]) -> Iterator[tuple[Line, Place | None, str]]:
        for line, place, value in super()._rows(records):
            if place is None:
                if value:
                    yield line, place, value
            elif line.is_coded and not self._is_coded(records[0].fields[place.field].tag):
                cells = (*line.cells[:-1], readable(value))
                yield replace(line, cells=cells, is_coded=False), place, value
            else:
                yield line, place, value

    def _is_coded(self, tag: str) -> bool:
        return self.flavour == "unimarc" or (self.flavour == "marc21" and is_control_tag(tag))


class TaggedView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.record = _AnyRecordPane()
        self.record.setAccessibleName(self.tr("Fields"))
        self.remarks = LineTable(self.tr("Kind"), self.tr("Remark"))
        self._places: list[list[Place]] = []
        self.addWidget(self.record)
        self.addWidget(widgets.titled(self.tr("Warnings and validation"), self.remarks))
        self.setSizes([750, 250])
        self.remarks.line_pointed.connect(self._point)

    def show_notice(self, notice: str) -> None:
        self.record.show_records([], notice)
        self.remarks.show_lines([])

    def show_read(self, read: Read, flavour: str, definitions: Definitions) -> None:
        record = read.record
        self.show_notice(self.tr("Nothing of this record could be read."))
        self.record.flavour = flavour
        self.record.set_definitions(definitions)
        kind = mark_title(Mark.WARNING if record else Mark.UNREADABLE)
        lines = [Line((kind, readable(warning))) for warning in read.warnings]
        self._places = [[] for _ in lines]
        # A database's field table gives only names, and no rules.
        is_judged = bool(flavour and definitions)
        if record:
            self.record.show_record(record)
            for finding in Checks(flavour, definitions).findings(record) if is_judged else ():
                lines.append(Line((mark_title(Mark.INVALID), readable(finding.message))))
                self._places.append(_places_of(finding, record))
        unjudged = self.tr("No warnings. There are no field definitions to validate it by.")
        self.remarks.show_lines(lines, self.tr("Nothing is amiss.") if is_judged else unjudged)

    def _point(self, row: int) -> None:
        self.record.light(self._places[row] if row >= 0 else ())


def _places_of(finding: Finding, record: Record) -> list[Place]:
    return [Place(0, at) for at, field in enumerate(record.fields) if field.tag == finding.tag]
