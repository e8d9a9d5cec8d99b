"""A table with its stop words and its alphabet: all that it takes to give a record's keys."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from app.engine import textfile
from app.engine.diagnostics import FacitError
from app.engine.isis import alphabet as tables
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.fst import table, techniques
from app.engine.isis.pft import Context
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source
from app.engine.marc import charsets
from app.engine.marc.record import NOT_FILED

# As in CDS/ISIS.
KEY_LENGTH = 30
_CONTROL = re.compile("[\x00-\x1f]")


class Posting(NamedTuple):
    id: int
    occurrence: int
    position: int
    key: str


@dataclass(frozen=True)
class Indexer:
    table: table.Table
    # In capitals.
    stop_words: frozenset[str]
    alphabet: Alphabet
    key_length: int = KEY_LENGTH

    def key(self, text: str) -> str:
        return self.alphabet.upper(text).strip(" ")[: self.key_length].rstrip(" ")

    def postings(self, record: IsisRecord, context: Context) -> Iterator[Posting]:
        """In the order of the table. Raises `FacitError` if a format fails on the record."""
        context = replace(context, upper=self.alphabet.upper, lookup=lambda key: ())
        for line in self.table.lines:
            prefix, text = "", NOT_FILED.sub("", line.format.text(record, context))
            if techniques.has_prefix(line.technique):
                prefix, text = techniques.split_prefix(text)
            cut = techniques.cut_of(line.technique)
            for occurrence, position, found in techniques.terms(text, cut, self.alphabet):
                term = _CONTROL.sub(" ", found).strip(" ")
                if cut is techniques.Cut.WORDS and self.alphabet.upper(term) in self.stop_words:
                    continue
                if term and (key := self.key(prefix + term)):
                    yield Posting(line.id, occurrence, position, key)


def load(
    written: str,
    compilation: Compilation,
    *,
    stop_words: str | None = None,
    encoding: str = "",
    alphabet: Alphabet | None = None,
) -> Indexer:
    """The table in a file. Raises `FacitError` with every error.

    `stop_words` is a file, "" for none, or None for the .stw of the table's name if there is one.
    `encoding` is the database's. The alphabet is by default that of the table's folder.
    """
    source = _open(written, table.LANGUAGE, compilation, encoding)
    if stop_words is None:
        stop_words = compilation.files.find(str(Path(source.path).absolute().with_suffix(".stw")))
    alphabet = alphabet or alphabet_beside(source.path, compilation, encoding)
    return assemble(source, stop_words or "", alphabet, compilation, encoding)


def assemble(
    source: Source, stop_words: str, alphabet: Alphabet, compilation: Compilation, encoding: str
) -> Indexer:
    words: frozenset[str] = frozenset()
    if stop_words:
        listed = _open(stop_words, table.STOP_WORDS_LANGUAGE, compilation, encoding)
        words = table.read_stop_words(listed, compilation)
    made = table.LANGUAGE.compile(source, compilation)
    return Indexer(made, frozenset(map(alphabet.upper, words)), alphabet)


def alphabet_beside(path: str, compilation: Compilation, encoding: str = "") -> Alphabet:
    """From the ISISUC and ISISAC tables in a file's folder. Raises `FacitError`."""

    def find(language: Language[object]) -> Source | None:
        names = [language.name + tables.ENDING, f"{language.name}tab_utf8{tables.ENDING}"]
        for name in reversed(names) if encoding == "utf-8" else names:
            if found := compilation.files.find(str(Path(path).absolute().with_name(name))):
                return _open(found, language, compilation, "")
        return None

    capitals = word = None
    if source := find(tables.CAPITALS_LANGUAGE):
        capitals = tables.read_capitals(source, compilation, encoding)
    if source := find(tables.LETTERS_LANGUAGE):
        word = tables.read_letters(source, compilation, capitals.encoding if capitals else encoding)
    if compilation.has_errors:
        raise FacitError(*(found for found in compilation.diagnostics if found.is_error))
    return Alphabet(capitals, word)


def _open(
    written: str, language: Language[object], compilation: Compilation, encoding: str
) -> Source:
    source = compilation.open(written)
    compilation.languages[source.path] = language.name
    data = compilation.files.read(source.path)
    # A short file has too few accents to tell its code page by, and the database has many.
    if encoding not in ("", "utf-8") and textfile.detect(data).guessed:
        return Source(source.path, textfile.normalise(charsets.named(encoding).decode(data, [])))
    return source
