"""Running one program from one file to another, as the guide's command line does."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from app.engine import batches, cardfile, drawer, paths, sources
from app.engine.atomic import Draft
from app.engine.batches import Piece, Product
from app.engine.codes import Code
from app.engine.crew import Crew, Task
from app.engine.diagnostics import Diagnostic, FacitError, file_errors
from app.engine.events import Listener, Progress
from app.engine.journal import Journal, about_cards
from app.engine.language.compilation import Compilation
from app.engine.make.transcribing import Transcriber
from app.engine.numbering import CounterFile
from app.engine.program import Kind
from app.engine.programs import w2int
from app.engine.programs.ocr.stage import Ocr
from app.engine.recipe import Recipe
from app.engine.stages import Console, FormatStage, SequenceStage


def run(recipe: Recipe, source: Path, target: Path, console: Console, listen: Listener) -> bool:
    """Whether it was done. Every message goes to the error file, or else to `listen`."""
    journal = Journal(recipe, lambda written: paths.resolve(written, Path()))
    journal.open()

    def tell(diagnostic: Diagnostic) -> None:
        if not journal.error(diagnostic):
            listen(journal.reworded(diagnostic))

    unmatched: Counter[int] = Counter()
    try:
        stage = recipe.compile(compilation := Compilation())
        for warning in compilation.misreadings:
            listen(warning)
        with file_errors(Code.OPEN_INPUT, "opened", source):
            size, done = source.stat().st_size, 0
        if isinstance(stage, w2int.IdSequence):
            products = _cut(recipe, stage, source, tell)
        elif isinstance(stage, Ocr):
            ocr = Transcriber(recipe, stage, Path(), None, target.parent, listen)
            products = _transcribe(ocr, source)
        else:
            products = _pass(recipe, stage, source, console)
        with Draft(target) as draft:
            for read, product in products:
                draft.write(product.data)
                unmatched.update(product.unmatched)
                for piece in product.pieces:
                    for diagnostic in about_cards(piece, str(source)):
                        tell(diagnostic)
                done += read
                listen(Progress(recipe.command, min(done, size), size))
            draft.publish()
        journal.ran(source, target, unmatched)
    except FacitError as error:
        for diagnostic in error.diagnostics:
            tell(diagnostic)
        return False
    return True


def _pass(
    recipe: Recipe, stage: object, source: Path, console: Console
) -> Iterator[tuple[int, Product]]:
    batches.remember(recipe, stage)
    here = isinstance(stage, FormatStage)
    read = batches.read(source, recipe.program.reads)
    if isinstance(stage, SequenceStage):
        read = batches.with_neighbours(read)
    with Crew() as crew:
        yield from crew.run(
            Task(
                len(batch.data),
                partial(batches.run, recipe, batch, console if here else None),
                here,
            )
            for batch in read
        )


def _transcribe(ocr: Transcriber, source: Path) -> Iterator[tuple[int, Product]]:
    batches.remember(ocr.recipe, ocr.stage)
    with ocr, Crew() as crew:
        ocr.read_images([source], crew)
        read = batches.read(source, Kind.CARDS)
        yield from crew.run(Task(len(batch.data), *ocr.work_on(batch)) for batch in read)


def _cut(
    recipe: Recipe, sequence: w2int.IdSequence, source: Path, tell: Callable[[Diagnostic], None]
) -> Iterator[tuple[int, Product]]:
    files = (
        [path for path in drawer.entries(source) if path.is_file()] if source.is_dir() else [source]
    )
    cards = drawer.Drawer(
        files,
        recipe.switches.get(w2int.BOUNDARY.letter, ""),
        recipe.switches.get(w2int.ENCODING.letter, ""),
        Path(),
    )
    if guess := cards.guess():
        tell(guess)
    for remark in sources.remarks(cards.sources):
        tell(remark)
    yield 0, Product(cardfile.HEADER)
    numbered = CounterFile().number(source.name, cards.cards, sequence)
    for chunk in batches.chunked(numbered, batches.BATCH_CARDS):
        pieces = [Piece(card.id, 0, card.problems) for card in chunk if card.problems]
        yield sum(len(card.text) for card in chunk), Product(cardfile.encode(chunk), pieces)
