"""What the editors ask while the user types. Both questions are meant for a process that stays."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from app.engine import registry
from app.engine.diagnostics import Diagnostic, UsageError
from app.engine.language.compilation import Compilation, Language, Mention, Symbol
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.make.dependency import Dependency
from app.engine.textfile import normalise
from app.workspace.editing import checking, readings
from app.workspace.project import Project


@dataclass(frozen=True)
class Insight:
    """What is known of one file."""

    language: str = ""
    diagnostics: Sequence[Diagnostic] = ()
    # Its own names, and those of the files that it includes.
    symbols: Sequence[Symbol] = ()
    mentions: Sequence[Mention] = ()
    fields: Sequence[Symbol] = ()
    neighbours: Sequence[str] = ()


@dataclass(frozen=True)
class Survey:
    """What is known of the whole project."""

    diagnostics: Sequence[Diagnostic]
    # Each stage with the paths of the files that it reads, its control file first.
    stages: Sequence[tuple[Dependency, Sequence[str]]]


def survey(project: Project, unsaved: Mapping[str, str]) -> Survey:
    chain = readings.read_chain(project.project_file(), unsaved)
    return Survey(
        list(dict.fromkeys(found for each in chain for found in each.diagnostics)),
        [(each.dependency, list(each.compilation.languages)) for each in chain],
    )


def examine(
    project: Project, path: str, text: str, unsaved: Mapping[str, str], language_name: str = ""
) -> Insight:
    """Check one file, without waiting for the rest of its stage.

    `language_name` is a guess, for a file that no stage reads.
    """
    chain = readings.read_chain(project.project_file(), unsaved, sparing=path)
    users = [each for each in chain if path in each.compilation.languages]
    source = Source(path, normalise(text))
    language = _language(source, readings.languages(users).get(path, language_name))
    if language is None:
        return Insight()
    setting = users[0].compilation if users else Compilation(Files([project.config]))
    compilation = Compilation(Files(setting.files.folders, unsaved), setting.characters)
    with _no_collecting():
        language.check(source, compilation)
    found = compilation.diagnostics + [d for each in users for d in each.unset_fields(compilation)]
    fields = [field for each in users or chain for field in each.fields_for(compilation)]
    # Where several places set a field, the first stands for them all.
    named = {field.name.casefold(): field for field in reversed(fields)}
    mentions = compilation.mentions + [
        Mention(read.file, read.span, named[read.name.casefold()])
        for read in compilation.fields_read
        if read.span and read.name.casefold() in named
    ]
    mentions = [mention for mention in mentions if mention.file == path]
    return Insight(
        language.name,
        [each for each in dict.fromkeys(found) if each.file == path]
        + _broken_includes(mentions, found, path),
        compilation.symbols,
        mentions,
        list(named.values()),
        [name for name in compilation.files.neighbours(path) if not name.startswith(".")],
    )


@contextmanager
def _no_collecting() -> Iterator[None]:
    """The garbage collector, walking the growing trees, would take a third of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _language(source: Source, name: str) -> Language[object] | None:
    with suppress(UsageError):
        return registry.LANGUAGES[name] if name else checking.language_of(source)
    return None


def _broken_includes(
    mentions: Sequence[Mention], found: Sequence[Diagnostic], path: str
) -> list[Diagnostic]:
    """The first error of each file that this one names, moved to where it is named."""
    first = {each.file: each for each in reversed(found) if each.is_error and each.file != path}
    return [
        replace(
            error,
            message=f"{Path(error.place).name}: {error.message}",
            file=path,
            span=mention.span,
        )
        for mention in mentions
        if mention.symbol.kind == "file" and (error := first.get(mention.symbol.file))
    ]
