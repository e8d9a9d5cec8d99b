"""What can be known about a script's values before it runs, so that checks can be left out.

Values flow along assignments, arguments and results. A variable that no number can reach always
holds a text, and the other way round.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from app.engine.programs.fform import script
from app.engine.programs.fform.script import Expression, Function, Statement, Variable
from app.engine.programs.fform.values import Sort

# Where a value comes from: a variable, a function's result, or any value of a sort.
_Spring = Variable | Function | Sort
_MOST_BRIEF_PARTS = 120


class Knowledge:
    """`called_from_outside` are the functions whose arguments may be anything."""

    def __init__(
        self, functions: Iterable[Function], called_from_outside: Iterable[Function]
    ) -> None:
        self._flows: dict[_Spring, list[_Spring]] = defaultdict(list)
        self._always_set: set[Variable] = set()
        self._may_run_long: set[Function] = set()
        self._flows[Sort.TEXT].append(Sort.ANY)
        self._flows[Sort.NUMBER].append(Sort.ANY)
        for function in called_from_outside:
            self._flows[Sort.ANY] += function.parameters
        for function in functions:
            self._learn(function)
        self._maybe_text = self._reached_from(Sort.TEXT)
        self._maybe_number = self._reached_from(Sort.NUMBER)

    def is_text(self, expression: Expression) -> bool:
        return _spring(expression) not in self._maybe_number

    def is_number(self, expression: Expression) -> bool:
        return _spring(expression) not in self._maybe_text

    def is_set(self, variable: Variable) -> bool:
        """Whether it has a value wherever it can be read."""
        return variable in self._always_set

    def is_brief(self, function: Function) -> bool:
        """Whether it is short, has no loop and calls no function of the script."""
        return function not in self._may_run_long

    def _learn(self, function: Function) -> None:
        self._always_set.update(function.parameters)
        parts = list(_parts(function.body))
        if len(parts) > _MOST_BRIEF_PARTS:
            self._may_run_long.add(function)
        for part in parts:
            if isinstance(part, script.Assign | script.Append) and part.value:
                self._flows[_spring(part.value)].append(part.variable)
            if isinstance(part, script.FunctionCall | script.While | script.ForEach):
                self._may_run_long.add(function)
            match part:
                case list():
                    self._always_set.update(_declared_with_values(part))
                case script.Append() | script.Clear():
                    self._flows[Sort.TEXT] += part.variable.family()
                case script.ForEach():
                    self._flows[Sort.TEXT].append(part.variable)
                    self._always_set.add(part.variable)
                case script.Return(value=Expression() as value):
                    self._flows[_spring(value)].append(function)
                case script.FunctionCall():
                    for given, taken in zip(part.arguments, part.function.parameters, strict=True):
                        self._flows[_spring(given)].append(taken)

    def _reached_from(self, start: _Spring) -> set[_Spring]:
        reached: set[_Spring] = set()
        waiting = [start]
        while waiting:
            if (spring := waiting.pop()) not in reached:
                reached.add(spring)
                waiting += self._flows.get(spring, ())
        return reached


def _spring(expression: Expression) -> _Spring:
    if expression.sort is not Sort.ANY:
        return Sort.NUMBER if expression.sort.is_numeric else Sort.TEXT
    match expression:
        case script.Read():
            return expression.variable
        case script.FunctionCall():
            return expression.function
        # A sum fails unless all its terms are like the first.
        case script.Arithmetic(operator="+"):
            return _spring(expression.operands[0])
    return Sort.ANY


def _declared_with_values(block: list[object]) -> Iterator[Variable]:
    for first, second in pairwise(block):
        if (
            isinstance(first, script.Declare)
            and isinstance(second, script.Assign)
            # A later statement could read the variable as it sets it. The declaration cannot.
            and first.site is second.site
        ):
            yield first.variable


def _parts(body: list[Statement]) -> Iterator[object]:
    """Every statement and expression, and every list of them."""
    waiting: list[object] = [body]
    while waiting:
        part = waiting.pop()
        if isinstance(part, list | tuple):
            waiting += part
            yield part
        elif isinstance(part, Statement | Expression):
            waiting += vars(part).values()
            yield part
