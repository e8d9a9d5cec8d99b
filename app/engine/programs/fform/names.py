"""Which variables and functions can be seen at each place, as the files are checked."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Symbol
from app.engine.language.source import Node, Place, Source
from app.engine.programs.fform.faults import Site
from app.engine.programs.fform.script import Function, Script, Variable
from app.engine.programs.fform.syntax import branches, tokens


def spelled(path: Node) -> str:
    return ".".join(tokens(path))


class Names:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self.compilation = compilation
        # The file that is being checked just now.
        self.source = source
        self.numbers = count(1)
        self.script = Script(Function(Symbol("", "function"), 0, Site(source, (0, 0))))
        self.declared: list[tuple[Variable, Site]] = []
        # Whether a file, or a part of one, could not be read.
        self.has_gaps = False
        # Any name may be defined in a file that could not be read.
        self.lacks_a_file = False
        self._scopes: list[dict[str, Variable]] = [self.script.variables]
        self._excused: set[str] = set()

    def site(self, at: Place) -> Site:
        return Site(self.source, at)

    def error(self, at: Place, code: Code, message: str, hint: str = "") -> None:
        self.compilation.error(self.source, at, code, message, hint)

    def warn(self, at: Place, code: Code, message: str, hint: str = "") -> None:
        self.compilation.warn(self.source, at, code, message, hint)

    def undefined(self, at: Place, kind: str, name: str, known: Iterable[str]) -> None:
        if not self.lacks_a_file and not self._excused.issuperset(name.split(".")):
            self.compilation.undefined(self.source, at, kind, name, known)

    def duplicate(self, at: Place, earlier: Symbol) -> None:
        where = f"line {earlier.span.line}" if earlier.span else ""
        if earlier.file != self.source.path:
            where += f" of {Source(earlier.file, '').name}"
        self.error(at, Code.DUPLICATE, f'"{earlier.name}" is already defined, in {where}.')

    def readable(self, parent: Node) -> Iterator[Node]:
        """The parts of a file or block, less those with a syntax error.

        Any name in such a part may have been defined there, so it is not reported as unknown.
        """
        done = self.source.span(parent).start if parent.data == "block" else 0
        for node in branches(parent):
            if node.data in ("broken", "unfinished"):
                self.has_gaps = True
                end = node.meta.end_pos if not branches(node) else branches(node)[0].meta.start_pos
                self._excused.update(re.findall(r"\w+", self.source.text[done:end]))
            else:
                yield node
            done = node.meta.end_pos

    @contextmanager
    def scope(self) -> Iterator[None]:
        self._scopes.append({})
        try:
            yield
        finally:
            self._scopes.pop()

    def add(self, at: Place, symbol: Symbol) -> Variable:
        scope = self._scopes[-1]
        variable = Variable(symbol, next(self.numbers), is_global=len(self._scopes) == 1)
        if symbol.name in scope:
            self.duplicate(at, scope[symbol.name].symbol)
        return scope.setdefault(symbol.name, variable)

    def introduce(self, at: Place, name: str) -> Variable:
        return self.add(at, self.compilation.define(self.source, at, "variable", name))

    def declare(self, node: Node) -> Variable:
        """One entry of a `declare` list."""
        path, affixes = branches(node)[:2]
        name = spelled(path)
        variable = self.introduce(path, name)
        self.declared.append((variable, self.site(path)))
        texts = [strings.literal(text, self.source, self.compilation) for text in tokens(affixes)]
        variable.prefix, variable.postfix = [*texts, "", ""][:2]
        owner = name.rpartition(".")[0]
        if owner in self._scopes[-1]:
            self._scopes[-1][owner].members.append(variable)
        elif owner and not self.has_gaps:
            message = f'"{owner}" must be declared before "{name}", in the same block.'
            self.error(path, Code.UNDEFINED, message)
        return variable

    def find(self, path: Node) -> Variable | None:
        name = spelled(path)
        for scope in reversed(self._scopes):
            if name in scope:
                self.compilation.mention(self.source, path, scope[name].symbol)
                return scope[name]
        self.undefined(path, "variable", name, [seen for scope in self._scopes for seen in scope])
        return None
