"""The first pass over a control file and those that it includes: what they define."""

from dataclasses import dataclass, field

from lark import Token

from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language import settings, strings
from app.engine.language.source import Node, Source
from app.engine.programs.fform.names import Names
from app.engine.programs.fform.script import Function, Variable
from app.engine.programs.fform.syntax import SYNTAX, branches, tokens

EVENTS = ("OnInit", "OnCard", "OnExit")


@dataclass
class Outline:
    """Defines the global names, and keeps what is to be checked once they are all known."""

    names: Names
    bodies: list[tuple[Source, Function, Node]] = field(default_factory=list)
    first_values: list[tuple[Source, Variable, Node]] = field(default_factory=list)
    _open: list[Source] = field(default_factory=list)
    _done: set[tuple[str, str]] = field(default_factory=set)

    def read(self, source: Source) -> None:
        tree = SYNTAX.parse(source, self.names.compilation)
        if tree is None:
            self.names.has_gaps = self.names.lacks_a_file = True
            return
        readers = {
            "options": self._options,
            "directive": self._directive,
            "declaration": self._declaration,
            "function": self._function,
        }
        self._open.append(source)
        self.names.source = source
        for node in self.names.readable(tree):
            readers[node.data](node)
            self.names.source = source
        self._open.pop()

    def _options(self, node: Node) -> None:
        names = self.names
        for option in branches(node):
            name, text = tokens(option)
            if name != "newline":
                names.undefined(name, "option", name, ["newline"])
            elif names.script.newline is not None:
                names.error(option, Code.DUPLICATE, 'The option "newline" is set twice.')
            else:
                names.script.newline = strings.literal(text, names.source, names.compilation)

    def _directive(self, node: Node) -> None:
        names = self.names
        word, file = tokens(node)
        language = {"include": "fform-library", "values": settings.LANGUAGE.name}.get(word)
        if language is None:
            message = f'Expected "include" or "values", and found "{word}".'
            names.error(word, Code.SYNTAX, message, did_you_mean(word, ["include", "values"]))
            return
        known_as = dict(names.compilation.languages)
        source = names.compilation.load(names.source, file, strings.unquoted(file), language)
        # A circle may lead back to the control file, which stays a control file.
        names.compilation.languages.update(known_as)
        if source is None:
            names.has_gaps = names.lacks_a_file = True
        elif source.path in (outer.path for outer in self._open):
            circle = self._open[[outer.path for outer in self._open].index(source.path) :]
            chain = " → ".join(link.name for link in [*circle, source])
            names.error(file, Code.CYCLE, f"These files include each other in a circle: {chain}.")
        elif (language, source.path) not in self._done:
            self._done.add((language, source.path))
            if word == "include":
                self.read(source)
            else:
                self._values(source, file)

    def _values(self, source: Source, at: Token) -> None:
        for setting in settings.translate(source, self.names.compilation).values():
            self.names.add(at, setting.symbol).fixed = setting.value

    def _declaration(self, node: Node) -> None:
        for entry in branches(node):
            variable = self.names.declare(entry)
            for value in branches(entry)[2:]:
                self.first_values.append((self.names.source, variable, value))

    def _function(self, node: Node) -> None:
        names, name = self.names, tokens(node)[0]
        parameters = parameters_of(node)
        help = f"`{name}({', '.join(parameters)})` {_comment_above(names.source, name)}".strip()
        symbol = names.compilation.define(names.source, name, "function", str(name), help)
        function = Function(symbol, next(names.numbers), names.site(name), len(parameters))
        if names.script.functions.setdefault(str(name), function) is not function:
            names.duplicate(name, names.script.functions[name].symbol)
        if name in EVENTS and parameters:
            names.error(parameters[0], Code.ARGUMENTS, f"{name} takes no arguments.")
        self.bodies.append((names.source, function, node))


def parameters_of(function: Node) -> list[Token]:
    header = branches(function)[0]
    return tokens(header) if header.data == "parameters" else []


def _comment_above(source: Source, name: Token) -> str:
    lines: list[str] = []
    end = source.text.rfind("\n", 0, name.start_pos)
    while end > 0:
        start = source.text.rfind("\n", 0, end)
        line = source.text[start + 1 : end].strip()
        if not line.startswith("//"):
            break
        lines.append(line.lstrip("/ "))
        end = start
    return " ".join(reversed(lines))
