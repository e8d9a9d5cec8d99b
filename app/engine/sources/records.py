"""Files of records. Each record gives a card, whose text is the record in tagged lines."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from app.engine import limits, textfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.marc import mnemonics, mrk, reading
from app.engine.marc.charsets.charset import UTF8
from app.engine.marc.charsets.decoding import read_as
from app.engine.marc.record import ControlField, Read, Record
from app.engine.sources.kind import Kind, Reading, Source
from app.engine.wording import printable

# `reading.detect` takes for granted that a file holds records, and one stray line would satisfy it.
# These signs keep a drawer of cards from being taken for records, or opened a second time.
_SIGNS = re.compile(
    rb"\A[0-9]{5}.{19}[0-9A-Za-z]{3}[0-9]{9}|[0-9]{9}\x1e|\x1e\x1d"
    rb"|^=LDR |\A=[0-9]{3} .*\n=\w{3} "
    rb'|\A[0-9]{9,} \w{3}|\A[\[{][\s\S]*"(?:leader|fields)"',
    re.MULTILINE,
)
_XML_SIGNS = re.compile(
    rb"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b|MARC21/slim|marcxchange"
)
_XML_HEAD = 1 << 17
_SHOWN = 2000
_OWN_WORDS = re.compile(r'(?<=")[^"]*(?="(?:\W|$))|(?<![Ff]ield )\b(?<!-)[0-9][0-9,]*\b')
# No other set spells sound UTF-8 by chance. Among the others, the reader has had to guess.
_SETTLED = read_as(UTF8)
_TITLE = re.compile(r"^=(?:200|245)  .*?(\$a.*)", re.MULTILINE)
_FIELD = re.compile(r"^=([0-9]{3,})  (?:[0-9\\#|]{2}(?=\$))?(.*)", re.MULTILINE)
_MARKS = re.compile(r"\{(?:none|control|data)\}|\$(?:\{\w+\}|.)|\\")
# MARC's marks round an article, and those of CDS/ISIS.
_NON_FILING = re.compile(r"[\x98\x9c]|^ *<([^<>=]*)(?:=[^<>]*)?>")
_WORD = re.compile(r"[^\W\d_]{2,}")
_WORDS_OF_A_TITLE = 4
_UNREADABLE = "The record cannot be read."


def _recognises(file: Path, head: bytes) -> bool:
    head = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    is_markup = head.startswith(b"<")
    if not is_markup and not _SIGNS.search(head):
        return False
    try:
        if is_markup and not _XML_SIGNS.search(_bytes(file, 0, _XML_HEAD).replace(b"\0", b"")):
            return False
        reading.detect(file)
    except (FacitError, OSError):
        return False
    return True


def _cards(source: Source, settings: Reading) -> Iterator[Card]:
    try:
        name = reading.detect(source.file).name
    except FacitError as error:
        yield unread_file(source, error.diagnostics[0].message)
        return
    read = None
    for read in reading.read(source.file, name, settings.encoding):
        yield card_of(read, read.record, source) if read.record else unread(read, source)
    if read is None:
        yield unread_file(source, "The file holds no record.")


KIND = Kind("records", _recognises, _cards, endings=(".mrc", ".marc", ".mrk"))


def is_record(card: Card) -> bool:
    return card.raw_text.startswith("=LDR ")


def title(card: Card) -> str:
    """What a list can show of a record, whose first lines are only codes. "" if there is none."""
    if not is_record(card):
        return ""
    if found := _TITLE.search(card.raw_text):
        return _plain(found[1])
    return first_phrase([(tag, _plain(text)) for tag, text in _FIELD.findall(card.raw_text)])


def first_phrase(fields: list[tuple[str, str]]) -> str:
    """Each CDS/ISIS database has tags of its own. As a rule, this text is the title."""
    texts = [text for _, text in sorted(fields, key=lambda field: (len(field[0]), field[0]))]
    return max(texts, key=lambda text: min(len(_WORD.findall(text)), _WORDS_OF_A_TITLE), default="")


def _plain(tagged: str) -> str:
    text = mnemonics.unescape(_MARKS.sub(" ", tagged), [])
    return " ".join(_NON_FILING.sub(r"\1", text).split())


def cause_of(warning: str) -> str:
    """A warning less the record's own words and numbers, by which like cards are counted."""
    return _OWN_WORDS.sub("…", warning)


def card_of(read: Read, record: Record, source: Source) -> Card:
    card = Card("", _text(record), source.name)
    for warning in dict.fromkeys(read.warnings):
        weight = Weight.NOTE if warning.endswith(_SETTLED) else Weight.DOUBT
        message = f"{read.name}: {warning}"
        card.problems.append(Problem(Code.READ_INPUT, message, weight, cause_of(warning)))
    if len(card.text) > limits.CARD_CHARACTERS:
        card.text = card.text[:_SHOWN]
        cause = f"The record is longer than {limits.CARD_CHARACTERS:,} characters."
        message = f"{read.name}: {cause} Only its beginning is shown."
        card.problems.append(Problem(Code.LIMIT, message, Weight.FAILURE, cause))
    return card


def _text(record: Record) -> str:
    # Value by value, or an accent that opens a subfield would join the subfield's code.
    for field in record.fields:
        if isinstance(field, ControlField):
            field.data = unicodedata.normalize("NFC", field.data)
        else:
            field.subfields = [(c, unicodedata.normalize("NFC", t)) for c, t in field.subfields]
    return mrk.to_text(record)


def unread(read: Read, source: Source) -> Card:
    place = f'{read.name} of "{source.name}", at byte {read.offset:,}, cannot be read.'
    data = _bytes(source.file, read.offset, min(read.length, _SHOWN))
    return _failed(source, data, " ".join([place, *read.warnings]), _UNREADABLE)


def unread_file(source: Source, cause: str) -> Card:
    return _failed(source, _bytes(source.file, 0, _SHOWN), f'"{source.name}": {cause}', cause)


def _failed(source: Source, data: bytes, message: str, cause: str) -> Card:
    shown = textfile.decode(data.replace(b"\x1e", b"\n").replace(b"\x1f", b"$").replace(b"\0", b""))
    text = printable(shown, "\n").strip()
    # A card without text would count as blank, and nobody would hear of it.
    problem = Problem(Code.READ_INPUT, message, Weight.FAILURE, cause)
    return Card("", text or "\ufffd", source.name, problems=[problem])


def _bytes(file: Path, offset: int, length: int) -> bytes:
    with file.open("rb") as stream:
        stream.seek(offset)
        return stream.read(length)
