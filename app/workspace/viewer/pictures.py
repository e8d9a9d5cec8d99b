"""Cards' images, made ready to be shown. Decoding is slow, so the window asks from a lane."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from app.engine import images, paths
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.programs import ocr
from app.engine.programs.ocr.stage import Ocr
from app.engine.scan import Scan
from app.engine.sources import pictures
from app.workspace import drawers, first_look, rehearsal
from app.workspace.first_look import Look
from app.workspace.project import Project

# In pixels. A card that was scanned at 600 dpi keeps all its detail.
_LARGEST, _SMALLEST = 3000, 200
# Where no OCR stage says which confidence is too low.
UNSURE_BELOW = 0.9


@dataclass(frozen=True, slots=True)
class Pixels:
    width: int
    height: int
    # 1 for grey, 3 for red, green and blue. Rows are not padded.
    depth: int
    data: bytes


@dataclass(frozen=True, slots=True)
class Picture:
    # Each is half the one before, so that the window never has to shrink one by much.
    sizes: Sequence[Pixels]
    unsure_below: float = UNSURE_BELOW


def of_scan(project: Project, scan: Scan) -> Picture:
    """Upright. Raises if the image is missing, broken or outside the project's folder."""
    return Picture(_sizes(_file(project.folder, scan), scan.page, scan.turn), _limit(project))


def _file(folder: Path, scan: Scan) -> Path:
    try:
        file = paths.confined(folder / scan.path, folder)
        is_there = file.is_file()
    except (FacitError, OSError, ValueError) as error:
        message = "The image lies outside the project's folder, so it is not shown."
        raise FacitError.of(Code.UNREAD_IMAGE, message, scan.path) from error
    if not is_there:
        raise FacitError.of(Code.UNREAD_IMAGE, "The image file is missing.", scan.path)
    return file


def _sizes(file: Path, page: int, turn: float = 0, largest: int = _LARGEST) -> list[Pixels]:
    image = images.load(*images.extract(file, page))
    image.thumbnail((largest, largest))
    halves = [images.upright(image, turn)]
    while max(halves[-1].size) >= 2 * _SMALLEST:
        halves.append(halves[-1].reduce(2))
    return [Pixels(*each.size, len(each.getbands()), each.tobytes()) for each in halves]


def _limit(project: Project) -> float:
    # A broken control file is reported elsewhere, and is no reason to withhold the image.
    with suppress(FacitError):
        plan = project.project_file()
        for step in plan.dependencies:
            if step.command == ocr.PROGRAM.name:
                stage = rehearsal.compiled(step, plan)
                return stage.review_below if isinstance(stage, Ocr) else UNSURE_BELOW
    return UNSURE_BELOW


def some_pages(given: Sequence[Path], most: int) -> list[tuple[Path, int]]:
    """Files and page numbers, spread over the images among these files and folders."""
    files = [
        file
        for _, found in drawers.gather(given)
        for file in found
        if file.suffix.casefold() in pictures.KIND.endings
    ]
    pages: list[tuple[Path, int]] = []
    for at in _spread(len(files), most):
        with suppress(FacitError):
            pages += [(files[at], page) for page in _spread(images.page_count(files[at]), most)]
    return [pages[at] for at in _spread(len(pages), most)]


def _spread(total: int, most: int) -> list[int]:
    """The step is odd, or of cards scanned on both sides it might meet only the backs."""
    step = max(total // most, 1)
    return list(range(0, total, step if step % 2 else step - 1))[:most]


def illustrated_look(
    given: Sequence[Path], boundary: str, encoding: str
) -> tuple[Look, Picture | None]:
    """The first look, with one of the first images if any of those can be shown."""
    look = first_look.look(given, boundary, encoding)
    for file, page in some_pages(given, 3):
        with suppress(FacitError):
            return look, Picture(_sizes(file, page, largest=_LARGEST // 2))
    return look, None
