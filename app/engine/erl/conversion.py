"""erl2db's work, apart from where it is shown: downloads in, dBase rows out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, Span, file_errors
from app.engine.erl import dbase, download
from app.engine.erl.article import Article
from app.engine.erl.profile import Profile
from app.engine.erl.statistics import Totals
from app.engine.events import Listener, ignore
from app.engine.marc.repair import quoted

_HEAD = 8192


@dataclass(frozen=True, slots=True)
class Address:
    parts: tuple[str, ...]
    # What the profile has room for.
    fields: int
    width: int
    # Of the first record that has it.
    number: int = field(compare=False)
    title: str = field(compare=False)

    @property
    def overflows(self) -> bool:
        return len(self.parts) > self.fields

    @property
    def text(self) -> str:
        return "\n".join(self.parts)


def parts_of(text: str) -> tuple[str, ...]:
    """The fields of an address that was edited: one a line."""
    return tuple(" ".join(line.split()) for line in text.split("\n") if line.strip())


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    record: download.Record
    text: str
    tallies: dict[str, dbase.Tally]
    is_edited: bool


@dataclass
class Conversion:
    profile: Profile
    listen: Listener = ignore
    # Is offered every address. It gives the new text, or None to leave the address alone.
    edit: Callable[[Address], str | None] = lambda address: None
    totals: Totals = field(default_factory=Totals)

    def rows(self, file: Path, name: str) -> Iterator[Row]:
        """`name` is what messages and the field File call the download."""
        with file_errors(Code.OPEN_INPUT, "opened", name), file.open("rb") as stream:
            if textfile.looks_binary(stream.read(_HEAD)):
                raise FacitError.of(Code.INPUT_SYNTAX, "This is not a text file.", name)
        encoding = textfile.detect_file(file)
        if encoding.guessed:
            message = f"It is not Unicode, and was read as {encoding.name}."
            self.listen(Diagnostic(Code.ENCODING, message, name, severity=Severity.WARNING))
        before, has_text = self.totals.records, False
        for item in download.read(file, encoding.name):
            has_text = True
            if isinstance(item, download.Stray):
                self._warn(Code.INPUT_SYNTAX, item.message, name, item.line)
            else:
                yield self._row(item, name)
        if has_text and self.totals.records == before:
            hint = 'A download has fields with labels, such as "TI:" and "AU:".'
            raise FacitError.of(Code.INPUT_SYNTAX, "It holds no record.", name, hint)
        self.totals.files += 1

    def _row(self, record: download.Record, name: str) -> Row:
        article, number = Article(record, self.profile), self.totals.records + 1
        self._check(article, name)
        parts, edited = tuple(article.address), None
        if column := self.profile.column("Address"):
            (width,) = column.widths
            edited = self.edit(Address(parts, column.count, width, number, article.title))
        address = parts if edited is None else parts_of(edited)
        text, tallies = dbase.row(article, address, name, number)
        self.totals.add(tallies, edited is not None)
        return Row(number, record, text, tallies, edited is not None)

    def _check(self, article: Article, name: str) -> None:
        record = article.record
        if "\ufffd" in record.text:
            message = "Some characters of this record could not be read, and stand as \ufffd."
            self._warn(Code.ENCODING, message, name, record.line)
        for label in ("TI", "SO"):
            for extra in record.all(label)[1:]:
                message = f"Only a record's first {label} is used, and this one is not."
                self._warn(Code.INPUT_SYNTAX, message, name, extra.line)
        if rest := article.citation.rest:
            message = f"In the source, {quoted(rest)} was not understood."
            self._warn(Code.INPUT_SYNTAX, message, name, record.all("SO", "JN")[0].line)

    def _warn(self, code: Code, message: str, name: str, line: int) -> None:
        self.listen(Diagnostic(code, message, name, Span(0, 0, line, 1), "", Severity.WARNING))
