"""ISO 5426, UNIMARC's extended Latin set. Accents stand before their letters."""

import re
from functools import lru_cache

from app.engine.marc.charsets import ties
from app.engine.marc.charsets.charset import (
    UNREADABLE,
    SubfieldCharset,
    composed,
    is_mark,
    letters,
    spellings,
)

# Sixteen bytes a row. A blank is a byte with no meaning.
_ROWS = {
    # The marks around words that do not sort come from ISO 6630.
    0x80: "        \x98\x9c      ",
    0xA0: " ¡„£$¥†§′‘“«♭©℗®",
    0xB0: "ʻʼ‚   ‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307"
    "\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324"
    "\u0332\u0333\u0329\u032d \ufe20\ufe21\ufe23",
    0xE0: " ÆĐ   Ĳ ŁØŒ Þ   ",
    0xF0: " æđð ıĳ łøœßþ   ",
}
_UPPER = {
    first + place: text
    for first, row in _ROWS.items()
    for place, text in enumerate(row)
    if text != " "
}
_LOWER = {byte: chr(byte) for byte in range(0x80) if byte != 0x1B}
# Many systems write the non-sorting marks with the numbers that Unicode gives them.
_TEXTS = _LOWER | _UPPER | {0x98: "\x98", 0x9C: "\x9c"}
# Where two bytes mean the same, the lower is written: ASCII's dollar, and the diaeresis.
_BYTES = {text: byte for byte, text in reversed((_LOWER | _UPPER).items())} | {"\ufe22": 0xDD}
_ACCENTED = re.compile(rb"([\xc0-\xdb\xdd-\xdf]+)(.?)", re.DOTALL)
# One left half serves both the ligature and the double tilde.
_LEFT_OF_TILDE = re.compile("\ufe20(?=[\u0300-\u036f]*.[\u0300-\u036f]*\ufe23)")


class Iso5426(SubfieldCharset):
    name = "iso5426"
    title = "ISO 5426"

    def decode_subfield(self, data: bytes, unreadable: list[bytes]) -> str:
        if data.isascii() and b"\x1b" not in data:
            return data.decode()
        unreadable.extend(bytes([byte]) for byte in data if byte not in _TEXTS)
        data = _ACCENTED.sub(lambda found: (found[2] or b" ") + found[1], data)
        text = "".join([_TEXTS.get(byte, UNREADABLE) for byte in data])
        return composed(ties.joined(_LEFT_OF_TILDE.sub("\ufe22", text)))

    def encode_subfield(self, text: str, lacking: list[str]) -> bytes:
        if text.isascii() and "\x1b" not in text:
            return text.encode()
        written = bytearray()
        for letter in letters(ties.halved(composed(text))):
            data = _spell(letter)
            if not data:
                lacking.append(letter)
            written += data or b"?"
        return bytes(written)


@lru_cache(maxsize=10_000)
def _spell(letter: str) -> bytes:
    for base, *marks in spellings(letter):
        if not is_mark(base) and all(each in _BYTES for each in (base, *marks)):
            return bytes(_BYTES[each] for each in (*marks, base))
    return b""


ISO5426 = Iso5426()
