"""Sound control files to spoil, and the sample cards on which to run what still compiles."""

import re
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path

from app import resources
from app.engine import cardfile, registry, textfile
from app.engine.batches import Product
from app.engine.drawer import Drawer
from app.engine.language.compilation import Compilation
from app.engine.make import projectfile
from app.engine.make.dependency import Dependency
from app.engine.recipe import Recipe
from app.engine.stages import ByteStage, CardStage, Findings, FormatStage, SequenceStage
from app.engine.trace import Trace
from app.workspace.projects import templates
from tests.fuzz import fuzzing

_DOCS = Path(__file__).parents[2] / "docs"
_EXAMPLE = re.compile(r"^```\w*\n(.*?)^```", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Step:
    """One stage of a template, with what reaches it of the template's samples."""

    template: templates.Template
    dependency: Dependency
    given: list | bytes

    def compile(self, compilation, unsaved=None):
        folders = [self.template.config, *(file.parent for file in self.template.common_files)]
        command, switches = self.dependency.command, self.dependency.switches
        return Recipe.of(command, switches, folders[0], folders, unsaved).compile(compilation)


@dataclass(frozen=True)
class Seed:
    path: str
    text: str
    # The stage that reads a file of this path.
    step: Step | None = None


def feed(stage, given, *, traced=False):
    """What a stage makes of cards or bytes. All of it must be fit to be stored."""
    given = deepcopy(given)
    if isinstance(stage, ByteStage):
        return stage.convert(given, Findings())
    if isinstance(stage, FormatStage):
        first = stage.start(Product())
        texts = [stage.format(card, Trace(card) if traced else None) for card in given]
        cardfile.encode(given)
        return "".join([first, *texts, stage.finish()]).encode()
    if isinstance(stage, SequenceStage):
        stage.process(given)
    elif isinstance(stage, CardStage):
        for card in given:
            stage.process(card, Trace(card) if traced else None)
    cardfile.encode(given)
    return given


@cache
def chains():
    """Every step of every template, with its stage and the language of each file that it read."""
    found = []
    for manifest in sorted(resources.TEMPLATES.glob(f"*/{templates.MANIFEST}")):
        template = templates.find(manifest.parent.name)
        texts = [file for file in template.samples if file.suffix not in (".png", ".xml")]
        given = list(islice(Drawer(texts, template.boundary).cards(), 2))
        for number, card in enumerate(given):
            card.id, card.entered = f"FUZ-{number}", "20010203"
        for dependency in template.dependencies:
            step, compilation = Step(template, dependency, given), Compilation()
            stage = step.compile(compilation)
            found.append((step, stage, compilation.languages))
            given = feed(stage, given)
    return found


@cache
def seeds(name):
    """The language's files in the templates and resources, its starter and its examples."""
    language = registry.LANGUAGES[name]
    steps = {path: step for step, _, read in chains() for path in read if read[path] == name}
    shipped = sorted([*resources.TEMPLATES.rglob("*.*"), *resources.FOLDER.rglob("*.*")])
    named = [str(file) for file in shipped if file.suffix in language.suffixes or file.stem == name]
    found = [Seed(path, _text(path), steps.get(path)) for path in dict.fromkeys([*steps, *named])]
    if language is projectfile.LANGUAGE:
        written = (projectfile.render("", step.template.project_file()) for step, _, _ in chains())
        found += [Seed(str(_DOCS / projectfile.NAME), text) for text in dict.fromkeys(written)]
    manual = _DOCS / f"{name}.md"
    examples = _EXAMPLE.findall(_text(manual)) if manual.exists() else []
    return found + [replace(found[0], text=example) for example in examples]


@cache
def words(name):
    known = {symbol.name for symbol in registry.LANGUAGES[name].vocabulary}
    comment = registry.LANGUAGES[name].comment
    lines = (line for seed in seeds(name) for line in seed.text.split("\n"))
    code = [line for line in lines if not (comment and line.lstrip().startswith(comment))]
    return sorted(known.union(*map(str.split, code), *map(fuzzing.tokens, code)))


def _text(path):
    return textfile.decode(Path(path).read_bytes())
