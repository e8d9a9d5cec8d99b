"""The conversion that B2W and CMAP compile to: one character set in, another out."""

import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

import regex

from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.language.strings import Atom, Wildcard
from app.engine.stages import ByteStage, Findings

_SEVEN_BITS = bytes(byte & 0x7F for byte in range(256))
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class CharacterSet:
    title: str
    codec: str
    highest: int

    @property
    def is_bytes(self) -> bool:
        return self.highest <= 0xFF

    def read(self, data: bytes, errors: str = "strict") -> str:
        if self is SEVEN_BIT:
            data = data.translate(_SEVEN_BITS)
        return self.composed(data.decode(self.codec, errors).removeprefix("\ufeff"))

    def write(self, text: str) -> bytes:
        return self.composed(text).encode(self.codec)

    def composed(self, text: str) -> str:
        return unicodedata.normalize("NFC", text) if self is INTERNAL else text


# In a set of bytes, a byte is held as the character of the same number.
SEVEN_BIT = CharacterSet("the 7-bit format", "latin-1", 0x7F)
EIGHT_BIT = CharacterSet("the 8-bit format", "latin-1", 0xFF)
SIXTEEN_BIT = CharacterSet("the 16-bit format", "utf-16-le", sys.maxunicode)
INTERNAL = CharacterSet("the internal character set", "utf-8", sys.maxunicode)


@dataclass
class Table:
    """What a control file says. The kinds of entry stand in the order in which they are tried."""

    reads: CharacterSet
    writes: CharacterSet
    # The character definition file, which ranges follow on an internal side.
    characters: Mapping[int, int]
    sequences: list[tuple[tuple[Atom, ...], str]] = field(default_factory=list)
    singles: dict[int, str] = field(default_factory=dict)
    ranges: list[tuple[range, range | str]] = field(default_factory=list)
    # B2W's translation table.
    cells: dict[int, str] = field(default_factory=dict)
    wildcards: list[tuple[Wildcard, str]] = field(default_factory=list)
    default: str | None = None

    def code_point(self, number: int, side: CharacterSet) -> int:
        return self.characters.get(number, number) if side is INTERNAL else number

    def look_up(self, code_point: int) -> str | None:
        """What one character becomes, unless only a wildcard or the default covers it."""
        if code_point in self.singles:
            return self.singles[code_point]
        numbers = list(self._numbers(code_point))
        for left, right in self.ranges:
            for number in filter(left.__contains__, numbers):
                if isinstance(right, str):
                    return right
                return chr(self.code_point(right[left.index(number)], self.writes))
        return self.cells.get(code_point)

    def _numbers(self, code_point: int) -> Iterator[int]:
        if self.reads is INTERNAL:
            yield from (old for old, new in self.characters.items() if new == code_point)
        if self.code_point(code_point, self.reads) == code_point:
            yield code_point


class _Translations(dict[int, str]):
    """For `str.translate`. It fills as characters turn up, as a range may hold all of Unicode."""

    def __init__(self, find: Callable[[int], str | None], default: str) -> None:
        super().__init__()
        self._find, self._default = find, default
        self.unmatched: set[str] = set()

    def __missing__(self, code_point: int) -> str:
        found = self._find(code_point)
        if found is None:
            self.unmatched.add(chr(code_point))
        self[code_point] = self._default if found is None else found
        return self[code_point]


class CharacterMap(ByteStage):
    def __init__(self, table: Table, file: str) -> None:
        self._table, self._file = table, file
        self._classes: dict[Wildcard, str] = {}
        self._translations = _Translations(self._single, table.default or "")
        # Each sequence's place in the table, by its text or else by its pattern.
        self._literal: dict[str, int] = {}
        self._general: list[tuple[regex.Pattern[str], int]] = []
        for place, (left, _) in enumerate(table.sequences):
            if any(isinstance(atom, Wildcard) for atom in left):
                self._general.append((regex.compile(self._pattern(left)), place))
            else:
                self._literal.setdefault("".join(map(str, left)), place)
        # One group, and not one for each entry: the search is many times faster so.
        lefts = [left for left, _ in table.sequences]
        self._splitter = regex.compile(f"({self._choice(lefts)})") if lefts else None
        self._substitute = lru_cache(maxsize=10_000)(self._first_substitute)

    @property
    def table(self) -> Table:
        return self._table

    def convert(self, data: bytes, findings: Findings) -> bytes:
        text = self._read(data, findings)
        # Text that no sequence matched is at the even places, and the matches at the odd.
        parts = self._splitter.split(text) if self._splitter else [text]
        plain = parts[::2]
        parts[::2] = [part.translate(self._translations) for part in plain]
        parts[1::2] = map(self._substitute, parts[1::2])
        if self._translations.unmatched:
            self._note_unmatched("".join(plain), findings)
        return self._table.writes.write("".join(parts))

    def _read(self, data: bytes, findings: Findings) -> str:
        reads = self._table.reads
        try:
            return reads.read(data)
        except UnicodeDecodeError as error:
            line = findings.first_line + reads.read(data[: error.start]).count("\n")
            cause = f"The input has bytes that are not text in {reads.title}"
            message = f"{cause}, first in line {line}. They were read as U+FFFD."
            findings.problems.append(Problem(Code.ENCODING, message, Weight.DOUBT, cause))
            return reads.read(data, "replace")

    def _single(self, code_point: int) -> str | None:
        found = self._table.look_up(code_point)
        if found is not None:
            return found
        for wildcard, right in self._table.wildcards:
            if regex.match(self._class(wildcard), chr(code_point)):
                return right
        return None

    def _first_substitute(self, matched: str) -> str:
        places = [place for pattern, place in self._general if pattern.fullmatch(matched)]
        if matched in self._literal:
            places.append(self._literal[matched])
        return self._table.sequences[min(places)][1]

    def _choice(self, lefts: list[tuple[Atom, ...]], depth: int = 3) -> str:
        """A pattern for the first of `lefts` that matches, which tests a shared beginning once."""
        if depth == 0 or len(lefts) == 1:
            return "|".join(map(self._pattern, lefts))
        choices: list[str] = []
        # Entries that begin with different characters may change places; no others may.
        for is_plain, run in groupby(lefts, lambda left: bool(left) and isinstance(left[0], str)):
            tails: dict[tuple[Atom, ...], list[tuple[Atom, ...]]] = {}
            for left in run:
                cut = 1 if is_plain else len(left)
                tails.setdefault(left[:cut], []).append(left[cut:])
            for head, rests in tails.items():
                choices.append(f"{self._pattern(head)}(?:{self._choice(rests, depth - 1)})")
        return "|".join(choices)

    def _pattern(self, atoms: tuple[Atom, ...]) -> str:
        return "".join(
            regex.escape(atom) if isinstance(atom, str) else self._class(atom) for atom in atoms
        )

    def _class(self, wildcard: Wildcard) -> str:
        if not self._table.reads.is_bytes:
            return wildcard.pattern
        if wildcard not in self._classes:
            members = [b for b in range(256) if regex.match(wildcard.members, self._meaning(b))]
            listed = "".join(f"\\x{byte:02x}" for byte in members)
            self._classes[wildcard] = f"[{listed}]" if listed else "(?!)"
        return self._classes[wildcard]

    def _meaning(self, byte: int) -> str:
        """The character that a wildcard takes a byte for. Above ASCII only the table can tell."""
        translated = None if self._table.writes.is_bytes else self._table.look_up(byte)
        return translated or (chr(byte) if byte < 0x80 else "\ufffd")

    def _note_unmatched(self, text: str, findings: Findings) -> None:
        lacking = sorted(self._translations.unmatched.intersection(text))
        if not lacking:
            return
        counts = Counter(text)
        findings.unmatched.update({ord(each): counts[each] for each in lacking})
        names = ", ".join(self._name(each) for each in lacking[:_MOST_NAMED])
        if len(lacking) > _MOST_NAMED:
            names += f" and {len(lacking) - _MOST_NAMED} more"
        fate = "replaced by the default" if self._table.default else "left out"
        cause = f"Characters that {self._file} lacks were {fate}"
        findings.problems.append(
            Problem(Code.UNMATCHED_CHARACTER, f"{cause}: {names}.", Weight.DOUBT, cause, self._file)
        )

    def _name(self, character: str) -> str:
        number = f"&{ord(character):02X}"
        known = character.isascii() or not self._table.reads.is_bytes
        return f'"{character}" ({number})' if known and character.isprintable() else number
