"""Fields that were set by hand, among those that the grammar gave.

A correction takes over the values of one name, and leaves the other names to the grammar. FFORM
reads fields in order, so each value remembers where it stood.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import msgspec
from rapidfuzz.distance import Postfix, Prefix

from app.workspace.review.state import Anchor, Review, SetField

Parsed = Sequence[tuple[str, str]]

_START: Anchor = ("", 0)


class Line(NamedTuple):
    name: str
    value: str
    # The index of the grammar's field that it is, or stands in for.
    origin: int | None = None

    @property
    def key(self) -> str:
        return self.name.casefold()


def _anchors(parsed: Parsed) -> list[Anchor]:
    seen: Counter[str] = Counter()
    anchors = []
    for name, _ in parsed:
        anchors.append((name.casefold(), seen[name.casefold()]))
        seen[name.casefold()] += 1
    return anchors


def merged(parsed: Parsed, review: Review) -> list[Line]:
    """The card's fields, as FFORM is to get them."""
    places = {anchor: at for at, anchor in enumerate(_anchors(parsed))} | {_START: -1}
    lines = [Line(name, value, at) for at, (name, value) in enumerate(parsed)]
    placed = [(at, line) for at, line in enumerate(lines) if line.key not in review.overridden]
    own_anchors = _anchors([(field.name, field.value) for field in review.fields])
    last: dict[str, int] = {}
    for field, own in zip(review.fields, own_anchors, strict=True):
        key = own[0]
        # The grammar may no longer give the field beside which this one stood.
        at = places.get(field.anchor or own, places.get(own, last.get(key, len(parsed))))
        at = max(at, last.get(key, at))
        replaces = 0 <= at < len(lines) and lines[at].key == key and last.get(key) != at
        placed.append((at, Line(field.name, field.value, at if replaces else None)))
        last[key] = at
    return [line for _, line in sorted(placed, key=lambda each: each[0])]


def recorded(review: Review, parsed: Parsed, lines: Sequence[Line]) -> Review:
    """The review under which `parsed` becomes `lines`."""
    changed = set(_by_name(lines).items()) ^ set(_by_name(merged(parsed, review)).items())
    names = {key for key, _ in changed}.union(review.overridden)
    anchors, anchor, fields = _anchors(parsed), _START if parsed else None, []
    for line in lines:
        anchor = anchor if line.origin is None else anchors[line.origin]
        if line.key in names:
            fields.append(SetField(line.name, line.value, anchor))
    return msgspec.structs.replace(review, overridden=tuple(sorted(names)), fields=tuple(fields))


def _by_name(lines: Iterable[Line]) -> dict[str, tuple[Line, ...]]:
    grouped: dict[str, tuple[Line, ...]] = {}
    for line in lines:
        grouped[line.key] = (*grouped.get(line.key, ()), line)
    return grouped


def released(review: Review, name: str) -> Review:
    """With this name given back to the grammar."""
    key = name.casefold()
    return msgspec.structs.replace(
        review,
        overridden=tuple(each for each in review.overridden if each != key),
        fields=tuple(each for each in review.fields if each.name.casefold() != key),
    )


def edited(lines: Sequence[Line], at: int, value: str, nested: Collection[int]) -> list[Line]:
    """The same change is made in the `nested` lines, which hold this one or lie within it."""
    old, result = lines[at].value, list(lines)
    result[at] = lines[at]._replace(value=value)
    head = Prefix.similarity(old, value)
    tail = Postfix.similarity(old[head:], value[head:])
    for other in nested:
        text = lines[other].value
        if old and text.count(old) == 1:
            result[other] = lines[other]._replace(value=text.replace(old, value))
        elif text and old.count(text) == 1:
            start = old.index(text)
            after = len(old) - start - len(text)
            if start <= head and after <= tail and (part := value[start : len(value) - after]):
                result[other] = lines[other]._replace(value=part)
    return result


def taken_from_unread(lines: Sequence[Line], text: str, among: Collection[int]) -> list[Line]:
    """`text` has found its field. It leaves the first of these lines that holds it."""
    words = r"\s+".join(map(re.escape, text.split()))
    result = list(lines)
    for at in among:
        line = lines[at]
        if found := re.search(rf"(?<!\w){words}(?!\w)", line.value):
            rest = f"{line.value[: found.start()].rstrip()} {line.value[found.end() :].lstrip()}"
            is_left = any(character.isalnum() for character in rest)
            result[at : at + 1] = [line._replace(value=rest.strip())] if is_left else []
            break
    return result
