"""Making a record of what a sloppy file holds."""

import re

from app.engine.marc.record import DataField
from app.engine.wording import printable, shortened

LABEL_LENGTH = 24
NEW_LABEL = "00000nam  2200000   4500"
_MOST_QUOTED = 60


def quoted(text: str) -> str:
    """A short and harmless piece of a file, for a message."""
    return f'"{printable(shortened(text, _MOST_QUOTED))}"'


def label(text: str | None, warnings: list[str]) -> str:
    if not text:
        warnings.append("It has no label, and was given that of a book.")
        return NEW_LABEL
    if len(text) == LABEL_LENGTH:
        return text
    how = "filled up" if len(text) < LABEL_LENGTH else "cut"
    warnings.append(f"Its label {quoted(text)} has {len(text)} characters, and was {how} to 24.")
    if len(text) > LABEL_LENGTH and len(text.strip()) in (23, 24):
        return text.strip().ljust(LABEL_LENGTH)
    # The directory map shows where the label was meant to end.
    if found := re.fullmatch(r"(.{8,}?)(450[0 ]?)\s*", text, re.DOTALL):
        return found[1][:20].ljust(20) + found[2].ljust(4)
    return text[:LABEL_LENGTH] + NEW_LABEL[len(text) :]


def tag(text: str, warnings: list[str]) -> str:
    if len(text) >= 3:
        return text
    padded = text.rjust(3, "0") if text else "999"
    warnings.append(f"The tag {quoted(text)} is too short, and was taken as {padded}.")
    return padded


def indicators(tag: str, first: str | None, second: str | None, warnings: list[str]) -> str:
    if first and second and len(first) == len(second) == 1:
        return first + second
    pair = "".join((one or "").strip()[:1] or " " for one in (first, second))
    given = f"{quoted(first or '')} and {quoted(second or '')}"
    warnings.append(f"Field {tag} has the indicators {given}, which were taken as {quoted(pair)}.")
    return pair


def data_field(tag: str, parts: list[str], warnings: list[str]) -> DataField:
    """From a field's content, split at its subfield marks."""
    head = parts[0]
    subfields = [(part[0], part[1:]) for part in parts[1:] if part]
    if len(subfields) != len(parts) - 1:
        warnings.append(f"Field {tag} has a subfield mark with nothing after it.")
    if len(head) < 2:
        warnings.append(f"Field {tag} lacks an indicator, and was given a blank for it.")
        head = head.ljust(2)
    elif len(head) == 3 and subfields:
        warnings.append(f"Field {tag} has a third indicator, {quoted(head[2])}, now left out.")
    elif len(head) > 2:
        warnings.append(f"Field {tag} has text that is in no subfield.")
        if not re.match("[0-9 #|]{2}", head):
            head = "  " + head
        subfields.insert(0, ("", head[2:]))
    return DataField(tag, head[:2], subfields)
