"""The small changes by which a text is repaired, and what each costs."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from app.engine.programs.dec import characters
from app.engine.programs.dec.confusables import Confusables
from app.engine.programs.dec.wording import quoted

BLANK, SPLIT_WORD, STRAY_MARK, SLIP, MISSING_MARK = 4, 6, 6, 7, 8


class Change(NamedTuple):
    """The characters from `start` to `end` are read as `meant`."""

    start: int
    end: int
    meant: str
    cost: int
    is_entry: bool = False

    def cause(self, text: str) -> str:
        read = text[self.start : self.end]
        if self.is_entry:
            return "A word was read as a near entry of a dictionary."
        if read and self.meant:
            return f"Read {quoted(read)} as {quoted(self.meant)}."
        if read:
            return f"Dropped a stray {'blank' if read == ' ' else quoted(read)}."
        return f"Supplied a missing {'blank' if self.meant == ' ' else quoted(self.meant)}."


def possible(text: str, at: int, wanted: Iterable[str], table: Confusables) -> Iterator[Change]:
    """The changes that begin at one place. `wanted` has the marks that may be missing there."""
    for read, meant, cost in table.at(text, at):
        yield Change(at, at + len(read), meant, cost)
    if at < len(text) and not characters.is_in_words(text[at]):
        yield Change(at, at + 1, "", BLANK if text[at] == " " else STRAY_MARK)
    if _is_seam(text, at):
        for meant, cost in table.missing.items():
            yield Change(at, at, meant, cost)
        blank = SPLIT_WORD if characters.is_inside_word(text, at) else BLANK
        for mark in wanted:
            yield Change(at, at, mark, blank if mark == " " else MISSING_MARK)


def _is_seam(text: str, at: int) -> bool:
    """Between words, also where they have run together, as in "Lund1922" or "SvenBerg"."""
    if not characters.is_inside_word(text, at):
        return True
    before, after = text[at - 1], text[at]
    if not (before.isalnum() and after.isalnum()):
        return False
    return before.isdigit() != after.isdigit() or (before.islower() and after.isupper())


def respelling(
    text: str, start: int, end: int, slips: int, entry: str, table: Confusables
) -> Change:
    """The change to an entry. It is cheaper where the table explains the slip."""
    words = text[start:end]
    costs = [
        cost
        for at in range(len(words))
        for read, meant, cost in table.at(words, at)
        if words[:at] + meant + words[at + len(read) :] == entry
    ]
    return Change(start, end, entry, min([slips * SLIP, *costs]), is_entry=True)


def applied(text: str, changes: Sequence[Change], start: int = 0, end: int | None = None) -> str:
    """A stretch of the text, with those of the ascending changes that lie within it."""
    end = len(text) if end is None else end
    pieces = []
    for change in changes:
        if start <= change.start and change.end <= end:
            pieces += [text[start : change.start], change.meant]
            start = change.end
    return "".join([*pieces, text[start:end]])


def origin(changes: Sequence[Change], start: int, end: int) -> tuple[int, int]:
    """The stretch of the text that became this stretch of the changed text."""
    first, last, shift = start, end, 0
    for change in changes:
        begins = change.start + shift
        ends = begins + len(change.meant)
        shift = ends - change.end
        if start >= begins:
            first = start - shift if start >= ends else change.start
        if end > begins:
            last = end - shift if end >= ends else change.end
    return first, max(first, last)
