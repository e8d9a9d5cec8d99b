"""The card and its problems."""

from typing import NoReturn

from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.programs.fform.faults import ScriptError, Site
from app.engine.programs.fform.fields import Visit
from app.engine.programs.fform.functions.registry import FieldRead, FieldSet, builtin
from app.engine.programs.fform.run import NO_CARD, Run

_MOST_DOUBTS = 100


@builtin
def count(run: Run, name: FieldRead) -> int:
    """How many fields of that name the card has."""
    return run.fields.count(name)


@builtin
def part(run: Run, visit: Visit, name: FieldRead, n: int = 1) -> str:
    """The first field of that name in the current part, or the nth."""
    return run.fields.get(name, n, visit)


@builtin
def part_count(run: Run, visit: Visit, name: FieldRead) -> int:
    """How many fields of that name the current part has."""
    return run.fields.count(name, visit)


@builtin
def field_name(visit: Visit) -> str:
    """The name of the field that `for each` is at."""
    return visit.name


@builtin
def position(visit: Visit) -> int:
    """Which round `for each` is in, from 1."""
    return visit.position


@builtin
def add_field(run: Run, name: FieldSet, value: str) -> None:
    """Adds a field at the end of the card, for this program only."""
    run.fields.add(name, value)


@builtin
def first_field(run: Run) -> str:
    """The name of the card's first field, which is ID."""
    return run.fields.first_name()


@builtin
def next_field(run: Run) -> str:
    """After `firstfield`, each other name once, and then `""`."""
    return run.fields.next_name()


@builtin
def entered(run: Run) -> str:
    """The day on which the card got its ID, as YYYYMMDD."""
    return run.card.entered


@builtin
def source(run: Run) -> str:
    """The name of the file that the card came from."""
    return run.card.source


@builtin
def grammar(run: Run) -> str:
    """The file name of the grammar that DEC applied."""
    return run.card.grammar


@builtin
def failed(run: Run) -> bool:
    """Whether an earlier stage failed on the card."""
    return run.card.has_failed


@builtin
def blank(run: Run) -> bool:
    """Whether the card has no text."""
    return run.card.is_blank


@builtin
def doubt(run: Run, site: Site, reason: str, detail: str = "") -> None:
    """Marks the card for review, and goes on. Cards are counted by `reason`, so put the card's own
    words in `detail`."""
    if run.card is NO_CARD:
        raise ScriptError(Code.EXECUTION, "doubt() needs a card, and here there is none.")
    if len(run.doubts) < _MOST_DOUBTS:
        problem = ScriptError(Code.DOUBT, reason, detail, Weight.DOUBT).problem(site)
        if problem not in run.doubts:
            run.doubts.append(problem)


@builtin
def fail(reason: str, detail: str = "") -> NoReturn:
    """Ends the card as failed, with no output."""
    raise ScriptError(Code.NO_RECORD, reason, detail)


@builtin
def set_aside(reason: str, detail: str = "") -> NoReturn:
    """Ends a card that rightly has no record, such as a guide card, with no output."""
    raise ScriptError(Code.SET_ASIDE, reason, detail, Weight.NOTE)


@builtin
def cross_reference(heading: str, target: str) -> NoReturn:
    """Sets the card aside as a cross-reference from one heading to another. Export lists these."""
    heading, target = " ".join(heading.split()), " ".join(target.split())
    detail = f'It leads from "{heading}" to "{target}".'
    ending = ScriptError(Code.SET_ASIDE, "The card is a cross-reference.", detail, Weight.NOTE)
    ending.reference = str(heading), str(target)
    raise ending
