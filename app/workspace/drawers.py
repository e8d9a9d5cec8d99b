"""Adding cards to a project. Each file or folder that is added becomes a drawer in sources/."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from app.engine import atomic, batches, drawer, images, paths, sources, textfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Severity, did_you_mean, file_errors
from app.engine.events import Listener, Progress, ignore
from app.engine.make.targets import kept_path
from app.engine.marc import charsets
from app.engine.programs import b2w, cmap
from app.engine.sources import databases, erl, pictures, records
from app.engine.sources.kind import Kind, Source
from app.engine.wording import count
from app.models.tables import DrawerRow, SourceFileRow
from app.workspace import intake, layout
from app.workspace.project import Project

_STAGING = ".adding"
# Two different cards may well have the same text when it is shorter than this.
_SCANT_BYTES = 40
_SEVERAL_CARDS = re.compile(rb"[^\s\0][\s\0]*(?:\f|[\r\n]\0*\$[ \0]*[\r\n])[\s\0]*[^\s\0]")
# An image of nothing at all packs into less than this.
_BLANK_IMAGE_BYTES = 32_000


@dataclass(frozen=True, slots=True)
class DrawerInfo:
    name: str
    files: int
    # The code page that the user set, and the one that was guessed; either may be "".
    encoding: str
    guess: str


@dataclass
class Added:
    drawers: list[DrawerInfo] = field(default_factory=list)
    already_there: int = 0
    warnings: list[Diagnostic] = field(default_factory=list)

    def __str__(self) -> str:
        files = sum(added.files for added in self.drawers)
        text = f"Added {count(files, 'file')}." if files else "Nothing was added."
        if self.already_there:
            text += f" Passed over {count(self.already_there, 'file')} already in the project."
        return text


def add(
    project: Project, given: Sequence[Path], encoding: str = "", listen: Listener = ignore
) -> Added:
    """Copy files and folders into the project. `encoding` is for text that is not Unicode."""
    added = Added()
    gathered = gather(given, project.folder)
    groups, added.warnings = intake.sort(gathered, any_bytes=_converts_bytes(project))
    encoding = _encoding(encoding, (source for _, found in groups for source in found))
    added.warnings += intake.misfits(groups, {stage.command for stage in project.dependencies()})
    total, done = sum(len(found) for _, found in groups), 0
    with project.lock():
        atomic.make_folder(paths.confined(project.sources, project.folder))
        for title, found in groups:
            for copied in _add_drawer(project, title, found, encoding, added):
                done += copied
                listen(Progress("Adding cards", done, total))
        added.warnings += intake.doubles(project.sources, [new.name for new in added.drawers])
    return added


def _encoding(name: str, found: Iterable[Source]) -> str:
    """Its canonical name. MARC's own character sets are only for drawers of records."""
    try:
        return textfile.codec(name) if name else ""
    except FacitError:
        known = {re.sub(r"\W", "", each): each for each, _ in charsets.CHOICES}
        own = known.get(re.sub(r"[\W_]", "", name.casefold()))
        if own and are_records(found):
            return own
        raise


def are_records(found: Iterable[Source]) -> bool:
    return all(source.kind in (records.KIND, databases.KIND) for source in found)


def holds_records(project: Project, name: str) -> bool:
    """Whether a drawer has nothing but records, and so may be in one of MARC's character sets."""
    return are_records(_sources_in(project.sources / name))


def _sources_in(folder: Path) -> Iterator[Source]:
    """They are looked at only if they are asked for."""
    yield from drawer.Drawer(drawer.entries(folder)).sources


def gather(given: Sequence[Path], avoid: Path | None = None) -> Iterator[tuple[str, list[Path]]]:
    """A title and the files of each drawer. Files named together from one folder make one."""
    loose: list[Path] = []
    for path in (*(Path(os.path.abspath(path)) for path in given), None):  # noqa: PTH100
        if loose and (path is None or path.is_dir() or path.parent != loose[0].parent):
            yield (loose[0].stem if len(loose) == 1 else loose[0].parent.name), loose
            loose = []
        if path is None:
            return
        if path.is_dir():
            found = list(_folders(path, {avoid} if avoid else set()))
            if not found and len(given) == 1:
                raise FacitError.of(Code.OPEN_INPUT, "There are no files to add here.", path)
            yield from found
        elif path.is_file():
            loose.append(path)
        else:
            raise FacitError.of(Code.OPEN_INPUT, "There is no such file or folder.", path)


def _folders(folder: Path, seen: set[Path]) -> Iterator[tuple[str, list[Path]]]:
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    entries = drawer.entries(folder)
    if files := [entry for entry in entries if entry.is_file()]:
        yield folder.name, files
    for entry in entries:
        if entry.is_dir():
            yield from _folders(entry, seen)


def _converts_bytes(project: Project) -> bool:
    """Whether the chain begins by making text of the sources, whose bytes may then be anything."""
    return any(
        step.command in (b2w.PROGRAM.name, cmap.PROGRAM.name)
        and step.source.identity[0] == layout.SOURCES
        for step in project.dependencies()
    )


def _add_drawer(
    project: Project, title: str, found: list[Source], encoding: str, added: Added
) -> Iterator[int]:
    """Yields the number of sources dealt with, step by step."""
    staging = project.sources / _STAGING
    shutil.rmtree(staging, ignore_errors=True)
    with file_errors(Code.OPEN_OUTPUT, "created", staging):
        staging.mkdir()
    try:
        copies: list[Path] = []
        entered: set[bytes] = set()
        names: set[str] = set()
        for chunk in batches.chunked(found, 200):
            identities = [_identities(source) for source in chunk]
            known = _known(project, [each for own in identities for each in own])
            for source, own in zip(chunk, identities, strict=True):
                # A companion that is known already is copied again, or its card would lack it.
                if all(each in known or each in entered for each in own):
                    added.already_there += len(own)
                    continue
                entered.update(own)
                copies += [_copy(file, staging, names) for file in source.files]
            yield len(chunk)
        if copies:
            atomic.settle(copies)
            _enter(project, title, staging, copies, entered, encoding, added)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _copy(file: Path, folder: Path, taken: set[str]) -> Path:
    """The project may move to Windows, where names that differ only in case are one name."""
    copy = folder / paths.portable(file.name)
    while copy.name.casefold() in taken or copy.exists():
        copy = copy.with_stem(f"{copy.stem}+")
    taken.add(copy.name.casefold())
    with file_errors(Code.WRITE_OUTPUT, "copied into the project", file):
        return shutil.copyfile(file, copy)


def _identities(source: Source) -> list[bytes]:
    return [_identity(*each) for each in ((source.file, source.kind), *source.companions)]


def _identity(file: Path, kind: Kind | None) -> bytes:
    """Equal for a file and its copy, and unequal for two cards that merely have the same text."""
    with file_errors(Code.READ_INPUT, "read", file), file.open("rb") as stream:
        head = stream.read(sources.HEAD_BYTES)
        stream.seek(0)
        digest = hashlib.file_digest(stream, "sha256")
        if kind is pictures.KIND:
            is_one_card, is_scant = _is_one_page(file), _is_blank_image(file)
        else:
            is_short = len(head) < sources.HEAD_BYTES and not _SEVERAL_CARDS.search(head)
            is_one_card = kind not in (records.KIND, databases.KIND, erl.KIND) and (
                is_short or not (kind and kind.is_text)
            )
            is_scant = len(b"".join(head.split())) < _SCANT_BYTES
    if is_one_card:
        digest.update(paths.original(file.name).encode())
        if is_scant:
            digest.update(b"/" + paths.readable(file.parent.name).encode())
    return digest.digest()[:16]


def _is_one_page(image: Path) -> bool:
    try:
        return images.page_count(image) == 1
    except FacitError:
        return True


def _is_blank_image(image: Path) -> bool:
    if image.stat().st_size >= _BLANK_IMAGE_BYTES:
        return False
    try:
        return images.load(image.read_bytes(), 0).getcolors(1) is not None
    except FacitError:
        return True


def _known(project: Project, identities: list[bytes]) -> set[bytes]:
    with project.reading() as session:
        query = select(SourceFileRow).where(SourceFileRow.identity.in_(identities))
        rows = session.scalars(query).all()
    present = {name for name in {row.drawer for row in rows} if (project.sources / name).is_dir()}
    return {row.identity for row in rows if row.drawer in present}


def _enter(
    project: Project,
    title: str,
    staging: Path,
    copies: list[Path],
    identities: set[bytes],
    encoding: str,
    added: Added,
) -> None:
    cards = drawer.Drawer(copies)
    guess = "" if _converts_bytes(project) else cards.code_page
    remarks = [each for source in cards.sources for each in databases.remarks(source, encoding)]
    with project.writing() as session:
        taken = [*session.scalars(select(DrawerRow.name)), *os.listdir(project.sources)]  # noqa: PTH208
        name = _next_name(title, taken)
        session.add(
            DrawerRow(
                name=name, encoding=encoding, guess=guess, files=len(copies), added=datetime.now()
            )
        )
        session.flush()
        _note_files(session, name, identities)
    # The rows count only once their folder is there, so a crash before this line adds nothing.
    with file_errors(Code.WRITE_OUTPUT, "created", project.sources / name):
        atomic.move(staging, project.sources / name)
    atomic.sync_folder(project.sources)
    added.drawers.append(DrawerInfo(name, len(copies), encoding, guess))
    added.warnings += remarks
    if guess and not encoding:
        message = f'Drawer "{name}" is not Unicode; its encoding was guessed to be {guess}.'
        hint = "If accented letters look wrong, set the drawer's encoding."
        added.warnings.append(Diagnostic(Code.ENCODING, message, "", None, hint, Severity.WARNING))


def adopt(project: Project) -> None:
    """Enter the drawers in sources/ that a restored project.db does not know in full."""
    with project.reading() as session:
        known = set(session.scalars(select(SourceFileRow.drawer).distinct()))
    folders = drawer.entries(project.sources) if project.sources.is_dir() else []
    for folder in (each for each in folders if each.is_dir() and each.name not in known):
        cards = drawer.Drawer([file for file in drawer.entries(folder) if file.is_file()])
        identities = {each for source in cards.sources for each in _identities(source)}
        guess = "" if _converts_bytes(project) else cards.code_page
        row = {"encoding": "", "guess": guess, "files": len(cards.files), "added": datetime.now()}
        with project.writing() as session:
            session.execute(
                insert(DrawerRow).prefix_with("OR IGNORE"), {"name": folder.name, **row}
            )
            _note_files(session, folder.name, identities)


def _note_files(session: Session, name: str, identities: set[bytes]) -> None:
    for chunk in batches.chunked(identities, 5000):
        rows = [{"identity": identity, "drawer": name} for identity in chunk]
        session.execute(insert(SourceFileRow).prefix_with("OR REPLACE"), rows)


def _next_name(title: str, taken: Sequence[str]) -> str:
    """The number keeps drawers in the order of adding; the rest is a safe name on any system."""
    numbers = [int(found[1]) for name in taken if (found := re.match(r"([0-9]{4,6})-", name))]
    words = re.sub(r"[\W_]+", "-", paths.readable(title))[:40].strip("-")
    return f"{max(numbers, default=0) + 1:04}-{words or 'cards'}"


def listing(project: Project) -> list[DrawerInfo]:
    with project.reading() as session:
        rows = session.scalars(select(DrawerRow).order_by(DrawerRow.name))
        return [
            DrawerInfo(row.name, row.files, row.encoding, row.guess)
            for row in rows
            if (project.sources / row.name).is_dir()
        ]


def set_encoding(project: Project, name: str, encoding: str) -> None:
    """With "", the encoding is guessed again."""
    name = _named(project, name)
    encoding = _encoding(encoding, _sources_in(project.sources / name))
    with project.writing() as session:
        session.get_one(DrawerRow, name).encoding = encoding


def remove(project: Project, name: str) -> Path:
    """Take a drawer out of the project. Gives the folder in which its files are kept."""
    folder = paths.confined(project.sources / _named(project, name), project.folder)
    with project.lock(), file_errors(Code.IO, "moved", folder):
        return atomic.move(folder, kept_path(project.folder, folder.name))


def _named(project: Project, name: str) -> str:
    """A drawer may be named in full, or by its number."""
    names = [known.name for known in listing(project)]
    for known in names:
        if name == known or name.lstrip("0") == known.partition("-")[0].lstrip("0"):
            return known
    message = f'There is no drawer named "{name}".'
    raise FacitError.of(Code.PROJECT, message, project.folder, did_you_mean(name, names))
