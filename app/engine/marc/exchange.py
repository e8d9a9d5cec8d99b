"""Turning a file of records into another, and accounting for every record."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from app.engine import atomic
from app.engine.codes import Code
from app.engine.diagnostics import (
    Diagnostic,
    FacitError,
    Severity,
    UsageError,
    either,
    file_errors,
)
from app.engine.events import Listener, Progress, ignore
from app.engine.marc import conversion, reading
from app.engine.marc.formats import FORMATS, READABLE, Format, format_of
from app.engine.marc.record import Notice, Read, Record
from app.engine.wording import count

_PROGRESS_STEP = 500
_MOST_ALIKE = 20
_MOST_KINDS = 1000
_PARTICULARS = re.compile(r'"[^"]*"|\'[^\']*\'|U\+\w+|\b[0-9A-F]{2}\b|[0-9,]+')


@dataclass
class Exchanged:
    path: Path
    read: int = 0
    written: int = 0
    warnings: int = 0
    # For each field or subfield that the table has no rule for, the number of records with it.
    unruled: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        text = f"Read {count(self.read, 'record')}, and wrote {self.written:,} to {self.path}."
        if self.written < self.read:
            text += f" Left out: {self.read - self.written:,}."
        if self.warnings:
            text += f" Warnings: {self.warnings:,}."
        if self.unruled:
            listed = (f"{name} ({count(n, 'record')})" for name, n in sorted(self.unruled.items()))
            text = f"The table has no rule for {', '.join(listed)}.\n{text}"
        return text


class _Warnings:
    """Passes on the first few of each kind. A record that is left out is always named."""

    def __init__(self, source: Path, listen: Listener) -> None:
        self._source, self._listen = source, listen
        self._kinds: Counter[str] = Counter()
        self._examples: dict[str, Notice] = {}
        self.total = 0

    def add(self, notice: Notice) -> None:
        self.total += 1
        if not notice.is_left_out:
            kind = _PARTICULARS.sub("", notice.text)
            if kind in self._kinds or len(self._kinds) < _MOST_KINDS:
                self._kinds[kind] += 1
            if self._kinds[kind] > _MOST_ALIKE:
                self._examples[kind] = notice
                return
        self._say(str(notice))

    def close(self) -> None:
        for kind, example in self._examples.items():
            self._say(f"{self._kinds[kind] - _MOST_ALIKE:,} more of this kind. The last: {example}")

    def _say(self, message: str) -> None:
        file = str(self._source)
        self._listen(Diagnostic(Code.INVALID_RECORD, message, file, severity=Severity.WARNING))


def writable(path: Path, name: str = "") -> Format:
    """The format of that name, or else the one that the file's ending stands for."""
    if chosen := FORMATS.get(name.lower()) if name else format_of(path):
        return chosen
    message = (
        f'There is no format named "{name}".' if name else "The file's ending names no format."
    )
    known = either(f"{known.name} ({known.extensions[0]})" for known in FORMATS.values())
    raise UsageError.of(Code.INVALID_SWITCH, message, path, f"Choose {known}.")


def convert(
    source: Path,
    target: Path,
    *,
    source_format: str = "",
    target_format: str = "",
    encoding: str = "",
    target_encoding: str = "",
    table: conversion.Table | None = None,
    listen: Listener = ignore,
) -> Exchanged:
    """`target` is replaced only when all is done."""
    writer = writable(target, target_format)
    source_format = reading.readable(source, source_format).name
    with file_errors(Code.OPEN_INPUT, "read", source):
        size = source.stat().st_size
        if target.exists() and target.samefile(source):
            message = "The result would replace the file that is being read."
            raise UsageError.of(Code.OPEN_OUTPUT, message, target, "Give it another name.")
    result, warnings = Exchanged(target), _Warnings(source, listen)
    unreadable: list[int] = []

    def records(reads: Iterable[Read]) -> Iterator[Record]:
        for read in reads:
            result.read += 1
            if read.number % _PROGRESS_STEP == 0:
                listen(Progress("Converting", read.offset, size))
            if read.record is None:
                unreadable.append(read.number)
                warnings.add(Notice(read.number, "", " ".join(read.warnings), is_left_out=True))
                continue
            record, found = read.record, read.warnings
            if table:
                converted = table.convert(record)
                record, found = converted.record, found + converted.warnings
                result.unruled.update(converted.unruled)
            for warning in dict.fromkeys(found):
                warnings.add(Notice(read.number, read.record.identifier, warning))
            yield record

    def warn(notice: Notice) -> None:
        warnings.add(_renumbered(notice, unreadable))

    with atomic.Draft(target) as draft:
        with draft.write_errors():
            stream = records(reading.read(source, source_format, encoding))
            result.written = writer.write(stream, draft.file, warn, encoding=target_encoding)
        warnings.close()
        if len(unreadable) == result.read and (unreadable or not _is_empty(source, source_format)):
            message = f"No record could be read from it as {READABLE[source_format].title}."
            raise FacitError.of(Code.READ_INPUT, message, source)
        draft.publish()
    result.warnings = warnings.total
    return result


def _is_empty(source: Path, format: str) -> bool:
    """Whether a file with no records is rightly so, and not one of another format."""
    return not source.stat().st_size or reading.detect(source).read is READABLE[format].read


def _renumbered(notice: Notice, unreadable: list[int]) -> Notice:
    """A writer counts only the records that it was given. The user counts those in the file."""
    before = bisect(range(len(unreadable)), notice.number, key=lambda at: unreadable[at] - at)
    return replace(notice, number=notice.number + before)
