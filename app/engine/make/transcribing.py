"""OCR's step: first every new image is read and kept, and then the cards get their text."""

import hashlib
import platform
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Self

from app.engine import batches, cardfile, images, paths
from app.engine.batches import Batch, Piece, Product
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.crew import Crew, Task
from app.engine.diagnostics import FacitError
from app.engine.events import Listener, Pace, Progress
from app.engine.make.transcripts import Page, Transcripts
from app.engine.program import Kind
from app.engine.programs.ocr.stage import Ocr, Reader, Reading
from app.engine.recipe import Recipe
from app.engine.scan import Scan
from app.engine.workers import WorkerEndedError

# What was read on an image, or why nothing could be.
Answer = Reading | str

PROBLEMS = (Code.UNREAD_IMAGE, Code.UNSURE_READING)

_CRASHED = "The OCR broke down on this image each time that it tried. Memory may have run out."
_OUTSIDE = "The image lies outside the project's folder."
_CHANGED = "The image file has changed since W2INT made this card."
_MISSING = "The image file is missing, or cannot be opened."


def is_unread(card: Card) -> bool:
    return bool(card.scans) and card.scans[0].lines is None and card.is_blank


def failure(cause: str) -> Problem:
    return Problem(Code.UNREAD_IMAGE, cause, Weight.FAILURE, cause)


@dataclass
class Transcriber:
    recipe: Recipe
    stage: Ocr
    # The images' paths start here.
    folder: Path
    # No image is read outside this folder. None where the user trusts the cards.
    bounds: Path | None
    # Where the readings are kept.
    store: Path
    listen: Listener
    _transcripts: Transcripts | None = None
    # These are not kept, since their cause may pass.
    _failures: dict[Page, str] = field(default_factory=dict)
    # The last file that was hashed, which serves all the pages of a PDF.
    _hashed: tuple[Path, str] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._transcripts:
            self._transcripts.close()

    @property
    def _kept(self) -> Transcripts:
        """Opened at the first image, so that a project of text has no such file."""
        if self._transcripts is None:
            self._transcripts = Transcripts(self.store, self.stage.reader.key, self.listen)
        return self._transcripts

    def read_images(self, files: Iterable[Path], crew: Crew, stage_id: str = "") -> None:
        """Those of all the card files together, so that no worker waits at the end of one."""
        total, wanted = 0, dict[Page, Scan]()
        for batch in (batch for file in files for batch in batches.read(file, Kind.CARDS)):
            for scan in _unread(batch):
                total += 1
                if self._kept.get(page := self._page(scan)) is None:
                    wanted.setdefault(page, scan)
        if not wanted:
            return
        self.stage.reader.check()
        pace, finished = Pace(), 0

        def tell() -> None:
            left = len(wanted) - finished - len(self._failures)
            title, seconds = self.recipe.command, pace.seconds_for(left)
            self.listen(Progress(title, total - left, total, stage_id, True, seconds))

        tell()
        for page, result in crew.as_finished(self._readings(wanted)):
            answer = _answer(result)
            if isinstance(answer, str):
                self._failures[page] = answer
            else:
                self._kept.put(page, answer)
                finished += 1
            pace.tick()
            tell()

    def _readings(self, wanted: Mapping[Page, Scan]) -> Iterator[Task[Page, Answer]]:
        reader = self.stage.reader
        for page, scan in wanted.items():
            try:
                path = self._locate(scan)
                if self._digest(path) != page[0]:
                    raise FacitError.of(Code.UNREAD_IMAGE, _CHANGED)
                image = images.extract(path, scan.page)
            except FacitError as error:
                self._failures[page] = error.diagnostics[0].message
            else:
                yield Task(page, partial(_read, reader, reader.key, *image))

    def _locate(self, scan: Scan) -> Path:
        path = paths.resolve(scan.path, self.folder)
        try:
            return paths.confined(path, self.bounds) if self.bounds else path
        except (FacitError, ValueError) as error:
            raise FacitError.of(Code.UNREAD_IMAGE, _OUTSIDE) from error

    def _digest(self, path: Path) -> str:
        if self._hashed is None or self._hashed[0] != path:
            self._hashed = None
            with suppress(OSError):
                if path.is_file():
                    with path.open("rb") as file:
                        self._hashed = path, hashlib.file_digest(file, "sha256").hexdigest()
        if self._hashed is None:
            raise FacitError.of(Code.UNREAD_IMAGE, _MISSING)
        return self._hashed[1]

    def _page(self, scan: Scan) -> Page:
        """A card file that W2INT did not write may have no digests."""
        try:
            return scan.digest or self._digest(self._locate(scan)), scan.page
        except FacitError:
            return scan.path, scan.page

    def work_on(self, batch: Batch) -> tuple[Callable[[], Product], bool]:
        """After `read_images`. Also gives whether the work is too slight to send away."""
        if not _has_scans(batch) and not batch.amendment:
            return partial(_pass_through, batch), True
        answers: dict[Scan, Answer] = {}
        for scan in _unread(batch):
            page = self._page(scan)
            answers[scan] = self._kept.get(page) or self._failures.get(page, _CHANGED)
        return partial(_fill_in, self.recipe, batch, answers), False


def _has_scans(batch: Batch) -> bool:
    return b'"scans"' in batch.data


def _unread(batch: Batch) -> list[Scan]:
    cards = cardfile.decode(batch.data, batch.file, batch.first_line) if _has_scans(batch) else ()
    return [card.scans[0] for card in cards if is_unread(card)]


def _answer(result: Callable[[], Answer]) -> Answer:
    try:
        return result()
    except WorkerEndedError:
        return _CRASHED


def _read(reader: Reader, key: str, data: bytes, page: int) -> Answer:
    """In a worker, perhaps on another computer. Raises only what would befall every image."""
    if reader.key != key:
        message = f'The worker on "{platform.node()}" lacks the OCR engine, or has another version.'
        hint = "Install the same one on every worker as on this computer."
        raise FacitError.of(Code.NOT_INSTALLED, message, hint=hint)
    try:
        return reader.read(images.load(data, page))
    except ImportError as error:
        reader.check()
        message = f"The OCR engine could not be loaded: {error}."
        raise FacitError.of(Code.NOT_INSTALLED, message, hint="Install it again.") from error
    except FacitError as error:
        if error.diagnostics[0].code in (Code.NOT_INSTALLED, Code.SPAWN):
            raise
        return error.diagnostics[0].message
    # One odd image among a million must not stop the others.
    except Exception as error:
        return f"The OCR could not read this image ({type(error).__name__})."


def _pass_through(batch: Batch) -> Product:
    cards = sum(1 for line in batch.data.split(b"\n") if line.strip())
    return Product((cardfile.HEADER if batch.is_first else b"") + batch.data, cards=cards)


def _fill_in(recipe: Recipe, batch: Batch, answers: Mapping[Scan, Answer]) -> Product:
    stage = batches.stage_for(recipe)
    assert isinstance(stage, Ocr)
    cards, pieces = cardfile.decode(batch.data, batch.file, batch.first_line), []
    for card in cards:
        if batch.amendment:
            batch.amendment.apply(card)
        answer = answers.get(card.scans[0]) if is_unread(card) else None
        if isinstance(answer, str):
            others = [found for found in card.problems if found.code != Code.UNREAD_IMAGE]
            card.problems = [failure(answer), *others]
        else:
            stage.apply(card, answer)
        if own := [found for found in card.problems if found.code in PROBLEMS]:
            pieces.append(Piece(card.id, 0, own))
    header = cardfile.HEADER if batch.is_first else b""
    return Product(header + cardfile.encode(cards), pieces, len(cards))
