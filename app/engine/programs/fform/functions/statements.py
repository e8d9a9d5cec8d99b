"""What FFORM's statements do, and the functions that work on a variable itself."""

from app.engine.codes import Code
from app.engine.programs.fform import values
from app.engine.programs.fform.faults import ScriptError
from app.engine.programs.fform.functions.registry import (
    Builtin,
    FieldRead,
    FieldSet,
    Parameter,
    describe,
)
from app.engine.programs.fform.run import Run
from app.engine.programs.fform.values import Sort, Value
from app.engine.textfile import normalise


def _output(run: Run, value: Value) -> None:
    run.write(run.shown(value))


def _output_all(run: Run, text: str) -> None:
    run.write(text)


def _print(run: Run, value: Value) -> None:
    text = str(values.as_text(value))
    run.count_written(text)
    if run.console and text:
        run.console.print(text)


def _input(run: Run) -> str:
    line = run.console.input() if run.console else None
    if line is None:
        raise ScriptError(Code.EXECUTION, '"input" asks for a line, and nobody can answer here.')
    return normalise(line).removesuffix("\n")


def _assert(condition: Value) -> None:
    if condition == 0:
        raise ScriptError(Code.EXECUTION, "Assertion failed.")


def _get_field(run: Run, name: FieldRead, n: int = 1) -> str:
    return run.fields.get(name, n)


def _set_field(run: Run, value: Value, name: FieldSet, n: int = 1) -> None:
    run.fields.set(name, n, values.as_text(value))


OUTPUT = describe(_output, "output")
OUTPUT_ALL = describe(_output_all, "outputall")
PRINT = describe(_print, "print")
INPUT = describe(_input, "input")
ASSERT = describe(_assert, "assert")
GET_FIELD = describe(_get_field, "card")
SET_FIELD = describe(_set_field, "card")

_VARIABLE = Parameter("variable", Sort.ANY)
APPEND = Builtin(
    "append",
    "Keeps what the variable and its members hold for `outputall`, and starts them anew, with the "
    "value if one is given. An empty value changes nothing.",
    (_VARIABLE, Parameter("value", Sort.ANY, is_optional=True)),
    Sort.NOTHING,
)
CLEAR = Builtin(
    "clear", "Empties the variable and its members, with all repeats.", (_VARIABLE,), Sort.NOTHING
)
TEXT_OF = Builtin("textof", "What `outputall` would write.", (_VARIABLE,), Sort.TEXT)
ON_VARIABLES = (APPEND, CLEAR, TEXT_OF)
