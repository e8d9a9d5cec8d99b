"""Turning a checked script into Python code.

The code is built as a syntax tree. A user's texts are constants in it and a user's names are
numbers, so nothing in a control file can become Python. It reaches only the names that `stage`
gives it. Its line numbers are indexes into a list of sites, so that finding the place of an error
costs nothing until there is one.
"""

import ast
from collections.abc import Callable
from dataclasses import dataclass
from functools import singledispatchmethod
from types import CodeType

from app.engine.programs.fform import script
from app.engine.programs.fform.faults import Site
from app.engine.programs.fform.formulas import Formulas, call, constant, load, store
from app.engine.programs.fform.inference import Knowledge
from app.engine.programs.fform.script import Function, Script, Statement, Variable

FILE_NAME = "<fform>"


@dataclass(frozen=True)
class Compiled:
    script: Script
    code: CodeType
    # By line number of the code.
    sites: list[Site]
    # The built-in functions and validators that the code calls, by its names for them.
    helpers: dict[str, Callable[..., object]]
    # How many places the list of global values needs.
    global_places: int
    # The fields that each `for each` visits, where their names are written out.
    name_lists: list[dict[str, str]]


def generate(checked: Script, *, is_library: bool = True) -> Compiled:
    """Any function of a library may be called from outside, with any values."""
    functions = [checked.setup, *checked.functions.values()]
    formulas = Formulas(checked.setup.site, Knowledge(functions, functions if is_library else ()))
    generator = _Generator(formulas)
    module = ast.Module([generator.function(function) for function in functions], [])
    code = compile(ast.fix_missing_locations(module), FILE_NAME, "exec")
    places = len(formulas.global_places)
    return Compiled(checked, code, formulas.sites, formulas.helpers, places, formulas.name_lists)


class _Generator:
    def __init__(self, formulas: Formulas) -> None:
        self._formulas = formulas

    def function(self, function: Function) -> ast.stmt:
        names = ["depth", "visit0", *(f"v{variable.number}" for variable in function.parameters)]
        arguments = ast.arguments([], [ast.arg(name) for name in names], None, [], [], None, [])
        body: list[ast.stmt] = []
        # A brief function can do no more than if it were written out where it is called.
        if not self._formulas.known.is_brief(function):
            body.append(ast.Expr(call("step", load("depth"))))
        for parameter in function.parameters:
            body += self._forget_repeats(parameter)
        body += self._block(function.body)
        definition = ast.FunctionDef(f"f{function.number}", arguments, body, [], None)
        return self._formulas.at(function.site, definition)

    def _block(self, statements: list[Statement]) -> list[ast.stmt]:
        block: list[ast.stmt] = []
        for statement in statements:
            block += [self._formulas.at(statement.site, s) for s in self._statement(statement)]
        return block or [ast.Pass()]

    def _set(self, variable: Variable, value: ast.expr, *, repeats: bool = False) -> ast.stmt:
        return ast.Assign([self._formulas.place(variable, ast.Store(), repeats=repeats)], value)

    def _forget_repeats(self, variable: Variable) -> list[ast.stmt]:
        return [self._set(variable, constant(None), repeats=True)] if variable.is_repeated else []

    def _emptied(self, variable: Variable) -> list[ast.stmt]:
        block: list[ast.stmt] = []
        for member in variable.family():
            block += [self._set(member, constant("")), *self._forget_repeats(member)]
        return block

    @singledispatchmethod
    def _statement(self, statement: Statement) -> list[ast.stmt]:
        raise NotImplementedError(type(statement))

    @_statement.register
    def _declare(self, statement: script.Declare) -> list[ast.stmt]:
        variable = statement.variable
        return [self._set(variable, constant(None)), *self._forget_repeats(variable)]

    @_statement.register
    def _assign(self, statement: script.Assign) -> list[ast.stmt]:
        return [self._set(statement.variable, self._formulas.value(statement.value))]

    @_statement.register
    def _clear(self, statement: script.Clear) -> list[ast.stmt]:
        return self._emptied(statement.variable)

    @_statement.register
    def _append(self, statement: script.Append) -> list[ast.stmt]:
        variable = statement.variable
        begin_anew = [
            ast.Assign([store("kept")], self._formulas.text_of(variable)),
            *self._emptied(variable),
            self._set(variable, load("kept"), repeats=True),
        ]
        if statement.value is None:
            return begin_anew
        value = ast.NamedExpr(store("appended"), self._formulas.value(statement.value))
        has_value = ast.Compare(value, [ast.NotEq()], [constant("")])
        return [ast.If(has_value, [*begin_anew, self._set(variable, load("appended"))], [])]

    @_statement.register
    def _evaluate(self, statement: script.Evaluate) -> list[ast.stmt]:
        return [ast.Expr(self._formulas.effect(statement.call))]

    @_statement.register
    def _choice(self, statement: script.Choice) -> list[ast.stmt]:
        branches = [
            (self._formulas.test(condition), self._block(body))
            for condition, body in statement.branches
        ]
        otherwise = self._block(statement.otherwise)
        if len(branches) == 1:
            return [ast.If(*branches[0], otherwise)]
        # Each `elif` is nested in the one before it, but the cases of a `match` are not.
        cases = [ast.match_case(ast.MatchAs(), test, body) for test, body in branches]
        return [ast.Match(constant(None), [*cases, ast.match_case(ast.MatchAs(), None, otherwise)])]

    @_statement.register
    def _while(self, statement: script.While) -> list[ast.stmt]:
        body = [ast.Expr(call("step")), *self._block(statement.body)]
        return [ast.While(self._formulas.test(statement.condition), body, [])]

    @_statement.register
    def _for_each(self, statement: script.ForEach) -> list[ast.stmt]:
        formulas, variable = self._formulas, statement.variable
        rounds = formulas.rounds(statement.over)
        formulas.loops += 1
        targets = [store(formulas.visit), formulas.place(variable, ast.Store())]
        body = [ast.Expr(call("step")), *self._forget_repeats(variable)]
        body += self._block(statement.body)
        formulas.loops -= 1
        return [ast.For(ast.Tuple(targets, ast.Store()), rounds, body, [])]

    @_statement.register
    def _jump(self, statement: script.Jump) -> list[ast.stmt]:
        return [ast.Break() if statement.leaves_loop else ast.Continue()]

    @_statement.register
    def _return(self, statement: script.Return) -> list[ast.stmt]:
        return [ast.Return(self._formulas.value(statement.value) if statement.value else None)]
