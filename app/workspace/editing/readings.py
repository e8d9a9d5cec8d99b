"""What each stage's control files say, and whether the stages agree about the card's fields."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from app.engine import registry
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, did_you_mean
from app.engine.language.compilation import Compilation, Symbol
from app.engine.make import steps
from app.engine.make.dependency import Dependency
from app.engine.make.projectfile import ProjectFile
from app.engine.program import CONTROL, Kind
from app.engine.programs import split

GIVEN_FIELDS = (
    Symbol("ID", "field", "The card's ID."),
    Symbol("Text", "field", "The card's text."),
)

# The last compilation of each dependency in this process.
_compiled: dict[tuple[str, str], tuple[Dependency, Compilation]] = {}


@dataclass(frozen=True)
class Reading:
    """One stage's control files, compiled as far as they can be."""

    dependency: Dependency
    compilation: Compilation
    # The fields that a card may have in this stage.
    fields: tuple[Symbol, ...]
    # False after a stage whose fields cannot be told: a broken one, or an outside program.
    knows_all_fields: bool

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.compilation.diagnostics, *self.unset_fields(self.compilation)]

    def fields_for(self, compilation: Compilation) -> list[Symbol]:
        # A stage that passes cards on reads them before it adds to them.
        passes_on = registry.PROGRAMS[self.dependency.command].writes is Kind.CARDS
        own = [] if passes_on else [*compilation.fields_set, *self.compilation.fields_set]
        return [*self.fields, *own]

    def unset_fields(self, compilation: Compilation) -> list[Diagnostic]:
        """A warning for each field that `compilation` reads and that no card can have here."""
        known = {field.name.casefold(): field.name for field in self.fields_for(compilation)}
        return [
            Diagnostic(
                Code.UNDEFINED,
                f'No stage before this one sets a field named "{read.name}".',
                read.file,
                read.span,
                did_you_mean(read.name, known.values()),
                Severity.WARNING,
            )
            for read in compilation.fields_read
            if self.knows_all_fields and read.name.casefold() not in known
            if not split.may_set(read.name, self.fields)
        ]


def read_chain(
    plan: ProjectFile, unsaved: Mapping[str, str] | None = None, *, sparing: str = ""
) -> list[Reading]:
    """A stage is compiled again only when one of its files has changed.

    A stage that read the file `sparing` is given as it was last time, changed or not.
    """
    stages = [
        (dependency, _compilation(dependency, plan, unsaved, sparing))
        for dependency in plan.dependencies
        if dependency.command in registry.PROGRAMS
    ]
    return [Reading(*stage, *_fields_before(stage[0], stages)) for stage in stages]


def languages(readings: Iterable[Reading]) -> dict[str, str]:
    """The language of each file that the chain reads, by its path."""
    return {path: name for each in readings for path, name in each.compilation.languages.items()}


def _compilation(
    dependency: Dependency, plan: ProjectFile, unsaved: Mapping[str, str] | None, sparing: str
) -> Compilation:
    key = (str(plan.path), dependency.id)
    before, known = _compiled.get(key, (None, Compilation()))
    if before == dependency and (sparing in known.languages or _still_holds(known, unsaved)):
        return known
    compilation = Compilation()
    try:
        if CONTROL.letter not in dependency.switches:
            raise dependency.error(CONTROL.missing, f"{dependency.command} has no control file.")
        steps.recipe_of(dependency, plan, unsaved).compile(compilation)
    except FacitError as error:
        compilation.diagnostics[:] = dict.fromkeys([*compilation.diagnostics, *error.diagnostics])
    _compiled[key] = (dependency, compilation)
    return compilation


def _still_holds(known: Compilation, unsaved: Mapping[str, str] | None) -> bool:
    # `Files` remembers nothing of a file that it could not read.
    unread = (Code.OPEN_CONTROL, Code.OPEN_RULES, Code.OPEN_CHARACTER_FILE, Code.LIMIT)
    return all(d.code not in unread for d in known.diagnostics) and known.files.still_holds(unsaved)


def _fields_before(
    dependency: Dependency, stages: list[tuple[Dependency, Compilation]]
) -> tuple[tuple[Symbol, ...], bool]:
    fields, is_sound = list(GIVEN_FIELDS), True
    # Counted, since the dependencies may form a cycle.
    for _ in stages:
        if registry.PROGRAMS[dependency.command].reads is not Kind.CARDS:
            return tuple(fields), is_sound
        maker = next((stage for stage in stages if stage[0].feeds(dependency)), None)
        if maker is None:
            break
        dependency, compilation = maker
        fields += compilation.fields_set
        is_sound = is_sound and not compilation.has_errors
    return tuple(fields), False
