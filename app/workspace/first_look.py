"""A look at files of cards before anything is made of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from app.engine import drawer, textfile
from app.engine.card import Card
from app.engine.diagnostics import Diagnostic
from app.workspace import drawers, intake
from app.workspace.project import Project

SAMPLE_SIZE = 40
_SHOWN_CHARACTERS = 3000
_TELLING_LINES = 12
_FILES_SEARCHED = 500


@dataclass(frozen=True)
class Look:
    files: int
    cards: int
    # The code pages in which files that are not Unicode were read.
    code_pages: list[str]
    first_card: str
    # Lines by which to judge the code page.
    accented: str
    # Cards with text, spread evenly over all the files.
    sample: list[Card]
    longest: int
    warnings: list[Diagnostic]
    # How many of the cards are images that OCR has yet to read.
    unread_images: int = 0
    # Whether there are only files of records, which may be in one of MARC's character sets.
    are_records: bool = False


def look(given: Sequence[Path], boundary: str, encoding: str = "") -> Look:
    """Read the files as adding and executing would."""
    groups, warnings = intake.sort(drawers.gather(given))
    stacks = [
        drawer.Drawer([file for source in found for file in source.files], boundary, encoding)
        for _, found in groups
    ]
    kept: list[Card] = []
    total = with_text = longest = unread = 0
    stride = 1
    for card in (card for stack in stacks for card in stack.cards()):
        total += 1
        longest = max(longest, len(card.text))
        unread += any(scan.lines is None for scan in card.scans)
        if not card.text.strip():
            continue
        if with_text % stride == 0:
            kept.append(card)
        with_text += 1
        # The total is not known beforehand, so the sample is thinned as it grows.
        if len(kept) == 8 * SAMPLE_SIZE:
            kept, stride = kept[::2], stride * 2
    size = min(SAMPLE_SIZE, len(kept))
    legacy = [stack for stack in stacks if stack.code_page and stack.legacy_files]
    return Look(
        sum(len(stack.files) for stack in stacks),
        total,
        list(dict.fromkeys(stack.code_page for stack in legacy)),
        kept[0].text[:_SHOWN_CHARACTERS] if kept else "",
        _accented_lines(legacy[0]) if legacy else "",
        [kept[at * len(kept) // size] for at in range(size)],
        longest,
        warnings,
        unread,
        drawers.are_records(source for _, found in groups for source in found),
    )


def excerpt(project: Project, name: str, encoding: str) -> str:
    """Some text of a drawer: that which the encoding decides, if there is any."""
    stack = drawer.Drawer(drawer.entries(project.sources / name), encoding=encoding)
    if lines := _accented_lines(stack):
        return lines
    return next((card.text for card in stack.cards() if not card.is_blank), "")[:_SHOWN_CHARACTERS]


def glance(project: Project, name: str, encoding: str) -> tuple[str, bool]:
    """A drawer's excerpt, and whether it holds records."""
    return excerpt(project, name, encoding), drawers.holds_records(project, name)


def _accented_lines(stack: drawer.Drawer) -> str:
    lines = (
        line.strip()[:200]
        for file in stack.legacy_files[:_FILES_SEARCHED]
        for chunk in textfile.read_text(file, stack.code_page)
        for line in chunk.split("\n")
        if not line.isascii()
    )
    return "\n".join(islice(lines, _TELLING_LINES))
