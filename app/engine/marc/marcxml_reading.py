"""Reading records from XML, whatever its namespaces and wrappers.

Each record is cut out and parsed on its own. So a fault costs no other record, and no parser ever
sees a document type, which is where entities and outside addresses would be declared.
"""

import re
from collections.abc import Iterator, Mapping
from html.entities import html5
from typing import BinaryIO
from xml.parsers import expat

from app.engine.marc import coding, repair
from app.engine.marc.record import ControlField, DataField, Field, Read, Record
from app.engine.marc.window import Window

# The short names are those of UNIMARC slim.
_KINDS = {
    **dict.fromkeys(("leader", "lab"), "leader"),
    **dict.fromkeys(("controlfield", "cf"), "control"),
    **dict.fromkeys(("datafield", "df"), "data"),
    **dict.fromkeys(("subfield", "sf"), "subfield"),
    **dict.fromkeys(("embeddeddata", "s1"), "embedded"),
}
_PREFIX = r"(?:[\w.-]+:)?"
_BOUNDARY = re.compile(
    rf"<(?:!--|!\[CDATA\[|(/?){_PREFIX}rec(?:ord)?(?:\s[^<>]*)?/?>)".encode(), re.IGNORECASE
)
_FIELD = re.compile(rf"<{_PREFIX}(?:{'|'.join(_KINDS)})[\s>]".encode(), re.IGNORECASE)
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_LOOSE = re.compile(
    rf"<!--|<!\[CDATA\[|<(/?)({_PREFIX}(?:record|rec|{'|'.join(_KINDS)}))((?:\s[^<>]*)?/?)>",
    re.IGNORECASE,
)
_CLOSERS = {"<!--": "-->", "<![CDATA[": "]]>"}
_END_TAG = re.compile(r"</[^<>]*>\s*")
_ATTRIBUTE = re.compile(r"""\b(\w++)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\w+))""")
_REFERENCE = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6}|\w+);")
_PACKED = re.compile(rf"&lt;{_PREFIX}(?:leader|datafield)|<!\[CDATA\[\s*<")
_LONGEST_TAG = 4096


def read(file: BinaryIO, encoding: str = "") -> Iterator[Read]:
    start = file.tell()
    declared = _DECLARED.search(file.read(200))
    file.seek(start)
    decoder = coding.TextDecoder(file, encoding, declared[1].decode() if declared else "")
    for number, (offset, data) in enumerate(_records(Window(file)), 1):
        warnings: list[str] = []
        record = _record(decoder.decode(data, warnings), warnings)
        yield Read(number, record, warnings, offset, len(data))


def _records(window: Window) -> Iterator[tuple[int, bytes]]:
    """The innermost `record` elements, and fields whose record lacks its start or its end."""
    is_open, seen = False, 0
    # Seeking these again for each opener would take ever longer.
    absent: set[bytes] = set()
    while True:
        found = _BOUNDARY.search(window.data, window.at + seen)
        if found and found[1] is None:
            closer = b"-->" if found[0] == b"<!--" else b"]]>"
            end = -1 if closer in absent else window.data.find(closer, found.end())
            if end < 0 and closer not in absent:
                if window.widen():
                    continue
                absent.add(closer)
            seen = max(end, found.end()) - window.at
            continue
        if not found:
            seen = max(seen, len(window.data) - window.at - _LONGEST_TAG)
            if window.widen():
                continue
        closes = bool(found and found[1])
        end = (found.end() if closes else found.start()) if found else len(window.data)
        piece = window.data[window.at : end]
        if (is_open and (closes or not found)) or _has_fields(piece):
            yield window.offset, piece
        window.at, seen = end, len(found[0]) if found and not closes else 0
        is_open = bool(found and not closes and not found[0].endswith(b"/>"))
        if not found and not window.widen():
            return


def _has_fields(piece: bytes) -> bool:
    """Whether it has any outside its comments."""
    *closed, rest = piece.split(b"-->")
    return any(map(_FIELD.search, [*(part.partition(b"<!--")[0] for part in closed), rest]))


class _Builder:
    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.label: str | None = None
        self.fields: list[Field] = []
        self.pieces: list[str] = []
        self._field: DataField | None = None
        self._is_embedded = False
        # The kind, and the tag or code, of the element whose text is being gathered.
        self._open = ("", "")

    def start(self, name: str, attributes: Mapping[str, str]) -> None:
        if not (kind := _KINDS.get(name) or _KINDS.get(name.rpartition(":")[2].lower())):
            return
        self.finish()
        if kind == "subfield":
            self._open = kind, attributes.get("code") or attributes.get("c", "")
        elif kind == "embedded":
            self._is_embedded = self._field is not None
        elif kind == "leader":
            self._open = kind, ""
        else:
            tag = repair.tag(attributes.get("tag") or attributes.get("t", ""), self.warnings)
            if kind == "control":
                self._open = kind, tag
            else:
                self._begin(tag, attributes)

    def _begin(self, tag: str, attributes: Mapping[str, str]) -> None:
        first, second = (attributes.get(f"ind{n}", attributes.get(f"i{n}")) for n in "12")
        indicators = repair.indicators(tag, first, second, self.warnings)
        if "ind3" in attributes:
            self.warnings.append(f"Field {tag} has more than two indicators. Two were kept.")
        if self._is_embedded and self._field:
            self._field.subfields.append(("1", tag + indicators))
        else:
            self._field = DataField(tag, indicators, [])
            self.fields.append(self._field)

    def end(self, name: str) -> None:
        if kind := _KINDS.get(name) or _KINDS.get(name.rpartition(":")[2].lower()):
            self.finish()
            if kind == "embedded":
                self._is_embedded = False
            elif kind == "data" and not self._is_embedded:
                self._field = None

    def finish(self) -> None:
        (kind, key), text = self._open, "".join(self.pieces)
        self._open = "", ""
        self.pieces.clear()
        if not kind:
            if self._field and text.strip():
                self._add("", text.strip())
        elif kind == "subfield":
            self._add(key, text)
        elif kind == "leader" or key == "LDR":
            if self.label is None:
                self.label = text
            else:
                self.warnings.append(f"A second label, {repair.quoted(text)}, was left out.")
        elif self._is_embedded:
            self._add("1", key + text)
        else:
            self.fields.append(ControlField(key, text))

    def _add(self, code: str, text: str) -> None:
        if self._field is None:
            self.warnings.append("It has a subfield that is in no field, which was kept as 999.")
            self._field = DataField("999", "  ", [])
            self.fields.append(self._field)
        if not code:
            self.warnings.append(f"Field {self._field.tag} has text that is in no subfield.")
        self._field.subfields.append((code, text))


def _record(text: str, warnings: list[str]) -> Record | None:
    builder = _Builder()
    try:
        if "<!DOCTYPE" in text:
            raise expat.ExpatError("a document type is out of place")
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
        parser.CharacterDataHandler = builder.pieces.append
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = str(error).partition(":")[0]
        warnings.append(f"Its XML is faulty ({cause}), and was read as far as could be.")
        builder = _loosely(text)
    if builder.label is None and not builder.fields:
        return _without_fields(text, "".join(builder.pieces), warnings)
    warnings += builder.warnings
    record = Record(repair.label(builder.label, warnings), builder.fields)
    # MARCXML has no room for the blank that ends a UNIMARC label.
    if record.leader.endswith("4500") and coding.is_unimarc(record):
        record.leader = record.leader[:23] + " "
    return record


def _without_fields(xml: str, text: str, warnings: list[str]) -> Record | None:
    """SRU may pack a record as a string."""
    if _PACKED.search(xml) and len(text) < len(xml):
        data = text.encode()
        tags = [found for found in _BOUNDARY.finditer(data) if found[1] is not None]
        if tags:
            return _record(data[tags[0].start() : tags[-1].end()].decode(), warnings)
    words = repair.quoted(" ".join(re.sub("<[^<>]*>", " ", xml).split()))
    is_deleted = re.search(r"""status\s*=\s*["']deleted""", xml)
    warnings.append(f"{'It is marked as deleted' if is_deleted else 'It has no fields'}: {words}.")
    return None


def _loosely(text: str) -> _Builder:
    """Takes whatever is not one of MARC's own elements as text."""
    builder, at = _Builder(), 0
    for found in _marks(text):
        builder.pieces.append(_unescaped(text[at : found.start()]))
        at = found.end()
        if closer := _CLOSERS.get(found[0].upper()):
            end = text.index(closer, at)
            builder.pieces.append("" if found[0] == "<!--" else text[at:end])
            at = end + len(closer)
        closes, name, rest = found.groups("")
        if name and not closes:
            pairs = _ATTRIBUTE.findall(rest)
            builder.start(name, {key: _unescaped("".join(value)) for key, *value in pairs})
        if closes or rest.endswith("/"):
            builder.end(name)
    builder.pieces.append(_unescaped(_less_last_tags(text[at:])))
    builder.finish()
    return builder


def _marks(text: str) -> Iterator[re.Match[str]]:
    """MARC's own tags, and the opener of each comment or CDATA section that has an end."""
    last = {closer: text.rfind(closer) for closer in _CLOSERS.values()}
    at = 0
    while found := _LOOSE.search(text, at):
        at = found.end()
        if closer := _CLOSERS.get(found[0].upper()):
            if last[closer] < at:
                continue
            at = text.index(closer, at) + len(closer)
        yield found


def _less_last_tags(text: str) -> str:
    """Without the end tags at its end, and a tag that breaks off after them."""
    broken = text.find("<", text.rfind(">") + 1)
    end = len(text) if broken < 0 else broken
    while (start := text.rfind("<", 0, end)) >= 0 and _END_TAG.fullmatch(text, start, end):
        end = start
    return text[:end]


def _unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        name = found[0][1:]
        if not name.startswith("#"):
            return html5.get(name, found[0])
        code = int(name[2:-1], 16) if name[1] == "x" else int(name[1:-1])
        return chr(code) if code < 0xD800 or 0xDFFF < code <= 0x10FFFF else "\ufffd"

    return _REFERENCE.sub(character, text)
