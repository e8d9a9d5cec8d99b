"""Carrying out substitutions on a card."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import regex

from app.engine import alarm, limits
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.language.foresight import Foresight, beyond_ascii
from app.engine.language.strings import Atom
from app.engine.programs.ssub import patterns
from app.engine.programs.ssub.origins import Piece, differences, report
from app.engine.programs.ssub.patterns import Budget, Pattern, Replacement
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Trace

_MARK = regex.compile(r"\p{M}")
_Sign = re.Pattern[str] | None


class _GrowthError(Exception):
    pass


@dataclass(frozen=True)
class Remark:
    """What a substitution says on each card that it changes."""

    weight: Weight
    reason: str


@dataclass(frozen=True)
class Substitution(ABC):
    line: int
    new: Replacement
    remark: Remark | None = field(default=None, kw_only=True)

    @property
    def needle(self) -> str:
        """Text that every match contains."""
        return ""

    @property
    def screen(self) -> re.Pattern[str] | None:
        """Is found in every text that has a match."""
        return None

    @property
    def rare_first(self) -> re.Pattern[str] | None:
        """Is found among the characters beyond ASCII of every text that has a match."""
        return None

    @abstractmethod
    def matches(self, value: str, budget: Budget) -> Iterable[regex.Match[str]]: ...

    def apply(
        self, value: str, budget: Budget, pieces: list[Piece] | None, changes: list[tuple[str, str]]
    ) -> str:
        """The new value. `pieces`, where given, is filled with the origin of each part of it.

        If there is a remark to make, `changes` gets each old text with its new one.
        """
        parts: list[str] = []
        done, room = 0, max(limits.CARD_CHARACTERS, len(value))
        for match in self.matches(value, budget):
            start, end = match.span()
            new = [part if isinstance(part, str) else part.text(match) for part in self.new]
            if self.remark and match[0] != "".join(new):
                changes.append((match[0], "".join(new)))
            room -= start - done + sum(map(len, new))
            if room < 0:
                raise _GrowthError
            parts += (value[done:start], *new)
            if pieces is not None:
                pieces += (Piece(done, start, max(0, start - done)), *self._origins(match))
            done = end
        if not parts:
            return value
        if len(value) - done > room:
            raise _GrowthError
        if pieces is not None:
            pieces.append(Piece(done, len(value), len(value) - done))
        return "".join(parts) + value[done:]

    def _origins(self, match: regex.Match[str]) -> Iterator[Piece]:
        """A group stands for itself, and new text for what lay between its neighbours."""
        done, written = match.start(), 0
        for part in self.new:
            if isinstance(part, str):
                written += len(part)
            elif copied := part.text(match):
                start, end = match.span(part.number)
                yield Piece(done, max(done, start), written)
                yield Piece(start, end, len(copied))
                done, written = end, 0
        yield Piece(done, max(done, match.end()), written)


@dataclass(frozen=True)
class StringSubstitution(Substitution):
    old: tuple[Atom, ...]
    word: bool
    caseless: bool

    @property
    def needle(self) -> str:
        runs = [atom for atom in self.old if isinstance(atom, str) and not self.caseless]
        return max(runs, key=len, default="")

    # Most strings of a long list are never found, and then need no pattern.
    @cached_property
    def _pattern(self) -> Pattern:
        expression = "".join(map(patterns.of_atom, self.old))
        last = self.old[-1]
        if isinstance(last, str) and not _MARK.match(last[-1]):
            expression += r"(?!\p{M})"
        return patterns.build(expression, word=self.word, caseless=self.caseless)

    def matches(self, value: str, budget: Budget) -> Iterable[regex.Match[str]]:
        return alarm.matches(self._pattern, value, None)


@dataclass(frozen=True)
class PatternSubstitution(Substitution):
    old: Pattern

    @cached_property
    def _foresight(self) -> Foresight:
        return Foresight(self.old)

    @property
    def screen(self) -> re.Pattern[str] | None:
        return self._foresight.screen

    @property
    def rare_first(self) -> re.Pattern[str] | None:
        return self._foresight.rare_first

    def matches(self, value: str, budget: Budget) -> Iterable[regex.Match[str]]:
        foresight = self._foresight
        if not foresight.may_match(value):
            return ()
        return alarm.matches(self.old, value, budget.seconds(len(value) < foresight.quick_search))


@dataclass(frozen=True)
class Section:
    # In `casefold` form; None stands for every field.
    fields: frozenset[str] | None
    substitutions: list[Substitution]

    @cached_property
    def with_signs(self) -> list[tuple[str, _Sign, _Sign, Substitution]]:
        return [(each.needle, each.rare_first, each.screen, each) for each in self.substitutions]


class _Draft:
    """A card's values while they change, so that a failure leaves the card as it was."""

    def __init__(self, card: Card, tracing: bool) -> None:
        # The text comes last, where the index TEXT finds it.
        self.values = [value for _, value in card.fields] + [card.text]
        self.history: list[tuple[int, list[Piece]]] | None = [] if tracing else None
        self.budget = Budget()
        self.remarks: list[tuple[Substitution, Remark, list[tuple[str, str]]]] = []

    def joined(self, targets: Sequence[int]) -> str:
        return "\0".join([self.values[index] for index in targets])

    def apply(self, substitution: Substitution, targets: Sequence[int]) -> bool:
        """Says whether any value changed."""
        changed = False
        changes: list[tuple[str, str]] = []
        for index in targets:
            value = self.values[index]
            pieces: list[Piece] | None = None if self.history is None else []
            new = substitution.apply(value, self.budget, pieces, changes)
            if new == value:
                continue
            changed = True
            self.values[index] = composed = unicodedata.normalize("NFC", new)
            if self.history is not None and pieces is not None:
                self.history.append((index, pieces))
                if composed != new:
                    self.history.append((index, differences(new, composed)))
        if changed and substitution.remark:
            self.remarks.append((substitution, substitution.remark, changes))
        return changed


class Substituter(CardStage):
    def __init__(self, file: str, sections: list[Section]) -> None:
        self._file = file
        self._sections = [section for section in sections if section.substitutions]

    def process(self, card: Card, trace: Trace | None = None) -> None:
        draft = _Draft(card, trace is not None)
        for section in self._sections:
            if problem := self._run(section, _targets(card, section.fields), draft):
                card.problems.append(problem)
                return
        card.rewrite(draft.values[TEXT])
        for index, (name, _) in enumerate(card.fields):
            card.fields[index] = name, draft.values[index]
        card.problems += [self._remarked(*each) for each in draft.remarks]
        if trace:
            for index, pieces in draft.history or ():
                report(trace, index, pieces)

    def _run(self, section: Section, targets: Sequence[int], draft: _Draft) -> Problem | None:
        everything = draft.joined(targets)
        rare = beyond_ascii(everything)
        for needle, rare_first, screen, substitution in section.with_signs if targets else ():
            if (
                needle not in everything
                or (rare_first and not rare_first.search(rare))
                or (screen and not screen.search(everything))
            ):
                continue
            try:
                if draft.apply(substitution, targets):
                    everything = draft.joined(targets)
                    rare = beyond_ascii(everything)
            except _GrowthError:
                longest = limits.CARD_CHARACTERS
                message = f"The substitution makes a field longer than {longest:,} characters."
                return self._problem(substitution, message)
            except (TimeoutError, MemoryError):
                return self._problem(substitution, patterns.TOO_SLOW)
        return None

    def _remarked(
        self, substitution: Substitution, remark: Remark, changes: list[tuple[str, str]]
    ) -> Problem:
        told = (
            f'Read "{old}" as "{new}".'
            if old and new
            else f'Dropped "{old}".'
            if old
            else f'Added "{new}".'
            for old, new in dict.fromkeys(changes)
        )
        code = Code.DOUBT if remark.weight is Weight.DOUBT else Code.REPAIRED
        message = " ".join([remark.reason, *told])
        return Problem(
            code.value, message, remark.weight, remark.reason, self._file, substitution.line
        )

    def _problem(self, substitution: Substitution, message: str) -> Problem:
        code = Code.OVER_BUDGET.value
        return Problem(code, message, cause=message, file=self._file, line=substitution.line)


def _targets(card: Card, names: frozenset[str] | None) -> Sequence[int]:
    if names is None:
        return range(TEXT, len(card.fields))
    found = [index for index, (name, _) in enumerate(card.fields) if name.casefold() in names]
    return [TEXT, *found] if "text" in names else found
