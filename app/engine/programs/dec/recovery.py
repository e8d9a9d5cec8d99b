"""Reading one text: exactly, repaired, by another grammar, by the last resort, or in part."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations, islice
from operator import itemgetter

from msgspec import structs

from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.programs.dec import changes, repair
from app.engine.programs.dec.changes import Change
from app.engine.programs.dec.drafts import Budget
from app.engine.programs.dec.explanation import Mismatch
from app.engine.programs.dec.grammar import Grammar
from app.engine.programs.dec.matcher import OverBudgetError
from app.engine.programs.dec.rules import Lookup, Marked, Penalty, Rule
from app.engine.programs.dec.salvage import salvage
from app.engine.programs.dec.settings import Settings
from app.engine.programs.dec.wording import quoted

# For the chosen grammar, and for all the others together.
_STEPS, _STEPS_OF_OTHERS = 80_000, 20_000
# What the exact match of one proposal counts as.
_PROOF_STEPS = 2_000
_LONGEST_REPAIRED = 3_000
_CONTEXT = 30
# The bounds of `touch_up`: the words of a text, and the characters and tries of a word.
_MOST_WORDS, _LONGEST_WORD, _MOST_TRIES = 4, 30, 120
_WORD = re.compile(r"\S+")
# The marks by which even an exact match may call for repairs.
_INVITATIONS = frozenset((Penalty, Lookup))


@dataclass(slots=True)
class Reading:
    grammar: Grammar
    # The text as repaired, in which `marks` and `respellings` lie.
    text: str
    marks: list[Marked]
    # Placed in the card's own text.
    changes: Sequence[Change] = ()
    # What `dictnear` asks for.
    respellings: Sequence[Change] = ()
    unread: Sequence[tuple[int, int]] = ()
    # Why the chosen grammar did not match, if it did not.
    mismatch: Mismatch | None = None
    problems: list[Problem] = field(default_factory=list)

    def value(self, start: int, end: int) -> str:
        if self.respellings:
            return changes.applied(self.text, self.respellings, start, end)
        return self.text[start:end]

    def origin(self, start: int, end: int) -> tuple[int, int]:
        return changes.origin(self.changes, start, end)


def read(value: str, chosen: Grammar, grammars: Iterable[Grammar], settings: Settings) -> Reading:
    found = chosen.match(value)
    if isinstance(found, Mismatch):
        if not settings.is_on or found.problem.code != Code.NO_MATCH:
            return Reading(chosen, value, [], mismatch=found, problems=[found.problem])
        barred = (chosen, settings.last_resort, *settings.reserved)
        others = [each for each in dict.fromkeys(grammars) if each not in barred]
        contest = _Contest(value, settings)
        contest.hold(chosen, others)
        reading = contest.best or _unrepaired(value, chosen, found, settings)
        reading.mismatch = found
        switch = reading is contest.best and reading.grammar is not chosen
        _record(reading, value, chosen if switch else None, settings)
        return reading
    reading = Reading(chosen, value, found)
    if not _INVITATIONS.isdisjoint(map(type, map(itemgetter(0), found))):
        if settings.is_on and (cost := _penalty(found)):
            contest = _Contest(value, settings, reading, cost)
            if not contest.touch_up(reading):
                contest.hold(chosen, [])
            reading = contest.best or reading
        _record(reading, value, None, settings)
    return reading


def _fields(marks: list[Marked]) -> list[str]:
    return [mark.field for mark, _, _ in marks if isinstance(mark, Rule)]


def _penalty(marks: list[Marked]) -> int:
    return sum(mark.cost for mark, _, _ in marks if isinstance(mark, Penalty))


@dataclass
class _Contest:
    """Keeps the cheapest reading so far. Of equal ones, the first stays."""

    value: str
    settings: Settings
    best: Reading | None = None
    cost: int = sys.maxsize

    def hold(self, chosen: Grammar, others: list[Grammar]) -> None:
        switch = self.settings.switch_cost
        self._repair(chosen, 0, Budget(_STEPS))
        if switch > self.settings.max_cost:
            return
        for grammar in others:
            if switch < self.cost:
                self._enter(grammar, (), switch)
        for grammar in others:
            self._repair(grammar, switch, Budget(_STEPS_OF_OTHERS // len(others)))

    def touch_up(self, reading: Reading) -> bool:
        """Try the confusable characters of each word with a cost. True if no cost is left.

        A later alternative may take the text at no cost. The search is then blind to these repairs,
        and would as soon make the word worse. So here a change must leave the fields the same.
        """
        grammar, fields = reading.grammar, _fields(reading.marks)
        kept: Sequence[Change] = ()
        places = {at for mark, at, _ in reading.marks if isinstance(mark, Penalty)}
        words = (w for w in _WORD.finditer(self.value) if places & {*range(w.start(), w.end() + 1)})
        for word in islice(words, _MOST_WORDS):
            for group in islice(self._confusions(*word.span()), _MOST_TRIES):
                made = (*kept, *group)
                if sum(each.cost for each in made) <= min(self.cost - 1, self.settings.max_cost):
                    found = grammar.match(changes.applied(self.value, made))
                    if not isinstance(found, Mismatch) and _fields(found) == fields:
                        self._enter(grammar, made, 0)
            kept = (self.best or reading).changes
        return not _penalty((self.best or reading).marks)

    def _confusions(self, start: int, end: int) -> Iterator[tuple[Change, ...]]:
        """Each one in a word, the cheapest first, and then each pair."""
        singles = [
            Change(at, at + len(read), meant, cost)
            for at in range(start, min(end, start + _LONGEST_WORD))
            for read, meant, cost in self.settings.table.at(self.value, at)
            if at + len(read) <= end
        ]
        pairs = [pair for pair in combinations(singles, 2) if pair[0].end <= pair[1].start]
        for groups in ([(single,) for single in singles], pairs):
            yield from sorted(groups, key=lambda group: sum(each.cost for each in group))

    def _enter(self, grammar: Grammar, made: Sequence[Change], fee: int) -> tuple[int, list[int]]:
        """Match a repaired text. Gives its cost, and the places that count against it."""
        text = changes.applied(self.value, made)
        found = grammar.match(text)
        if isinstance(found, Mismatch):
            cost, faults = sys.maxsize, [found.position]
        else:
            cost = fee + sum(change.cost for change in made) + _penalty(found)
            faults = [at for mark, at, _ in found if isinstance(mark, Penalty)]
            if cost < self.cost:
                self.best, self.cost = Reading(grammar, text, found, made), cost
        return cost, [changes.origin(made, at, at)[0] for at in faults]

    def _repair(self, grammar: Grammar, fee: int, budget: Budget) -> None:
        text, most = self.value.strip(), self.settings.max_cost - fee
        if most <= 0 or fee + 1 >= self.cost or len(text) > _LONGEST_REPAIRED:
            return
        offset = self.value.index(text)
        matcher = grammar.matcher(grammar.start)
        terms = repair.Terms(self.settings.table, most, self.cost - fee)
        with suppress(OverBudgetError):
            while found := repair.Search(matcher, text, terms, budget).cheapest():
                promised, made = found
                moved = [c._replace(start=c.start + offset, end=c.end + offset) for c in made]
                cost, faults = self._enter(grammar, moved, fee)
                if cost <= fee + promised:
                    return
                misled = min((abs(c.start + offset - at), c) for c in made for at in faults)
                terms.barred.add(misled[1])
                terms.bound = self.cost - fee
                budget.spend(_PROOF_STEPS)


def _unrepaired(value: str, chosen: Grammar, mismatch: Mismatch, settings: Settings) -> Reading:
    problem, loose = mismatch.problem, settings.last_resort
    if loose and not isinstance(found := loose.match(value), Mismatch):
        reading = Reading(loose, value, found)
        outcome = f"The card was read with {loose.name}, the last resort."
    else:
        offset = len(value) - len(value.lstrip())
        marks, unread = salvage(chosen.matcher(chosen.start), value.strip())
        reading = Reading(chosen, value, [(mark, a + offset, b + offset) for mark, a, b in marks])
        reading.unread = [(start + offset, end + offset) for start, end in unread]
        left = ", ".join(quoted(value[start:end]) for start, end in reading.unread)
        outcome = f"Left unread: {left}." if left else "The fields that fit were kept."
    message = f"{problem.message} {outcome}"
    reading.problems.append(structs.replace(problem, message=message, weight=Weight.DOUBT))
    return reading


def _record(reading: Reading, value: str, passed_over: Grammar | None, settings: Settings) -> None:
    """Carry out what `dictnear` asks for, and add a problem for each repair."""
    reading.respellings = list(_respellings(reading, settings))
    made = [*reading.changes, *reading.respellings]
    cost = sum(change.cost for change in made) + settings.switch_cost * bool(passed_over)
    weight = Weight.NOTE if cost <= settings.note_cost else Weight.DOUBT
    start = reading.grammar.outline.rules[reading.grammar.start]

    def report(message: str, cause: str, rule: Rule) -> None:
        place = rule.source.name, rule.span.line
        reading.problems.append(Problem(Code.REPAIRED, message, weight, cause, *place))

    def rule_at(first: int, last: int) -> Rule:
        for mark, begin, end in reversed(reading.marks):
            begin, end = reading.origin(begin, end)
            if isinstance(mark, Rule) and begin <= first and last <= end:
                return mark
        return start

    if passed_over and reading.mismatch:
        cause = f"Read with {reading.grammar.name}, since {passed_over.name} does not fit."
        report(f"{cause} {reading.mismatch.problem.message}", cause, start)
    for first, last, group in _by_word(value, reading.changes):
        dearest = max(group, key=lambda change: change.cost)
        meant = changes.applied(value, group, first, last)
        message = f"Read {quoted(value[first:last])} as {quoted(meant)}."
        report(message, dearest.cause(value), rule_at(dearest.start, dearest.end))
    for each in reading.respellings:
        message = f"Read {quoted(reading.text[each.start : each.end])} as {quoted(each.meant)}."
        report(message, each.cause(reading.text), rule_at(*reading.origin(each.start, each.end)))


def _respellings(reading: Reading, settings: Settings) -> Iterator[Change]:
    for mark, start, end in reading.marks:
        if isinstance(mark, Lookup):
            index = reading.grammar.dictionaries[mark.name].index(mark.is_caseless)
            if end in index.ends(reading.text, start):
                continue
            offers = (
                changes.respelling(reading.text, start, end, slips, entry, settings.table)
                for slips, entry in index.speller.near(reading.text[start:end])
            )
            yield min(offers, key=lambda change: change.cost)


def _by_word(text: str, made: Sequence[Change]) -> list[tuple[int, int, list[Change]]]:
    """The changes, grouped by the words that they touch."""
    groups: list[tuple[int, int, list[Change]]] = []
    for change in made:
        first, last = change.start, change.end
        while first > max(change.start - _CONTEXT, 0) and not text[first - 1].isspace():
            first -= 1
        while last < min(change.end + _CONTEXT, len(text)) and not text[last].isspace():
            last += 1
        if not any(each.isalnum() for each in text[first:last]):
            # A mark on its own would not tell where on the card it stands.
            before = text[max(first - _CONTEXT, 0) : first]
            first = text.rindex(before.split()[-1], 0, first) if before.strip() else first
        group = [change]
        while groups and first <= groups[-1][1]:
            start, end, earlier = groups.pop()
            first, last, group = min(start, first), max(end, last), earlier + group
        groups.append((first, last, group))
    return groups
