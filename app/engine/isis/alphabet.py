"""The tables ISISUC and ISISAC: how text becomes capitals, how it files, and what a word is.

A classic table lists the bytes of a code page, which it does not name. A table for UTF-8 has one
character a line, written as its bytes.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import regex

from app.engine import blanks, codepages, textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.pft.context import plain_capitals
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source

_BYTES = 256
_FILE_NAME = re.compile(r"(isis[ua]c).*\.tab", re.IGNORECASE)
_CONTENT = re.compile(r"^[^#\n]+", re.MULTILINE)
_ITEM = re.compile(rf"=|[^\s={blanks.UNSEEN}]+")
_DECLARATION = re.compile(r"^#[ \t]*encoding:[ \t]*(\S+)", re.IGNORECASE | re.MULTILINE)
_VOCABULARY = (Symbol("encoding", "keyword", "Names the table's code page: # encoding: cp850"),)
# Unicode has one character for the first half of Catalan l·l, where a code page has two.
_TWO_CHARACTERS = str.maketrans({"ŀ": "l·", "Ŀ": "L·"})
_USUAL_WORD = regex.compile(r"(?:[\p{L}\p{M}]|(?<=[lL])·(?=[lL]))+")
_USUAL_ORDER = str.maketrans({"Ñ": "N\x7f", "·": "", "ß": "SS", "Æ": "AE", "Œ": "OE", "Ø": "O"})

_Items = list[re.Match[str]]
_Read = TypeVar("_Read")


class _Translation(dict[int, str]):
    """For `str.translate`, with a rule for the characters that are not listed."""

    def __init__(self, listed: Mapping[str, str], other: Callable[[str], str]) -> None:
        super().__init__({ord(character): result for character, result in listed.items()})
        self._other = other

    def __missing__(self, number: int) -> str:
        result = self[number] = self._other(chr(number))
        return result


@dataclass(frozen=True)
class Capitals:
    """An ISISUC table."""

    encoding: str
    upper: Mapping[int, str]
    # The characters that these give are only for comparing.
    order: Mapping[int, str]


@dataclass(frozen=True)
class Alphabet:
    """Both tables. Without them, accents are dropped and a word is a run of letters."""

    capitals: Capitals | None = None
    word: "regex.Pattern[str] | None" = None

    def upper(self, text: str) -> str:
        if not text.isascii():
            text = unicodedata.normalize("NFC", text).translate(_TWO_CHARACTERS)
        return text.translate(self.capitals.upper) if self.capitals else plain_capitals(text)

    def filing(self, key: str) -> bytes:
        """What a key, which is in capitals, is sorted by."""
        order = self.capitals.order if self.capitals else _USUAL_ORDER
        return key.translate(order).encode(errors="replace")

    def words(self, text: str) -> list[str]:
        return (self.word or _USUAL_WORD).findall(unicodedata.normalize("NFC", text))


class _LineError(Exception):
    """With the items at fault, and the message."""


def _place(items: _Items) -> tuple[int, int]:
    return (items[0].start(), items[-1].end()) if items else (0, 0)


def _bytes(items: _Items) -> bytes:
    for item in items:
        if not re.fullmatch("[0-9]{1,3}", item[0]) or int(item[0]) >= _BYTES:
            message = f'A number from 0 to 255 was expected, and not "{item[0][:20]}".'
            raise _LineError([item], message)
    return bytes(int(item[0]) for item in items)


def _utf8(items: _Items) -> str:
    try:
        return _bytes(items).decode()
    except UnicodeDecodeError:
        raise _LineError(items, "These are not the bytes of a character in UTF-8.") from None


class _Reader:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self._source, self._compilation = source, compilation
        self.is_sound = True
        lines = (
            _ITEM.finditer(source.text, *line.span()) for line in _CONTENT.finditer(source.text)
        )
        self.lines = [items for items in map(list, lines) if items]

    def error(self, items: _Items, message: str, hint: str = "") -> None:
        self._compilation.error(self._source, _place(items), Code.INVALID_VALUE, message, hint)
        self.is_sound = False

    def all_numbers(self) -> bytes:
        numbers = b""
        for items in self.lines:
            try:
                numbers += _bytes(items)
            except _LineError as error:
                self.error(*error.args)
        return numbers

    def each_line(self, read: Callable[[_Items], _Read]) -> Iterator[_Read]:
        """Tables for UTF-8 go round with slips in them, and a slip costs only its own line."""
        for items in self.lines:
            try:
                yield read(items)
            except _LineError as error:
                at, message = error.args
                hint = "The line is left out."
                self._compilation.warn(self._source, _place(at), Code.INVALID_VALUE, message, hint)

    def page(self, likely: str, fit: Callable[[str], int]) -> str:
        """The declared code page, or else the one whose characters suit the table best."""
        if declared := _DECLARATION.search(self._source.text):
            try:
                if _characters(name := textfile.codec(declared[1])):
                    return name
            except FacitError:
                pass
            message = f'"{declared[1]}" is not a code page of one byte a character.'
            self.error([declared], message, "Usual ones are cp850 and cp1252.")
        pages = [likely] if likely and _characters(likely) else []
        return max([*pages, *codepages.PAGES], key=lambda page: fit(_characters(page)))


@cache
def _characters(page: str) -> str:
    """The character of each byte; "" if that is not how the encoding works."""
    try:
        found = "".join(bytes([byte]).decode(page, "replace") for byte in range(_BYTES))
    except LookupError:
        return ""
    return found if len(found) == _BYTES and found.count("\ufffd") < _BYTES // 4 else ""


def _after_the_page(character: str) -> str:
    return chr(_BYTES) + character


def _is_capital_of(small: str, capital: str) -> bool:
    return small.isalpha() and capital in (small.upper(), plain_capitals(small))


def _pair(items: _Items) -> tuple[str, str]:
    signs = [at for at, item in enumerate(items) if item[0] == "="]
    if len(signs) != 1 or not signs[0] or signs[0] == len(items) - 1:
        raise _LineError(items, "A line has a character, = and its capital, as in 097=065.")
    small, capital = items[: signs[0]], items[signs[0] + 1 :]
    if len(_utf8(small)) > 1:
        raise _LineError(small, "Only one character may stand before the =.")
    return _utf8(small), _utf8(capital)


def read_capitals(source: Source, compilation: Compilation, likely: str = "") -> Capitals | None:
    """`likely` is the code page to take if the table fits several."""
    reader = _Reader(source, compilation)
    if any(item[0] == "=" for items in reader.lines[:3] for item in items):
        return Capitals("utf-8", _Translation(dict(reader.each_line(_pair)), str), {})
    numbers = reader.all_numbers()
    if not reader.is_sound:
        return None
    if len(numbers) not in (_BYTES, 2 * _BYTES):
        odd = [items for items in reader.lines if len(items) != len(reader.lines[0])]
        message = f"The table has {len(numbers)} numbers."
        hint = "It needs 256 for the capitals, and may have 256 more for the filing order."
        reader.error((odd or reader.lines[-1:] or [[]])[0], message, hint)
        return None
    changed = [(byte, to) for byte, to in enumerate(numbers[:_BYTES]) if byte != to]
    page = reader.page(likely, lambda of: sum(_is_capital_of(of[a], of[b]) for a, b in changed))
    of = _characters(page)
    upper = {of[byte]: of[to] for byte, to in enumerate(numbers[:_BYTES])}
    order = dict(zip(of, map(chr, numbers[_BYTES:] or range(_BYTES)), strict=True))
    beyond = _Translation(order, _after_the_page)
    return Capitals(page, _Translation(upper, plain_capitals), beyond) if reader.is_sound else None


def read_letters(
    source: Source, compilation: Compilation, likely: str = ""
) -> "regex.Pattern[str] | None":
    """The pattern of a word."""
    reader = _Reader(source, compilation)
    # No character of UTF-8 has more than four bytes, and its first is higher than its second.
    is_narrow = all(len(items) <= 4 for items in reader.lines)
    if is_narrow and any(len(each) > 1 and each[0][0] > each[1][0] for each in reader.lines):
        listed, others = "".join(reader.each_line(_utf8)), ""
    else:
        numbers = reader.all_numbers()
        of = _characters(
            reader.page(likely, lambda of: sum(of[n].isalpha() or of[n] == "·" for n in numbers))
        )
        listed = "".join(of[number] for number in numbers)
        # The table can say nothing of letters that its code page lacks.
        others = rf"|(?![{_escaped(of)}])[\p{{L}}\p{{M}}]"
    if reader.is_sound and not listed:
        reader.error([], "The table lists nothing.", "List the numbers of the letters.")
    return regex.compile(f"(?:[{_escaped(listed)}]{others})+") if reader.is_sound else None


def _escaped(characters: str) -> str:
    return "".join(f"\\U{ord(character):08x}" for character in sorted(set(characters)))


CAPITALS_LANGUAGE = Language(
    "isisuc", "CDS/ISIS table of capitals", read_capitals, _VOCABULARY, comment="#"
)
LETTERS_LANGUAGE = Language(
    "isisac", "CDS/ISIS table of letters", read_letters, _VOCABULARY, comment="#"
)
LANGUAGES: tuple[Language[object], ...] = (CAPITALS_LANGUAGE, LETTERS_LANGUAGE)
ENDING = ".tab"


def language_of(file_name: str) -> Language[object] | None:
    """The two tables have the same ending, so it is the name that tells."""
    found = _FILE_NAME.fullmatch(file_name)
    return next((each for each in LANGUAGES if found and each.name == found[1].lower()), None)
