"""What every character set can do, and the sets that Python has codecs for."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator

import regex

UNREADABLE = "\ufffd"

# A subfield code is ASCII in every set, and no accent or escape sequence reaches across it.
_STRUCTURE = "([\x1d\x1e\r\n]|\x1f[ -~]?)"
_STRUCTURE_TEXT = re.compile(_STRUCTURE)
_STRUCTURE_BYTES = re.compile(_STRUCTURE.encode())
_LETTER = regex.compile(r".\p{M}*", regex.DOTALL)
_ASCII = bytes(range(0x1D, 0x7F))


class Charset(ABC):
    name: str
    title: str
    # What becomes of a character that the set lacks, and of bytes that mean nothing in it.
    lacking_fate = 'written as "?"'
    unreadable_fate = f'read as "{UNREADABLE}"'
    # Whether digits and separators have their ASCII bytes, as ISO 2709 needs.
    extends_ascii = True

    @abstractmethod
    def decode(self, data: bytes, unreadable: list[bytes]) -> str:
        """Adds to `unreadable` whatever has no meaning in this set."""

    @abstractmethod
    def encode(self, text: str, lacking: list[str]) -> bytes:
        """Adds to `lacking` each character that this set does not have."""


class SubfieldCharset(Charset):
    """A set in which a byte's meaning depends on its neighbours within the subfield."""

    def decode(self, data: bytes, unreadable: list[bytes]) -> str:
        return "".join(
            part.decode() if place % 2 else self.decode_subfield(part, unreadable)
            for place, part in enumerate(_STRUCTURE_BYTES.split(data))
        )

    def encode(self, text: str, lacking: list[str]) -> bytes:
        return b"".join(
            part.encode() if place % 2 else self.encode_subfield(part, lacking)
            for place, part in enumerate(_STRUCTURE_TEXT.split(text))
        )

    @abstractmethod
    def decode_subfield(self, data: bytes, unreadable: list[bytes]) -> str: ...

    @abstractmethod
    def encode_subfield(self, text: str, lacking: list[str]) -> bytes: ...


class CodePage(Charset):
    def __init__(self, name: str, title: str) -> None:
        self.name, self.title = name, title
        self.extends_ascii = _ASCII.decode().encode(name, "replace") == _ASCII

    def decode(self, data: bytes, unreadable: list[bytes]) -> str:
        try:
            return data.decode(self.name)
        except UnicodeDecodeError as error:
            unreadable.append(error.object[error.start : error.end])
            return data.decode(self.name, "replace")

    def encode(self, text: str, lacking: list[str]) -> bytes:
        try:
            return text.encode(self.name)
        except UnicodeEncodeError:
            parts = _STRUCTURE_TEXT.split(text)
        text = "".join(map(composed, parts))
        lacking.extend(each for each in dict.fromkeys(text) if not each.encode(self.name, "ignore"))
        return text.encode(self.name, "replace")


UTF8 = CodePage("utf-8", "UTF-8")


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def letters(text: str) -> Iterator[str]:
    """Each character together with the accents that follow it."""
    return (found[0] for found in _LETTER.finditer(text))


def spellings(letter: str) -> Iterator[list[str]]:
    """The ways to write a letter as a base and accents, the one with the fullest base first."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if len(whole := composed(letter)) == 1:
        yield [whole]
    for place, mark in enumerate(marks):
        spelling = composed(base + mark) + "".join(marks[:place] + marks[place + 1 :])
        if len(spelling) == len(marks) and composed(spelling) == whole:
            yield list(spelling)
    yield [base, *marks]
