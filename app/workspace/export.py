"""Writing a project's records to a file for another system, and accounting for every card."""

import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from app.engine import atomic
from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import (
    Diagnostic,
    FacitError,
    Severity,
    did_you_mean,
)
from app.engine.events import Listener, Progress, ignore
from app.engine.marc import charsets, conversion, exchange, iso2709_reading
from app.engine.marc.formats import Format
from app.engine.marc.record import Notice, Record
from app.engine.spreadsheet import Csv
from app.engine.wording import count, first_few
from app.workspace import execution, layout, survey
from app.workspace.index import Facet, Index, Query
from app.workspace.outcome import Outcome, Status, split_records
from app.workspace.project import Project

MARC21_TABLE = "unimarc-to-marc21"
_PROGRESS_STEP = 500
_UNRULED_NAMED = 12


@dataclass(frozen=True)
class Selection:
    """The cards that fit the query, and that have one of the IDs if any are given."""

    query: Query = field(default_factory=Query)
    ids: Sequence[str] = ()


EVERYTHING = Selection()


@dataclass
class Exported:
    path: Path
    records: int = 0
    in_doubt: int = 0
    not_selected: int = 0
    # The number of cards for each reason.
    left_out: Counter[str] = field(default_factory=Counter)
    references: int = 0
    # The number of records for each field or subfield that the conversion table has no rule for.
    unruled: Counter[str] = field(default_factory=Counter)

    @property
    def left_out_list(self) -> Path:
        return self.path.with_name(f"{self.path.stem}.left-out.csv")

    @property
    def reference_list(self) -> Path:
        return self.path.with_name(f"{self.path.stem}.references.csv")

    def __str__(self) -> str:
        text = f"Wrote {count(self.records, 'record')} to {self.path}."
        if self.in_doubt:
            text += f" Marked for review among them: {self.in_doubt:,}."
        if self.references:
            text += (
                f" Wrote {count(self.references, 'cross-reference')} to {self.reference_list.name}."
            )
        if self.left_out:
            reasons = ", ".join(f"{cards:,} {why}" for why, cards in self.left_out.items())
            text += f" Cards left out: {reasons}; see {self.left_out_list.name}."
        if self.unruled:
            text += f" The table has no rule for {first_few(sorted(self.unruled), _UNRULED_NAMED)}."
        if self.not_selected:
            text += f" Not selected: {count(self.not_selected, 'card')}."
        return text


def check_charset(chosen: Format, encoding: str) -> None:
    """Raises FacitError unless the format can be written in that set."""
    if encoding:
        charsets.encode_text("", encoding, [])
        chosen.write([], io.BytesIO(), lambda notice: None, encoding=encoding)


def charsets_for(chosen: Format) -> list[tuple[str, str]]:
    """The name and title of each set that the format can be written in. Every one has UTF-8."""
    utf8, *others = charsets.CHOICES
    allowed = [utf8]
    for name, title in others:
        with suppress(FacitError):
            check_charset(chosen, name)
            allowed.append((name, title))
    return allowed


def export(
    project: Project,
    path: Path,
    format_name: str = "",
    *,
    selection: Selection = EVERYTHING,
    encoding: str = "",
    table: str = "",
    execute: bool = False,
    listen: Listener = ignore,
) -> Exported:
    """Without `execute`: the records of the last Execute, and a warning if they are out of date.

    `encoding` names a character set or a CMAP file, and `table` a conversion table or its file.
    """
    chosen = exchange.writable(path, format_name)
    refuse_own_files(project, path)
    check_charset(chosen, encoding)
    rules = conversion.load(table) if table else None
    if execute:
        execution.execute(project, listen=listen)
    result = Exported(path)

    def warn(message: str) -> None:
        listen(Diagnostic(Code.INVALID_VALUE, message, str(path), severity=Severity.WARNING))

    with Index(project.folder) as index, ExitStack() as drafts:
        total = sum(index.counts(Facet.STATUS).values())
        if not total:
            message = "There are no records yet."
            raise FacitError.of(Code.PROJECT, message, project.folder, "Add cards, and execute.")
        if not execute and not survey.is_up_to_date(project):
            message = "The project has changed since these records were made."
            hint = "Execute, and export again, to get records that are up to date."
            listen(Diagnostic(Code.PROJECT, message, hint=hint, severity=Severity.WARNING))
        numbers = None if selection == EVERYTHING else numbers_of(project, index, selection)
        result.not_selected = 0 if numbers is None else total - len(numbers)
        main, left_out, references = (
            drafts.enter_context(atomic.Draft(file))
            for file in (path, result.left_out_list, result.reference_list)
        )
        with main.write_errors():
            sorter = _Sorter(result, left_out.file, references.file)
            outcomes = _counted(index.outcomes(numbers), total - result.not_selected, listen)
            kept = filter(sorter.keeps, outcomes)
            if chosen.name == "iso2709" and not encoding and not rules:
                result.records = _copy(kept, main.file)
            else:
                feed = _Feed(result, sorter, rules, warn)
                records = feed.records(kept)
                result.records = chosen.write(records, main.file, feed.hear, encoding=encoding)
        main.publish()
        for draft, has_rows in ((left_out, result.left_out), (references, result.references)):
            # An empty list is written only so that one from an earlier export does not mislead.
            if has_rows or draft.path.exists():
                draft.publish()
    for name, times in sorted(result.unruled.items()):
        warn(f"The table has no rule for {name}, which is in {count(times, 'record')}.")
    return result


def numbers_of(project: Project, index: Index, selection: Selection) -> Sequence[int]:
    if drawer := selection.query.drawer:
        known = index.counts(Facet.DRAWER)
        if drawer not in known:
            message = f'There are no cards from a drawer named "{drawer}".'
            raise FacitError.of(Code.PROJECT, message, project.folder, did_you_mean(drawer, known))
    numbers = index.find(selection.query)
    if not selection.ids:
        return numbers
    named = {card_id: index.number_of(card_id) for card_id in selection.ids}
    if absent := [card_id for card_id, number in named.items() if number is None]:
        raise FacitError.of(Code.PROJECT, f'There is no card "{absent[0]}".', project.folder)
    wanted = set(named.values())
    return [number for number in numbers if number in wanted]


def _counted(outcomes: Iterable[Outcome], total: int, listen: Listener) -> Iterator[Outcome]:
    for done, outcome in enumerate(outcomes, 1):
        if done % _PROGRESS_STEP == 0:
            listen(Progress("Exporting", done, total))
        yield outcome


def _copy(outcomes: Iterable[Outcome], out: BinaryIO) -> int:
    """Byte for byte as the chain made them, in whatever character set it chose."""
    records = 0
    for outcome in outcomes:
        out.write(outcome.marc)
        records += len(split_records(outcome.marc))
    return records


class _Sorter:
    """Puts each card that has no record on one of the two lists."""

    def __init__(self, result: Exported, left_out: BinaryIO, references: BinaryIO) -> None:
        self._result = result
        self._left_out = Csv(left_out, ("ID", "Source", "Reason", "Detail", "Card"))
        self._references = Csv(references, ("ID", "Source", "From", "To", "Status", "Card"))

    def keeps(self, outcome: Outcome) -> bool:
        card = outcome.card
        if outcome.marc:
            self._result.in_doubt += outcome.status is Status.REVIEW
            return True
        reason, problem = _why_no_record(outcome)
        if problem and problem.reference:
            self._result.references += 1
            headings, status = problem.reference, outcome.status.value
            self._references.add((card.id, card.source, *headings, status, card.raw_text))
        else:
            self._result.left_out[reason] += 1
            detail = problem.message if problem else ""
            self._left_out.add((card.id, card.source, reason, detail, card.raw_text))
        return False

    def refuse(self, outcome: Outcome, detail: str, *, is_first: bool) -> None:
        """A card has a row for each record that could not be written, and is counted once."""
        card, reason = outcome.card, "not fit for this format"
        self._left_out.add((card.id, card.source, reason, detail, card.raw_text))
        if is_first:
            self._result.left_out[reason] += 1
            self._result.in_doubt -= outcome.status is Status.REVIEW


class _Feed:
    """Hands records to a writer, and takes what the writer says of each back to its card."""

    def __init__(
        self,
        result: Exported,
        sorter: _Sorter,
        table: conversion.Table | None,
        warn: Callable[[str], None],
    ) -> None:
        self._result, self._sorter, self._table, self._warn = result, sorter, table, warn
        self._outcome: Outcome | None = None
        self._refused: Outcome | None = None

    def records(self, outcomes: Iterable[Outcome]) -> Iterator[Record]:
        for outcome in outcomes:
            self._outcome, warnings = outcome, list[str]()
            for record in _decoded(outcome, warnings):
                if self._table:
                    converted = self._table.convert(record)
                    record = converted.record
                    warnings += converted.warnings
                    self._result.unruled.update(converted.unruled)
                yield record
            for warning in warnings:
                self._warn(f"Card {outcome.card.id}: {warning}")

    def hear(self, notice: Notice) -> None:
        """A writer refuses a record before it asks for the next one."""
        outcome = self._outcome
        if outcome and notice.is_left_out:
            self._sorter.refuse(outcome, notice.text, is_first=self._refused is not outcome)
            self._refused = outcome
        self._warn(str(notice))


def _decoded(outcome: Outcome, warnings: list[str]) -> list[Record]:
    """A CMAP stage may have put the records into another set than UTF-8."""
    with suppress(UnicodeDecodeError):
        if "\x1b" not in outcome.marc.decode():
            return outcome.records
    found = list(iso2709_reading.read(io.BytesIO(outcome.marc)))
    warnings += [warning for read in found for warning in read.warnings]
    return [read.record for read in found if read.record]


def _why_no_record(outcome: Outcome) -> tuple[str, Problem | None]:
    for problem in outcome.card.problems:
        if problem.weight is Weight.FAILURE:
            return "failed", problem
        if problem.code == Code.CONTINUATION:
            return "joined to an earlier card", problem
        if problem.code == Code.SET_ASIDE:
            return "set aside", problem
    return "blank" if outcome.status is Status.BLANK else "with no record", None


def refuse_own_files(project: Project, path: Path) -> None:
    own = (layout.DATABASE, layout.BACKUPS, layout.CONFIG, layout.SOURCES, layout.WORK)
    if any(path.resolve().is_relative_to(project.folder / name) for name in own):
        message = "This place belongs to the project itself."
        raise FacitError.of(Code.OPEN_OUTPUT, message, path, "Export to another folder.")
