"""Reading the lines that B2W's and CMAP's control files share: `left = right`."""

from dataclasses import replace
from itertools import groupby
from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.language import characters, strings
from app.engine.language.compilation import Compilation
from app.engine.language.source import Node, Place, Source
from app.engine.language.strings import Atom, Wildcard
from app.engine.programs.character_map import INTERNAL, SIXTEEN_BIT, CharacterSet, Table

GRAMMAR = (
    """
    substitution: (side | range) "=" (side | range) _NL
    side: (NUMBER | STRING)+
    range: NUMBER ".." NUMBER
    broken: ERROR _NL
    """
    + characters.NUMBER
)
_SURROGATES = range(0xD800, 0xE000)


class TableReader:
    """Checks substitutions, and enters them in a table.

    With `in_order`, as in B2W, an entry for one character takes its turn among the longer ones,
    and 0 on the left is the null byte.
    """

    def __init__(
        self, table: Table, source: Source, compilation: Compilation, *, in_order: bool = False
    ) -> None:
        self._table, self._source, self._compilation = table, source, compilation
        self._in_order = in_order
        # The line of each left side that has been entered.
        self._lines: dict[tuple[Atom, ...], int] = {}
        self._faults = 0

    def add(self, substitution: Node) -> None:
        left, right = cast(list[Node], substitution.children)
        if left.data == "range":
            self._add_range(left, right)
        elif right.data == "range":
            self._invalid(right, "A range on the right needs a range on the left.")
        else:
            faults = self._faults
            matched = self._atoms(left, self._table.reads, keep_null=self._in_order)
            written = self._written(right)
            if faults == self._faults and self._is_reachable(matched, left):
                self._enter(matched, written)

    def character(self, token: Token, side: CharacterSet) -> str:
        """The character that a number stands for, and "" for 0."""
        code_point = self._table.code_point(strings.number(token), side)
        if code_point > side.highest or (code_point in _SURROGATES and side is not SIXTEEN_BIT):
            self._beyond(token, str(token), side)
            return ""
        return chr(code_point) if code_point else ""

    def _enter(self, matched: tuple[Atom, ...], written: str) -> None:
        if not matched:
            self._table.default = written
        elif self._is_sequence(matched):
            self._table.sequences.append((matched, written))
        elif isinstance(matched[0], Wildcard):
            self._table.wildcards.append((matched[0], written))
        else:
            self._table.singles[ord(matched[0])] = written

    def _is_sequence(self, matched: tuple[Atom, ...]) -> bool:
        return len(matched) > 1 or self._in_order

    def _is_reachable(self, matched: tuple[Atom, ...], at: Node) -> bool:
        beginnings = (matched[:length] for length in range(1, min(len(matched), 100)))
        for earlier in (matched, *filter(self._is_sequence, beginnings)):
            if earlier in self._lines:
                message = f"This line is never used: line {self._lines[earlier]} matches first."
                hint = "" if earlier == matched else "Put the longer one first."
                self._compilation.warn(self._source, at, Code.UNUSED, message, hint)
                return False
        self._lines[matched] = self._source.span(at).line
        return True

    def _add_range(self, left: Node, right: Node) -> None:
        numbers = self._range(left, self._table.reads)
        if right.data != "range":
            self._table.ranges.append((numbers, self._written(right)))
            return
        results = self._range(right, self._table.writes)
        if not numbers or not results:
            return
        if len(numbers) != len(results):
            counts = f"{len(numbers)} characters, and the right one {len(results)}"
            self._invalid(right, f"The left range holds {counts}.")
        elif numbers != results and results[0] < 0xE000 and results[-1] >= 0xD800:
            self._invalid(right, "This range takes in &D800..&DFFF, which are not characters.")
        else:
            self._table.ranges.append((numbers, results))

    def _range(self, node: Node, side: CharacterSet) -> range:
        low, high = cast(list[Token], node.children)
        first, last = strings.number(low), strings.number(high)
        if last > side.highest:
            self._beyond(high, str(high), side)
        elif first > last:
            self._invalid(node, f"The range {low}..{high} runs backwards.")
        elif first == 0:
            self._invalid(low, 'A range cannot begin at 0, which means "no character".')
        else:
            return range(first, last + 1)
        return range(0)

    def _written(self, node: Node) -> str:
        atoms = self._atoms(node, self._table.writes)
        for atom in atoms:
            if isinstance(atom, Wildcard):
                message = f"${{{atom.name}}} stands for many characters, so it cannot be written."
                self._invalid(node, message)
        return "".join(atom for atom in atoms if isinstance(atom, str))

    def _atoms(self, node: Node, side: CharacterSet, keep_null: bool = False) -> tuple[Atom, ...]:
        """One side of a substitution, as single characters and wildcards."""
        pieces: list[Atom] = []
        for token in cast(list[Token], node.children):
            if token.type == "NUMBER":
                pieces.append(self.character(token, side) or "\0" * keep_null)
            else:
                pieces += self._string(token, side)
        atoms: list[Atom] = []
        for is_text, group in groupby(pieces, lambda piece: isinstance(piece, str)):
            run = list(group)
            atoms += self._joined("".join(map(str, run)), side, node) if is_text else run
        return tuple(atoms)

    def _joined(self, text: str, side: CharacterSet, at: Node) -> str:
        try:
            return side.composed(text.encode("utf-16-le", "surrogatepass").decode("utf-16-le"))
        except UnicodeDecodeError:
            message = "A number from &D800 to &DFFF is half a character, and its other half is "
            self._invalid(at, message + "missing.")
            return ""

    def _string(self, token: Token, side: CharacterSet) -> list[Atom]:
        numbering = self._table.characters if side is INTERNAL else {}
        reading = replace(self._compilation, characters=numbering)
        known = len(reading.diagnostics)
        atoms = strings.atoms(token, self._source, reading)
        self._faults += len(reading.diagnostics) - known
        for character in "".join(atom for atom in atoms if isinstance(atom, str)):
            if ord(character) > side.highest:
                self._beyond(token, f'"{character}" (&{ord(character):X})', side)
        return atoms

    def _beyond(self, at: Place, shown: str, side: CharacterSet) -> None:
        hint = f"Its numbers end at {side.highest} (&{side.highest:X})." if side.is_bytes else ""
        self._invalid(at, f"There is no character {shown} in {side.title}.", hint)

    def _invalid(self, at: Place, message: str, hint: str = "") -> None:
        self._faults += 1
        self._compilation.error(self._source, at, Code.INVALID_VALUE, message, hint)
