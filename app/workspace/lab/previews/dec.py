"""DEC: the fields that a grammar finds, its tree of rules, and the place where it stops."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import cast

from app.engine.card import Problem
from app.engine.codes import Code
from app.engine.programs.dec.control import Decomposer
from app.engine.programs.dec.explanation import Mismatch
from app.engine.programs.dec.grammar import Grammar, Part
from app.engine.programs.dec.recovery import Reading
from app.engine.programs.dec.rules import Constant, Rule
from app.workspace.lab.comparison import shortened
from app.workspace.lab.previews.preview import Case, Preview, Result, result_of
from app.workspace.lab.report import (
    Caption,
    Detail,
    Ink,
    Measure,
    Node,
    Pane,
    Place,
    Remark,
    Stretch,
    Trial,
    Verdict,
)

# Stands between the values of a repeated field.
_GAP = "\n\n"
_GRAMMARS_KEPT = 16


@dataclass(frozen=True)
class _Content:
    """Equal for two compilations of a grammar that the edit did not touch."""

    key: object
    grammar: Grammar = field(compare=False)


@lru_cache(maxsize=_GRAMMARS_KEPT)
def _draft(content: _Content) -> Grammar:
    # It lasts only until the next key.
    return content.grammar.without_fast_path()


@lru_cache(maxsize=2)
def _drafted(stage: Decomposer, characters: frozenset[tuple[int, int]]) -> Decomposer:
    """Building a matcher is most of a sample's cost, so untouched grammars keep theirs."""

    def draft(grammar: Grammar) -> Grammar:
        rules = tuple((name, rule.source) for name, rule in grammar.outline.rules.items())
        words = tuple((name, tuple(each.entries)) for name, each in grammar.dictionaries.items())
        return _draft(_Content((grammar.name, grammar.start, rules, words, characters), grammar))

    choices = tuple((holds, draft(grammar)) for holds, grammar in stage.choices)
    loose, reserved = stage.recovery.last_resort, tuple(map(draft, stage.recovery.reserved))
    recovery = replace(stage.recovery, last_resort=loose and draft(loose), reserved=reserved)
    return replace(stage, choices=choices, default=draft(stage.default), recovery=recovery)


def _stage(case: Case) -> Decomposer:
    return _drafted(cast(Decomposer, case.stage), frozenset(case.compilation.characters.items()))


def _result(case: Case) -> Result:
    stage = _stage(case)
    card = replace(case, stage=stage).processed()
    is_tried = not card.is_blank and bool(case.card.values(stage.field))
    fields, problems = card.fields[len(case.card.fields) :], case.new_problems(card)
    if problems and any(_misses(stage, value) for value in case.card.values(stage.field)):
        # Recovery gives such a card fields, but the lab counts what the grammar itself matches.
        is_mended = all(
            problem.code not in (Code.NO_MATCH, Code.OVER_BUDGET) for problem in problems
        )
        return Result(Verdict.REPAIRED if is_mended else Verdict.FAILED, ())
    return result_of(is_tried, fields, problems)


def _misses(stage: Decomposer, value: str) -> bool:
    return isinstance(stage.choose(value).match(value), Mismatch)


@dataclass
class _Findings:
    text: str
    stretches: list[Stretch] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)

    def show(self, reading: Reading, start: int, end: int) -> None:
        """Add how DEC read the value that stands from `start` to `end`."""
        found = reading.grammar.examine(reading.text)
        if reading.mismatch:
            self._stop(reading.mismatch, start, end)
        salvaged = [
            Part(mark.name, mark.field, first, last, 0)
            for mark, first, last in reading.marks
            if isinstance(mark, Rule)
        ]
        for part in found.parts or salvaged:
            first, last = reading.origin(part.start, part.end)
            value = reading.value(part.start, part.end)
            self._add(reading.grammar, part, value, start + first, start + last)
            # Where the grammar stopped, the text is marked for that alone.
            if part.field and not reading.mismatch:
                self.stretches.append(Stretch(start + first, start + last, Ink.FIELD, part.field))
        constants = (mark for mark, _, _ in reading.marks if isinstance(mark, Constant))
        self.nodes += [Node("", each.field, each.value) for each in constants]

    def examine(self, grammar: Grammar, rule: str, start: int, end: int) -> Mismatch | None:
        found = grammar.examine(self.text[start:end], rule)
        if found.mismatch:
            self._stop(found.mismatch, start, end)
        for part in found.parts:
            first, last = start + part.start, start + part.end
            self._add(grammar, part, self.text[first:last], first, last)
            if part.field:
                self.stretches.append(Stretch(first, last, Ink.FIELD, part.field))
        return found.mismatch

    def _stop(self, mismatch: Mismatch, start: int, end: int) -> None:
        # At the end of the text, the last character has to bear the mark.
        at = start + max(0, min(mismatch.position, len(self.text[start:end].rstrip()) - 1))
        self.stretches += [Stretch(start, at, Ink.REACHED), Stretch(at, at + 1, Ink.STUCK)]

    def _add(self, grammar: Grammar, part: Part, value: str, first: int, last: int) -> None:
        defined = grammar.outline.rules[part.rule]
        place = Place(defined.source.path, defined.span.line, defined.span.column)
        self.nodes.append(
            Node(part.rule, part.field, shortened(value), ((first, last),), part.depth, place)
        )


def _detail(case: Case, saved: Result | None, trial: Trial | None) -> Detail:
    stage = _stage(case)
    values = [] if case.card.is_blank else case.card.values(stage.field)
    findings = _Findings(_GAP.join(values))
    readings = [stage.read(value) for value in values]
    grammars = [reading.grammar for reading in readings]
    owners = _owners([*grammars, *(each for _, each in stage.choices), stage.default], case.path)
    if not values:
        lack = "is blank" if case.card.is_blank else f'has no field "{stage.field}"'
        remarks = [Remark(Verdict.PASSED, f"This card {lack}, so no grammar is tried on it.")]
    elif trial:
        remarks = [_try(case, findings, owners.get(trial.rule), trial)]
    else:
        start = 0
        for value, reading in zip(values, readings, strict=True):
            findings.show(reading, start, start + len(value))
            start += len(value) + len(_GAP)
        problems = case.new_problems(replace(case, stage=stage).processed())
        remarks = _remarks(case, stage, values, readings, problems)
    pane = Pane(Caption.CARD, findings.text, tuple(findings.stretches))
    rules = tuple(sorted(owners, key=str.casefold))
    return Detail((pane,), tuple(remarks), tuple(findings.nodes), rules)


def _remarks(
    case: Case,
    stage: Decomposer,
    values: list[str],
    readings: list[Reading],
    problems: list[Problem],
) -> list[Remark]:
    names = ", ".join(dict.fromkeys(reading.grammar.name for reading in readings))
    misses = [reading.mismatch.problem for reading in readings if reading.mismatch]
    remarks = list(case.remarks(problems))
    if any(each.code in (Code.NO_MATCH, Code.OVER_BUDGET) for each in problems):
        if stage.choices:
            chosen = ", ".join(dict.fromkeys(stage.choose(value).name for value in values))
            remarks.append(Remark(Verdict.PASSED, f"The grammar chosen for it is {chosen}."))
        return remarks
    if misses:
        outcome = Remark(Verdict.DOUBT, f"The card matches {names} only when repaired.")
    elif any(each.code == Code.REPAIRED for each in problems):
        outcome = Remark(Verdict.HIT, f"The card matches {names}, with repairs.")
    else:
        outcome = Remark(Verdict.HIT, f"The card matches {names}.")
    return [*case.remarks(misses), outcome, *remarks]


def _owners(grammars: list[Grammar], path: str) -> dict[str, Grammar]:
    """The grammar in which each rule is tried: the first, unless the edited file has a namesake."""
    owners: dict[str, Grammar] = {}
    for is_edited in (True, False):
        for grammar in grammars:
            for name, rule in grammar.outline.rules.items():
                if (rule.source.path == path) is is_edited:
                    owners.setdefault(name, grammar)
    return owners


def _try(case: Case, findings: _Findings, grammar: Grammar | None, trial: Trial) -> Remark:
    if grammar is None:
        return Remark(Verdict.FAILED, f'There is no rule named "{trial.rule}".')
    chosen = shortened(" ".join(findings.text[trial.start : trial.end].split()), 40)
    mismatch = findings.examine(grammar, trial.rule, trial.start, trial.end)
    if mismatch is None:
        return Remark(Verdict.HIT, f'{trial.rule} matches "{chosen}".')
    (remark,) = case.remarks([mismatch.problem])
    return remark._replace(text=f'{trial.rule} does not match "{chosen}". {remark.text}')


PREVIEW = Preview(Measure.MATCHED, _result, _detail)
