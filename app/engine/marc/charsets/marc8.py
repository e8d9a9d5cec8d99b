"""MARC-8: accents before their letters, and escape sequences that change the script."""

import re
import unicodedata
from functools import cache, lru_cache

from app.engine.marc.charsets import ties
from app.engine.marc.charsets.charset import (
    UNREADABLE,
    SubfieldCharset,
    composed,
    is_mark,
    letters,
    spellings,
)

# Each set is known by the last byte of the escape sequence that calls for it.
_ASCII, _ANSEL, _EAST_ASIAN = b"BE1"
_UPPER_HALF = b"EQ4"
# Subscripts, superscripts and three Greek symbols, which have escape sequences of two bytes.
_SHORT = b"bpg"
_PREFERENCE = b"BENQS234bp1"
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}

ESCAPE = re.compile(rb"\x1b(?:([bpgs])|\$([(,)-]?)(1)|([(,)-])!?([BENQS1234]))")
_REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{2,6});")
_PLAIN = re.compile(rb"[ -%'-~]+")

# A set and the bytes of a character in it.
_Code = tuple[int, bytes]


@cache
def _sets() -> dict[int, dict[int, tuple[str, bool]]]:
    """Each set's characters and whether they are accents, by code without the high bit."""
    # The tables are large, and most runs never meet MARC-8.
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    sets = {
        final: {
            code & 0x7F7F7F: (chr(point), bool(is_accent))
            for code, (point, is_accent) in table.items()
            if code & 0x7F7F7F > 0x20
        }
        for final, table in CODESETS.items()
    }
    return sets | {0: {code: (chr(point), False) for code, point in ODD_MAP.items()}}


@cache
def _codes() -> dict[str, _Code]:
    codes = {text: (_ANSEL, bytes([byte])) for byte, text in _CONTROLS.items()}
    # The tables also put the geta mark in place of characters that Unicode once lacked.
    codes |= {" ": (_ASCII, b" "), "\u3013": (_EAST_ASIAN, b"\x21\x2a\x46")}
    for final in _PREFERENCE:
        high = 0x80 if final in _UPPER_HALF else 0
        for code, (text, is_accent) in sorted(_sets()[final].items()):
            if is_accent == is_mark(text):
                data = (code | high).to_bytes(3 if final == _EAST_ASIAN else 1)
                codes.setdefault(text, (final, data))
    return codes


class Marc8(SubfieldCharset):
    name = "marc-8"
    title = "MARC-8"
    lacking_fate = "written by number, in the form &#x0000;"

    def decode_subfield(self, data: bytes, unreadable: list[bytes]) -> str:
        if data.isascii() and b"\x1b" not in data and b"&#x" not in data:
            return data.decode()
        halves = [_ASCII, _ANSEL]
        pieces: list[str] = []
        accents, at = "", 0
        while at < len(data):
            if escape := ESCAPE.match(data, at):
                final = (escape[1] or escape[3] or escape[5]).replace(b"s", b"B")[0]
                halves[(escape[2] or escape[4]) in (b")", b"-")] = final
                at = escape.end()
                continue
            text, is_accent, end = _read(data, at, halves[data[at] >> 7])
            if not text:
                unreadable.append(data[at:end])
                text = UNREADABLE
            if is_accent:
                accents += text
            else:
                pieces.append(text[0] + accents + text[1:])
                accents = ""
            at = end
        # An accent with no letter after it must not land on the letter before.
        return composed(ties.joined("".join(pieces) + (accents and f" {accents}")))

    def encode_subfield(self, text: str, lacking: list[str]) -> bytes:
        if text.isascii() and text.isprintable() and "&#x" not in text:
            return text.encode()
        codes: list[_Code] = []
        for letter in letters(ties.halved(composed(text))):
            if letter == "&" and "&#x" in text:
                codes.append(_reference(letter))
                continue
            spelled, missing = _spell(letter)
            codes += spelled
            lacking += missing
        return _with_escapes(codes)


def _read(data: bytes, at: int, final: int) -> tuple[str, bool, int]:
    """The text at a place, or "" if it has none; whether it is an accent; and where it ends."""
    byte = data[at]
    if final == _ASCII and byte < 0x80:
        if plain := _PLAIN.match(data, at):
            return plain[0].decode(), False, plain.end()
        if reference := _REFERENCE.match(data, at):
            point = int(reference[1], 16)
            if point <= 0x10FFFF and not (0x1D <= point <= 0x1F or 0xD800 <= point <= 0xDFFF):
                return chr(point), False, reference.end()
    if byte <= 0x20 or (byte == 0x7F and final != _EAST_ASIAN):
        return "" if byte == 0x1B else chr(byte), False, at + 1
    if 0x80 <= byte <= 0xA0:
        return _CONTROLS.get(byte, ""), False, at + 1
    piece = data[at : at + 3].partition(b"\x1b")[0] if final == _EAST_ASIAN else data[at : at + 1]
    code = int.from_bytes(piece) & 0x7F7F7F
    text, is_accent = _sets()[final].get(code) or _sets()[0].get(code, ("", False))
    return text, is_accent, at + len(piece)


@lru_cache(maxsize=10_000)
def _spell(letter: str) -> tuple[list[_Code], str]:
    """A letter's codes in the order of writing, and the characters that go by number."""
    codes = _codes()
    for base, *marks in spellings(letter):
        if base in codes and not is_mark(base) and all(m in codes and is_mark(m) for m in marks):
            return [codes[each] for each in (*marks, base)], ""
    missing = "".join(each for each in letter if is_mark(each) or each not in codes)
    spelled = [_reference(each) if each in missing else codes[each] for each in letter]
    return spelled, missing


def _reference(character: str) -> _Code:
    is_half = unicodedata.category(character) == "Cs"
    return _ASCII, b"&#x%04X;" % ord(UNREADABLE if is_half else character)


def _with_escapes(codes: list[_Code]) -> bytes:
    written = bytearray()
    halves = [_ASCII, _ANSEL]
    for final, data in (*codes, (_ASCII, b""), (_ANSEL, b"")):
        half = final in _UPPER_HALF
        if halves[half] != final:
            if not half and halves[0] in _SHORT:
                written += b"\x1bs"
                halves[0] = _ASCII
            if halves[half] != final:
                written += _escape(final)
            halves[half] = final
        written += data
    return bytes(written)


def _escape(final: int) -> bytes:
    if final in _SHORT:
        return b"\x1b%c" % final
    kind = b"$" if final == _EAST_ASIAN else b")" if final in _UPPER_HALF else b"("
    return b"\x1b%b%c" % (kind, final)


MARC8 = Marc8()
