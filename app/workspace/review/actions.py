"""What a librarian can do to a card. Each gives the new review, for the history to keep."""

import re
import unicodedata
from collections.abc import Sequence

from msgspec.structs import replace

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.trace import Range
from app.workspace.outcome import Status
from app.workspace.review import effects, fields
from app.workspace.review.fields import Line
from app.workspace.review.state import Review, Verdict
from app.workspace.review.trial import Trial

_LONGEST = 100_000
_NAME = re.compile(r"[^\W\d]\w*")


def _refusal(card: Card, message: str, hint: str = "") -> FacitError:
    return FacitError.of(Code.INVALID_VALUE, f"Card {card.id}: {message}", hint=hint)


def _clean(card: Card, text: str) -> str:
    if len(text) > _LONGEST:
        raise _refusal(card, f"this text is longer than the {_LONGEST:,} characters of a card.")
    if re.search("[\ud800-\udfff]", text):
        raise _refusal(card, "this text holds bytes that are not characters.", "Use UTF-8.")
    return unicodedata.normalize("NFC", re.sub("\r\n?|\u2028", "\n", text))


def is_continuation(card: Card) -> bool:
    return any(problem.code == Code.CONTINUATION for problem in card.problems)


def _to_correct(card: Card, review: Review) -> Review:
    """A correction withdraws an approval. A changed source stays in doubt until a verdict."""
    if is_continuation(card):
        raise _refusal(card, "it is joined to an earlier card.", "Correct that card instead.")
    if review.verdict is Verdict.APPROVED:
        review = replace(review, verdict=Verdict.NONE, approved_fields=(), approved_records=b"")
    return replace(review, source=effects.text_as_read(card)) if review.is_empty else review


def correct_text(card: Card, review: Review, text: str) -> Review:
    """`card` is as it was read."""
    text = _clean(card, text)
    return replace(_to_correct(card, review), text=None if text == card.text else text)


def _with_lines(trial: Trial, review: Review, lines: Sequence[Line]) -> Review:
    card = trial.outcome.card
    if card.is_blank:
        raise _refusal(card, "a blank card has no record, and no fields.", "Type its text first.")
    if list(lines) == list(trial.lines):
        return review
    return fields.recorded(_to_correct(card, review), trial.parsed, lines)


def _line(trial: Trial, name: str, value: str) -> Line:
    card, name = trial.outcome.card, name.strip()
    if not _NAME.fullmatch(name) or name.casefold() in ("id", "text"):
        hint = "A name is one word, such as Title, and is neither ID nor Text."
        raise _refusal(card, f'"{name}" cannot be the name of a field.', hint)
    name = next((line.name for line in trial.lines if line.key == name.casefold()), name)
    return Line(name, _clean(card, value).strip())


def edit_field(trial: Trial, review: Review, at: int, name: str, value: str) -> Review:
    """With no value, the field is removed."""
    line, lines = _line(trial, name, value), list(trial.lines)
    if not line.value:
        del lines[at]
    elif line.key == lines[at].key:
        lines = fields.edited(lines, at, line.value, _nested(trial, at))
    else:
        lines[at] = line._replace(origin=lines[at].origin)
    return _with_lines(trial, review, lines)


def _nested(trial: Trial, at: int) -> list[int]:
    links = trial.links.fields
    return [
        other
        for other, link in enumerate(links)
        if other != at
        and any(
            inner.ranges and all(outer.covers(*part) for part in inner.ranges)
            for outer, inner in ((link, links[at]), (links[at], link))
        )
    ]


def add_field(
    trial: Trial,
    review: Review,
    name: str,
    value: str,
    *,
    selection: Range | None = None,
    replacing: bool = False,
) -> Review:
    """`selection` is where the value stands in the text. `replacing` drops the name's others."""
    line, lines = _line(trial, name, value), list(trial.lines)
    if not line.value:
        raise _refusal(trial.outcome.card, f"the field {line.name} needs a value.")
    same = [at for at, each in enumerate(lines) if each.key == line.key]
    if replacing and same:
        lines = _with_values(trial, lines, line.name, [line.value])
    else:
        at = same[-1] + 1 if same else len(lines)
        if selection:
            starts = [link.ranges[0][0] if link.ranges else -1 for link in trial.links.fields]
            at = next((n for n, start in enumerate(starts) if start >= selection[1]), len(lines))
        lines.insert(at, line)
    found = trial.outcome.card.raw_text[slice(*selection)] if selection else line.value
    if line.key not in trial.unread:
        lines = _out_of_unread(trial, lines, found, selection)
    return _with_lines(trial, review, lines)


def _out_of_unread(
    trial: Trial, lines: list[Line], text: str, selection: Range | None = None
) -> list[Line]:
    holders = list(trial.lines)
    if selection:
        start, end = selection
        holders = [
            line
            for line, link in zip(trial.lines, trial.links.fields, strict=True)
            if not link.ranges or any(max(a, start) < min(b, end) for a, b in link.ranges)
        ]
    among = [at for at, line in enumerate(lines) if line in holders and line.key in trial.unread]
    return fields.taken_from_unread(lines, text, among)


def _with_values(trial: Trial, lines: list[Line], name: str, values: Sequence[str]) -> list[Line]:
    same = [at for at, line in enumerate(lines) if line.key == name.casefold()]
    for at, value in zip(same, values, strict=False):
        others = [other for other in _nested(trial, at) if other not in same]
        lines = fields.edited(lines, at, value, others)
    end = same[-1] + 1 if same else len(lines)
    lines[end:end] = [Line(name, value) for value in values[len(same) :]]
    return [line for at, line in enumerate(lines) if at not in same[len(values) :]]


def set_field(trial: Trial, review: Review, name: str, values: Sequence[str]) -> Review:
    """These are all the values of this name from now on. Empty ones do not count."""
    given = [_line(trial, name, value) for value in values]
    kept = [line.value for line in given if line.value]
    lines = _with_values(trial, list(trial.lines), given[0].name, kept)
    had = {line.value for line in trial.lines if line.key == given[0].key}
    for value in () if given[0].key in trial.unread else kept:
        lines = lines if value in had else _out_of_unread(trial, lines, value)
    return _with_lines(trial, review, lines)


def release_field(card: Card, review: Review, name: str) -> Review:
    """The grammar decides this field again."""
    if name.casefold() not in review.overridden:
        return review
    return fields.released(_to_correct(card, review), name)


def approve(trial: Trial, review: Review) -> Review:
    card = trial.outcome.card
    if trial.outcome.status is Status.FAILED:
        hint = "Correct its text, set its fields, or exclude it."
        raise _refusal(card, "it has failed, so there is no record to approve.", hint)
    return replace(
        review,
        source=effects.text_as_read(card),
        verdict=Verdict.APPROVED,
        approved_fields=tuple(card.fields),
        approved_records=trial.outcome.marc,
    )


def exclude(card: Card, review: Review) -> Review:
    source, verdict = effects.text_as_read(card), Verdict.EXCLUDED
    return replace(review, source=source, verdict=verdict, approved_fields=(), approved_records=b"")
