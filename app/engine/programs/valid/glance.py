"""Telling that a record has no problem, without taking it apart.

Most records have none, and their fields have few shapes: a shape is a field less the texts of its
subfields. Each shape is judged once, and says which texts must be looked at. A record that does
not pass at a glance gets the full check, which alone says what is wrong.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from app.engine.marc import iso2709
from app.engine.marc.definitions import Definitions
from app.engine.marc.record import ControlField, RecordError, is_control_tag
from app.engine.marc.validation import MOST_SHAPES_KEPT, Validator
from app.engine.programs.valid import checks, standard_numbers
from app.engine.programs.valid.checks import Check, Presence, Test

# A field up to its first subfield, or a subfield's mark and code.
_STRUCTURE = re.compile(r"\x1f[^\x1e\x1f]?|\x1e[^\x1e\x1f]*")


class _Look(NamedTuple):
    """What is asked of one text."""

    # From 1, among the pieces between subfield marks. 0 for the whole of a control field.
    piece: int
    # 0 for any.
    length: int
    is_number: Callable[[str], bool] | None
    tests: list[Test]


class Glance:
    def __init__(
        self,
        fields: Definitions,
        validator: Validator,
        by_place: Mapping[str, Mapping[str, list[Check]]],
        presences: Sequence[Presence],
    ) -> None:
        self._fields, self._validator = fields, validator
        self._by_place, self._presences = by_place, presences
        self._wanted_tags = {place.tag for presence in presences for place in presence.places}
        # By tag and shape, for those that are sound.
        self._looks: dict[str, list[_Look]] = {}

    def passes(self, data: bytes) -> bool:
        """True only if the data is one record in UTF-8, and the full check would find nothing."""
        try:
            return self._passes(data)
        except (RecordError, UnicodeDecodeError, TimeoutError):
            return False

    def _passes(self, data: bytes) -> bool:
        if not (parts := iso2709.disassemble(data)):
            return False
        tags, body = parts[0], parts[1].decode()
        if not tags or "\x1d" in body or self._validator.of_outline(data[:24].decode(), tags):
            return False
        contents = body.split("\x1e")
        shapes = "".join(_STRUCTURE.findall("\x1e" + body)).split("\x1e")[1:]
        entered = None
        if "100" in tags:
            entered = checks.year_entered(iso2709.decode_field("100", contents[tags.index("100")]))
        known = self._looks
        for tag, shape, content in zip(tags, shapes, contents, strict=True):
            looks = known.get(tag + shape)
            if looks is None and (looks := self._learn(tag, shape)) is None:
                return False
            if looks and not _hold(looks, content, entered):
                return False
        return not self._presences or self._has_all(tags, contents)

    def _has_all(self, tags: list[str], contents: list[str]) -> bool:
        pairs = zip(tags, contents, strict=True)
        fields = [iso2709.decode_field(*pair) for pair in pairs if pair[0] in self._wanted_tags]
        return all(presence.holds(fields) for presence in self._presences)

    def _learn(self, tag: str, shape: str) -> list[_Look] | None:
        """None for a shape that breaks the definitions."""
        if is_control_tag(tag):
            # All of it is text.
            shape = ""
            if tag in self._looks:
                return self._looks[tag]
        field, definition = iso2709.decode_field(tag, shape), self._fields.get(tag)
        if isinstance(field, ControlField):
            looks = [_Look(0, definition.length if definition else 0, None, self._tests(tag, ""))]
        else:
            faults, coded = self._validator.of_shape(field, definition) if definition else ([], [])
            if faults:
                return None
            lengths = {at: subfield.length for at, subfield in coded}
            is_number = standard_numbers.IS_VALID.get(tag)
            looks = [
                _Look(
                    at + 1,
                    lengths.get(at, 0),
                    is_number if code == "a" else None,
                    self._tests(tag, code),
                )
                for at, (code, _) in enumerate(field.subfields)
            ]
        if len(self._looks) >= MOST_SHAPES_KEPT:
            self._looks.clear()
        looks = [look for look in looks if look.length or look.is_number or look.tests]
        self._looks[tag + shape] = looks
        return looks

    def _tests(self, tag: str, code: str) -> list[Test]:
        by_code = self._by_place.get(tag, {})
        asked = by_code.get(code) or by_code.get("") or ()
        return [check.test for check in asked if not check.test.is_idle]


def _hold(looks: list[_Look], content: str, entered: int | None) -> bool:
    pieces = content.split("\x1f")
    for piece, length, is_number, tests in looks:
        text = pieces[piece][1:] if piece else content
        if (length and len(text) != length) or (is_number and not is_number(text)):
            return False
        if tests and not text.isascii():
            text = checks.without_marks(text)
        for test in tests:
            if test.faults(text, entered):
                return False
    return True
