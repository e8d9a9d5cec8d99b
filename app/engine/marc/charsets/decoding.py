"""From a record's bytes to its text. The bytes count for more than what the record declares."""

import re

from app.engine.marc.charsets import guessing
from app.engine.marc.charsets.charset import UNREADABLE, UTF8, Charset
from app.engine.marc.charsets.declaration import Flavour, RawFields, declared, raw_flavour
from app.engine.marc.charsets.iso5426 import ISO5426
from app.engine.marc.charsets.marc8 import ESCAPE, MARC8
from app.engine.marc.charsets.names import for_fields, named

# UTF-8 that was taken for Latin-1 or Windows-1252, and encoded again.
_TRAIL = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_TWICE = re.compile(f"[ÂÃÄÅÌÎÏÐÑ]{_TRAIL}|â[€\x80]{_TRAIL}")
_AS_BYTES = {ord(bytes([b]).decode("cp1252", "ignore") or chr(b)): b for b in range(0x80, 0xA0)}
_MOST_SHOWN = 6


class Decoder:
    def __init__(self, encoding: str = "") -> None:
        """A named encoding holds whatever the records say. Raises FacitError for a wrong name."""
        self._named = for_fields(encoding) if encoding else None

    def decode(self, label: str, fields: RawFields, warnings: list[str]) -> list[str]:
        """Each field's text, with its indicators and subfield marks."""
        if self._named:
            return [_field(tag, content, self._named, warnings) for tag, content in fields]
        data = b"\x1e".join([content for _, content in fields])
        if _is_plain(data):
            texts = data.decode().split("\x1e")
            return texts if len(texts) == len(fields) else [raw.decode() for _, raw in fields]
        says = declared(label, fields)
        charset = _unicode_or_escaped(data, says)
        if charset is None:
            is_unimarc = raw_flavour(label, fields) is Flavour.UNIMARC
            charset = guessing.likeliest(data, says, ISO5426 if is_unimarc else MARC8)
        if charset is not says and not (charset is UTF8 and data.isascii()):
            claim = f"It says that it is in {says.title}" if says else "It names no character set"
            warnings.append(f"{claim}, but {read_as(charset)}")
        if charset is UTF8:
            return _unicode_fields(data, fields, warnings)
        return [
            content.decode() if _is_plain(content) else _field(tag, content, charset, warnings)
            for tag, content in fields
        ]


def read_as(charset: Charset) -> str:
    """How a warning ends when the bytes have decided."""
    return f"by its bytes it was read as {charset.title}."


def _is_plain(data: bytes) -> bool:
    """Whether every set that can be detected reads these bytes as ASCII."""
    return data.isascii() and b"\x1b" not in data and b"&#x" not in data


def decode_text(data: bytes, encoding: str, warnings: list[str]) -> str:
    """A piece of a format that is lines of text, where UTF-8 is expected."""
    charset = named(encoding) if encoding else _unicode_or_escaped(data, UTF8)
    charset = charset or guessing.likeliest(data, None, named("cp1252"))
    if not encoding and charset is not UTF8:
        warnings.append(f"It is not in UTF-8, and {read_as(charset)}")
    text = _decoded("It", data, charset, warnings)
    if charset is UTF8 and not data.isascii():
        _check_once_encoded("It", text, warnings)
    return text


def _unicode_or_escaped(data: bytes, says: Charset | None) -> Charset | None:
    if data.isascii():
        return MARC8 if says is MARC8 or ESCAPE.search(data) else UTF8
    try:
        data.decode()
    except UnicodeDecodeError:
        sound, damaged = _counts(data)
        # Other sets spell a character of UTF-8 now and then by chance.
        is_unicode = sound >= damaged if says is UTF8 else sound > 2 * damaged
        return UTF8 if is_unicode else None
    return UTF8


def _counts(data: bytes) -> tuple[int, int]:
    """How many characters beyond ASCII are sound UTF-8, and how many are not."""
    text = data.decode("utf-8", "replace")
    damaged = text.count(UNREADABLE) - data.count(UNREADABLE.encode())
    return len(text) - len(text.encode("ascii", "ignore")) - damaged, damaged


def _unicode_fields(data: bytes, fields: RawFields, warnings: list[str]) -> list[str]:
    try:
        text = data.decode()
    except UnicodeDecodeError:
        pass
    else:
        texts = text.split("\x1e")
        if len(texts) == len(fields) and not _TWICE.search(text):
            return texts
    texts = [_unicode_field(tag, content, warnings) for tag, content in fields]
    for (tag, _), text in zip(fields, texts, strict=True):
        _check_once_encoded(f"Field {tag}", text, warnings)
    return texts


def _unicode_field(tag: str, content: bytes, warnings: list[str]) -> str:
    """A field in another set may have been pasted into a record that is otherwise UTF-8."""
    sound, damaged = _counts(content)
    charset = guessing.likeliest(content, UTF8, named("cp1252")) if damaged and not sound else UTF8
    if charset is not UTF8:
        warnings.append(f"Field {tag} is not in UTF-8, and was read as {charset.title}.")
    return _field(tag, content, charset, warnings)


def _check_once_encoded(place: str, text: str, warnings: list[str]) -> None:
    if found := _TWICE.search(text):
        sound, damaged = _counts(text.translate(_AS_BYTES).encode("latin-1", "ignore"))
        if sound > damaged:
            meant = found[0].translate(_AS_BYTES).encode("latin-1").decode()
            warnings.append(
                f"{place} seems to have been encoded as UTF-8 twice: it has {found[0]!r} "
                f"where {meant!r} is likely. It was left as it is."
            )


def _field(tag: str, content: bytes, charset: Charset, warnings: list[str]) -> str:
    # Indicators are no text, so a user's table must not change them.
    start = 2 if content[2:3] == b"\x1f" and content[:2].isascii() else 0
    return content[:start].decode() + _decoded(f"Field {tag}", content[start:], charset, warnings)


def _decoded(place: str, data: bytes, charset: Charset, warnings: list[str]) -> str:
    unreadable: list[bytes] = []
    text = charset.decode(data, unreadable)
    if unreadable:
        shown = [piece.hex(" ").upper() for piece in dict.fromkeys(unreadable)][:_MOST_SHOWN]
        warnings.append(
            f"{place} has bytes that mean nothing in {charset.title}, such as "
            f"{', '.join(shown)}. They were {charset.unreadable_fate}."
        )
    return text
