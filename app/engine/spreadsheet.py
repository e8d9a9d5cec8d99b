"""Writing CSV in which no cell becomes a formula."""

import codecs
import csv
from collections.abc import Iterable
from typing import BinaryIO

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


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
        self._writer.writerow(map(as_text, cells))
