"""Numbers, lists and excerpts, as messages have them."""

from collections.abc import Sequence


def duration(seconds: float) -> str:
    if seconds < 60:
        return f"{max(round(seconds), 1)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours >= 48:
        return count(round(hours / 24), "day")
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_few(names: Sequence[str], most: int) -> str:
    """As in "a, b and 3 more"."""
    more = len(names) - most
    return ", ".join(names[:most]) + (f" and {more:,} more" if more > 0 else "")


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "…"


def printable(text: str, keep: str = "") -> str:
    """With a blank for each character that cannot be shown, or that a terminal would obey."""
    return "".join(c if c.isprintable() or c in keep else " " for c in text)
