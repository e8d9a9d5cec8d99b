"""Opening a file of records, in whichever format it is."""

import codecs
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, cast

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, UsageError, either, file_errors
from app.engine.isis import layout
from app.engine.marc import charsets
from app.engine.marc.formats import MASTER, READABLE, Readable
from app.engine.marc.record import Read

__all__ = ["Read", "detect", "read", "readable"]

_HEAD = 1 << 17
_ISO = re.compile(r"(?:[ -~]{3}[0-9]{9}){1,4}\x1e")
_ISIS = re.compile(r"[0-9]{5}.{7}[0-9]{5}.{7}(?:[0-9A-Za-z]{3}[0-9]{9})*+([#\x1e])")
_XML = re.compile(
    r"<(?:[\w.-]+:)?(?:rec|record|collection|searchRetrieveResponse|OAI-PMH)\b", re.IGNORECASE
)
_MRK = re.compile(r"^ *=(?:LDR|[0-9]{3})(?: |\xc2?\xa0)", re.MULTILINE)
_ALEPH = re.compile(r"^[0-9]{9,} [0-9A-Z]{3}.. ", re.MULTILINE)


def detect(path: Path) -> Readable:
    """By the content, as far as it tells. Raises FacitError for a file that holds no records."""
    with file_errors(Code.OPEN_INPUT, "read", path), path.open("rb") as file:
        head = file.read(_HEAD)
    name = MASTER.name if layout.is_master(head) else _name(head)
    if not name and path.suffix.lower() in (*MASTER.extensions, ".xrf"):
        # Its reader can save what a damaged database still holds, or say what is missing.
        return MASTER
    if name not in READABLE:
        problem = "is in no known format of records" if head.strip() else "is empty"
        raise FacitError.of(Code.READ_INPUT, f"The file {problem}.", path, _known())
    return READABLE[name]


def _name(head: bytes) -> str:
    text = head.decode(_wide(head) or "latin-1", "replace")
    text = text.removeprefix("ï»¿").lstrip("\ufeff \t\r\n")
    if text.startswith("<"):
        if not _XML.search(text):
            return ""
        return "marcxchange" if "info:lc/xmlns/marcxchange" in text else "marcxml"
    if text.startswith(("{", "[")) and ('"fields"' in text or text.rstrip() == "[]"):
        return "jsonl"
    if found := _ISIS.match(text.replace("\r", "").replace("\n", "")):
        first = text.partition("\x1d")[0]
        is_wrapped = text[80:81] in ("\r", "\n") and len(first) > 80
        has_no_indicators = text[10:12] == "00" and "\x1f" not in text
        if found[1] == "#" or ("\x1f" not in text and is_wrapped) or has_no_indicators:
            return "isis"
    if _ISO.search(text.replace("\r", "").replace("\n", "")) or re.match(
        r"0002[56].{19}\x1e", text
    ):
        return "iso2709"
    if _MRK.search(text):
        return "mrk"
    return "aleph" if _ALEPH.search(text) else ""


def _wide(head: bytes) -> str:
    """The codec of a file in UTF-16 or UTF-32, or else ""."""
    if b"\0" not in head[:4] or not head[:4].strip(b"\0"):
        return ""
    name = textfile.detect(head[:4096]).name
    return name if name.startswith(("utf-16", "utf-32")) else ""


def _known() -> str:
    return f"It can be {either(READABLE)}."


def readable(path: Path, format: str = "") -> Readable:
    """The format of that name, or else the file's own."""
    chosen = READABLE.get(format.lower()) if format else detect(path)
    if chosen is None:
        message = f'Records cannot be read from a format named "{format}".'
        raise UsageError.of(Code.INVALID_SWITCH, message, path, _known())
    return chosen


def read(path: Path, format: str = "", encoding: str = "") -> Iterator[Read]:
    """Every record in its turn, the damaged ones too. Format and encoding are else detected."""
    chosen = readable(path, format)
    reader = chosen.read
    assert reader
    with file_errors(Code.READ_INPUT, "read", path), path.open("rb") as file:
        wide = "" if chosen is MASTER else _wide(file.read(4096))
        file.seek(0)
        if wide and not (encoding and charsets.named(encoding).extends_ascii):
            yield from _read_wide(file, wide, reader)
        else:
            yield from reader(file, encoding)


def _read_wide(
    file: BinaryIO, codec: str, reader: Callable[[BinaryIO, str], Iterator[Read]]
) -> Iterator[Read]:
    """The readers look for ASCII bytes, so they are given a copy in UTF-8."""
    with tempfile.TemporaryFile() as copy:
        for text in codecs.iterdecode(iter(lambda: file.read(_HEAD), b""), codec, "replace"):
            copy.write(text.encode())
        copy.seek(0)
        done = offset = 0
        for found in reader(cast(BinaryIO, copy), "utf-8"):
            here = copy.tell()
            copy.seek(done)
            gap, length = (
                len(copy.read(size).decode(errors="replace").encode(codec))
                for size in (found.offset - done, found.length)
            )
            done = copy.tell()
            copy.seek(here)
            yield Read(found.number, found.record, found.warnings, offset + gap, length)
            offset += gap + length
