"""The commands that correct, approve and score cards."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path


def declare(command: Callable[..., ArgumentParser]) -> None:
    """The handlers are in another module, so that other commands start without its imports."""
    sub = command("correct", "reviewing:correct", "Correct a card's text or its fields.")
    sub.add_argument("id", metavar="ID")
    sub.add_argument("--text", type=Path, metavar="FILE", help="the card's whole text, in UTF-8")
    sub.add_argument(
        "--field",
        type=_field,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="repeat it for more fields or values; NAME= removes the field",
    )

    sub = command("approve", "reviewing:approve", "Approve cards as they come out now.")
    sub.add_argument("ids", nargs="+", metavar="ID")

    sub = command("exclude", "reviewing:exclude", "Keep cards out of the records.")
    sub.add_argument("ids", nargs="+", metavar="ID")

    sub = command("history", "reviewing:show_history", "List what was done to cards in review.")
    sub.add_argument("id", nargs="?", default="", metavar="ID", help="else each card's last state")
    sub.add_argument("--restore", type=int, metavar="N", help="go back to state N; 0 is as read")

    sub = command("score", "reviewing:show_score", "Score the grammars on the approved cards.")
    sub.add_argument("--json", action="store_true", help="print JSON in place of the table")


def _field(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("must be NAME=VALUE")
    return name, value
