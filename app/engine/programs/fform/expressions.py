"""Checking expressions."""

from collections.abc import Callable

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.source import Node
from app.engine.programs.fform import script, values
from app.engine.programs.fform.faults import ScriptError
from app.engine.programs.fform.functions import BUILTINS, statements
from app.engine.programs.fform.functions.registry import Builtin, Parameter
from app.engine.programs.fform.names import Names, spelled
from app.engine.programs.fform.script import Constant, Expression, Variable
from app.engine.programs.fform.syntax import branches, tokens
from app.engine.programs.fform.values import Sort
from app.engine.programs.fform.vocabulary import FUNCTION_SYMBOLS

CARD = ("card", "Card")


class Expressions:
    """A text where a number belongs is only a warning, as that line may never run."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._checkers: dict[str, Callable[[Node], Expression]] = {
            "string": self._string,
            "number": self._number,
            "path": self._read,
            "subscript": self._field,
            "call": self.call,
            "signed": self._signed,
            "sum": self._arithmetic,
            "product": self._arithmetic,
            "comparison": self._comparison,
            "negation": self._logic,
            "all_of": self._logic,
            "any_of": self._logic,
        }

    def value(self, node: Node) -> Expression:
        expression = self._checkers[node.data](node)
        if expression.sort is Sort.NOTHING:
            self._names.error(node, Code.INVALID_VALUE, f"{tokens(node)[0]}() gives no value.")
        elif expression.sort is Sort.PIECES:
            message = f'{tokens(node)[0]}() gives several pieces, so only "for each" can use it.'
            self._names.error(node, Code.INVALID_VALUE, message)
        return expression

    def condition(self, node: Node) -> Expression:
        expression = self.value(node)
        if expression.sort is Sort.TEXT:
            message = "A text always counts as true, even an empty one."
            self._names.warn(node, Code.INVALID_VALUE, message, 'Add <> "" to test for a value.')
        return expression

    def variable(self, node: Node, *, changed: bool = False) -> Variable | None:
        """The variable that a statement or function works on."""
        if node.data != "path":
            self._names.error(node, Code.SYNTAX, "Expected the name of a variable here.")
            return None
        variable = self._names.find(node)
        if variable and changed and variable.fixed is not None:
            message = (
                f'"{variable.symbol.name}" comes from a file of values, and cannot be changed.'
            )
            self._names.error(node, Code.INVALID_VALUE, message)
        return variable

    def text_of(self, node: Node) -> Expression:
        variable = self.variable(node)
        if variable is None:
            return self._unknown(node)
        for member in variable.family():
            member.is_read = True
        return script.TextOf(self._names.site(node), Sort.TEXT, variable)

    def collection(self, node: Node) -> Expression:
        """What `for each` goes through."""
        word = spelled(node) if node.data in ("path", "subscript") else ""
        if word in (*CARD, "part"):
            wanted = [self.value(name) for name in branches(node)]
            for name in wanted:
                self._argument(statements.GET_FIELD, statements.GET_FIELD.parameters[0], name)
            return script.FieldWalk(self._names.site(node), Sort.PIECES, word == "part", wanted)
        expression = self._checkers[node.data](node)
        if expression.sort is not Sort.PIECES:
            message = '"for each" needs card[...], part[...], split(), words() or extractall().'
            self._names.error(node, Code.INVALID_VALUE, message)
        return expression

    def builtin_named(self, name: Token) -> Builtin | None:
        return None if name in self._names.script.functions else BUILTINS.get(name)

    def call(self, node: Node) -> Expression:
        names, name, given = self._names, tokens(node)[0], branches(node)
        if entry := self.builtin_named(name):
            if not self.fits(node, entry):
                return self._unknown(node)
            if entry is statements.TEXT_OF:
                return self.text_of(given[0])
            return self.builtin_call(node, entry, [self.value(argument) for argument in given])
        arguments = [self.value(argument) for argument in given]
        function = names.script.functions.get(name)
        if function is None:
            names.undefined(name, "function", name, [*names.script.functions, *BUILTINS])
            return self._unknown(node)
        names.compilation.mention(names.source, name, function.symbol)
        self._count(node, function.arity, function.arity)
        return script.FunctionCall(names.site(node), Sort.ANY, function, arguments)

    def fits(self, call: Node, entry: Builtin) -> bool:
        """Whether a call gives a built-in function the right number of arguments."""
        names = self._names
        names.compilation.mention(names.source, tokens(call)[0], FUNCTION_SYMBOLS[entry.name])
        hint = f"Write {entry.signature}."
        if self._count(call, entry.least_arguments, len(entry.parameters), hint):
            return True
        for argument in branches(call):
            self.value(argument)
        return False

    def builtin_call(self, node: Node, entry: Builtin, arguments: list[Expression]) -> Expression:
        for parameter, argument in zip(entry.parameters, arguments, strict=False):
            self._argument(entry, parameter, argument)
        if entry.name in ("record", "field") and self._names.script.newline not in (None, "\n"):
            message = f'"option newline" takes away the line ends that {entry.name}() makes.'
            self._names.warn(tokens(node)[0], Code.INVALID_VALUE, message)
        return script.BuiltinCall(self._names.site(node), entry.result, entry, arguments)

    def subscripts(self, node: Node, allowed: tuple[str, ...]) -> list[Expression]:
        """The field's name in `card[...]`, and its number if it has one."""
        word = tokens(node)[0]
        if word not in allowed:
            message = f'Expected "card" before "[", and found "{word}".'
            self._names.error(word, Code.SYNTAX, message)
        if len(branches(node)) > 2:
            message = "The brackets take a field's name, and at most a number after it."
            self._names.error(node, Code.ARGUMENTS, message)
        return [self.value(argument) for argument in branches(node)]

    def _argument(self, entry: Builtin, parameter: Parameter, argument: Expression) -> None:
        names, at = self._names, argument.site.place
        if _clash(parameter.sort, argument.sort):
            names.warn(at, Code.INVALID_VALUE, entry.complaint(parameter))
        if not isinstance(argument, Constant) or not isinstance(argument.value, str):
            return
        if parameter.field_use == "read":
            names.compilation.reads_field(names.source, at, argument.value)
        elif parameter.field_use == "set":
            names.compilation.sets_field(names.source, at, argument.value)
        elif parameter.validate:
            try:
                parameter.validate(argument.value)
            except ScriptError as error:
                names.error(at, error.code, error.message)

    def _count(self, call: Node, least: int, most: int, hint: str = "") -> bool:
        given = len(branches(call))
        if least <= given <= most:
            return True
        wanted = f"{least} or {most}" if least < most else str(most or "no")
        noun = "argument" if wanted == "1" else "arguments"
        message = f"{tokens(call)[0]}() takes {wanted} {noun}, and is given {given}."
        self._names.error(call, Code.ARGUMENTS, message, hint)
        return False

    def _unknown(self, node: Node) -> Expression:
        """Stands in where an error has been reported."""
        return Constant(self._names.site(node), Sort.ANY, 0)

    def _string(self, node: Node) -> Expression:
        text = strings.literal(tokens(node)[0], self._names.source, self._names.compilation)
        return Constant(self._names.site(node), Sort.TEXT, text)

    def _number(self, node: Node) -> Expression:
        try:
            number = values.from_numeral(tokens(node)[0])
        except ScriptError:
            self._names.error(node, Code.LIMIT, "This number is too large.")
            return self._unknown(node)
        sort = Sort.WHOLE if isinstance(number, int) else Sort.NUMBER
        return Constant(self._names.site(node), sort, number)

    def _read(self, node: Node) -> Expression:
        variable = self._names.find(node)
        if variable is None:
            return self._unknown(node)
        variable.is_read = True
        if variable.fixed is not None:
            return Constant(self._names.site(node), Sort.TEXT, variable.fixed)
        return script.Read(self._names.site(node), Sort.ANY, variable)

    def _field(self, node: Node) -> Expression:
        arguments = self.subscripts(node, (*CARD, "part"))
        within_part = tokens(node)[0] == "part"
        entry = BUILTINS["part"] if within_part else statements.GET_FIELD
        call = self.builtin_call(node, entry, arguments)
        match arguments:
            case [Constant(value=str(name))]:
                return script.FirstField(call.site, Sort.TEXT, name, within_part)
        return call

    def _signed(self, node: Node) -> Expression:
        operator, operand = f"sign {tokens(node)[0]}", self.value(branches(node)[0])
        return script.Arithmetic(self._names.site(node), Sort.NUMBER, operator, [operand])

    def _arithmetic(self, node: Node) -> Expression:
        result, *operands = [self.value(operand) for operand in branches(node)]
        previous = ""
        for operator, operand in zip(tokens(node), operands, strict=True):
            if operator == "+" and _clash(result.sort, operand.sort):
                self._names.warn(operator, Code.INVALID_VALUE, values.MIXED_SUM)
            sort = _sort_of(operator, result.sort, operand.sort)
            if operator == previous == "+" and isinstance(result, script.Arithmetic):
                result.operands.append(operand)
                result.sort = sort
            else:
                site = self._names.site(operator)
                result = script.Arithmetic(site, sort, str(operator), [result, operand])
            previous = operator
        result.site = result.site if len(operands) == 1 else self._names.site(node)
        return result

    def _comparison(self, node: Node) -> Expression:
        operator = tokens(node)[0]
        left, right = (self.value(operand) for operand in branches(node))
        if _clash(left.sort, right.sort):
            self._names.warn(operator, Code.INVALID_VALUE, values.MIXED_COMPARISON)
        relation = "<>" if operator == "!=" else str(operator)
        return script.Comparison(self._names.site(operator), Sort.TRUTH, relation, left, right)

    def _logic(self, node: Node) -> Expression:
        operator = {"negation": "not", "all_of": "and", "any_of": "or"}[node.data]
        operands = [self.condition(operand) for operand in branches(node)]
        return script.Logic(self._names.site(node), Sort.TRUTH, operator, operands)


def _clash(one: Sort, other: Sort) -> bool:
    return (one is Sort.TEXT and other.is_numeric) or (other is Sort.TEXT and one.is_numeric)


def _sort_of(operator: str, left: Sort, right: Sort) -> Sort:
    """What an operation gives, if it succeeds."""
    if operator in "+*" and Sort.TEXT in (left, right):
        return Sort.TEXT
    if operator == "+" and not (left.is_numeric or right.is_numeric):
        return Sort.ANY
    if operator == "*" and not (left.is_numeric and right.is_numeric):
        return Sort.ANY
    return Sort.NUMBER
