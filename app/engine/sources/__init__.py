"""The kinds of file that cards come from. A new kind is one module, and one entry in `KINDS`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from app.engine import paths
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity, file_errors
from app.engine.sources import (
    alto,
    databases,
    erl,
    hocr,
    markup,
    page_xml,
    pictures,
    plain_text,
    records,
)
from app.engine.sources.kind import Kind, Source
from app.engine.wording import count

# The first to recognise a file has it, and the first among namesakes chooses its companions.
KINDS = (
    databases.KIND,
    page_xml.KIND,
    alto.KIND,
    hocr.KIND,
    pictures.KIND,
    records.KIND,
    erl.KIND,
    plain_text.KIND,
)

HEAD_BYTES = 8192
_MOST_NAMED = 10
_ENDINGS = {ending: kind for kind in KINDS for ending in kind.endings}


def kind_of(file: Path) -> Kind | None:
    with file_errors(Code.OPEN_INPUT, "opened", file), file.open("rb") as stream:
        head = stream.read(HEAD_BYTES)
    found = next((kind for kind in KINDS if kind.recognises(file, head)), None)
    if found not in (None, plain_text.KIND):
        return found
    ending = file.suffix.casefold()
    if ending == ".xml" and not markup.root_name(head) and (not found or b"<" in head[:8]):
        # Too damaged to tell which XML it was. Any reader of XML can say so on its card.
        return alto.KIND
    return _ENDINGS.get(ending, found)


def card_name(file: Path) -> str:
    """What namesakes share: "a.jpg", "A.txt", "a.jpg.txt" and "a.alto.xml" all give "a"."""
    name = paths.readable(file.stem).casefold()
    stem, dot, ending = name.rpartition(".")
    return stem if stem and (dot + ending in _ENDINGS or ending == "page") else name


def arrange(kinds: Mapping[Path, Kind | None]) -> list[Source]:
    """The files of one drawer, in their order, with companions gone to the file they belong to.

    A file of no known kind is taken for text: an earlier stage may have made it.
    """
    namesakes: dict[str, list[Path]] = defaultdict(list)
    companions = databases.belongings(kinds)
    spoken_for = {file for claimed in companions.values() for file, _ in claimed}
    for file in kinds:
        if file not in spoken_for:
            namesakes[card_name(file)].append(file)
    for files in namesakes.values():
        if len(files) > 1:
            companions.update(_claims({file: kinds[file] for file in files}))
    taken = {file for claimed in companions.values() for file, _ in claimed}
    return [
        Source(kind or plain_text.KIND, file, companions.get(file, ()))
        for file, kind in kinds.items()
        if file not in taken
    ]


def _claims(
    free: dict[Path, Kind | None],
) -> Iterator[tuple[Path, tuple[tuple[Path, Kind | None], ...]]]:
    for kind in KINDS:
        for file in [file for file in free if free[file] is kind]:
            if file in free and (claimed := kind.companions(file, free)):
                del free[file]
                yield file, tuple((other, free.pop(other)) for other in claimed)


def remarks(drawer: Iterable[Source]) -> list[Diagnostic]:
    """Warnings of files that show the same card as another file of the drawer."""
    found = []
    first: dict[str, Source] = {}
    database: Source | None = None
    for source in drawer:
        if databases.is_database(source.file, source.kind):
            if database:
                message = f'This and "{database.name}" both give cards, which may be the same ones.'
                found.append(warning(message, source.file))
            database = database or source
        if pictures.is_transcript(source.file, source.kind):
            for file, _ in source.companions[1:]:
                message = f'This is not read, since "{source.name}" and its image give the card.'
                found.append(warning(message, file))
        elif source.kind is not pictures.KIND:
            continue
        other = first.setdefault(card_name(source.file), source)
        if other is not source and not (other.kind.is_text and source.kind.is_text):
            message = f'This and "{other.name}" both give cards, which may be the same ones.'
            found.append(warning(message, source.file))
    return abridged(found)


def warning(message: str, file: Path | str = "", hint: str = "") -> Diagnostic:
    return Diagnostic(Code.DUPLICATE, message, str(file), None, hint, Severity.WARNING)


def abridged(found: list[Diagnostic]) -> list[Diagnostic]:
    """The first few of many like messages, and the number of the rest."""
    if len(found) <= _MOST_NAMED:
        return found
    more = f"The like holds for {count(len(found) - _MOST_NAMED, 'more file')}."
    return [*found[:_MOST_NAMED], Diagnostic(found[0].code, more, severity=found[0].severity)]
