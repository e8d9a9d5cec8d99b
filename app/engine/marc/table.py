"""Records as a spreadsheet: a row for each, and a column for each subfield that occurs."""

import json
import tempfile
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import BinaryIO

from app.engine import spreadsheet
from app.engine.marc import coding
from app.engine.marc.record import ControlField, Notice, Record, Warn

_LABEL = "Label"
_BETWEEN = " | "


def write_csv(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    coding.check_utf8(encoding, "CSV")
    return _write(records, warn, lambda titles: spreadsheet.Csv(out, titles))


def write_xlsx(records: Iterable[Record], out: BinaryIO, warn: Warn, *, encoding: str = "") -> int:
    coding.check_utf8(encoding, "xlsx")
    return _write(records, warn, lambda titles: spreadsheet.Xlsx(out, titles))


def _write(
    records: Iterable[Record],
    warn: Warn,
    begin: Callable[[list[str]], spreadsheet.Csv | spreadsheet.Xlsx],
) -> int:
    # The columns are known only after the last record, so the rows wait in a file.
    columns: set[str] = set()
    number = 0
    with tempfile.TemporaryFile("w+", encoding="ascii") as rows:
        for number, record in enumerate(records, 1):
            cells = _cells(record)
            columns.update(cells)
            rows.write(json.dumps([number, record.identifier, {_LABEL: record.leader, **cells}]))
            rows.write("\n")
        rows.seek(0)
        titles = [_LABEL, *sorted(columns)]
        with closing(begin(titles)) as sheet:
            for row, identifier, cells in map(json.loads, rows):
                for title, text in cells.items():
                    cells[title] = sheet.fitted(text)
                    if cells[title] != text:
                        message = (
                            f"{title} was changed. It is too long for a cell, "
                            "or holds a character that a cell cannot."
                        )
                        warn(Notice(row, identifier, message))
                sheet.add([cells.get(title, "") for title in titles])
    return number


def _cells(record: Record) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for field in record.fields:
        if isinstance(field, ControlField):
            values.setdefault(field.tag, []).append(field.data)
            continue
        for code, text in field.subfields:
            values.setdefault(f"{field.tag}${code}" if code else field.tag, []).append(text)
    return {title: _BETWEEN.join(texts) for title, texts in values.items()}
