"""Running a compiled program over the cards of a file."""

from collections.abc import Callable, Sequence
from functools import cached_property
from traceback import walk_tb
from typing import Any

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.programs.fform import budget, fields, origins, values
from app.engine.programs.fform.faults import ScriptError, Site, over_budget
from app.engine.programs.fform.generator import FILE_NAME, Compiled
from app.engine.programs.fform.run import NO_CARD, Run
from app.engine.programs.fform.script import Function
from app.engine.programs.fform.values import Value
from app.engine.stages import Console, FormatStage
from app.engine.trace import Trace

_OPERATIONS = (
    *(values.subtract, values.divide, values.remainder, values.positive, values.negative),
    *(values.compare, values.as_whole, values.refuse, values.unset, values.no_result),
    fields.walk_pieces,
)
_EXHAUSTED: dict[type[Exception], str] = {
    TimeoutError: f"A pattern took more than {budget.PATTERN_SECONDS:g} second.",
    RecursionError: "Functions call each other too deeply.",
    MemoryError: "There was not enough memory.",
}


class Formatter(FormatStage):
    def __init__(self, compiled: Compiled) -> None:
        self._compiled = compiled
        self._script = compiled.script
        self._run = Run(compiled.script.newline)
        self._globals: list[Value | None] = [None] * compiled.global_places
        self._plain = self._load(compiled.helpers)

    def start(self, console: Console) -> str:
        self._run.console = console
        self._globals[:] = [None] * len(self._globals)
        text = self._without_card(self._script.setup)
        return text + self._without_card(self._script.functions.get("OnInit"))

    def format(self, card: Card, trace: Trace | None = None) -> str:
        run, before = self._run, self._globals[:]
        run.begin(card, traced=trace is not None)
        code = self._plain if trace is None else self._traced
        ended = self._call(code, self._script.functions["OnCard"])
        if ended is None:
            output = run.output
            card.problems += run.doubts
        else:
            output, (error, site) = "", ended
            # A card that is set aside gives nothing to doubt, unless it is a cross-reference.
            if error.code is not Code.SET_ASIDE or error.reference:
                card.problems += run.doubts
            if error.code is not Code.SET_ASIDE:
                self._globals[:] = before
            card.problems.append(error.problem(site))
        if trace is None:
            return output
        trace.written += origins.stretches(output)
        # An origin is a field of this card, and would mislead on the next.
        self._globals[:] = [str(v) if isinstance(v, str) else v for v in self._globals]
        return str(output)

    def finish(self) -> str:
        return self._without_card(self._script.functions.get("OnExit"))

    def call(self, function: Function, card: Card, arguments: Sequence[Value]) -> str:
        """One function's result, as text. The global variables start anew for each call."""
        self._globals[:] = [None] * len(self._globals)
        self._without_card(self._script.setup)
        self._run.begin(card)
        results: list[Value | None] = []
        if ended := self._call(self._plain, function, arguments, results.append):
            error, site = ended
            raise FacitError(error.diagnostic(site))
        return self._run.output + ("" if results[0] is None else values.as_text(results[0]))

    def _without_card(self, function: Function | None) -> str:
        self._run.begin(NO_CARD)
        if function and (ended := self._call(self._plain, function)):
            error, site = ended
            raise FacitError(error.diagnostic(site))
        return self._run.output

    def _call(
        self,
        code: dict[str, Any],
        function: Function,
        arguments: Sequence[Value] = (),
        keep: Callable[[Value | None], None] = lambda result: None,
    ) -> tuple[ScriptError, Site] | None:
        """Run a function. The result says what ended it early, and where."""
        try:
            keep(code[f"f{function.number}"](0, fields.WHOLE_CARD, *arguments))
        except ScriptError as error:
            return error, self._site_of(error)
        except (TimeoutError, RecursionError, MemoryError) as error:
            return over_budget(_EXHAUSTED[type(error)]), self._site_of(error)
        return None

    def _site_of(self, error: Exception) -> Site:
        frames = walk_tb(error.__traceback__)
        lines = [line for frame, line in frames if frame.f_code.co_filename == FILE_NAME]
        # The frames hold the card's texts, which may be large, and this error in a circle.
        error.__traceback__ = None
        return self._compiled.sites[next(filter(None, reversed(lines)), 0)]

    @cached_property
    def _traced(self) -> dict[str, Any]:
        helpers = self._compiled.helpers
        return self._load({name: origins.following(helpers[name]) for name in helpers})

    def _load(self, helpers: dict[str, Callable[..., object]]) -> dict[str, Any]:
        """The program's functions, in a namespace that holds all that they can reach."""
        run = self._run
        methods = (run.add, run.multiply, run.concatenate, run.enclose)
        namespace: dict[str, Any] = {
            "__builtins__": {},
            **{operation.__name__: operation for operation in (*_OPERATIONS, *methods)},
            **helpers,
            "run": run,
            "globals": self._globals,
            "sites": self._compiled.sites,
            "step": run.budget.step,
            "made": run.budget.made,
            "first_field": run.fields.first.get,
            "first_fields": run.fields.first,
            "first_in_part": run.fields.first_in_part,
            "walk_fields": run.fields.walk,
            "walk_named": run.fields.walk_named,
            "name_lists": self._compiled.name_lists,
            "whole_card": fields.WHOLE_CARD,
            "is_a": isinstance,
            "text": str,
            "length": len,
        }
        exec(self._compiled.code, namespace)
        return namespace
