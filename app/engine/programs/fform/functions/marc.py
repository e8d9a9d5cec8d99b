"""Writing the lines that UMARC reads."""

import re
from functools import lru_cache
from operator import itemgetter
from typing import Annotated

from app.engine.programs import umarc
from app.engine.programs.fform import origins
from app.engine.programs.fform.faults import invalid
from app.engine.programs.fform.functions.registry import builtin
from app.engine.programs.fform.run import Run

_UNSAFE = re.compile(r"[$\n\x0b\x0c\r\x1c-\x1f\x85\u2028\u2029]|\{(?=dollar\}|lcub\})")
_ESCAPES = {"$": "{dollar}", "{": "{lcub}"}
_BAD_LINE = re.compile(r"\n(?![0-9]{3} |LDR |$)(.*)", re.MULTILINE)
_TAG_OF = itemgetter(slice(3))


def _requiring(pattern: str, complaint: str) -> object:
    allowed = re.compile(pattern)

    # A program has few codes, and uses them on every card.
    @lru_cache(maxsize=256)
    def validate(text: str) -> None:
        if not allowed.fullmatch(text):
            raise invalid(complaint, text)

    return validate


SubfieldCode = Annotated[str, _requiring("[0-9A-Za-z]", "A subfield code is one letter or digit.")]
Tag = Annotated[str, _requiring("(?!00)[0-9]{3}", "A tag is three digits, from 010 to 999.")]
ControlTag = Annotated[str, _requiring("00[1-9]", "A control field's tag is from 001 to 009.")]
Indicators = Annotated[
    str, _requiring("[0-9a-z |]{2}", "Indicators are two characters: digits or blanks.")
]


@builtin
def escape(text: str) -> str:
    """The text made safe for UMARC: a dollar sign becomes `{dollar}`, and line ends and MARC's
    separators become blanks."""
    if "$" not in text and "{" not in text and text.isprintable():
        return text
    escaped = _UNSAFE.sub(lambda unsafe: _ESCAPES.get(unsafe[0], " "), text)
    if isinstance(text, origins.Marked):
        # Aligned here, or the dollar of a price would be taken for that of its subfield.
        return origins.carried(text, escaped, whole=True)
    return escaped


@builtin
def subfield(code: SubfieldCode, value: str) -> str:
    """`$`, the code and the value, trimmed and escaped; `""` if the value is empty."""
    value = value.strip()
    # Most values need no escape, and the call would cost more than finding that out.
    if "$" in value or "{" in value or not value.isprintable():
        value = escape(value)
    return "$" + code + value if value else ""


@builtin
def coded_subfield(code: SubfieldCode, value: str) -> str:
    """As `subfield`, but blanks at the ends stay, as coded data needs them."""
    return "$" + code + escape(value) if value else ""


@builtin
def field(tag: Tag, indicators: Indicators, subfields: str) -> str:
    """A field's whole line; `""` without subfields."""
    if not subfields:
        return ""
    if subfields[0] != "$" or "\n" in subfields:
        raise invalid("field() needs subfields that subfield() has made.", subfields)
    return tag + " " + indicators + subfields + "\n"


@builtin
def control_field(tag: ControlTag, value: str) -> str:
    """The whole line of a field without indicators, such as 001; `""` if the value is empty."""
    return tag + " " + escape(value) + "\n" if value else ""


@builtin
def label(position: int, code: str) -> str:
    """A line that sets one position of this record's label: 5 to 8, or 17 to 19, counted from 0.
    `label(6, "e")` makes it a map's."""
    if position not in umarc.SETTABLE:
        raise invalid("A label's position must be from 5 to 8, or from 17 to 19.", position)
    if not re.fullmatch("[0-9a-z ]", code):
        raise invalid("A label's code is one small letter, digit or blank.", code)
    return f"LDR {position:02} {code}\n"


@builtin
def record(run: Run, lines: str) -> str:
    """The lines in the order of their tags, and the `$` line that ends a record; `""` without
    lines. Lines with the same tag keep their order."""
    if bad := _BAD_LINE.search("\n" + lines):
        raise invalid("Each line of a record must start with a tag and a blank.", bad[1])
    ordered = sorted(filter(None, lines.split("\n")), key=_TAG_OF)
    if isinstance(lines, origins.Marked):
        return run.concatenate(*[line + "\n" for line in ordered], "$\n") if ordered else ""
    return "\n".join(ordered) + "\n$\n" if ordered else ""
