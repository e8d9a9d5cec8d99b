"""The state of a running program: its card, its output and its budget."""

from collections.abc import Callable, Iterable

from app.engine.card import Card, Problem
from app.engine.programs.fform import budget, origins, values
from app.engine.programs.fform.faults import over_budget
from app.engine.programs.fform.fields import Fields
from app.engine.programs.fform.values import Value
from app.engine.stages import Console

# Stands in for the card in OnInit and OnExit.
NO_CARD = Card("", "")
# Keeping origins is slow, and a traced card should end as it did in the bulk run.
_TRACING_ALLOWANCE = 4


class Run:
    def __init__(self, newline: str | None) -> None:
        self.budget = budget.Budget()
        self.fields = Fields()
        self.console: Console | None = None
        self._newline = newline
        self.begin(NO_CARD)

    def begin(self, card: Card, *, traced: bool = False) -> None:
        self.card = card
        self.doubts: list[Problem] = []
        self._output: list[str] = []
        self._written = 0
        self._join: Callable[[Iterable[str]], str] = origins.glue if traced else "".join
        self.budget.renew(budget.SECONDS * (_TRACING_ALLOWANCE if traced else 1))
        self.fields.load(card, traced=traced)

    @property
    def output(self) -> str:
        return self._join(self._output)

    def write(self, text: str) -> None:
        if text:
            self.count_written(text)
            self._output.append(text)

    def count_written(self, text: str) -> None:
        self._written += len(text)
        if self._written > budget.TEXT_LENGTH:
            raise over_budget(f"The output is longer than {budget.TEXT_LENGTH:,} characters.")

    def shown(self, value: Value) -> str:
        """A value as it is written to the output."""
        text = values.as_text(value)
        if self._newline is None or "\n" not in text:
            return text
        lines = text.split("\n")
        return self.concatenate(*[part for line in lines for part in (self._newline, line)][1:])

    def concatenate(self, *texts: str) -> str:
        length = sum(map(len, texts))
        if length <= budget.SHORT_TEXT:
            return self._join(texts)
        budget.check_length(length)
        return self.budget.made(self._join(texts))

    def add(self, *terms: Value) -> Value:
        if not isinstance(terms[0], str):
            return values.add_numbers(terms[0], terms[1:])
        texts = [
            term if isinstance(term, str) else values.refuse(term, values.MIXED_SUM)
            for term in terms
        ]
        return self.concatenate(*texts)

    def multiply(self, left: Value, right: Value) -> Value:
        product = values.multiply(left, right)
        return self.budget.made(product) if isinstance(product, str) else product

    def enclose(self, prefix: str, postfix: str, value: Value | None, *members: str) -> str:
        """One structured variable, given the text of its members."""
        text = "" if value is None else self.shown(value)
        return self.concatenate(prefix, text, *members, postfix) if text or any(members) else ""
