"""One index, as a list that can be scrolled and jumped about in."""

import re
from array import array
from bisect import bisect_left
from dataclasses import dataclass

from app.engine.isis import field_table
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.database import beside
from app.workspace.isis.indexes import making, tables
from app.workspace.isis.indexes.store import Store, Term
from app.workspace.project import Project

_PREFIX = re.compile(r"[^\W_]+[ =_:]")


@dataclass(frozen=True)
class Shelf:
    """Plain data, to pass between processes. Its terms are read from the store as needed."""

    table: str
    # The name of each of the table's indexes, or "".
    names: dict[int, str]
    # The one that is listed.
    index: int
    terms: "array[int]"
    alphabet: Alphabet

    def term_at(self, store: Store, row: int) -> Term | None:
        return store.term(self.terms[row]) if 0 <= row < len(self.terms) else None

    def cards_at(self, store: Store, row: int) -> list[int]:
        return list(dict.fromkeys(store.postings(self.terms[row])))

    def row_for(self, store: Store, typed: str) -> int:
        """Where a text stands, or would. A prefix that all the terms have may be left out."""
        text = self.alphabet.upper(typed).lstrip()
        first, last = (self.term_at(store, row) for row in (0, len(self.terms) - 1))
        prefix = _PREFIX.match(first.text) if first else None
        if prefix and last and last.text.startswith(prefix[0]):
            has_it = text.startswith(prefix[0]) or prefix[0].startswith(text)
            text = text if has_it else prefix[0] + text

        def place(number: int) -> tuple[bytes, str]:
            term = store.term(number)
            return (term.filing, term.text) if term else (b"", "")

        filing = self.alphabet.filing(text)
        # Of terms that file alike, as CACA and CAÇA do, the one that was typed.
        row = bisect_left(self.terms, (filing, text), key=place)
        if row == len(self.terms) or place(self.terms[row])[1] != text:
            row = bisect_left(self.terms, (filing, ""), key=place)
        return min(row, len(self.terms) - 1)


def shelf(project: Project, table: str, index: int | None = None) -> Shelf | None:
    """That index, or else the table's first. None if the terms must be made first."""
    indexer = tables.load(project, table).indexer
    definitions = beside(project.config / table, ".fdt")
    fields = field_table.load(definitions) if definitions else {}
    known = {tag: field.name for tag, field in fields.items()} | indexer.table.names
    names = {line.id: known.get(line.id, "") for line in indexer.table.lines}
    chosen = index if index in names else next(iter(names), 0)
    with Store(project.folder, table) as store:
        if not making.is_current(project, table, store):
            return None
        return Shelf(table, names, chosen, store.in_order(chosen), indexer.alphabet)
