"""A record as the lines that UMARC reads. Whatever they cannot hold is reported."""

import re
from dataclasses import dataclass, field

from app.engine.card import Problem, Weight
from app.engine.codes import Code
from app.engine.marc import repair
from app.engine.marc.record import ControlField, Field, Record, is_control_tag
from app.engine.programs import umarc
from app.engine.programs.fform.functions.marc import escape
from app.engine.trace import Range

_TAG = re.compile(r"(?!000)[0-9]{3}")
_CODE = re.compile(r"[0-9A-Za-z]")
_BAD_INDICATOR = re.compile(r"[^0-9A-Za-z |#]")
_LABEL_CODE = re.compile(r"[0-9a-z ]")
_UNWRITABLE = re.compile(r"[\0\n\x0b\x0c\r\x1c-\x1f\x85\u2028\u2029\ud800-\udfff]")


@dataclass
class Lines:
    text: str = ""
    # Where each field's line stands in the text, by its index in the record.
    spans: dict[int, Range] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def doubt(self, cause: str, held: str) -> None:
        message = f"{cause} It held {repair.quoted(held)}."
        self.problems.append(Problem(Code.INVALID_RECORD, message, Weight.DOUBT, cause))

    def add(self, tag: str, head: str, value: str) -> None:
        safe = _UNWRITABLE.sub(" ", value)
        if safe != value:
            self.doubt(f"Field {tag} has a line end or control character, now a blank.", value)
        self.text += head + escape(safe)


def of(record: Record, card_id: str) -> Lines:
    """The card's ID becomes field 001 of a record that has none."""
    lines = Lines()
    for at in umarc.SETTABLE:
        code = record.leader[at : at + 1]
        if not _LABEL_CODE.fullmatch(code):
            lines.doubt(f"Position {at} of the label has an impossible code, now a blank.", code)
            code = " "
        lines.text += f"LDR {at:02} {code}\n"
    has_identifier = not record.identifier.strip()
    if has_identifier:
        _write(ControlField("001", card_id), lines)
    for index, each in enumerate(record.fields):
        tag, is_control = each.tag, isinstance(each, ControlField)
        if not _TAG.fullmatch(tag):
            lines.doubt(f"Field {tag} was left out: a tag must be from 001 to 999.", _data(each))
        elif is_control != is_control_tag(tag):
            cause = f"Field {tag} was left out: fields 001 to 009, and only those, lack subfields."
            lines.doubt(cause, _data(each))
        elif not _data(each).strip():
            continue
        elif tag == "001" and has_identifier:
            lines.doubt("A second field 001 was left out.", _data(each))
        else:
            has_identifier |= tag == "001"
            start = len(lines.text)
            _write(each, lines)
            lines.spans[index] = start, len(lines.text) - 1
    lines.text += "$\n"
    return lines


def _data(each: Field) -> str:
    if isinstance(each, ControlField):
        return each.data
    return " ".join([text for _, text in each.subfields])


def _write(each: Field, lines: Lines) -> None:
    tag = each.tag
    if isinstance(each, ControlField):
        lines.add(tag, f"{tag} ", each.data)
    else:
        indicators = _BAD_INDICATOR.sub(" ", each.indicators.ljust(2))[:2]
        if indicators != each.indicators.ljust(2):
            lines.doubt(f"Field {tag} has an impossible indicator, now a blank.", each.indicators)
        lines.text += f"{tag} {indicators}"
        for code, text in each.subfields:
            if not _CODE.fullmatch(code):
                lines.doubt(f"Field {tag} has text with no usable subfield code, now in $a.", text)
                code, text = "a", code + text
            lines.add(tag, f"${code}", text)
    lines.text += "\n"
