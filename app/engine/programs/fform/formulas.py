"""The Python code for expressions. Checks that the sorts of values make needless are left out."""

import ast
from collections.abc import Callable
from functools import reduce
from typing import TypeVar

from app.engine.programs.fform import budget, fields, inlining, script, values
from app.engine.programs.fform.faults import Site
from app.engine.programs.fform.functions.registry import Builtin, Parameter
from app.engine.programs.fform.inference import Knowledge
from app.engine.programs.fform.script import Expression, Variable
from app.engine.programs.fform.values import Sort, Value

N = TypeVar("N", ast.expr, ast.stmt)

# So few cannot fill the memory, and are joined first and measured afterwards, which is faster.
_FEW_TEXTS = 6
_OPERATORS = {
    "+": "add",
    "-": "subtract",
    "*": "multiply",
    "/": "divide",
    "%": "remainder",
    "sign +": "positive",
    "sign -": "negative",
}
_RELATIONS: dict[str, ast.cmpop] = {
    "=": ast.Eq(),
    "<>": ast.NotEq(),
    "<": ast.Lt(),
    "<=": ast.LtE(),
    ">": ast.Gt(),
    ">=": ast.GtE(),
}


def load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def store(name: str) -> ast.Name:
    return ast.Name(name, ast.Store())


def constant(value: Value | None) -> ast.expr:
    return ast.Constant(str(value) if isinstance(value, str) else value)


def call(function: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(load(function), list(arguments), [])


def _held(value: ast.expr) -> ast.expr:
    """The value, also put in `it`, which must be read before anything else is worked out."""
    return ast.NamedExpr(store("it"), value)


def _is_set(value: ast.expr) -> ast.expr:
    return ast.Compare(value, [ast.IsNot()], [constant(None)])


def _or_else(value: ast.expr, fallback: ast.expr) -> ast.expr:
    return ast.IfExp(_is_set(_held(value)), load("it"), fallback)


def _counted(text: ast.expr) -> ast.expr:
    """A new text, charged to the budget if it is long."""
    is_short = ast.Compare(call("length", _held(text)), [ast.LtE()], [constant(budget.SHORT_TEXT)])
    return ast.IfExp(is_short, load("it"), call("made", load("it")))


def _joined(texts: list[ast.expr]) -> ast.expr:
    if len(texts) > _FEW_TEXTS:
        return call("concatenate", *texts)
    return _counted(reduce(lambda left, right: ast.BinOp(left, ast.Add(), right), texts))


def _written_out(expressions: list[Expression]) -> list[str]:
    """Their texts, if all of them are strings in quotes. Otherwise none."""
    constants = [each.value for each in expressions if isinstance(each, script.Constant)]
    texts = [value for value in constants if isinstance(value, str)]
    return texts if len(texts) == len(expressions) else []


class Formulas:
    def __init__(self, first_site: Site, known: Knowledge) -> None:
        self.known = known
        # Line 0 does not occur, and line 1 is the module's own.
        self.sites = [first_site, first_site]
        self.helpers: dict[str, Callable[..., object]] = {}
        self.global_places: dict[str, int] = {}
        self.name_lists: list[dict[str, str]] = []
        # How many `for each` loops enclose the code that is being made.
        self.loops = 0
        self._helper_names: dict[Callable[..., object], str] = {}

    @property
    def visit(self) -> str:
        return f"visit{self.loops}"

    def at(self, site: Site, node: N) -> N:
        node.lineno = node.end_lineno = self._line(site)
        node.col_offset = node.end_col_offset = 0
        return node

    def place(
        self, variable: Variable, context: ast.expr_context, *, repeats: bool = False
    ) -> ast.expr:
        """Where a variable's value is kept, or else the text of its earlier values."""
        name = f"{'r' if repeats else 'v'}{variable.number}"
        if not variable.is_global:
            return ast.Name(name, context)
        index = self.global_places.setdefault(name, len(self.global_places))
        return ast.Subscript(load("globals"), constant(index), context)

    def value(self, expression: Expression) -> ast.expr:
        if expression.sort is Sort.TRUTH:
            code: ast.expr = ast.IfExp(self.test(expression), constant(1), constant(0))
        else:
            code = self._value(expression)
        return self.at(expression.site, code)

    def test(self, expression: Expression) -> ast.expr:
        match expression:
            case script.Logic(operator="not"):
                code: ast.expr = ast.UnaryOp(ast.Not(), self.test(expression.operands[0]))
            case script.Logic():
                operator = ast.And() if expression.operator == "and" else ast.Or()
                code = ast.BoolOp(operator, [self.test(part) for part in expression.operands])
            case script.Comparison():
                code = self._comparison(expression)
            case script.BuiltinCall(sort=Sort.TRUTH):
                code = self._builtin_call(expression)
            case _:
                code = ast.Compare(self.value(expression), [ast.NotEq()], [constant(0)])
        return self.at(expression.site, code)

    def effect(self, expression: Expression) -> ast.expr:
        """A call whose result is not wanted."""
        if isinstance(expression, script.FunctionCall):
            return self._function_call(expression)
        return self.value(expression)

    def rounds(self, over: Expression) -> ast.expr:
        if not isinstance(over, script.FieldWalk):
            return call("walk_pieces", load(self.visit), self.value(over))
        within = load(self.visit if over.within_part else "whole_card")
        if written := _written_out(over.names):
            index = constant(len(self.name_lists))
            self.name_lists.append(fields.by_key(written))
            return call("walk_named", within, ast.Subscript(load("name_lists"), index, ast.Load()))
        names = [self._text(name, "A field's name must be a text.") for name in over.names]
        return call("walk_fields", within, *names)

    def text_of(self, variable: Variable) -> ast.expr:
        if variable.fixed is not None:
            return call("enclose", constant(""), constant(""), constant(variable.fixed))
        affixes = constant(variable.prefix), constant(variable.postfix)
        members = [self.text_of(member) for member in variable.members]
        text = call("enclose", *affixes, self.place(variable, ast.Load()), *members)
        if not members:
            text = ast.IfExp(_is_set(self.place(variable, ast.Load())), text, constant(""))
        if variable.is_repeated:
            earlier = _or_else(self.place(variable, ast.Load(), repeats=True), constant(""))
            text = call("concatenate", earlier, text)
        return text

    def _line(self, site: Site) -> int:
        self.sites.append(site)
        return len(self.sites) - 1

    def _helper(self, function: Callable[..., object]) -> str:
        name = self._helper_names.setdefault(function, f"h{len(self._helper_names)}")
        self.helpers[name] = function
        return name

    def _value(self, expression: Expression) -> ast.expr:
        match expression:
            case script.Constant():
                return constant(expression.value)
            case script.Read(variable=variable) if self.known.is_set(variable):
                return self.place(variable, ast.Load())
            case script.Read(variable=variable):
                complaint = call("unset", constant(variable.symbol.name))
                return _or_else(self.place(variable, ast.Load()), complaint)
            case script.FirstField():
                return self._first_field(expression)
            case script.TextOf():
                return self.text_of(expression.variable)
            case script.Arithmetic(operator="+", operands=terms) if (
                expression.sort is Sort.TEXT or all(map(self.known.is_text, terms))
            ):
                return self._sum_of_texts(terms)
            case script.Arithmetic():
                operands = [self.value(operand) for operand in expression.operands]
                return call(_OPERATORS[expression.operator], *operands)
            case script.FunctionCall():
                complaint = call("no_result", constant(expression.function.symbol.name))
                return _or_else(self._function_call(expression), complaint)
            case script.BuiltinCall():
                return self._builtin_call(expression)
        raise NotImplementedError(type(expression))

    def _first_field(self, field: script.FirstField) -> ast.expr:
        key = field.name.casefold()
        if not field.within_part:
            return call("first_field", constant(key), constant(""))
        on_card = ast.Compare(constant(key), [ast.In()], [load("first_fields")])
        found = call("first_in_part", constant(key), load(self.visit))
        return ast.IfExp(on_card, found, constant(""))

    def _sum_of_texts(self, terms: list[Expression]) -> ast.expr:
        if 0 < len(whole := "".join(_written_out(terms))) <= budget.SHORT_TEXT:
            return constant(whole)
        return _joined([self._text(term, values.MIXED_SUM) for term in terms])

    def _text(self, expression: Expression, complaint: str) -> ast.expr:
        code = self.value(expression)
        if self.known.is_text(expression):
            return code
        is_text = call("is_a", _held(code), load("text"))
        refusal = call("refuse", load("it"), constant(complaint))
        return self.at(expression.site, ast.IfExp(is_text, load("it"), refusal))

    def _comparison(self, comparison: script.Comparison) -> ast.expr:
        sides = comparison.left, comparison.right
        if any(side.sort is Sort.TEXT for side in sides):
            left, right = (self._text(side, values.MIXED_COMPARISON) for side in sides)
        else:
            left, right = (self.value(side) for side in sides)
            if not (all(map(self.known.is_text, sides)) or all(map(self.known.is_number, sides))):
                return call("compare", constant(comparison.operator), left, right)
        return ast.Compare(left, [_RELATIONS[comparison.operator]], [right])

    def _function_call(self, expression: script.FunctionCall) -> ast.expr:
        deeper = ast.BinOp(load("depth"), ast.Add(), constant(1))
        arguments = [self.value(argument) for argument in expression.arguments]
        return call(f"f{expression.function.number}", deeper, load(self.visit), *arguments)

    def _builtin_call(self, expression: script.BuiltinCall) -> ast.expr:
        entry = expression.builtin
        assert entry.function is not None
        arguments = [self._supplied(what, expression.site) for what in entry.supplied]
        for parameter, argument in zip(entry.parameters, expression.arguments, strict=False):
            arguments.append(self._argument(entry, parameter, argument))
        if code := inlining.inlined(entry.function, arguments):
            return code
        helper = self._helper(entry.function)
        if expression.sort is not Sort.TEXT:
            return call(helper, *arguments)
        if entry.function in inlining.EMPTY_FOR_EMPTY and _written_out(expression.arguments[:-1]):
            *codes, last = arguments
            return ast.IfExp(_held(last), _counted(call(helper, *codes, load("it"))), constant(""))
        return _counted(call(helper, *arguments))

    def _supplied(self, what: str, site: Site) -> ast.expr:
        if what == "site":
            return ast.Subscript(load("sites"), constant(self._line(site)), ast.Load())
        return load(self.visit if what == "visit" else "run")

    def _argument(self, entry: Builtin, parameter: Parameter, argument: Expression) -> ast.expr:
        complaint = entry.complaint(parameter)
        if parameter.sort is Sort.TEXT:
            code = self._text(argument, complaint)
            if parameter.validate and not isinstance(argument, script.Constant):
                check = call(self._helper(parameter.validate), _held(code))
                both = ast.Tuple([check, load("it")], ast.Load())
                code = ast.Subscript(both, constant(1), ast.Load())
        else:
            code = self.value(argument)
            if parameter.sort is Sort.WHOLE and argument.sort is not Sort.WHOLE:
                code = call("as_whole", code, constant(complaint))
        return self.at(argument.site, code)
