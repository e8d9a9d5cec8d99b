"""Which stage reads a file, and that stage compiled with those that come before it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.engine import registry
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.isis import pft
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.make import steps
from app.engine.make.dependency import Dependency, in_order
from app.engine.make.projectfile import ProjectFile
from app.engine.program import Kind
from app.engine.programs import conv, dec, w2int
from app.engine.programs.dec import grammar_file
from app.engine.programs.dec.control import Decomposer
from app.engine.programs.dec.settings import Settings
from app.workspace import chain
from app.workspace.isis.indexes import tables
from app.workspace.lab.previews import PREVIEWS
from app.workspace.lab.previews.fst import COMMAND as INDEX
from app.workspace.lab.previews.fst import Indexing
from app.workspace.lab.previews.pft import COMMAND as FORMAT
from app.workspace.lab.previews.pft import Display
from app.workspace.lab.previews.preview import Case, Preview, Result
from app.workspace.project import Project
from app.workspace.rehearsal import Rehearsal, copy_of
from app.workspace.review import effects
from app.workspace.review.history import Reviewed
from app.workspace.review.state import UNTOUCHED, Review

Unsaved = Mapping[str, str]
# A card's ID, its text, and its fields that were set in review.
_Key = tuple[str, str, Review]


@dataclass(frozen=True, eq=False)
class Compiled:
    compilation: Compilation
    stage: object = None
    errors: tuple[Diagnostic, ...] = ()


# In this process: the last two sound compilations of each thing, which are as a rule the saved
# version and the edited one.
_compiled: dict[str, list[Compiled]] = {}
# And the last that had errors.
_broken: dict[str, Compiled] = {}
# A file that could not be read leaves nothing by which to tell that it can be now.
_UNREAD = (Code.OPEN_CONTROL, Code.OPEN_RULES, Code.OPEN_CHARACTER_FILE, Code.LIMIT)


def _remembered(key: str, unsaved: Unsaved, build: Callable[[Compilation], object]) -> Compiled:
    known = _compiled.setdefault(key, [])
    found = next((each for each in known if each.compilation.files.still_holds(unsaved)), None)
    if found is None:
        if key in _broken and _broken[key].compilation.files.still_holds(unsaved):
            return _broken[key]
        compilation = Compilation()
        try:
            found = Compiled(compilation, build(compilation))
        except FacitError as error:
            broken = Compiled(compilation, errors=error.diagnostics)
            if not any(each.code in _UNREAD for each in broken.errors):
                _broken[key] = broken
            return broken
    known[:] = [found, *(each for each in known if each is not found)][:2]
    return found


def _stage(dependency: Dependency, plan: ProjectFile, unsaved: Unsaved) -> Compiled:
    def build(compilation: Compilation) -> object:
        return steps.recipe_of(dependency, plan, unsaved).compile(compilation)

    try:
        steps.check(dependency, plan)
    except FacitError as error:
        return Compiled(Compilation(), errors=error.diagnostics)
    return _remembered(repr((plan.path, dependency)), unsaved, build)


def _lone_grammar(path: str, field_name: str, plan: ProjectFile, unsaved: Unsaved) -> Compiled:
    def build(compilation: Compilation) -> object:
        compilation.files = Files([plan.locate(plan.config_path), plan.folder], unsaved)
        grammar = grammar_file.LANGUAGE.compile(compilation.open(path), compilation)
        if not grammar.start:
            raise FacitError.of(Code.EMPTY_DEFINITION, "This grammar has no rule yet.", path)
        return Decomposer(field_name, (), grammar, Settings(is_on=False))

    return _remembered(repr((path, field_name)), unsaved, build)


def _lone_table(path: str, plan: ProjectFile, unsaved: Unsaved) -> Compiled:
    def build(compilation: Compilation) -> object:
        compilation.files = Files([plan.locate(plan.config_path), plan.folder], unsaved)
        return conv.LANGUAGE.compile(compilation.open(path), compilation)

    return _remembered(path, unsaved, build)


def _lone_format(path: str, plan: ProjectFile, unsaved: Unsaved) -> Compiled:
    def build(compilation: Compilation) -> object:
        compilation.files = Files([plan.locate(plan.config_path)], unsaved)
        made = pft.LANGUAGE.compile(compilation.open(path), compilation)
        return Display(made, Project(plan.folder))

    return _remembered(path, unsaved, build)


def _lone_index(path: str, plan: ProjectFile, unsaved: Unsaved) -> Compiled:
    project = Project(plan.folder)
    table = tables.using(project, Path(path)) or Path(path)

    def build(compilation: Compilation) -> object:
        compilation.files = Files([plan.locate(plan.config_path)], unsaved)
        return Indexing(tables.compile_table(table, compilation), project)

    return _remembered(str(table), unsaved, build)


@dataclass(frozen=True)
class Position:
    """Where in the chain a file takes effect."""

    command: str
    # The stages that lead there, from the one that reads the sources.
    before: Sequence[Dependency]
    # None for a grammar, a conversion table or a format that no stage names.
    dependency: Dependency | None
    # For such a grammar: the field that DEC decomposes.
    field: str = "text"

    @property
    def reader(self) -> Dependency | None:
        return next((each for each in self.before if each.command == w2int.PROGRAM.name), None)


def locate(path: str, plan: ProjectFile, unsaved: Unsaved) -> Position | None:
    """Of several stages that read the file, the first that has a preview."""
    main = chain.main_line(plan.dependencies)
    others = [each for each in in_order(plan.dependencies) if each not in main]
    candidates = [each for each in (*main, *others) if each.command in registry.PROGRAMS]
    for dependency in sorted(candidates, key=lambda each: each.command not in PREVIEWS):
        saved, edited = _stage(dependency, plan, {}), _stage(dependency, plan, unsaved)
        # An error can hide the place that names the file.
        versions = (edited, saved) if edited.errors else (edited,)
        if any(path in each.compilation.languages for each in versions):
            return Position(dependency.command, _leading_to(dependency, plan), dependency)
    if Path(path).suffix.lower() in conv.LANGUAGE.suffixes:
        return Position(conv.PROGRAM.name, main, None)
    if Path(path).suffix.lower() in pft.LANGUAGE.suffixes:
        return Position(FORMAT, main, None)
    if tables.using(Project(plan.folder), Path(path)):
        return Position(INDEX, main, None)
    if Path(path).suffix.lower() not in grammar_file.LANGUAGE.suffixes:
        return None
    command = dec.PROGRAM.name
    usual = next((each for each in main if each.command == command), None)
    if usual is None:
        cards = [each for each in main if chain.writes(each) is Kind.CARDS]
        return Position(command, main[: main.index(cards[-1]) + 1] if cards else [], None)
    stage = _stage(usual, plan, unsaved).stage
    field_name = stage.field if isinstance(stage, Decomposer) else "text"
    return Position(command, _leading_to(usual, plan), None, field_name)


def _leading_to(dependency: Dependency, plan: ProjectFile) -> list[Dependency]:
    maker = next((each for each in plan.dependencies if each.feeds(dependency)), None)
    return [*_leading_to(maker, plan), maker] if maker else []


@dataclass(eq=False)
class Bench:
    """One version of the files, and what it has made of cards so far."""

    path: str
    preview: Preview
    earlier: Rehearsal
    compiled: Compiled
    # By the card's ID. Empty unless this stage gets the fields that were set in review.
    reviews: Mapping[str, Reviewed] = field(default_factory=dict)
    _inputs: dict[_Key, tuple[Card, bytes]] = field(default_factory=dict)
    _results: dict[_Key, Result] = field(default_factory=dict)

    def _key(self, card: Card) -> _Key:
        known = self.reviews.get(card.id)
        # An excluded card is still tried.
        said = known.review if known else UNTOUCHED
        return card.id, card.text, Review(overridden=said.overridden, fields=said.fields)

    def case(self, card: Card) -> Case:
        key = self._key(card)
        if key not in self._inputs:
            passage = self.earlier.passage(card, key[2])
            if passage.formatting:
                last = passage.formatting[-1]
                self._inputs[key] = last.card, last.data or b""
            else:
                parsed = copy_of(passage.parsing[-1].card if passage.parsing else card)
                effects.correct_fields(parsed, key[2])
                self._inputs[key] = parsed, b""
        return Case(self.path, self.compiled.stage, self.compiled.compilation, *self._inputs[key])

    def result(self, card: Card) -> Result:
        key = self._key(card)
        if key not in self._results:
            self._results[key] = self.preview.result(self.case(card))
        return self._results[key]

    def has_run(self, card: Card) -> bool:
        return self._key(card) in self._results

    def inheriting(self, others: Sequence["Bench"]) -> "Bench":
        """This bench, with whatever work of the others still holds."""
        alike = [each for each in others if are_same(each.earlier, self.earlier)]
        if same := next((each for each in alike if each.compiled is self.compiled), None):
            return replace(same, path=self.path, reviews=self.reviews)
        return replace(self, _inputs=alike[0]._inputs) if alike else self


def are_same(one: Rehearsal, other: Rehearsal) -> bool:
    return [id(stage) for _, stage in one.stages] == [id(stage) for _, stage in other.stages]


def whole_chain(plan: ProjectFile, unsaved: Unsaved) -> Rehearsal | None:
    """None if a stage has errors."""
    line = chain.main_line(plan.dependencies)
    reader = chain.reader(line)
    later = line[line.index(reader) + 1 :] if reader else []
    stages = [(each, _stage(each, plan, unsaved)) for each in later]
    if any(compiled.errors for _, compiled in stages):
        return None
    return Rehearsal([(each, compiled.stage) for each, compiled in stages])


def set_up(
    path: str,
    position: Position,
    plan: ProjectFile,
    unsaved: Unsaved,
    reviews: Mapping[str, Reviewed],
) -> Bench:
    """Raises if this stage or an earlier one has errors. Later ones do not matter."""
    reader = chain.reader(position.before)
    before = position.before[position.before.index(reader) + 1 :] if reader else []
    earlier = [(each, _stage(each, plan, unsaved)) for each in before]
    if position.dependency:
        own = _stage(position.dependency, plan, unsaved)
    elif position.command == conv.PROGRAM.name:
        own = _lone_table(path, plan, unsaved)
    elif position.command == FORMAT:
        own = _lone_format(path, plan, unsaved)
    elif position.command == INDEX:
        own = _lone_index(path, plan, unsaved)
    else:
        own = _lone_grammar(path, position.field, plan, unsaved)
    if errors := [*own.errors, *(error for _, each in earlier for error in each.errors)]:
        raise FacitError(*errors)
    stages = [(dependency, each.stage) for dependency, each in earlier]
    program = registry.PROGRAMS.get(position.command)
    formats = program is None or program.writes is not Kind.CARDS
    preview = PREVIEWS[position.command]
    return Bench(path, preview, Rehearsal(stages), own, reviews if formats else {})
