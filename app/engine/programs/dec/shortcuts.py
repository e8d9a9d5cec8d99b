"""Shortcuts through the instruction graph, for one next character.

Most alternatives of a large grammar fail on their first character. Knowing which, the matcher goes
straight to the next instruction that has something to decide.
"""

from app.engine.language.strings import Wildcard
from app.engine.programs.dec import characters, rules
from app.engine.programs.dec.dictionary import Index
from app.engine.programs.dec.instructions import Instruction, Op

DEAD_END = -1


class Shortcuts(dict[int, int]):
    """For each instruction, the one to run in its place, or DEAD_END. Worked out when asked for."""

    def __init__(self, code: list[Instruction], character: str) -> None:
        self._code = code
        # "" at the end of the text.
        self._character = character

    def __missing__(self, place: int) -> int:
        waiting = [place]
        while waiting:
            unknown = [each for each in _successors(self._code[waiting[-1]]) if each not in self]
            if unknown:
                waiting += unknown
            else:
                done = waiting.pop()
                self[done] = self._shortcut(done)
        return self[place]

    def _shortcut(self, place: int) -> int:
        now = self._code[place]
        onward = [self[each] for each in _successors(now)]
        if now.op is Op.SPLIT and DEAD_END in onward:
            return max(onward)
        if now.op is Op.LOOK:
            entry = onward.pop()
            if entry == DEAD_END:
                return self[now.other]
            if self._code[entry].op is Op.HOLDS:
                return self[now.then]
        is_dead = max(onward, default=0) == DEAD_END or not self._admits(now)
        return DEAD_END if is_dead else place

    def _admits(self, now: Instruction) -> bool:
        character = self._character
        if now.op is Op.ACCEPT or (now.pattern and now.pattern.pattern == characters.END):
            return not character
        if now.index:
            return now.index.begins_with(character) or (now.is_near and character.isalnum())
        if now.consumes and now.pattern:
            return bool(character and now.pattern.match(character, partial=True))
        return now.op is not Op.FAIL


def wants(code: list[Instruction], start: int, is_within: bool) -> tuple[set[str], list[Index]]:
    """The marks, blanks and dictionaries that can come first from an instruction, or within it."""
    found, seen = [start], {start}
    for place in () if is_within else found:
        fresh = [each for each in dict.fromkeys(_successors(code[place])) if each not in seen]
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


def _successors(now: Instruction) -> tuple[int, ...]:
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
