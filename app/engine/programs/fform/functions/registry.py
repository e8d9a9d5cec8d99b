"""The built-in functions' registry, which the checker, the editors and the manual all read."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, NoReturn, TypeVar, get_args, get_origin

from app.engine.programs.fform.faults import Site
from app.engine.programs.fform.fields import Visit
from app.engine.programs.fform.run import Run
from app.engine.programs.fform.values import Number, Sort, Value

F = TypeVar("F", bound=Callable[..., object])

# Arguments that the checker reports as the names of card fields.
FieldRead = Annotated[str, "read"]
FieldSet = Annotated[str, "set"]

_SORTS: dict[object, Sort] = {
    str: Sort.TEXT,
    int: Sort.WHOLE,
    int | None: Sort.WHOLE,
    Number: Sort.NUMBER,
    bool: Sort.TRUTH,
    Value: Sort.ANY,
    list[str]: Sort.PIECES,
    None: Sort.NOTHING,
    NoReturn: Sort.NOTHING,
}
_SUPPLIED: dict[object, str] = {Run: "run", Visit: "visit", Site: "site"}


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    sort: Sort
    is_optional: bool = False
    # "read" or "set", where the argument names a card field.
    field_use: str = ""
    # Raises ScriptError for a bad argument: as the file is checked, if it is written out there.
    validate: Callable[[str], object] | None = None


@dataclass(frozen=True, slots=True)
class Builtin:
    name: str
    help: str
    parameters: tuple[Parameter, ...]
    result: Sort
    # None where the first argument is a variable itself, so that the compiler does the work.
    function: Callable[..., object] | None = None
    # What the function takes ahead of the program's arguments: "run", "visit" or "site".
    supplied: tuple[str, ...] = ()

    @property
    def signature(self) -> str:
        names = (f"[{p.name}]" if p.is_optional else p.name for p in self.parameters)
        return f"{self.name}({', '.join(names)})"

    @property
    def least_arguments(self) -> int:
        return sum(not parameter.is_optional for parameter in self.parameters)

    def complaint(self, parameter: Parameter) -> str:
        return f'{self.name}() needs {parameter.sort.value} as its "{parameter.name}".'


BUILTINS: dict[str, Builtin] = {}


def builtin(function: F) -> F:
    """Offer a function to FFORM programs, under its name less any underscores.

    Its annotations say what it takes and gives, and its docstring is its help. Leading parameters
    of the types `Run`, `Visit` and `Site` are supplied by the compiler.
    """
    entry = describe(function)
    BUILTINS[entry.name] = entry
    return function


def describe(function: Callable[..., object], name: str = "") -> Builtin:
    signature = inspect.signature(function)
    declared = signature.parameters.values()
    return Builtin(
        name or function.__name__.replace("_", ""),
        " ".join((function.__doc__ or "").split()),
        tuple(_parameter(p) for p in declared if p.annotation not in _SUPPLIED),
        _SORTS[signature.return_annotation],
        function,
        tuple(_SUPPLIED[p.annotation] for p in declared if p.annotation in _SUPPLIED),
    )


def _parameter(declared: inspect.Parameter) -> Parameter:
    annotation, extra = declared.annotation, None
    if get_origin(annotation) is Annotated:
        annotation, extra = get_args(annotation)
    return Parameter(
        declared.name,
        _SORTS[annotation],
        declared.default is not declared.empty,
        extra if isinstance(extra, str) else "",
        extra if callable(extra) else None,
    )
