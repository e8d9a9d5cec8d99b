"""What the looks back of a grammar, `after` and `linestart`, can see of a change."""

import regex

from app.engine.programs.dec import characters, rules
from app.engine.programs.dec.instructions import Instruction


class Sights:
    def __init__(self, code: list[Instruction]) -> None:
        lengths: dict[str, int] = {}
        for leaf in dict.fromkeys(each.leaf for each in code):
            if isinstance(leaf, rules.LineStart):
                lengths["\n"] = 1
            for string in leaf.strings if isinstance(leaf, rules.After) else ():
                length = sum(len(atom) if isinstance(atom, str) else 1 for atom in string.atoms)
                lengths[characters.pattern(string, caseless=False)] = length
        self._reach = max(lengths.values(), default=0)
        longest_first = sorted(lengths, key=lambda each: -lengths[each])
        self._pattern = regex.compile("|".join(f"({each})" for each in longest_first))

    def across(self, text: str, start: int, end: int) -> set[tuple[int | None, int]]:
        """The strings that touch a stretch: the number of each, and how far beyond it each ends."""
        if not self._reach:
            return set()
        window = max(start - self._reach, 0), end + self._reach
        return {
            (found.lastindex, found.end() - end)
            for found in self._pattern.finditer(text, *window, overlapped=True)
            if found.start() < end <= found.end()
        }
