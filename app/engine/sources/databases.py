"""CDS/ISIS master files. Each record gives a card, and the database's other files give none."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity
from app.engine.isis import layout
from app.engine.isis.database import MASTER_ENDING, Database, Entry, beside
from app.engine.isis.record import MFN
from app.engine.marc import reading
from app.engine.marc.record import ControlField, Read
from app.engine.sources import records
from app.engine.sources.kind import Kind, Reading, Source
from app.engine.wording import count

_NEEDED = (".xrf", ".fdt")
# Formats, worksheets, tables and settings.
_SETTINGS = (
    *(".pft", ".fst", ".stw", ".tab", ".any", ".fmt", ".val", ".par"),
    *(".srt", ".wks", ".wpr", ".exp", ".pas", ".pcd", ".def", ".cip"),
)
# The inverted file and what ISIS makes it from. They are large, and say nothing new.
_INDEXES = (
    *(".cnt", ".ifp", ".iyp", ".l01", ".l02", ".ly1", ".ly2", ".n01", ".n02"),
    *(".ln1", ".ln2", ".lk1", ".lk2", ".hit"),
)
_BELONGINGS = (*_NEEDED, *_SETTINGS, *_INDEXES)
# Exports and backups.
_COPIES = (".iso", ".id", ".bkp")
_LOST = "The record is lost from its database."

_Kinds = dict[Path, Kind | None]


def _cards(source: Source, settings: Reading) -> Iterator[Card]:
    try:
        database = Database.open(source.file, settings.encoding)
    except FacitError as error:
        yield records.unread_file(source, error.diagnostics[0].message)
        return
    # What holds for the whole database is told on its first card.
    told = [
        *(_problem(text, Weight.DOUBT) for text in database.faults + database.doubts),
        *(_problem(text, Weight.NOTE) for text in database.notes),
    ]
    card = None
    for entry in database.entries():
        if not entry.is_deleted:
            card = _card(entry, source)
            card.problems += told
            told = []
            yield card
    if card is None:
        yield records.unread_file(source, " ".join(["It holds no record.", *database.notes]))


def _problem(message: str, weight: Weight) -> Problem:
    return Problem(Code.READ_INPUT, message, weight, message)


def _card(entry: Entry, source: Source) -> Card:
    if entry.record is None:
        problem = Problem(Code.READ_INPUT, " ".join(entry.warnings), Weight.FAILURE, _LOST)
        return Card("", f"MFN {entry.mfn}", source.name, problems=[problem])
    record = entry.record.to_marc(verbatim=True)
    record.fields.insert(0, ControlField(MFN, str(entry.mfn)))
    read = Read(entry.mfn, record, entry.warnings, entry.offset, entry.length)
    return records.card_of(read, record, source)


def _recognises(file: Path, head: bytes) -> bool:
    return layout.is_master(head) and _ending(file) != ".bkp"


KIND = Kind("database", _recognises, _cards, endings=(MASTER_ENDING,))


def is_database(file: Path, kind: Kind | None) -> bool:
    """A master file, or an export of one."""
    if kind is not records.KIND:
        return kind is KIND
    try:
        return reading.detect(file).name == "isis"
    except FacitError:
        return False


def belongings(
    kinds: Mapping[Path, Kind | None],
) -> dict[Path, tuple[tuple[Path, Kind | None], ...]]:
    """The files of a drawer that belong to each database: its namesake's, or else the first's."""
    owners = [file for file, kind in kinds.items() if is_database(file, kind)]
    owners.sort(key=lambda file: kinds[file] is not KIND)
    found = defaultdict(list)
    for file, kind in kinds.items() if owners else ():
        if _ending(file) in _BELONGINGS and file not in owners:
            owner = next((each for each in owners if _are_namesakes(each, file)), owners[0])
            found[owner].append((file, kind))
    return {owner: tuple(files) for owner, files in found.items()}


def gather(groups: Sequence[_Kinds]) -> list[Diagnostic]:
    """Add to files that a user chose what their databases need, and take out what is not wanted."""
    found: list[Diagnostic] = []
    homes = [_complete(kinds, found) for kinds in groups]
    for kinds, is_home in zip(groups, homes, strict=True) if any(homes) else ():
        unwanted = _INDEXES if is_home else _BELONGINGS
        files = [file for file in kinds if _ending(file) in unwanted and kinds[file] is not KIND]
        for file in files:
            del kinds[file]
        if files and not is_home:
            message = f"Passed over {count(len(files), 'file')} of CDS/ISIS without records."
            found.append(_warning(message, files[0].parent))
    return found


def _complete(kinds: _Kinds, found: list[Diagnostic]) -> bool:
    """Gives whether there is a database among the files."""
    for file in [file for file in kinds if _ending(file) == ".xrf"]:
        if master := beside(file, MASTER_ENDING):
            kinds.setdefault(master, KIND)
        else:
            del kinds[file]
            message = f'Its master file, "{file.stem}.mst", which has the records, is missing.'
            if not kinds:
                raise FacitError.of(Code.OPEN_INPUT, message, file)
            found.append(_warning(message, file))
    for master in [file for file, kind in kinds.items() if kind is KIND]:
        for file in [f for f in kinds if _ending(f) in _COPIES and _are_namesakes(f, master)]:
            if file != master:
                del kinds[file]
                message = f'This is not added, since it seems to be a copy of "{master.name}".'
                found.append(_warning(message, file, "If it has other records, add it by itself."))
    owners = [file for file, kind in kinds.items() if is_database(file, kind)]
    for owner in owners:
        for ending in _NEEDED if kinds[owner] is KIND else (".fdt",):
            if needed := beside(owner, ending):
                kinds.setdefault(needed, None)
    return bool(owners)


def remarks(source: Source, encoding: str) -> list[Diagnostic]:
    """What to tell the user who adds a master file."""
    if source.kind is not KIND:
        return []
    try:
        database = Database.open(source.file, encoding)
    except FacitError as error:
        return [_warning(error.diagnostics[0].message, source.name)]
    told = (*database.faults, *database.doubts, *database.notes)
    return [_warning(message, source.name) for message in told]


def _warning(message: str, file: Path | str, hint: str = "") -> Diagnostic:
    return Diagnostic(Code.READ_INPUT, message, str(file), None, hint, Severity.WARNING)


def _ending(file: Path) -> str:
    return file.suffix.casefold()


def _are_namesakes(one: Path, other: Path) -> bool:
    return one.stem.casefold() == other.stem.casefold()
