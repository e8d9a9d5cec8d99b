"""Sorting the files that a user names into drawers, before any is copied."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import takewhile
from pathlib import Path

from app.engine import drawer, sources
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity
from app.engine.erl.stage import PROGRAM as ERL
from app.engine.programs import split
from app.engine.sources import databases, erl, pictures, plain_text, records
from app.engine.sources.kind import Kind, Source
from app.engine.wording import count

# The title and the sources of each drawer.
Drawers = list[tuple[str, list[Source]]]
_Kinds = dict[Path, Kind | None]

_UNKNOWN = "This is not text, an image, ALTO, hOCR, PAGE XML or MARC records, so it is not added."
_UNKNOWN_HINT = "Save text as plain text, and an image as JPEG, PNG, TIFF or PDF."
# Sources that are not cards: what they hold, and the program and the template that suit them.
_NEEDS = (
    ((records.KIND, databases.KIND), "records", split.PROGRAM.name, "marc-migration"),
    ((erl.KIND,), "ERL records", ERL.name, "erl"),
)


def sort(
    groups: Iterable[tuple[str, list[Path]]], *, any_bytes: bool = False
) -> tuple[Drawers, list[Diagnostic]]:
    """Leave out what cannot be read, with warnings. That is an error if nothing else is left.

    With `any_bytes`, every file is taken for text as it stands.
    """
    titled = [
        (title, {file: plain_text.KIND if any_bytes else sources.kind_of(file) for file in files})
        for title, files in groups
    ]
    warnings = sources.abridged(databases.gather([kinds for _, kinds in titled]))
    warnings += _unite([kinds for _, kinds in titled])
    kept: Drawers = []
    refused: list[Path] = []
    for title, kinds in titled:
        arranged = sources.arrange(kinds)
        refused += [source.file for source in arranged if not kinds[source.file]]
        if known := [source for source in arranged if kinds[source.file]]:
            kept.append((title, known))
            warnings += sources.remarks(known)
    severity = Severity.WARNING if kept else Severity.ERROR
    refusals = sources.abridged(
        [
            Diagnostic(Code.READ_INPUT, _UNKNOWN, str(file), None, _UNKNOWN_HINT, severity)
            for file in refused
        ]
    )
    if not kept:
        raise FacitError(*refusals or [Diagnostic(Code.OPEN_INPUT, "There are no files to add.")])
    return kept, refusals + warnings


def misfits(drawers: Drawers, programs: set[str]) -> list[Diagnostic]:
    """Warnings of records in a project for cards, whose grammar would make nonsense of them."""
    found = []
    for kinds, what, program, template in _NEEDS:
        message = f"This holds {what}, and the chain has no {program} stage to take them apart."
        hint = f"Unless your grammar is made for them, add them to a new {template} project."
        found += [
            Diagnostic(Code.PROJECT, message, str(source.file), None, hint, Severity.WARNING)
            for _, each in drawers
            for source in each
            if source.kind in kinds and program not in programs
        ]
    return sources.abridged(found)


def _unite(groups: Sequence[_Kinds]) -> list[Diagnostic]:
    """Move each transcript that has no image beside it to its image in another folder."""
    images: dict[str, dict[Path, _Kinds]] = defaultdict(dict)
    for group in groups:
        for file, kind in group.items():
            if kind is pictures.KIND:
                images[sources.card_name(file)][file.parent] = group
    texts: dict[str, dict[Path, _Kinds]] = defaultdict(dict)
    for group in groups if images else ():
        for file, kind in group.items():
            if pictures.is_transcript(file, kind) and (name := sources.card_name(file)) in images:
                texts[name][file] = group
    moves: Counter[tuple[Path, Path]] = Counter()
    match = cache(_match)
    for name, found in texts.items():
        homes = match(tuple(file.parent for file in found), tuple(images[name]))
        arrivals = Counter(
            (home, file.name.casefold()) for file, home in zip(found, homes, strict=True)
        )
        for (file, group), home in zip(found.items(), homes, strict=True):
            if (
                home
                and arrivals[home, file.name.casefold()] == 1
                and group is not images[name][home]
            ):
                images[name][home][file] = group.pop(file)
                moves[file.parent, home] += 1
    return [
        sources.warning(
            f"The text of {count(number, 'file')} here goes with"
            f' the images of the same name in "{home}".',
            folder,
            "If they are different cards, add the two folders one after the other.",
        )
        for (folder, home), number in moves.items()
    ]


def _match(texts: tuple[Path, ...], images: tuple[Path, ...]) -> list[Path | None]:
    """For each folder of text, the one folder of images whose path is most like its own.

    Drawers often number their cards alike, so alto/A must go to scans/A and alto/B must not.
    """
    folders = set(images)
    choices: list[tuple[int, Path | None]] = []
    for text in texts:
        rivals = [text] if text in folders else images
        ranked = sorted(((_likeness(text, each), each) for each in rivals), reverse=True)
        is_tied = len(ranked) > 1 and ranked[0][0] == ranked[1][0]
        choices.append((0, None) if is_tied else ranked[0])
    best = {home: likeness for likeness, home in sorted(choices, key=lambda choice: choice[0])}
    return [home if likeness == best[home] else None for likeness, home in choices]


def _likeness(one: Path, other: Path) -> int:
    """How many folders two paths have in common at their beginnings and at their ends."""
    ends = (zip(one.parts[::step], other.parts[::step], strict=False) for step in (1, -1))
    return sum(1 for pairs in ends for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))


def doubles(drawers: Path, new: Sequence[str]) -> list[Diagnostic]:
    """Warnings of cards that a new drawer holds in another form than an earlier drawer does.

    Drawers in the same form may well number their cards alike, and that is no cause for a warning.
    """
    wanted = {sources.card_name(file) for name in new for file in (drawers / name).iterdir()}
    # For each name of a card: the first drawer that has it with these endings, and its files.
    seen: dict[str, dict[frozenset[str], tuple[str, list[Path]]]] = defaultdict(dict)
    alike: Counter[tuple[str, str]] = Counter()
    examples: dict[tuple[str, str], str] = {}
    for folder in filter(Path.is_dir, drawer.entries(drawers)):
        namesakes: dict[str, list[Path]] = defaultdict(list)
        for file in folder.iterdir():
            if (name := sources.card_name(file)) in wanted:
                namesakes[name].append(file)
        for name, files in namesakes.items():
            endings = frozenset(file.suffix.casefold() for file in files)
            for other, (earlier, old) in seen[name].items() if folder.name in new else ():
                if other != endings and _show_scans([*files, *old]):
                    alike[folder.name, earlier] += 1
                    examples.setdefault((folder.name, earlier), files[0].name)
            seen[name].setdefault(endings, (folder.name, files))
    hint = (
        "To have each card once, remove both drawers, and add the images and their text together."
    )
    return [
        sources.warning(
            f'Drawer "{later}" has {count(number, "file")} named like those of drawer "{earlier}",'
            f' such as "{examples[later, earlier]}". These cards may now be in the project twice.',
            hint=hint,
        )
        for (later, earlier), number in alike.items()
    ]


def _show_scans(files: Iterable[Path]) -> bool:
    """Whether any is an image, or what OCR made of one."""
    kinds = ((file, sources.kind_of(file)) for file in files if file.is_file())
    return any(
        kind is pictures.KIND
        or (kind is not plain_text.KIND and pictures.is_transcript(file, kind))
        for file, kind in kinds
    )
