"""Selecting a field's text, and writing it with its literals in the current mode."""

import re
from dataclasses import dataclass, field

from app.engine.isis.pft.machine import Command, Machine, Number
from app.engine.isis.pft.pages import NO_INDENT, Indent

_FILING_FORM = re.compile(r"<([^<>=]*)=([^>]*)(>|$)")
_MARK = re.compile(r"\^(.?)", re.DOTALL)
_PUNCTUATION = tuple(".,;:!?")


@dataclass(frozen=True, slots=True)
class Range:
    """`[first..last]`. None stands for the last that there is."""

    first: Number | None
    last: Number | None
    is_single: bool

    def of(self, machine: Machine, count: int) -> range:
        first = int(self.first(machine)) if self.first else count
        last = first if self.is_single else int(self.last(machine)) if self.last else count
        return range(max(first, 1), min(last, count) + 1)


@dataclass(frozen=True, slots=True)
class Found:
    text: str
    # Among all that the selector finds in the record, whatever round a group is in.
    is_first: bool = True
    is_last: bool = True


@dataclass(frozen=True, slots=True)
class Selector:
    tag: int
    subfield: str = ""
    occurrences: Range | None = None
    repeats: Range | None = None
    cut: slice = field(default_factory=lambda: slice(None))

    def everywhere(self, machine: Machine) -> list[tuple[int, str]]:
        """Each text that is not empty, with the number of its occurrence."""
        values = machine.record.values(self.tag)
        count = len(values)
        numbers = self.occurrences.of(machine, count) if self.occurrences else range(1, count + 1)
        found = []
        for number in numbers:
            machine.step()
            texts = _subfields(values[number - 1], self.subfield)
            # Old formats count on `^a` being the first alone.
            wanted = self.repeats.of(machine, len(texts)) if self.repeats else [1][: len(texts)]
            found += [(number, text) for at in wanted if (text := texts[at - 1][self.cut])]
        return found

    def find(self, machine: Machine, *, drives_group: bool = True) -> list[Found]:
        """In a group, only this round's occurrence, unless the selector names a single one."""
        found, current = self.everywhere(machine), machine.round.number
        if current and drives_group and len(machine.record.values(self.tag)) > current:
            machine.round.has_more = True
        takes_all = not current or (self.occurrences and self.occurrences.is_single)
        return [
            Found(text, at == 1, at == len(found))
            for at, (number, text) in enumerate(found, 1)
            if takes_all or number == current
        ]


def _subfields(value: str, code: str) -> list[str]:
    if not code:
        return [value]
    before, *marked = value.split("^")
    if code == "*":
        return [before] if before else [piece[1:] for piece in marked[:1]]
    return [piece[1:] for piece in marked if piece[:1].lower() == code]


def heading(text: str, *, filing: bool) -> str:
    """The text with punctuation for its subfield marks, and without its angle brackets."""
    text = _FILING_FORM.sub(r"<\2\3" if filing else r"<\1\3", text)
    text = text.replace("><", "; ").replace("<", "").replace(">", "")
    return _MARK.sub(_punctuation, text)


def _punctuation(mark: re.Match[str]) -> str:
    code = mark[1].lower()
    if not mark.start() or not code:
        return ""
    return "; " if code == "a" else ", " if "b" <= code <= "i" else ". "


@dataclass(frozen=True, slots=True)
class Literal:
    """A literal that depends on a field."""

    text: str
    # Whether it goes with the first occurrence (as a suffix, the last), and with the others.
    at_edge: bool
    elsewhere: bool

    def shows(self, *, is_edge: bool) -> bool:
        return self.at_edge if is_edge else self.elsewhere


Prelude = list[Literal | Command]


def introduce(machine: Machine, prelude: Prelude, found: Found) -> str:
    """Do what stands before a field. The result is the literal that is wrapped with its text."""
    held = ""
    for step in prelude:
        machine.write(machine.cased(held))
        held = ""
        if not isinstance(step, Literal):
            step(machine)
        elif step.shows(is_edge=found.is_first):
            if step.elsewhere:
                held = step.text
            else:
                machine.write(machine.cased(step.text))
    return held


def field_command(
    selector: Selector, prelude: Prelude, suffixes: list[Literal], indent: Indent = NO_INDENT
) -> Command:
    def run(machine: Machine) -> None:
        for found in selector.find(machine):
            prefix, text = introduce(machine, prelude, found), found.text
            if machine.mode != "p":
                text = heading(text, filing=machine.context.filing)
            shown = [suffix.text for suffix in suffixes if suffix.shows(is_edge=found.is_last)]
            text = machine.cased(prefix + text + "".join(shown))
            ending = "" if machine.mode != "d" else "  " if text.endswith(_PUNCTUATION) else ".  "
            if shown:
                # CISIS keeps room on the line for the ending that a suffix replaces.
                machine.write(text, indent, unwritten=ending)
            else:
                machine.write(text + ending, indent)

    return run


def dummy_command(selector: Selector, prelude: Prelude, *, if_present: bool) -> Command:
    # Only a repeatable literal gives a reason to go through the occurrences.
    repeats = any(isinstance(step, Literal) and step.elsewhere for step in prelude)

    def run(machine: Machine) -> None:
        present = selector.find(machine, drives_group=repeats)[: None if repeats else 1]
        for found in present if if_present else [] if present else [Found("")]:
            machine.write(machine.cased(introduce(machine, prelude, found)))

    return run
