"""What can end the work on a card."""

from dataclasses import dataclass

from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Span
from app.engine.language.source import Place, Source

_LONGEST_QUOTATION = 60
_LONGEST_REASON = 500


@dataclass(frozen=True, slots=True)
class Site:
    source: Source
    place: Place

    @property
    def span(self) -> Span:
        return self.source.span(self.place)


class ScriptError(Exception):
    """`cause` is the same for every card; `detail` has this card's own words."""

    def __init__(
        self, code: Code, cause: str, detail: str = "", weight: Weight = Weight.FAILURE
    ) -> None:
        super().__init__(cause)
        self.reference: tuple[str, str] | None = None
        self.code, self.weight = code, weight
        self.cause = shortened(cause, _LONGEST_REASON)
        self.message = f"{self.cause} {shortened(detail, _LONGEST_REASON)}".strip()

    def problem(self, site: Site) -> Problem:
        name, span, message = site.source.name, site.span, self.message
        # A doubt or a refusal is about the card. Anything else is to be mended in the file.
        if self.code not in (Code.DOUBT, Code.SET_ASIDE, Code.NO_RECORD):
            message = f"{name}:{span.line}:{span.column}: {message}"
        return Problem(
            self.code.value, message, self.weight, self.cause, name, span.line, self.reference
        )

    def diagnostic(self, site: Site) -> Diagnostic:
        return Diagnostic(self.code, self.message, site.source.path, site.span)


def invalid(cause: str, found: object = None) -> ScriptError:
    detail = "" if found is None else f"It was given {described(found)}."
    return ScriptError(Code.INVALID_VALUE, cause, detail)


def over_budget(cause: str) -> ScriptError:
    return ScriptError(Code.OVER_BUDGET, cause)


def described(value: object) -> str:
    if isinstance(value, str):
        return f'the text "{shortened(value, _LONGEST_QUOTATION)}"'
    return f"the number {value}"


def shortened(text: str, length: int) -> str:
    return str(text if len(text) <= length else text[:length] + "…").replace("\n", " ")
