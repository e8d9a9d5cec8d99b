"""A checked FFORM program: every name resolved, and every part with its place in a file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.engine.language.compilation import Symbol
from app.engine.programs.fform.faults import Site
from app.engine.programs.fform.functions.registry import Builtin
from app.engine.programs.fform.values import Sort, Value


@dataclass(eq=False)
class Variable:
    symbol: Symbol
    # Tells it from every other variable of the script.
    number: int
    is_global: bool = False
    # The value of a name that `values` has read.
    fixed: str | None = None
    prefix: str = ""
    postfix: str = ""
    members: list[Variable] = field(default_factory=list)
    is_read: bool = False
    is_repeated: bool = False

    def family(self) -> Iterator[Variable]:
        yield self
        for member in self.members:
            yield from member.family()


@dataclass(eq=False)
class Function:
    symbol: Symbol
    number: int
    site: Site
    arity: int = 0
    parameters: list[Variable] = field(default_factory=list)
    body: list[Statement] = field(default_factory=list)


@dataclass
class Expression:
    site: Site
    # What the value is known to be before the program runs.
    sort: Sort


@dataclass
class Constant(Expression):
    value: Value


@dataclass
class Read(Expression):
    variable: Variable


@dataclass
class FirstField(Expression):
    """`card["X"]` or `part["X"]`, where the name is written out."""

    name: str
    within_part: bool


@dataclass
class TextOf(Expression):
    variable: Variable


@dataclass
class Arithmetic(Expression):
    # "+" has two operands or more, "sign +" and "sign -" one, and the others two.
    operator: str
    operands: list[Expression]


@dataclass
class Comparison(Expression):
    operator: str
    left: Expression
    right: Expression


@dataclass
class Logic(Expression):
    # "and", "or" or "not".
    operator: str
    operands: list[Expression]


@dataclass
class BuiltinCall(Expression):
    builtin: Builtin
    arguments: list[Expression]


@dataclass
class FunctionCall(Expression):
    function: Function
    arguments: list[Expression]


@dataclass
class FieldWalk(Expression):
    """The fields that `for each` visits: those with these names, or all."""

    within_part: bool
    names: list[Expression]


@dataclass
class Statement:
    site: Site


@dataclass
class Declare(Statement):
    variable: Variable


@dataclass
class Assign(Statement):
    variable: Variable
    value: Expression


@dataclass
class Append(Statement):
    variable: Variable
    value: Expression | None


@dataclass
class Clear(Statement):
    variable: Variable


@dataclass
class Evaluate(Statement):
    call: Expression


@dataclass
class Choice(Statement):
    branches: list[tuple[Expression, list[Statement]]]
    otherwise: list[Statement]


@dataclass
class While(Statement):
    condition: Expression
    body: list[Statement]


@dataclass
class ForEach(Statement):
    variable: Variable
    over: Expression
    body: list[Statement]


@dataclass
class Jump(Statement):
    leaves_loop: bool


@dataclass
class Return(Statement):
    value: Expression | None


@dataclass
class Script:
    # Gives the global variables their first values.
    setup: Function
    functions: dict[str, Function] = field(default_factory=dict)
    variables: dict[str, Variable] = field(default_factory=dict)
    # What `option newline` puts in the place of a line end.
    newline: str | None = None
