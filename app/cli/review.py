"""The commands that correct, approve and score cards."""

import json
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from app.cli.terminal import Terminal
from app.engine import textfile
from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, UsageError, file_errors
from app.engine.wording import count
from app.workspace.index import Index
from app.workspace.project import Project
from app.workspace.review import actions, history, score, trial
from app.workspace.review.history import Action
from app.workspace.review.score import Marked, Score, Tally
from app.workspace.review.state import UNTOUCHED, Review

_NEXT = "`facit run` carries this into the records."
_ROW = "{:<{width}}  {:>7}  {:>7}  {:>7}  {:>7}  {:>5}"


def _card(project: Project, typed: str) -> tuple[Card, Review]:
    card_id = history.registered_id(project, typed)
    with Index(project.folder) as index:
        return trial.card_as_read(index, card_id), history.current(project, card_id)


def correct(args: Namespace, terminal: Terminal) -> int:
    if args.text is None and not args.field:
        raise UsageError.of(Code.INVALID_SWITCH, "Give --text, --field or both.")
    project = Project.open(args.project)
    card, before = _card(project, args.id)
    review = actions.correct_text(card, before, _text_of(args.text)) if args.text else before
    for key, name in {name.casefold(): name for name, _ in args.field}.items():
        values = [value for other, value in args.field if other.casefold() == key]
        review = actions.set_field(trial.run(project, card, review), review, name, values)
    if review == before:
        terminal.say(f"Card {card.id} already reads so.")
        return 0
    history.add(project, card.id, Action.FIELDS if args.field else Action.TEXT, review)
    terminal.say(f"Corrected card {card.id}. {_NEXT}")
    return 0


def _text_of(path: Path) -> str:
    with file_errors(Code.OPEN_INPUT, "read", path):
        data = path.read_bytes()
    found = textfile.detect(data)
    # One card is too short to guess a code page by.
    name = "utf-8" if found.guessed else found.name
    try:
        return textfile.normalise(data.decode(name)).rstrip("\n")
    except UnicodeDecodeError as error:
        line = textfile.normalise(data[: error.start].decode(name)).count("\n") + 1
        message = f"Line {line} is not in {name.upper()}."
        raise FacitError.of(Code.ENCODING, message, path, "Save the file as UTF-8.") from error


def approve(args: Namespace, terminal: Terminal) -> int:
    project = Project.open(args.project)

    def approved(card: Card, old: Review) -> Review:
        return actions.approve(trial.run(project, card, old), old)

    terminal.say(f"Approved {_judge(project, args.ids, Action.APPROVE, approved)}. {_NEXT}")
    return 0


def exclude(args: Namespace, terminal: Terminal) -> int:
    project = Project.open(args.project)
    terminal.say(f"Excluded {_judge(project, args.ids, Action.EXCLUDE, actions.exclude)}. {_NEXT}")
    return 0


def _judge(
    project: Project, ids: list[str], action: Action, verdict: Callable[[Card, Review], Review]
) -> str:
    """Stores nothing unless every card can be judged. Gives their number, in words."""
    cards = [_card(project, typed) for typed in ids]
    new = {card.id: verdict(card, old) for card, old in cards}
    for card_id, review in new.items():
        history.add(project, card_id, action, review)
    return count(len(new), "card")


def show_history(args: Namespace, terminal: Terminal) -> int:
    project = Project.open(args.project)
    if not args.id:
        if args.restore is not None:
            raise UsageError.of(Code.INVALID_SWITCH, "--restore needs the ID of a card.")
        for card in history.reviewed(project):
            print(f"{card.card_id}\t{_worded(card.review)}")
        return 0
    card_id = history.registered_id(project, args.id)
    entries = history.of_card(project, card_id)
    if args.restore is not None:
        states = [UNTOUCHED, *(entry.review for entry in entries)]
        if not 0 <= args.restore < len(states):
            message = f"Card {card_id} has the states 0 to {len(entries)}."
            raise UsageError.of(Code.INVALID_SWITCH, message)
        history.add(project, card_id, Action.RESTORE, states[args.restore])
        terminal.say(f"Card {card_id} is back in state {args.restore}. {_NEXT}")
        return 0
    if not entries:
        terminal.say(f"Nothing was done to card {card_id} in review.")
    for number, entry in enumerate(entries, 1):
        when = f"{entry.made.astimezone():%Y-%m-%d %H:%M:%S}"
        print(f"{number}\t{when}\t{entry.action}\t{_worded(entry.review)}")
    return 0


def _quoted(text: str | None) -> str:
    """On one line, and with nothing that a terminal would obey."""
    return "nothing" if text is None else repr(text)


def _worded(review: Review) -> str:
    kept = {field.name.casefold() for field in review.fields}
    parts = [review.verdict.value] if review.verdict else []
    parts += [] if review.text is None else [f"text {_quoted(review.text)}"]
    parts += [f"{field.name}={_quoted(field.value)}" for field in review.fields]
    parts += [f"no {name}" for name in review.overridden if name not in kept]
    return "; ".join(parts) or "as read"


def show_score(args: Namespace, terminal: Terminal) -> int:
    marked = score.mark_all(Project.open(args.project))
    found = Score.of(marked)
    differing = [card for card in marked if card.differences or not card.holds]
    if args.json:
        print(json.dumps(_as_json(found, differing)))
    elif marked:
        _print_table(found, differing)
    if not marked:
        terminal.say("No card has been approved yet, so there is nothing to score.")
    return 0


def _as_json(found: Score, differing: list[Marked]) -> dict[str, object]:
    def figures(tally: Tally) -> dict[str, object]:
        return {**asdict(tally), "f1": round(tally.f1, 4) if found.cards else None}

    return {
        "method": score.METHOD,
        "cards": found.cards,
        "fields": {name: figures(tally) for name, tally in found.fields.items()},
        "total": figures(found.total),
        "differing": [
            {
                "id": card.card_id,
                "still_as_approved": card.holds,
                "differences": [value._asdict() for value in card.differences],
            }
            for card in differing
        ],
    }


def _print_table(found: Score, differing: list[Marked]) -> None:
    rows = [*found.fields.items(), ("All fields", found.total)]
    width = max(len(name) for name, _ in rows)
    print(f"{count(found.cards, 'approved card')}. {score.METHOD}\n")
    print(_ROW.format("Field", "Right", "Wrong", "Missing", "Extra", "F1", width=width))
    for name, tally in rows:
        print(_ROW.format(name, *asdict(tally).values(), f"{tally.f1:.3f}", width=width))
    for card in differing:
        state = "as approved, with its corrections" if card.holds else "no longer as approved"
        print(f"\n{card.card_id}: {state}")
        for value in card.differences:
            print(f"  {value.field}: approved {_quoted(value.approved)}, now {_quoted(value.now)}")
