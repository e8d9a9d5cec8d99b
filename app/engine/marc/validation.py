"""Checking a record against field definitions."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter

from app.engine.diagnostics import either
from app.engine.marc.definitions import Definitions, Element, FieldDefinition
from app.engine.marc.record import ControlField, DataField, Record

LABEL = "LDR"
MOST_SHAPES_KEPT = 10_000

_LABEL_LENGTH = 24
_LABEL_CODES = {
    5: ("record status", "cdnop"),
    6: ("type of record", "abcdefgijklmr"),
    7: ("bibliographic level", "acims"),
    8: ("hierarchical level", " 012"),
    9: ("undefined", " "),
    10: ("length of indicators", "2"),
    11: ("length of subfield codes", "2"),
    17: ("encoding level", " 123"),
    18: ("form of description", " inx"),
    19: ("undefined", " "),
    **{at: ("directory map", code) for at, code in enumerate("450 ", 20)},
}
# UNIMARC leaves this digit to each library: in tags, indicators and subfield codes.
_LOCAL = "9"
# Stands for a code that the cataloguer made no attempt to give.
_FILL = "|"
_EMBEDDED_FIELD = "1"
_CODE = itemgetter(0)

# A subfield that has a fixed length: its index in the field, and its definition.
_Coded = tuple[int, Element]


@dataclass(frozen=True, slots=True)
class Finding:
    # `LABEL` for the record label.
    tag: str
    # "" where the field as a whole is meant.
    subfield: str
    # The same for every record with this fault.
    cause: str
    # What this record has there, if the cause does not say.
    detail: str = ""

    @property
    def message(self) -> str:
        return f"{self.cause} {self.detail}".rstrip()


_Verdict = tuple[list[Finding], list[_Coded]]


def validate(record: Record, definitions: Definitions) -> list[Finding]:
    """For many records, keep a `Validator`."""
    return Validator(definitions).validate(record)


class Validator:
    """Most faults follow from tags, indicators and codes alone, and those are judged only once."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._mandatory = [tag for tag, field in definitions.items() if field.mandatory]
        self._outlines: dict[tuple[str, ...], list[Finding]] = {}
        self._shapes: dict[tuple[str, ...], _Verdict] = {}

    def validate(self, record: Record) -> list[Finding]:
        findings = self.of_outline(record.leader, [field.tag for field in record.fields]).copy()
        for field in record.fields:
            if (definition := self._definitions.get(field.tag)) is None:
                continue
            if isinstance(field, ControlField):
                if definition.length not in (0, len(field.data)):
                    findings.append(_wrong_length(field.tag, "", definition, field.data))
                continue
            of_shape, coded = self.of_shape(field, definition)
            findings += of_shape
            for at, subfield in coded:
                code, text = field.subfields[at]
                if len(text) != subfield.length:
                    findings.append(_wrong_length(field.tag, code, subfield, text))
        return list(dict.fromkeys(findings)) if findings else findings

    def of_outline(self, label: str, tags: list[str]) -> list[Finding]:
        """What follows from the label and the tags. The list must not be changed."""
        outline = (label[5:12], label[17:], *tags)
        if (known := self._outlines.get(outline)) is None:
            if len(self._outlines) >= MOST_SHAPES_KEPT:
                self._outlines.clear()
            known = self._outlines[outline] = [*_of_label(label), *self._of_tags(outline[2:])]
        return known

    def of_shape(self, field: DataField, definition: FieldDefinition) -> _Verdict:
        """What follows from the indicators and codes, and the subfields of fixed length."""
        shape = (field.tag, field.indicators, *map(_CODE, field.subfields))
        if (known := self._shapes.get(shape)) is None:
            if len(self._shapes) >= MOST_SHAPES_KEPT:
                self._shapes.clear()
            known = list(_of_shape(field, definition)), _coded(field, definition)
            self._shapes[shape] = known
        return known

    def _of_tags(self, tags: tuple[str, ...]) -> Iterator[Finding]:
        for tag in self._mandatory:
            if tag not in tags:
                yield Finding(tag, "", f"{_called(tag, self._definitions[tag])} is missing.")
        for tag in dict.fromkeys(tags):
            if (definition := self._definitions.get(tag)) is None:
                if _LOCAL not in tag:
                    yield Finding(tag, "", f"Field {tag} is not in the field definitions.")
                continue
            called = _called(tag, definition)
            if not definition.repeatable and tags.count(tag) > 1:
                yield Finding(tag, "", f"{called} may occur only once.")
            for other in sorted(definition.excludes.intersection(tags)):
                if tag < other:
                    yield Finding(tag, "", f"{called} cannot stand in one record with {other}.")


def _called(tag: str, element: Element, code: str = "") -> str:
    return f"{tag} ${code} ({element.name})" if code else f"Field {tag} ({element.name})"


def _shown(code: str) -> str:
    return "a blank" if code == " " else f'"{code}"'


def _of_label(label: str) -> Iterator[Finding]:
    if len(label) != _LABEL_LENGTH:
        yield Finding(LABEL, "", f"The record label must have {_LABEL_LENGTH} characters.")
        return
    for at, (name, codes) in _LABEL_CODES.items():
        if label[at] not in codes:
            cause = f"Position {at} of the label ({name}) must be {either(map(_shown, codes))}."
            yield Finding(LABEL, "", cause, f"It is {_shown(label[at])}.")


def _of_shape(field: DataField, definition: FieldDefinition) -> Iterator[Finding]:
    tag = field.tag
    indicators = zip(("first", "second"), field.indicators, definition.indicators, strict=False)
    for which, given, allowed in indicators:
        if given not in allowed + _FILL + _LOCAL:
            cause = f"The {which} indicator of {tag} must be {either(map(_shown, allowed))}."
            yield Finding(tag, "", cause, f"It is {_shown(given)}.")
    if not field.subfields:
        yield Finding(tag, "", f"{_called(tag, definition)} has no subfields.")
    codes = [code for code, _ in _own_subfields(field, definition)]
    for code, subfield in definition.subfields.items():
        if subfield.mandatory and code not in codes:
            yield Finding(tag, code, f"{_called(tag, subfield, code)} is missing.")
        elif not subfield.repeatable and codes.count(code) > 1:
            cause = f"{_called(tag, subfield, code)} may occur only once in a field."
            yield Finding(tag, code, cause)
    for code in codes:
        if code not in definition.subfields and code != _LOCAL:
            yield Finding(tag, code, f"{tag} ${code} is not in the field definitions.")


def _own_subfields(field: DataField, definition: FieldDefinition) -> list[tuple[str, str]]:
    """What follows a linking field's $1 belongs to the field that is embedded there."""
    if _EMBEDDED_FIELD in definition.subfields:
        for at, (code, _) in enumerate(field.subfields):
            if code == _EMBEDDED_FIELD:
                return field.subfields[: at + 1]
    return field.subfields


def _coded(field: DataField, definition: FieldDefinition) -> list[_Coded]:
    return [
        (at, subfield)
        for at, (code, _) in enumerate(_own_subfields(field, definition))
        if (subfield := definition.subfields.get(code)) and subfield.length
    ]


def _wrong_length(tag: str, code: str, element: Element, text: str) -> Finding:
    cause = f"{_called(tag, element, code)} must have a length of {element.length}."
    return Finding(tag, code, cause, f"It has {len(text)}.")
