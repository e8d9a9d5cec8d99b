"""The records of a download, one at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from app.engine import blanks, textfile
from app.engine.erl import labels, lines
from app.engine.erl.lines import Field, Head, Piece
from app.engine.wording import shortened

# A record has each of these in one place, so that a second one after a gap shows a new record.
_ONCE = frozenset({"TI", "AU", "SO", "AB", "AN"})
_MOST_QUOTED = 2000


@dataclass(slots=True)
class Record:
    head: Head | None = None
    fields: list[Field] = field(default_factory=list)

    @property
    def line(self) -> int:
        return (self.head or self.fields[0]).line

    @property
    def labels(self) -> set[str]:
        return {each.label for each in self.fields}

    @property
    def text(self) -> str:
        """In the plainest layout: short labels, and each field on one line."""
        rows = [f"{each.label}:  {each.text}".rstrip() for each in self.fields]
        return "\n".join([*(self.head.lines if self.head else ()), *rows])

    def all(self, *wanted: str) -> list[Field]:
        """The fields with text, label by label."""
        filled = [each for each in self.fields if each.lines]
        return [each for label in wanted for each in filled if each.label == label]

    def first(self, *wanted: str) -> str:
        return next((each.text for each in self.all(*wanted)), "")


@dataclass(slots=True)
class Stray:
    """Text outside the records, such as the search history."""

    line: int
    text: str

    @property
    def message(self) -> str:
        shown = shortened(self.text, _MOST_QUOTED)
        return f'The text from line {self.line} on belongs to no record: "{shown}"'


def read(file: Path, encoding: str) -> Iterator[Record | Stray]:
    return parse(_lines(textfile.read_text(file, encoding)))


def parse(text_lines: Iterable[str]) -> Iterator[Record | Stray]:
    stray: Stray | None = None
    for item in _grouped(_runs(lines.pieces(map(blanks.plain, text_lines)))):
        if isinstance(item, Record) and _is_real(item):
            if stray:
                yield stray
            stray = None
            yield item
        elif stray is None:
            stray = Stray(item.line, " ".join(item.text.split()))
        elif len(stray.text) <= _MOST_QUOTED:
            stray.text = " ".join([stray.text, *item.text.split()])
    if stray:
        yield stray


def _lines(chunks: Iterable[str]) -> Iterator[str]:
    rest = ""
    for chunk in chunks:
        *whole, rest = (rest + chunk).split("\n")
        yield from whole
    yield rest


def _is_real(record: Record) -> bool:
    """A line such as "NOTE: 20 hits" in the search history is no record."""
    found = record.labels
    known = [label for label in found if labels.short(label)]
    return bool(found & _ONCE or len(known) > 1 or (found and record.head))


def _runs(pieces: Iterable[Piece]) -> Iterator[Piece | list[Field]]:
    """Fields that follow each other closely, and are surely of one record."""
    run: list[Field] = []
    has_title = is_headed = is_spaced = False
    for piece in pieces:
        # With neither heads nor gaps, a record ends where its first label comes round again.
        comes_round = (
            isinstance(piece, Field)
            and has_title
            and not is_headed
            and piece.label in _ONCE & {"TI", run[0].label} - {run[-1].label}
        )
        # Where gaps part the fields, one may be missing between two records.
        is_apart = piece.after_gap or (is_spaced and len(run) == 1)
        if run and (is_apart or comes_round or not isinstance(piece, Field)):
            yield run
            is_spaced = len(run) == 1 and piece.after_gap and isinstance(piece, Field)
            is_spaced &= run[0].label != "TI" and bool(labels.short(run[0].label))
            run, has_title, is_headed = [], False, False
        if isinstance(piece, Field):
            run.append(piece)
            has_title |= piece.label == "TI"
        else:
            is_headed |= isinstance(piece, Head)
            yield piece
    if run:
        yield run


def _grouped(runs: Iterable[Piece | list[Field]]) -> Iterator[Record | Piece]:
    record: Record | None = None
    # Text after a gap. It is a further paragraph of the last field if the record goes on.
    held: list[Piece] = []
    for run in runs:
        if not isinstance(run, list | Head):
            if record and _is_paragraph(run, record) and not held:
                record.fields[-1].lines += run.lines
            elif record:
                held.append(run)
            else:
                yield run
        elif isinstance(run, list) and record and _continues(run, record):
            if record.fields:
                record.fields[-1].lines += [line for piece in held for line in piece.lines]
            else:
                yield from held
            record.fields += run
            held = []
        else:
            yield from _closed(record, held)
            record, held = Record(None, run) if isinstance(run, list) else Record(run), []
    yield from _closed(record, held)


def _closed(record: Record | None, held: list[Piece]) -> list[Record | Piece]:
    return [record, *held] if record else []


def _is_paragraph(piece: Piece, record: Record) -> bool:
    """A further paragraph of an abstract, indented as a download's wrapped lines are."""
    first = piece.lines[0]
    is_prose = first[0].isspace() and first.lstrip()[0].isalpha() and piece.text.endswith(".")
    return is_prose and bool(record.fields) and record.fields[-1].label == "AB"


def _continues(run: list[Field], record: Record) -> bool:
    if not record.fields:
        return True
    repeated = _ONCE & record.labels & {each.label for each in run}
    if len(run) == 1 and run[0].label == record.fields[-1].label != "TI":
        return True
    if record.head:
        return "TI" not in repeated
    return not repeated and (_is_real(record) or len(run) == 1)
