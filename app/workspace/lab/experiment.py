"""Running the saved and the edited files over the sample, and comparing them."""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from app.engine.card import Card
from app.engine.diagnostics import FacitError
from app.engine.make.projectfile import ProjectFile
from app.engine.sources import records
from app.workspace.lab import approvals, bench, comparison, sample
from app.workspace.lab.bench import Bench, Position
from app.workspace.lab.previews import PREVIEWS
from app.workspace.lab.previews.preview import Result
from app.workspace.lab.report import (
    Caveat,
    Change,
    Detail,
    Obstacle,
    Report,
    Request,
    Row,
    Verdict,
)
from app.workspace.project import Project
from app.workspace.review import score

# A slow grammar is run in slices, so that the next edit need not wait for it.
SLICE_SECONDS = 0.6
_NOTE_LENGTH = 80
# More than these would hold up the window that draws them.
_MOST_STRETCHES, _MOST_LINES = 300, 1500


@dataclass(frozen=True)
class _Pair:
    edited: Bench
    saved: Bench | None

    def baseline(self, card: Card) -> Result | None:
        return self.saved.result(card) if self.saved else None


# In this process: the last version without errors, by the path of its file. Holds one at most.
_last: dict[str, _Pair] = {}


def run(project: Project, request: Request, seconds: float = SLICE_SECONDS) -> Report:
    path, plan = os.path.normpath(request.path), project.project_file()
    unsaved = {os.path.normpath(name): text for name, text in request.unsaved.items()}
    position = bench.locate(path, plan, unsaved)
    if position is None:
        return Report(obstacle=Obstacle.NOT_READ)
    reader = position.reader
    if position.command not in PREVIEWS or reader is None:
        return Report(position.command, Obstacle.NO_PREVIEW)
    drawn = sample.draw(project, reader, request.size)
    if not drawn.cards:
        return Report(position.command, Obstacle.NO_CARDS)

    reviews = approvals.of(project)
    cards, unknown = _with_extra(project, drawn.cards, request.extra)
    report = Report(position.command, measure=PREVIEWS[position.command].measure, unknown=unknown)
    try:
        pair = _set_up(path, position, plan, unsaved, reviews.corrected(cards[0]), reviews)
    except FacitError as error:
        report = replace(report, errors=error.diagnostics)
        if path not in _last:
            return report
        pair = _last[path]
    caveats = {
        Caveat.NOT_NAMED: position.dependency is None and position.command == "DEC",
        Caveat.NO_BASELINE: pair.saved is None,
        Caveat.NOT_CONVERTED: drawn.has_unexecuted and position.before[0] is not reader,
    }
    scored, unscored = None, 0
    # Some errors show only in running a later stage, and those do not stop the lab.
    with suppress(FacitError):
        scored, unscored = reviews.score(plan, unsaved, time.monotonic() + seconds / 2)
    changed = [reviews.by_id[each] for each in scored.changed[: request.size]] if scored else []
    joining = map(score.as_approved, (*changed, *sample.spread(reviews.approved, request.size)))
    by_id = {card.id: card for card in cards}
    for card in joining:
        by_id.setdefault(card.id, card)
    cards = [reviews.corrected(card) for card in by_id.values()]
    rows = _rows(pair, cards, time.monotonic() + seconds)
    report = replace(
        report,
        rows=rows,
        waiting=len(cards) - len(rows) + unscored,
        score=scored,
        caveats=tuple(caveat for caveat, holds in caveats.items() if holds),
    )
    return _with_detail(report, pair, cards, request)


def _with_extra(
    project: Project, drawn: Sequence[Card], ids: Sequence[str]
) -> tuple[list[Card], tuple[str, ...]]:
    """The cards, and the IDs that no card has."""
    cards, unknown = {card.id.casefold(): card for card in drawn}, []
    for card_id in ids:
        if card := cards.get(card_id.casefold()) or sample.look_up(project, card_id):
            cards[card.id.casefold()] = card
        else:
            unknown.append(card_id)
    return list(cards.values()), tuple(unknown)


def _set_up(
    path: str,
    position: Position,
    plan: ProjectFile,
    unsaved: bench.Unsaved,
    first: Card,
    reviews: approvals.Reviews,
) -> _Pair:
    known = [each for pair in _last.values() for each in (pair.saved, pair.edited) if each]

    def version(texts: bench.Unsaved) -> Bench:
        made = bench.set_up(path, position, plan, texts, reviews.by_id).inheriting(known)
        # Some errors show only in running, as in FFORM's OnInit.
        made.result(first)
        known.append(made)
        return made

    edited, saved = version(unsaved), None
    with suppress(FacitError):
        saved = version({})
    _last.clear()
    _last[path] = _Pair(edited, saved)
    return _last[path]


def _rows(pair: _Pair, cards: Sequence[Card], deadline: float) -> tuple[Row, ...]:
    rows = []
    for card in cards:
        is_new = not pair.edited.has_run(card)
        rows.append(_row(card, pair.baseline(card), pair.edited.result(card)))
        if is_new and time.monotonic() >= deadline:
            break
    return tuple(rows)


def _row(card: Card, saved: Result | None, now: Result) -> Row:
    note = " ".join((records.title(card) or card.text)[: 4 * _NOTE_LENGTH].split())
    change = Change.SAME
    if saved and saved.verdict.is_hit != now.verdict.is_hit:
        change = Change.GAINED if now.verdict.is_hit else Change.LOST
    elif saved and (saved.verdict, saved.values) != (now.verdict, now.values):
        names = [each.name for each in comparison.differences(saved.values, now.values)]
        change, note = Change.CHANGED, ", ".join(dict.fromkeys(names)) or note
    verdict = Verdict.BLANK if card.is_blank and not now.verdict.is_hit else now.verdict
    return Row(card.id, verdict, change, comparison.shortened(note, _NOTE_LENGTH))


def _with_detail(report: Report, pair: _Pair, cards: Sequence[Card], request: Request) -> Report:
    by_id = {card.id.casefold(): card for card in cards}
    asked = by_id.get(request.chosen.casefold())
    dull = (Verdict.PASSED, Verdict.BLANK)
    telling = min(report.rows, key=lambda row: (row.change.value, row.verdict in dull))
    card = asked or by_id[telling.id.casefold()]
    saved, edited = pair.baseline(card), pair.edited
    detail = edited.preview.detail(edited.case(card), saved, request.trial if asked else None)
    found = comparison.differences(saved.values, edited.result(card).values) if saved else []
    return replace(
        report, chosen=card.id, detail=_bounded(detail), differences=tuple(found[:_MOST_LINES])
    )


def _bounded(detail: Detail) -> Detail:
    nodes = detail.nodes
    if len(nodes) > _MOST_LINES:
        # The deepest levels go first: they hold single letters.
        cut = sorted(node.depth for node in nodes)[_MOST_LINES]
        nodes = tuple(node for node in nodes if node.depth < max(cut, 2))[:_MOST_LINES]
    panes = tuple(
        each._replace(stretches=each.stretches[:_MOST_STRETCHES]) for each in detail.panes
    )
    return replace(detail, panes=panes, nodes=nodes)
