"""Writing CSV and xlsx in which no cell becomes a formula."""

import codecs
import csv
import re
from collections.abc import Iterable
from typing import Any, BinaryIO

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_NOT_IN_UTF8 = re.compile("[\ud800-\udfff]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel would read this as the character of that number.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL = 32_767
_MOST_ROWS = 1_048_576


def as_text(value: str) -> str:
    """Spreadsheet programs take a leading apostrophe to mean that the rest is text."""
    is_risky = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
    return f"'{value}" if is_risky else value


class Csv:
    def __init__(self, out: BinaryIO, titles: Iterable[str]) -> None:
        # Without the mark, Excel reads UTF-8 as a code page.
        out.write(codecs.BOM_UTF8)
        # Every cell is quoted, so that a semicolon starts no new one where it is the separator.
        self._writer = csv.writer(codecs.getwriter("utf-8")(out), quoting=csv.QUOTE_ALL)
        self.add(titles)

    def add(self, cells: Iterable[str]) -> None:
        self._writer.writerow(as_text(self.fitted(cell)) for cell in cells)

    def fitted(self, text: str) -> str:
        """As much of the text as a cell can hold."""
        return _NOT_IN_UTF8.sub("\ufffd", text)

    def close(self) -> None:
        """Every row is written when it is added."""


class Xlsx:
    """Every cell is text. When a sheet is full, another begins."""

    def __init__(self, out: BinaryIO, titles: Iterable[str]) -> None:
        # It takes long to import, and most commands have no use for it.
        import openpyxl
        from openpyxl.cell import WriteOnlyCell

        self._out, self._titles, self._new_cell = out, list(titles), WriteOnlyCell
        self._book = openpyxl.Workbook(write_only=True)
        self._begin_sheet()

    def _begin_sheet(self) -> None:
        self._sheet = self._book.create_sheet()
        self._sheet.freeze_panes = "A2"
        self._rows = 0
        self.add(self._titles)

    def add(self, cells: Iterable[str]) -> None:
        if self._rows == _MOST_ROWS:
            self._begin_sheet()
        self._sheet.append([self._cell(text) if text else None for text in cells])
        self._rows += 1

    def _cell(self, text: str) -> Any:
        cell = self._new_cell(self._sheet, _LIKE_AN_ESCAPE.sub("_x005F_", self.fitted(text)))
        cell.data_type = "s"
        if as_text(text) != text:
            # So that it stays text when someone edits it.
            cell.quotePrefix = True
        return cell

    def fitted(self, text: str) -> str:
        """As much of the text as a cell can hold."""
        return _NOT_IN_XML.sub("\ufffd", text[:_LONGEST_CELL])

    def close(self) -> None:
        self._book.save(self._out)
