"""Shortcuts through the instruction graph, for one next character.

Most alternatives of a large grammar fail on their first character. Knowing which, the matcher goes
straight to the next instruction that has something to decide.
"""

from functools import lru_cache

import regex

from app.engine.language.strings import Wildcard
from app.engine.programs.dec import characters, rules
from app.engine.programs.dec.dictionary import Index
from app.engine.programs.dec.instructions import Instruction, Op

DEAD_END = -1
_ANSWERS_KEPT = 50_000


class Shortcuts(dict[int, int]):
    """For each instruction, the one to run in its place, or DEAD_END. Worked out when asked for."""

    def __init__(
        self, code: list[Instruction], following: list[tuple[int, ...]], character: str
    ) -> None:
        self._code = code
        # The `successors` of each instruction.
        self._following = following
        # "" at the end of the text.
        self._character = character

    def __missing__(self, place: int) -> int:
        waiting = [place]
        while waiting:
            for each in self._following[waiting[-1]]:
                if each not in self:
                    waiting.append(each)
                    break
            else:
                done = waiting.pop()
                self[done] = self._shortcut(done)
        return self[place]

    def _shortcut(self, place: int) -> int:
        now = self._code[place]
        if not self._following[place]:
            return place if self._admits(now) else DEAD_END
        if now.op is Op.CALL:
            return DEAD_END if self[now.entry] == DEAD_END else place
        then = self[now.then]
        if now.op is Op.SPLIT:
            other = self[now.other]
            return other if then == DEAD_END else then if other == DEAD_END else place
        if now.op is Op.LOOK:
            entry, other = self[now.entry], self[now.other]
            if entry == DEAD_END:
                return other
            if self._code[entry].op is Op.HOLDS:
                return then
            return DEAD_END if then == other == DEAD_END else place
        return place if then != DEAD_END and self._admits(now) else DEAD_END

    def _admits(self, now: Instruction) -> bool:
        character = self._character
        if now.consumes and now.pattern:
            return _may_begin(now.pattern, character)
        if now.index:
            return now.index.begins_with(character) or (now.is_near and character.isalnum())
        if now.op is Op.ACCEPT or isinstance(now.leaf, rules.End):
            return not character
        return now.op is not Op.FAIL


@lru_cache(_ANSWERS_KEPT)
def _may_begin(pattern: regex.Pattern[str], character: str) -> bool:
    return bool(character and pattern.match(character, partial=True))


def wants(code: list[Instruction], start: int, is_within: bool) -> tuple[set[str], list[Index]]:
    """The marks, blanks and dictionaries that can come first from an instruction, or within it."""
    found, seen = [start], {start}
    for place in () if is_within else found:
        fresh = [each for each in dict.fromkeys(successors(code[place])) if each not in seen]
        seen.update(fresh)
        found += fresh
    marks: set[str] = set()
    for leaf in (code[place].leaf for place in found):
        if isinstance(leaf, rules.String) or (isinstance(leaf, rules.OneOf) and not leaf.negated):
            spelt = "".join(map(_spelt, leaf.atoms))
            marks.update(spelt if is_within or isinstance(leaf, rules.OneOf) else spelt[0])
    indexes = [index for place in found if (index := code[place].index) and not is_within]
    return {each for each in marks if not characters.is_in_words(each)}, indexes


def _spelt(atom: str | Wildcard) -> str:
    """A letter stands for any wildcard that asks for no blank."""
    return atom if isinstance(atom, str) else " " if atom.name == "WS" else "a"


def successors(now: Instruction) -> tuple[int, ...]:
    """The instructions that can come next at the same position."""
    if now.op is Op.SPLIT:
        return now.then, now.other
    if now.op is Op.LOOK:
        return now.then, now.other, now.entry
    if now.op is Op.CALL:
        return (now.entry,)
    if now.consumes or now.op in (Op.FAIL, Op.HOLDS, Op.RETURN, Op.ACCEPT):
        return ()
    return (now.then,)
