"""Cutting a file into batches, and passing one batch through a stage."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, compress, islice, pairwise
from pathlib import Path
from typing import TypeVar

from msgspec import Struct

from app.engine import cardfile
from app.engine.card import Card, Problem
from app.engine.codes import Code
from app.engine.diagnostics import file_errors
from app.engine.program import Kind
from app.engine.recipe import Recipe
from app.engine.stages import (
    Amendment,
    ByteStage,
    CardStage,
    Console,
    Findings,
    FormatStage,
    SequenceStage,
)

Item = TypeVar("Item")

BATCH_CARDS = 500
_MOST_STAGES_KEPT = 16
_BUFFER_BYTES = 1 << 18


class Piece(Struct, array_like=True):
    """The stretch of a text or record file that one card gave, and what the stage found there.

    Those files have no room for a card's ID and problems, so a list of pieces goes beside them.
    """

    # "" for text that belongs to no single card.
    card: str
    size: int
    problems: list[Problem] = []


@dataclass(frozen=True, slots=True)
class Earlier:
    """What a `CardStage` made of a batch before some of its cards changed."""

    data: bytes
    # For each card, 1 if it comes in as it did then.
    is_same: bytes


@dataclass(frozen=True, slots=True)
class Batch:
    file: str
    data: bytes
    first_line: int = 1
    pieces: list[Piece] | None = None
    is_first: bool = True
    is_last: bool = True
    amendment: Amendment | None = None
    # The lines of the cards on either side, for a `SequenceStage`.
    before: bytes = b""
    after: bytes = b""
    earlier: Earlier | None = None


@dataclass(slots=True)
class Product:
    """What a stage made of one batch."""

    data: bytes = b""
    # For a card file, these only carry the stage's problems, and have no size.
    pieces: list[Piece] = field(default_factory=list)
    cards: int = 0
    unmatched: Counter[int] = field(default_factory=Counter)
    printed: list[str] = field(default_factory=list)

    def print(self, text: str) -> None:
        self.printed.append(text)

    def input(self) -> None:
        return None


def chunked(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


def read(path: Path, kind: Kind, pieces: list[Piece] | None = None) -> Iterator[Batch]:
    """At least one batch, even for an empty file."""
    with file_errors(Code.OPEN_INPUT, "opened", path):
        file = path.open("rb", buffering=_BUFFER_BYTES)
    with file, file_errors(Code.READ_INPUT, "read", path):
        if kind is not Kind.CARDS:
            yield Batch(str(path), file.read(), pieces=pieces)
            return
        cardfile.check_header(file.readline(1000), str(path))
        chunks = chunked(file, BATCH_CARDS)
        line = 2
        lines: list[bytes] | None = next(chunks, [])
        while lines is not None:
            following = next(chunks, None)
            yield Batch(str(path), b"".join(lines), line, None, line == 2, following is None)
            line, lines = line + len(lines), following


def with_neighbours(
    batches: Iterable[Batch], earlier: Path | None = None, later: Path | None = None
) -> Iterator[Batch]:
    """`earlier` and `later` are the card files on either side of the one that gave the batches."""

    def lines(data: bytes) -> list[bytes]:
        return [line + b"\n" for line in data.split(b"\n") if line.strip()]

    def edge(path: Path | None) -> bytes:
        return b"".join(batch.data for batch in read(path, Kind.CARDS)) if path else b""

    reach, before = SequenceStage.REACH, edge(earlier)
    for batch, following in pairwise(chain(batches, [Batch("", edge(later))])):
        after = b"".join(lines(following.data)[:reach])
        yield replace(batch, before=b"".join(lines(before)[-reach:]), after=after)
        before = batch.data


_stages: dict[str, object] = {}


def stage_for(recipe: Recipe) -> object:
    """Each process compiles a recipe once."""
    if recipe.key not in _stages:
        remember(recipe, recipe.compile())
    return _stages[recipe.key]


def remember(recipe: Recipe, stage: object) -> None:
    if len(_stages) >= _MOST_STAGES_KEPT:
        del _stages[next(iter(_stages))]
    _stages[recipe.key] = stage


def warm_up(recipes: Iterable[Recipe], *, fully: bool = False) -> None:
    for recipe in recipes:
        if isinstance(stage := stage_for(recipe), CardStage) and fully:
            stage.warm_up()


def run(recipe: Recipe, batch: Batch, console: Console | None = None) -> Product:
    stage = stage_for(recipe)
    if isinstance(stage, ByteStage):
        return _convert(stage, batch)
    cards = cardfile.decode(batch.data, batch.file, batch.first_line)
    if batch.amendment:
        for card in cards:
            batch.amendment.apply(card)
    if isinstance(stage, FormatStage):
        return _format(stage, cards, batch, console)
    assert isinstance(stage, CardStage | SequenceStage)
    return _process(stage, cards, batch)


def _process(stage: CardStage | SequenceStage, cards: list[Card], batch: Batch) -> Product:
    known = [len(card.problems) for card in cards]
    if isinstance(stage, SequenceStage):
        before, after = (
            cardfile.decode(side, batch.file, 0) for side in (batch.before, batch.after)
        )
        stage.process([*before, *cards, *after])
    else:
        done = _done_before(batch)
        for at, card in enumerate(cards):
            if at in done:
                cards[at] = done[at]
            elif not card.is_set_aside:
                stage.process(card)
    product = Product(cards=len(cards))
    for card, count in zip(cards, known, strict=True):
        if len(card.problems) > count:
            product.pieces.append(Piece(card.id, 0, card.problems[count:]))
    product.data = (cardfile.HEADER if batch.is_first else b"") + cardfile.encode(cards)
    return product


def _done_before(batch: Batch) -> dict[int, Card]:
    if batch.earlier is None:
        return {}
    cards = cardfile.decode(batch.earlier.data, batch.file, batch.first_line)
    return dict(compress(enumerate(cards), batch.earlier.is_same))


def _format(
    stage: FormatStage, cards: list[Card], batch: Batch, console: Console | None
) -> Product:
    product = Product(cards=len(cards))
    parts: list[bytes] = []

    def add(card_id: str, text: str, problems: list[Problem]) -> None:
        if card_id or text:
            parts.append(text.encode())
            product.pieces.append(Piece(card_id, len(parts[-1]), problems))

    if batch.is_first:
        add("", stage.start(console or product), [])
    for card in cards:
        known = len(card.problems)
        text = "" if card.is_set_aside else stage.format(card)
        add(card.id, text, card.problems[known:])
    if batch.is_last:
        add("", stage.finish(), [])
    product.data = b"".join(parts)
    return product


def _convert(stage: ByteStage, batch: Batch) -> Product:
    product = Product()
    parts: list[bytes] = []
    offset, line = 0, 1
    for piece in batch.pieces or [Piece("", len(batch.data))]:
        data = batch.data[offset : offset + piece.size]
        findings = Findings(line)
        parts.append(stage.convert(data, findings) if data else b"")
        product.pieces.append(Piece(piece.card, len(parts[-1]), findings.problems))
        product.cards += bool(piece.card)
        if findings.unmatched:
            product.unmatched.update(findings.unmatched)
        offset, line = offset + piece.size, line + data.count(b"\n")
    product.data = b"".join(parts)
    return product
