"""Checking a control file: every error at once, and a `Script` if there is none."""

from collections.abc import Callable

from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language.compilation import Compilation
from app.engine.language.source import Node, Source
from app.engine.programs.fform import script
from app.engine.programs.fform.expressions import CARD, Expressions
from app.engine.programs.fform.functions import statements
from app.engine.programs.fform.functions.registry import Builtin
from app.engine.programs.fform.names import Names
from app.engine.programs.fform.outline import EVENTS, Outline, parameters_of
from app.engine.programs.fform.script import Expression, Function, Script, Statement
from app.engine.programs.fform.syntax import branches, tokens
from app.engine.programs.fform.values import Sort

# Python compiles no more loops than this inside one another.
_DEEPEST_LOOP = 19
# These may be called just to move on to the next name.
_CURSOR_FUNCTIONS = ("firstfield", "nextfield")


def check(source: Source, compilation: Compilation, *, is_library: bool) -> Script:
    names = Names(source, compilation)
    outline = Outline(names)
    outline.read(source)
    checker = _Statements(names)
    for names.source, variable, node in outline.first_values:
        value = checker.expressions.value(node)
        names.script.setup.body.append(script.Assign(value.site, variable, value))
    for names.source, function, node in outline.bodies:
        checker.function(function, node)
    names.source = source
    if not names.has_gaps:
        _check_events(names, is_library=is_library)
        _warn_of_unused(names, is_library=is_library)
    return names.script


def _check_events(names: Names, *, is_library: bool) -> None:
    functions = names.script.functions
    if not is_library and "OnCard" not in functions:
        message = "There is no function OnCard, which says what to do with each card."
        names.error((0, 0), Code.UNDEFINED, message, "Add OnCard() { ... }.")
    for name, function in functions.items():
        for event in EVENTS:
            if name.casefold() == event.casefold() and event not in functions:
                message, site = f'FFORM does not call "{name}" of itself.', function.site
                hint = f'Did you mean "{event}"?'
                names.compilation.warn(site.source, site.place, Code.UNUSED, message, hint)


def _warn_of_unused(names: Names, *, is_library: bool) -> None:
    for variable, site in names.declared:
        is_for_others = variable.is_global and (is_library or site.source is not names.source)
        if not is_for_others and not any(member.is_read for member in variable.family()):
            message = f'The variable "{variable.symbol.name}" is never used.'
            names.compilation.warn(site.source, site.place, Code.UNUSED, message)


class _Statements:
    def __init__(self, names: Names) -> None:
        self._names = names
        self.expressions = Expressions(names)
        self._loops = 0
        self._checkers: dict[str, Callable[[Node], list[Statement]]] = {
            "block": self._block,
            "broken": self._broken,
            "declaration": self._declaration,
            "assignment": self._assignment,
            "choice": self._choice,
            "while_loop": self._while,
            "each_loop": self._for_each,
            "result": self._return,
            "output": self._write,
            "print": self._write,
            "output_all": self._output_all,
            "input": self._input,
            "assertion": self._assertion,
            "bare_call": self._call,
            "bare_word": self._jump,
        }

    def function(self, function: Function, node: Node) -> None:
        names, body = self._names, branches(node)[-1]
        with names.scope():
            function.parameters = [names.introduce(name, str(name)) for name in parameters_of(node)]
            function.body = self._sequence(body) if body.data == "block" else self._statement(body)

    def _statement(self, node: Node) -> list[Statement]:
        return self._checkers[node.data](node)

    def _sequence(self, block: Node) -> list[Statement]:
        checked: list[Statement] = []
        for node in self._names.readable(block):
            checked += self._statement(node)
        return checked

    def _block(self, node: Node) -> list[Statement]:
        with self._names.scope():
            return self._sequence(node)

    def _broken(self, node: Node) -> list[Statement]:
        self._names.has_gaps = True
        return []

    def _declaration(self, node: Node) -> list[Statement]:
        checked: list[Statement] = []
        for entry in branches(node):
            first_value = [self.expressions.value(value) for value in branches(entry)[2:]]
            site, variable = self._names.site(entry), self._names.declare(entry)
            checked.append(script.Declare(site, variable))
            checked += [script.Assign(site, variable, value) for value in first_value]
        return checked

    def _assignment(self, node: Node) -> list[Statement]:
        target, written = branches(node)
        if target.data == "subscript":
            arguments = self.expressions.subscripts(target, CARD)
            value = self.expressions.value(written)
            return self._perform(target, statements.SET_FIELD, value, *arguments)
        variable = self.expressions.variable(target, changed=True)
        value = self.expressions.value(written)
        return [script.Assign(self._names.site(node), variable, value)] if variable else []

    def _choice(self, node: Node) -> list[Statement]:
        choice = script.Choice(self._names.site(node), [], [])
        rest = [node]
        # A table of a thousand "else if" is one choice, and not a thousand levels.
        while rest and rest[0].data == "choice":
            condition, body, *rest = branches(rest[0])
            choice.branches.append((self.expressions.condition(condition), self._statement(body)))
        if rest:
            choice.otherwise = self._statement(rest[0])
        return [choice]

    def _while(self, node: Node) -> list[Statement]:
        condition, body = branches(node)
        test = self.expressions.condition(condition)
        return [script.While(self._names.site(node), test, self._loop_body(body))]

    def _for_each(self, node: Node) -> list[Statement]:
        name, (collection, body) = tokens(node)[1], branches(node)
        over = self.expressions.collection(collection)
        with self._names.scope():
            variable = self._names.introduce(name, str(name))
            return [script.ForEach(self._names.site(node), variable, over, self._loop_body(body))]

    def _loop_body(self, node: Node) -> list[Statement]:
        if self._loops == _DEEPEST_LOOP:
            message = f"More than {_DEEPEST_LOOP} loops stand inside one another here."
            self._names.error(node, Code.LIMIT, message, "Move the inner ones into a function.")
        self._loops += 1
        body = self._statement(node)
        self._loops -= 1
        return body

    def _jump(self, node: Node) -> list[Statement]:
        word = tokens(node)[0]
        if word not in ("break", "continue"):
            hint = did_you_mean(word, ["break", "continue", "return"])
            hint = hint or f"To call a function, write {word}()."
            self._names.error(word, Code.SYNTAX, f'"{word}" alone is not a statement.', hint)
        elif not self._loops:
            self._names.error(word, Code.SYNTAX, f'"{word}" can stand only in a loop.')
        return [script.Jump(self._names.site(node), leaves_loop=word == "break")]

    def _return(self, node: Node) -> list[Statement]:
        value = self.expressions.value(branches(node)[0]) if node.children else None
        return [script.Return(self._names.site(node), value)]

    def _write(self, node: Node) -> list[Statement]:
        entry = statements.PRINT if node.data == "print" else statements.OUTPUT
        return self._perform(node, entry, self.expressions.value(branches(node)[0]))

    def _output_all(self, node: Node) -> list[Statement]:
        text = self.expressions.text_of(branches(node)[0])
        return self._perform(node, statements.OUTPUT_ALL, text)

    def _assertion(self, node: Node) -> list[Statement]:
        condition = self.expressions.condition(branches(node)[0])
        return self._perform(node, statements.ASSERT, condition)

    def _input(self, node: Node) -> list[Statement]:
        variable = self.expressions.variable(branches(node)[0], changed=True)
        line = self.expressions.builtin_call(node, statements.INPUT, [])
        return [script.Assign(line.site, variable, line)] if variable else []

    def _call(self, node: Node) -> list[Statement]:
        call, site = branches(node)[0], self._names.site(node)
        entry = self.expressions.builtin_named(tokens(call)[0])
        if entry is None or entry not in (statements.APPEND, statements.CLEAR):
            expression = self.expressions.call(call)
            if entry and entry.result is Sort.TEXT and entry.name not in _CURSOR_FUNCTIONS:
                message = f"The text that {entry.name}() gives is not used."
                self._names.warn(call, Code.UNUSED, message, "Store it with := or output it.")
            return [script.Evaluate(site, expression)]
        if not self.expressions.fits(call, entry):
            return []
        target, *rest = branches(call)
        variable = self.expressions.variable(target, changed=True)
        value = self.expressions.value(rest[0]) if rest else None
        if variable is None:
            return []
        if entry is statements.CLEAR:
            return [script.Clear(site, variable)]
        variable.is_repeated = True
        return [script.Append(site, variable, value)]

    def _perform(self, node: Node, entry: Builtin, *arguments: Expression) -> list[Statement]:
        call = self.expressions.builtin_call(node, entry, list(arguments))
        return [script.Evaluate(call.site, call)]
