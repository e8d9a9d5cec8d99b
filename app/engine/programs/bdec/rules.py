"""Applying BDEC's rules to a card."""

from dataclasses import dataclass

from app.engine.card import Card, Problem
from app.engine.codes import Code
from app.engine.programs.bdec.layout import Cursor, Value
from app.engine.programs.ssub.patterns import TOO_SLOW
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Edit, Trace


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    # None where the rule keeps its words in the text.
    field: str | None
    line: int
    holds: Value
    # False on a row where the rule can take no word. None where that cannot be told.
    suits_row: Value | None
    # Below this `textrow` it takes no word.
    last_row: float


class _RuleError(Exception):
    def __init__(self, rule: Rule, code: Code, message: str) -> None:
        self.rule, self.code, self.message = rule, code, message


class WordTaker(CardStage):
    def __init__(self, file: str, rules: list[Rule]) -> None:
        self._file = file
        self._rules = rules
        self._last_row = max((rule.last_row for rule in rules), default=0)

    def process(self, card: Card, trace: Trace | None = None) -> None:
        try:
            taken = self._choose(card.text) if self._rules else []
        except _RuleError as error:
            message, line = error.message, error.rule.line
            problem = Problem(error.code.value, message, cause=message, file=self._file, line=line)
            card.problems.append(problem)
            return
        if not taken:
            return
        text = card.text
        for rule in self._rules:
            pieces = [(edit.start, edit.end) for taker, edit in taken if taker is rule]
            if pieces and rule.field:
                if trace:
                    trace.derived(len(card.fields), TEXT, pieces)
                card.fields.append((rule.field, " ".join(text[start:end] for start, end in pieces)))
        edits = [edit for _, edit in taken]
        if trace:
            trace.edited(TEXT, edits)
        card.rewrite(_blanked(text, edits))

    def _choose(self, text: str) -> list[tuple[Rule, Edit]]:
        """Each word that leaves the text: its rule, and the edit that blanks it out."""
        taken = []
        at = Cursor(text)
        for _ in at.rows():
            if at.textrow > self._last_row:
                break
            rules = [rule for rule in self._rules if rule.suits_row is None or rule.suits_row(at)]
            for start in at.words() if rules else ():
                for rule in rules:
                    try:
                        if not rule.holds(at):
                            continue
                    except ZeroDivisionError:
                        message = "The rule divides by zero on this card."
                        raise _RuleError(rule, Code.EXECUTION, message) from None
                    except (TimeoutError, MemoryError):
                        raise _RuleError(rule, Code.OVER_BUDGET, TOO_SLOW) from None
                    if rule.field:
                        taken.append((rule, Edit(start, start + len(at.word), at.length())))
                    break
        return taken


def _blanked(text: str, edits: list[Edit]) -> str:
    parts: list[str] = []
    done = 0
    for edit in edits:
        parts += (text[done : edit.start], " " * edit.length)
        done = edit.end
    return "".join(parts) + text[done:]
