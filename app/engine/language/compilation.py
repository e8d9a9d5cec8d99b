"""One reading of a control file and of the files that it names."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from app.engine import limits, paths
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, Span, cause_of, did_you_mean
from app.engine.language.files import Files, TooLargeError
from app.engine.language.source import Place, Source

Product_co = TypeVar("Product_co", covariant=True)

# In a line that is no comment in any of the languages.
_BEYOND_ASCII = re.compile(r"^(?![^\S\n]*(?://|/?\*|#))[\x00-\t\v-\x7f]*+([^\n])", re.MULTILINE)
_DAMAGED = re.compile(r"^(?![^\S\n]*(?://|/?\*|#)).*?(\ufffd)", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name that a file defines or that a language supplies. The latter has no place."""

    name: str
    # "rule", "dictionary", "field", "function", "variable", "keyword", "file" and the like.
    kind: str
    help: str = ""
    file: str = ""
    span: Span | None = None


@dataclass(frozen=True, slots=True)
class Mention:
    """A place where a symbol is used."""

    file: str
    span: Span
    symbol: Symbol


@dataclass
class Compilation:
    """Collects what a front end finds. The build and the editors read the same collection."""

    files: Files = field(default_factory=Files)
    # From a character definition file: the code points of character numbers that are not their own.
    characters: Mapping[int, int] = field(default_factory=dict)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    # Card fields, so that a project can tell when one stage reads what no stage sets.
    fields_set: list[Symbol] = field(default_factory=list)
    fields_read: list[Symbol] = field(default_factory=list)
    # The name of the language in which each file was read, by path.
    languages: dict[str, str] = field(default_factory=dict)

    @property
    def has_errors(self) -> bool:
        return any(diagnostic.is_error for diagnostic in self.diagnostics)

    @property
    def misreadings(self) -> list[Diagnostic]:
        """Warnings that a file may not say what it seems to. A build tells of these too."""
        return [d for d in self.diagnostics if d.code is Code.ENCODING and not d.is_error]

    def error(self, source: Source, at: Place, code: Code, message: str, hint: str = "") -> None:
        self.report(Diagnostic(code, message, source.path, source.span(at), hint))

    def warn(self, source: Source, at: Place, code: Code, message: str, hint: str = "") -> None:
        span = source.span(at)
        self.report(Diagnostic(code, message, source.path, span, hint, Severity.WARNING))

    def report(self, diagnostic: Diagnostic) -> None:
        # A file that several others include is checked once for each of them.
        if diagnostic not in self.diagnostics[-200:]:
            self.diagnostics.append(diagnostic)

    def undefined(
        self, source: Source, at: Place, kind: str, name: str, known: Iterable[str]
    ) -> None:
        message = f'There is no {kind} named "{name}".'
        self.error(source, at, Code.UNDEFINED, message, did_you_mean(name, known))

    def define(self, source: Source, at: Place, kind: str, name: str, help: str = "") -> Symbol:
        symbol = Symbol(name, kind, help, source.path, source.span(at))
        self.symbols.append(symbol)
        return symbol

    def mention(self, source: Source, at: Place, symbol: Symbol) -> None:
        self.mentions.append(Mention(source.path, source.span(at), symbol))

    def sets_field(self, source: Source, at: Place, name: str) -> None:
        self.fields_set.append(Symbol(name, "field", "", source.path, source.span(at)))

    def reads_field(self, source: Source, at: Place, name: str) -> None:
        self.fields_read.append(Symbol(name, "field", "", source.path, source.span(at)))

    def load(
        self,
        source: Source,
        at: Place,
        written: str,
        language: str,
        code: Code = Code.OPEN_CONTROL,
        limit: int = limits.CONTROL_FILE_BYTES,
    ) -> Source | None:
        """The file that `source` names at a place; None, and an error there, if it is not read."""
        path = self.files.find(written, source.path)
        if path is None:
            hint = did_you_mean(paths.last_part(written), self.files.neighbours(source.path))
            self.error(source, at, code, f'There is no file "{written}".', hint)
            return None
        try:
            data = self.files.read(path, limit)
        except OSError as error:
            code = Code.LIMIT if isinstance(error, TooLargeError) else code
            self.error(source, at, code, f'"{written}" could not be read: {cause_of(error)}.')
            return None
        self.languages[path] = language
        self.mention(source, at, Symbol(written, "file", "", path, Span(0, 0, 1, 1)))
        loaded = Source.decoded(path, data)
        self.warn_of_encoding(loaded)
        return loaded

    def warn_of_encoding(self, source: Source) -> None:
        """A string with a misread letter matches nothing, and nothing else would tell of it."""
        if source.encoding is None or source.text.isascii():
            return
        name, is_guessed = source.encoding.name, source.encoding.guessed
        if found := (_BEYOND_ASCII if is_guessed else _DAMAGED).search(source.text):
            if is_guessed:
                message = f"This file is not Unicode; its encoding was guessed to be {name}."
                hint = f'This character was read as "{found[1]}". To be sure, save it as UTF-8.'
            else:
                message = "A character could not be read, and stands as \ufffd."
                hint = "Type it anew."
            self.warn(source, found.span(1), Code.ENCODING, message, hint)

    def open(self, written: str, code: Code = Code.OPEN_CONTROL) -> Source:
        """The file that a switch names."""
        path = self.files.find(written)
        if path is None:
            raise FacitError.of(code, "There is no such file.", written)
        try:
            return Source.decoded(path, self.files.read(path))
        except OSError as error:
            code = Code.LIMIT if isinstance(error, TooLargeError) else code
            raise FacitError.of(code, f"It could not be read: {cause_of(error)}.", path) from error


@dataclass(frozen=True)
class Language(Generic[Product_co]):
    """The front end of one kind of control file."""

    # As `facit check --as` takes it.
    name: str
    title: str
    # Reports all that is wrong and never raises. May give None once it has reported an error.
    translate: Callable[[Source, Compilation], Product_co | None]
    # Its reserved words and built-in names, each with its help.
    vocabulary: tuple[Symbol, ...] = ()
    # File name endings that mean this language and no other.
    suffixes: tuple[str, ...] = ()
    # What begins a comment line.
    comment: str = "//"
    # Whether tabs separate its columns, so that the Tab key must type one.
    has_columns: bool = False
    # For colouring, where its strings and comments are not the usual ones: patterns that are tried
    # first, each with the name of a Pygments token.
    spellings: tuple[tuple[str, str], ...] = ()

    def check(self, source: Source, compilation: Compilation) -> Product_co | None:
        """Translate; the result is None if there was an error."""
        compilation.languages[source.path] = self.name
        compilation.warn_of_encoding(source)
        try:
            product = self.translate(source, compilation)
        except RecursionError:
            compilation.error(source, (0, 0), Code.LIMIT, "This file is nested too deeply.")
            return None
        return None if compilation.has_errors else product

    def compile(self, source: Source, compilation: Compilation | None = None) -> Product_co:
        """Translate, or raise with every error."""
        compilation = compilation or Compilation()
        product = self.check(source, compilation)
        if product is None:
            errors = [found for found in compilation.diagnostics if found.is_error]
            # A character that was misread, or that cannot be seen, may be the cause of the error.
            lines = {(error.file, error.span.line) for error in errors if error.span}
            causes = [
                found
                for found in compilation.misreadings
                if found.span and (found.file, found.span.line) in lines
            ]
            raise FacitError(*errors, *causes)
        return product
