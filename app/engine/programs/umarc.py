"""UMARC: turns FFORM's tagged lines into ISO 2709 records."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from app.engine.card import Problem
from app.engine.codes import Code
from app.engine.diagnostics import either
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc import iso2709
from app.engine.marc.record import TooLongError
from app.engine.program import Kind, Program
from app.engine.stages import ByteStage, Findings

# A line of the input, and its index there.
_Line = tuple[int, bytes]
# A field's tag and content, as the assembler takes them.
_Field = tuple[bytes, bytes]

_INDICATOR = rb"[0-9A-Za-z |#]"
_UNWRITABLE = rb"\x00\r\x1d-\x1f"
_DATA_FIELD = re.compile(
    rb"(?!00)[0-9]{3} %b{2}(?:\$[0-9A-Za-z][^$%b]*+)++" % (_INDICATOR, _UNWRITABLE)
)
# One record as FFORM's record() writes it, which needs no checks line by line.
_CONTROL_DATA = rb"[^\s$%b][^\n$%b]*+\n" % (_UNWRITABLE, _UNWRITABLE)
_PLAIN_RECORD = re.compile(
    rb"001 %b(?:00[2-9] %b)*+(?:(?!00)[0-9]{3} %b{2}(?:\$[0-9A-Za-z][^\n$%b]*+)++\n)*+\$\n"
    % (_CONTROL_DATA, _CONTROL_DATA, _INDICATOR, _UNWRITABLE)
)
_TAG = re.compile(rb"(?!000)[0-9]{3}(?: |\Z)")
_INDICATORS = re.compile(_INDICATOR + rb"{0,2}")
_UNWRITABLE_BYTE = re.compile(rb"[%b]" % _UNWRITABLE)
_STRAY_DOLLAR = re.compile(rb"\$(?![0-9A-Za-z])")
# The positions of the label that a record may set for itself.
SETTABLE = (5, 6, 7, 8, 17, 18, 19)
_LABEL_LINE = re.compile(rb"LDR ([0-9]{2})(?: ([0-9a-z ])?)?")
# The tag, a blank and two indicators.
_HEAD = 6


class _LineError(Exception):
    def __init__(self, line: _Line, cause: str, at: int = 0) -> None:
        self.index, text = line
        self.cause = cause
        shown = text[max(0, at - 20) : at + 40].decode(errors="replace")
        self.excerpt = "".join(c if c.isprintable() else "\ufffd" for c in shown)


class RecordMaker(ByteStage):
    def __init__(self, record_type: str, bibliographic_level: str, description_level: str) -> None:
        label = f"00000n{record_type}{bibliographic_level}  22000001{description_level} 450 "
        self._label = label.encode()

    def convert(self, data: bytes, findings: Findings) -> bytes:
        if len(data) <= iso2709.LONGEST_FIELD and _PLAIN_RECORD.fullmatch(data):
            lines = _unescaped(data[:-3].replace(b"$", iso2709.SUBFIELD_MARK)).split(b"\n")
            return iso2709.assemble(self._label, [(line[:3], line[4:]) for line in lines])
        return b"".join([self._record(lines, findings) for lines in _records(data)])

    def _record(self, lines: list[_Line], findings: Findings) -> bytes:
        index = lines[0][0]
        try:
            fields = _fields(lines)
            if fields:
                return iso2709.assemble(_label(self._label, lines), list(fields.values()))
            code = Code.NO_RECORD
            message = cause = "No field of the record holds any data."
        except _LineError as error:
            code, index, cause = Code.INPUT_SYNTAX, error.index, error.cause
            message = f'{cause} The place reads "{error.excerpt}".'
        except TooLongError as error:
            code, message, cause = Code.RECORD_TOO_LONG, str(error), "The record is too long."
            index = list(fields)[error.field or 0]
        message += " The record was left out."
        line = findings.first_line + index
        findings.problems.append(Problem(code.value, message, cause=cause, line=line))
        return b""


def _records(data: bytes) -> Iterator[list[_Line]]:
    # DOS editors end a file with Ctrl+Z.
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    lines: list[_Line] = []
    for index, line in enumerate(data.split(b"\n" if b"\n" in data else b"\r")):
        content = line.strip()
        if content == b"$":
            if lines:
                yield lines
            lines = []
        elif content:
            lines.append((index, line.rstrip(b"\r")))
    if lines:
        yield lines


def _fields(lines: list[_Line]) -> dict[int, _Field]:
    """One record's fields, by the index of their lines."""
    fields: dict[int, _Field] = {}
    padding: int | None = None
    has_identifier = False
    for line in lines:
        index, text = line
        tag = text[:3]
        if _DATA_FIELD.fullmatch(text):
            content = text[4:].replace(b"$", iso2709.SUBFIELD_MARK)
        elif tag == b"LDR":
            continue
        else:
            padding = _padding(lines) if padding is None else padding
            content = _other_content(line, padding)
            if not content:
                continue
            if tag == b"001":
                if has_identifier:
                    cause = 'The record has a second field 001: is the "$" line before it missing?'
                    raise _LineError(line, cause)
                has_identifier = True
        fields[index] = tag, _unescaped(content)
    return fields


def _unescaped(content: bytes) -> bytes:
    return content.replace(b"{dollar}", b"$").replace(b"{lcub}", b"{")


def _label(label: bytes, lines: list[_Line]) -> bytes:
    for line in lines:
        if line[1].startswith(b"LDR"):
            found = _LABEL_LINE.fullmatch(line[1])
            if not found or (at := int(found[1])) not in SETTABLE:
                cause = 'A label line has a position (05 to 08, 17 to 19) and a code: "LDR 06 e".'
                raise _LineError(line, cause)
            label = label[:at] + (found[2] or b" ") + label[at + 1 :]
    return label


def _padding(lines: list[_Line]) -> int:
    """How many more blanks than one follow every tag, where the record is laid out in columns."""
    head = 0
    for _, text in lines:
        if not text.startswith(b"00") and (found := text.find(b"$")) >= 0:
            if found <= _HEAD or head not in (0, found):
                return 0
            head = found
    return max(0, head - _HEAD)


def _other_content(line: _Line, padding: int) -> bytes:
    """The content of a line that is not a plain data field: empty where it holds no data."""
    text = line[1]
    if found := _UNWRITABLE_BYTE.search(text):
        cause = f"The line holds the control character {found[0][0]}, which a record cannot hold."
        if found[0] == b"\0":
            cause += " UMARC cannot read 16-bit text."
        raise _LineError(line, cause, found.start())
    if not _TAG.match(text):
        cause = "A line must start with a tag from 001 to 999 and a blank."
        raise _LineError(line, f"{cause} A field cannot go on over two lines.")
    rest = text[4:].removeprefix(b" " * padding)
    if text.startswith(b"00"):
        return rest if rest.strip() else b""

    field = f"Field {text[:3].decode()}"
    head, dollar, subfields = rest.partition(b"$")
    if len(head) > 2 and not head.strip(b" "):
        head = b"  "
    if not dollar:
        if _INDICATORS.fullmatch(head.strip(b" ")):
            return b""
        raise _LineError(line, f'{field} has text, and no subfield code such as "$a" before it.')
    if len(head) > 2:
        raise _LineError(line, f"{field} has more than two indicators before its first subfield.")
    if len(head) < 2 or not _INDICATORS.fullmatch(head):
        raise _LineError(line, f"{field} needs two indicators, each a digit, a letter or a blank.")
    if found := _STRAY_DOLLAR.search(text):
        cause = f'{field} has a "$" that no letter or digit follows.'
        raise _LineError(line, f'{cause} Write "{{dollar}}" for a dollar sign.', found.start())
    return (head + dollar + subfields).replace(b"$", iso2709.SUBFIELD_MARK)


@dataclass(frozen=True, slots=True)
class Part:
    """The characters of the input from `start` to `end` became this part of a record."""

    start: int
    end: int
    # Indexes: among the records of the text, in `Record.fields`, and in `DataField.subfields`.
    record: int
    field: int
    # None for a control field, and for the tag and indicators of a data field.
    subfield: int | None


def parts(text: str) -> list[Part]:
    """Where each stretch of one card's text goes. A record that is left out has no parts."""
    stretches = [found.span() for found in re.finditer("(?m)^.*", _with_line_feeds(text))]
    found: list[Part] = []
    for record, fields in enumerate(_sound_records(text.encode(errors="replace"))):
        for field, (index, (tag, _)) in enumerate(fields.items()):
            start, end = stretches[index]
            end = start + len(text[start:end].rstrip("\r"))
            marks = [at for at in range(start, end) if text[at] == "$" and tag >= b"010"]
            for number, edges in enumerate(zip([start, *marks], [*marks, end], strict=True)):
                found.append(Part(*edges, record, field, number - 1 if number else None))
    return found


def _with_line_feeds(text: str) -> str:
    return text if "\n" in text else text.replace("\r", "\n")


def _sound_records(data: bytes) -> Iterator[dict[int, _Field]]:
    for lines in _records(data):
        try:
            fields = _fields(lines)
            iso2709.assemble(_label(b" " * 24, lines), list(fields.values()))
        except (_LineError, TooLongError):
            continue
        if fields:
            yield fields


@dataclass(frozen=True, slots=True)
class _Position:
    """A position of the record label that the control file sets."""

    help: str
    # UNIMARC's codes for it, the commonest first.
    codes: str


_POSITIONS = {
    "recordtype": _Position('The type of record: "a" is printed text.', "abcdefgijklmr"),
    "bibliographiclevel": _Position('The bibliographic level: "m" is a monograph.', "macis"),
    "descriptionlevel": _Position('The form of description: "i" is partly ISBD.', "in x"),
}


def translate(source: Source, compilation: Compilation) -> RecordMaker | None:
    earlier = len(compilation.diagnostics)
    found = settings.translate(source, compilation)
    unreadable = len(compilation.diagnostics) > earlier
    values: dict[str, str] = {}
    for name, setting in found.items():
        key = name.casefold()
        if key not in _POSITIONS:
            compilation.undefined(source, setting.name_token, "setting", name, _POSITIONS)
            unreadable = True
        elif key in values:
            compilation.error(source, setting.name_token, Code.DUPLICATE, f'"{name}" is set twice.')
        else:
            values[key] = setting.value
            _check_value(setting, _POSITIONS[key], source, compilation)
    # A line that could not be read is most likely the one that seems to be missing.
    for key in () if unreadable else _POSITIONS:
        if key not in values:
            hint = f'Add a line such as: {key} = "{_POSITIONS[key].codes[0]}"'
            compilation.error(source, (0, 0), Code.UNDEFINED, f'"{key}" is not set.', hint)
    if unreadable or compilation.has_errors:
        return None
    return RecordMaker(*(values[key] for key in _POSITIONS))


def _check_value(
    setting: settings.Setting, position: _Position, source: Source, compilation: Compilation
) -> None:
    value, at = setting.value, setting.value_token
    hint = "UNIMARC has " + either(f'"{code}"' for code in position.codes) + " here."
    if not re.fullmatch("[ -~]", value):
        message = "This must be one plain character."
        compilation.error(source, at, Code.INVALID_VALUE, message, hint)
    elif value not in position.codes:
        compilation.warn(source, at, Code.INVALID_VALUE, f'"{value}" is an unusual code.', hint)


LANGUAGE = Language(
    "umarc",
    "UMARC control file",
    translate,
    tuple(Symbol(name, "keyword", position.help) for name, position in _POSITIONS.items()),
)
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    "UMARC",
    "Make records",
    "Turns tagged lines of text into UNIMARC records in ISO 2709.",
    Kind.TEXT,
    Kind.RECORDS,
    "mrc",
    LANGUAGE,
)
