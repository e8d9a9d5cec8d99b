"""Text files as people save them: any encoding, any line ends."""

import codecs
import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from app.engine import codepages
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, Span, did_you_mean, file_errors

CHOICES = (
    ("utf-8", "Unicode (UTF-8)"),
    ("utf-16-le", "Unicode (UTF-16, little-endian)"),
    ("utf-16-be", "Unicode (UTF-16, big-endian)"),
    ("utf-32-le", "Unicode (UTF-32, little-endian)"),
    ("utf-32-be", "Unicode (UTF-32, big-endian)"),
    ("cp1252", "Western European (Windows-1252)"),
    ("iso8859-1", "Western European (ISO 8859-1)"),
    ("iso8859-15", "Western European (ISO 8859-15)"),
    ("cp850", "Western European (DOS 850)"),
    ("mac-roman", "Western European (Macintosh)"),
    ("cp437", "United States (DOS 437)"),
    ("cp865", "Nordic (DOS 865)"),
    ("cp1250", "Central European (Windows-1250)"),
    ("iso8859-2", "Central European (ISO 8859-2)"),
    ("cp852", "Central European (DOS 852)"),
    ("cp1257", "Baltic (Windows-1257)"),
    ("cp1254", "Turkish (Windows-1254)"),
    ("cp1251", "Cyrillic (Windows-1251)"),
    ("iso8859-5", "Cyrillic (ISO 8859-5)"),
    ("cp866", "Cyrillic (DOS 866)"),
    ("koi8-r", "Cyrillic (KOI8-R)"),
    ("cp1253", "Greek (Windows-1253)"),
    ("iso8859-7", "Greek (ISO 8859-7)"),
    ("cp1255", "Hebrew (Windows-1255)"),
    ("cp1256", "Arabic (Windows-1256)"),
)

_BLOCK = 1 << 20
_HEAD = 1 << 16
_BOM = "\ufeff"
_DOS_END = "\x1a"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
# Codecs of Python that are no way of saving a text file, or that differ from machine to machine.
_NOT_FOR_FILES = {
    *("charmap", "idna", "mbcs", "oem", "punycode", "undefined", "utf-7"),
    *("raw-unicode-escape", "unicode-escape"),
}
_ALIASES = {"ansi": "cp1252", "unicode": "utf-16", "utf-8-sig": "utf-8", "utf-8-bom": "utf-8"}
_SIGNATURES = (b"%PDF-", b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a")
# Tabs, line ends, form feeds, the DOS end mark, ESC and MARC's separators do occur in text.
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
# What text in a code page hardly ever spells in UTF-8 by chance.
_SURELY_UTF8 = re.compile("[\xa0-\u017f\u2010-\u2026]")


@dataclass(frozen=True, slots=True)
class Encoding:
    # Python's name for the codec. A byte-order mark is not part of it: see `normalise`.
    name: str
    guessed: bool = False


@dataclass(frozen=True, slots=True)
class Form:
    """How a file was saved."""

    encoding: str = "utf-8"
    bom: bool = False
    newline: str = "\n"


def detect(data: bytes) -> Encoding:
    """The encoding of a whole file."""
    return _detect(lambda: (data[at : at + _BLOCK] for at in range(0, len(data), _BLOCK)))


def detect_file(path: Path) -> Encoding:
    """As `detect`, in bounded memory."""
    return _detect(lambda: _blocks(path))


def guess_code_page(samples: Iterable[bytes]) -> Encoding:
    """One guess for several files, none of which is in Unicode."""
    return Encoding(codepages.likeliest(samples), guessed=True)


def looks_binary(head: bytes) -> bool:
    """Whether a file that begins so is an image, a document or the like, and not plain text."""
    if head.startswith(_SIGNATURES):
        return True
    head = head[:_HEAD]
    name = _marked(head) or _wide(head) or "latin-1"
    # Old programs fill a file's last block with nulls.
    text = head.decode(name, "replace").rstrip("\0")
    if not text:
        return head.startswith(b"\0")
    return len(_CONTROL.findall(text)) > max(2, len(text) // 50)


def codec(name: str) -> str:
    """The canonical name of an encoding that a user typed."""
    typed = name.strip().casefold()
    typed = re.sub(r"^(?:cp|dos|ibm|oem|win|windows)[-_ ]*(?=\d+$)", "cp", typed)
    try:
        found = codecs.lookup(_ALIASES.get(typed, typed)).name
        # This refuses the codecs that do not give text, such as base64.
        "a".encode(found)
    except (LookupError, ValueError):
        found = "undefined"
    if found in _NOT_FOR_FILES:
        known = [*dict(CHOICES), "utf-16", "latin-1", *(f"windows-{n}" for n in range(1250, 1258))]
        hint = did_you_mean(typed, known) or "Usual ones are utf-8, utf-16, cp1252 and cp850."
        raise FacitError.of(Code.ENCODING, f'There is no text encoding named "{name}".', hint=hint)
    return _ALIASES.get(found, found)


def normalise(text: str) -> str:
    """The internal form of decoded text: NFC, line feeds, no byte-order mark or DOS end mark."""
    text = _unmarked(text).replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    # One combining mark would have the whole text taken apart and put together again.
    return "\n".join(map(partial(unicodedata.normalize, "NFC"), text.split("\n")))


def decode(data: bytes, encoding: Encoding | None = None) -> str:
    """A whole file's text in the internal form. Undecodable bytes become U+FFFD."""
    return normalise("".join(_decoded([data], (encoding or detect(data)).name)))


def read_text(path: Path, encoding: str) -> Iterator[str]:
    """A file's text in the internal form, in chunks that end at line ends.

    A line of over a million characters comes in several chunks.
    """
    rest = ""
    for piece in _decoded(_blocks(path), codec(encoding)):
        # Word processors end lines with Unicode's own separators.
        text = rest + _unmarked(piece).replace("\u2028", "\n").replace("\u2029", "\n")
        end = _chunk_end(text)
        rest = text[end:]
        if end:
            yield normalise(text[:end])
    if rest:
        yield normalise(rest)


def form_of(data: bytes) -> Form:
    """A file's encoding, its byte-order mark and the line end that it has most of."""
    name = detect(data).name
    text = data.decode(name, "replace")
    both = text.count("\r\n")
    ends = {"\n": text.count("\n") - both, "\r\n": both, "\r": text.count("\r") - both}
    return Form(name, text.startswith(_BOM), max(ends, key=ends.__getitem__))


def encode(text: str, form: Form) -> bytes:
    """The bytes of a file that holds `text`, saved in `form`."""
    text = normalise(text)
    try:
        return (_BOM * form.bom + text.replace("\n", form.newline)).encode(form.encoding)
    except UnicodeEncodeError as error:
        character = error.object[error.start]
        at = text.find(character)
        line = text.count("\n", 0, at) + 1
        shown = f'"{character}" ' if character.isprintable() else ""
        message = (
            f"The character {shown}(U+{ord(character):04X}) in line {line} cannot be saved in this "
            f"file's encoding, {dict(CHOICES).get(form.encoding, form.encoding)}."
        )
        span = Span(at, at + 1, line, at - text.rfind("\n", 0, at))
        hint = "Remove it, or save the file as UTF-8."
        raise FacitError(Diagnostic(Code.ENCODING, message, span=span, hint=hint)) from error


def _blocks(path: Path) -> Iterator[bytes]:
    with file_errors(Code.OPEN_INPUT, "opened", path):
        file = path.open("rb")
    with file, file_errors(Code.READ_INPUT, "read", path):
        while block := file.read(_BLOCK):
            yield block


def _detect(blocks: Callable[[], Iterator[bytes]]) -> Encoding:
    head = next(blocks(), b"")[:_HEAD]
    if name := _marked(head) or _wide(head):
        return Encoding(name)
    is_utf8 = _wholly_utf8(blocks()) or _mostly_utf8(blocks())
    return Encoding("utf-8") if is_utf8 else guess_code_page(blocks())


def _marked(head: bytes) -> str | None:
    return next((name for name in _UNICODE if head.startswith(_BOM.encode(name))), None)


def _wide(head: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, known by the small high bytes of its characters."""
    if not re.search(rb"[\x00-\x06]", head.rstrip(b"\0") or head) and len(head) > 4:
        return None
    for name in ("utf-32-le", "utf-32-be"):
        text = head[: len(head) // 4 * 4].decode(name, "replace").replace("\0", "")
        if len(head) % 4 < 2 and text.count("\ufffd") * 10 < len(text):
            return name
    units = [unit for unit in zip(head[::2], head[1::2], strict=False) if unit != (0, 0)]
    for name, high in (("utf-16-le", 1), ("utf-16-be", 0)):
        alphabetic = sum(unit[high] <= 6 for unit in units)
        plain = sum(unit[high] == 0 for unit in units)
        crossed = sum(unit[1 - high] == 0 for unit in units)
        # In Chinese or Japanese only the blanks, digits and line ends have a null byte.
        sparse = plain > max(2, len(units) // 20, crossed * 4)
        if (alphabetic * 2 > len(units) and plain >= crossed) or sparse:
            return name
    return None


def _wholly_utf8(blocks: Iterable[bytes]) -> bool:
    try:
        deque(codecs.iterdecode(blocks, "utf-8"), maxlen=0)
    except UnicodeDecodeError:
        return False
    return True


def _mostly_utf8(blocks: Iterable[bytes]) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    sound = sure = damaged = 0
    for block in blocks:
        text = decoder.decode(block)
        if not text.isascii():
            lost = max(0, text.count("\ufffd") - block.count("\ufffd".encode()))
            damaged += lost
            sound += len(text) - len(text.encode("ascii", "ignore")) - lost
            sure += _SURELY_UTF8.subn("", text)[1]
    damaged += len(decoder.decode(b"", final=True))
    return sure >= damaged or sound >= 3 * damaged


def _decoded(blocks: Iterable[bytes], name: str) -> Iterator[str]:
    decoder = None
    for block in blocks:
        if decoder is None:
            decoder = codecs.getincrementaldecoder(_with_byte_order(name, block))("replace")
        yield decoder.decode(block)
    # DOS appends its end mark as one byte, even to UTF-16.
    if decoder and decoder.getstate()[0] != _DOS_END.encode():
        yield decoder.decode(b"", final=True)


def _with_byte_order(name: str, head: bytes) -> str:
    if name not in ("utf-16", "utf-32"):
        return name
    found = _marked(head) or _wide(head[:_HEAD]) or ""
    return found if found.startswith(name) else f"{name}-le"


def _unmarked(text: str) -> str:
    return text.replace(_BOM, "").replace(_DOS_END, "")


def _chunk_end(text: str) -> int:
    """Where `text` can be cut so that what follows cannot change what stands before."""
    # A carriage return at the very end may be half of a line end.
    end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
    if end or len(text) < _BLOCK:
        return end
    for at in range(len(text) - 1, max(0, len(text) - 1000), -1):
        is_hangul_piece = "\u1160" <= text[at] <= "\u11ff"
        if not is_hangul_piece and not unicodedata.category(text[at]).startswith("M"):
            return at
    return len(text) - 1
