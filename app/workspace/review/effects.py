"""What a review does to a card: to its text, then to its fields, and last to its status.

Each step leaves a note on the card, by which the card list and `facit cards` know of it.
"""

from collections.abc import Collection

import msgspec

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.workspace.review import fields
from app.workspace.review.state import Review, Verdict

APPROVED = "Approved in review."
EXCLUDED = "Excluded in review."
TEXT_CORRECTED = "The text was corrected in review."
FIELDS_CORRECTED = "Fields were set in review."
SOURCE_CHANGED = "The card's source has changed since it was reviewed."
RESULT_CHANGED = "The card no longer comes out as it was approved."

_READ_AS = f"{TEXT_CORRECTED} It was read as:\n"
_DEC_FAILURES = (Code.NO_MATCH, Code.OVER_BUDGET)


def _note(cause: str, message: str = "") -> Problem:
    return Problem(Code.REVIEWED, message or cause, Weight.NOTE, cause)


def _lighten(card: Card, weight: Weight, codes: Collection[str] | None = None) -> None:
    card.problems = [
        msgspec.structs.replace(problem, weight=weight)
        if problem.weight is not Weight.NOTE and (codes is None or problem.code in codes)
        else problem
        for problem in card.problems
    ]


def is_own(problem: Problem) -> bool:
    return problem.code == Code.REVIEWED or problem.cause == EXCLUDED


def text_as_read(card: Card) -> str:
    notes = (problem.message for problem in card.problems if problem.cause == TEXT_CORRECTED)
    return next((note.removeprefix(_READ_AS) for note in notes), card.raw_text)


def summary(card: Card) -> dict[str, object] | None:
    causes = {problem.cause for problem in card.problems}
    found = {
        "verdict": Verdict.EXCLUDED.value
        if EXCLUDED in causes
        else Verdict.APPROVED.value
        if causes & {APPROVED, RESULT_CHANGED}
        else None,
        "text_corrected": TEXT_CORRECTED in causes,
        "fields_corrected": FIELDS_CORRECTED in causes,
        "changed_since": bool(causes & {SOURCE_CHANGED, RESULT_CHANGED}),
    }
    return dict(found) if any(found.values()) else None


def correct_text(card: Card, review: Review) -> None:
    """For a card that has just been read."""
    if review.text is None:
        return
    card.problems.append(_note(TEXT_CORRECTED, _READ_AS + card.raw_text))
    card.text, card.original = review.text, None
    mended = [Code.LIMIT, Code.READ_INPUT, Code.UNREAD_IMAGE, Code.UNSURE_READING]
    if "\ufffd" not in review.text:
        mended.append(Code.ENCODING)
    card.problems = [problem for problem in card.problems if problem.code not in mended]


def correct_fields(card: Card, review: Review) -> None:
    """For a card that is about to be made into a record."""
    if review.overridden:
        card.fields = [(line.name, line.value) for line in fields.merged(card.fields, review)]
        names = {name: name for name in review.overridden}
        names |= {field.name.casefold(): field.name for field in review.fields}
        card.problems.append(
            _note(FIELDS_CORRECTED, f"Set in review: {', '.join(names.values())}.")
        )
    if review.fields:
        # One field may be all that was set so far, so only an approval ends the doubt.
        _lighten(card, Weight.DOUBT, _DEC_FAILURES)
    if review.verdict is Verdict.EXCLUDED:
        card.problems.insert(0, Problem(Code.SET_ASIDE, EXCLUDED, Weight.NOTE, EXCLUDED))


def is_as_approved(card: Card, records: bytes, review: Review) -> bool:
    return tuple(card.fields) == review.approved_fields and records == review.approved_records


def weigh(card: Card, records: bytes, review: Review) -> None:
    """For a card that has been through the whole chain."""
    changes = []
    if review.verdict is Verdict.EXCLUDED:
        _lighten(card, Weight.NOTE)
    elif review.verdict is Verdict.APPROVED:
        if card.has_failed or not is_as_approved(card, records, review):
            changes.append((RESULT_CHANGED, f"{RESULT_CHANGED} {_difference(card, review)}"))
        else:
            _lighten(card, Weight.NOTE)
            card.problems.insert(len(card.problems) if card.is_set_aside else 0, _note(APPROVED))
    now = text_as_read(card)
    matters = review.has_corrections or review.verdict is Verdict.EXCLUDED or changes
    if matters and now != review.source:
        texts = f"It read:\n{review.source}\nIt now reads:\n{now}"
        changes.append((SOURCE_CHANGED, f"{SOURCE_CHANGED} {texts}"))
    elif review.has_corrections and any(p.code == Code.CONTINUATION for p in card.problems):
        why = "It is now joined to an earlier card, which does not have its corrections."
        changes.append((SOURCE_CHANGED, f"{SOURCE_CHANGED} {why}"))
    # First among the weightiest, it is the cause under which the card is listed.
    weight = Weight.FAILURE if card.has_failed else Weight.DOUBT
    for cause, message in changes:
        card.problems.insert(0, Problem(Code.CHANGED_SINCE_REVIEW, message, weight, cause))


def _difference(card: Card, review: Review) -> str:
    gone = [f'{n} "{v}"' for n, v in review.approved_fields if (n, v) not in card.fields]
    come = [f'{n} "{v}"' for n, v in card.fields if (n, v) not in review.approved_fields]
    sides = {"It had": gone, "It now has": come}
    told = " ".join(f"{words} {', '.join(values)}." for words, values in sides.items() if values)
    if told:
        return told
    is_same = tuple(card.fields) == review.approved_fields
    return "Its record differs." if is_same else "Its fields differ in order or number."
