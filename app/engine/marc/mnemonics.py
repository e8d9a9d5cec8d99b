"""The names in braces that stand for characters in a .mrk file."""

import re
import unicodedata


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return {name: chr(int(code, 16)) for name, code in zip(words[::2], words[1::2], strict=True)}


_LETTERS = _table(
    """dollar 24 lcub 7B rcub 7D bsol 5C esc 1B AElig C6 aelig E6 Dstrok 110 dstrok 111
    Lstrok 141 lstrok 142 OElig 152 oelig 153 Ohorn 1A0 ohorn 1A1 Ostrok D8 ostrok F8 THORN DE
    thorn FE Uhorn 1AF uhorn 1B0 copy A9 deg B0 eth F0 flat 266D sharp 266F hardsign 2BA
    softsign 2B9 iexcl A1 iquest BF inodot 131 Idot 130 middot B7 mllhring 2BB mlrhring 2BC
    ayn 2BB alif 2BC phono 2117 plusmn B1 pound A3 reg AE scriptl 2113 szlig DF euro 20AC
    joiner 200D nonjoin 200C"""
)
# As in MARC-8, these stand before their letter.
_MARKS = _table(
    """acute 301 breve 306 breveb 32E candra 310 caron 30C cedil 327 circ 302 commaa 313
    commab 326 dblac 30B dbldotb 324 dblunder 333 dot 307 dotb 323 grave 300 hooka 309
    ldbltil FE22 rdbltil FE23 llig FE20 rlig FE21 macr 304 ogon 328 rcedil 31C rcommaa 315
    ring 30A ringb 325 tilde 303 uml 308 under 332"""
)
_PIECE = re.compile(r"\{([A-Za-z]+|U\+(?:10|0?[0-9A-F])?[0-9A-F]{4})\}|.", re.DOTALL)
_NAMES = {"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"}
_SPECIAL = re.compile("[${}\\\\\x00-\x1f\x7f\x85\u2028\u2029\ud800-\udfff\ufeff]")


def escape(text: str) -> str:
    return _SPECIAL.sub(lambda found: _NAMES.get(found[0]) or numbered(found[0]), text)


def numbered(character: str) -> str:
    return f"{{U+{ord(character):04X}}}"


def unescape(text: str, warnings: list[str]) -> str:
    if "{" not in text:
        return text
    pieces: list[str] = []
    marks = ""
    for found in _PIECE.finditer(text):
        name = found[1]
        if name in _MARKS:
            marks += _MARKS[name]
            continue
        piece = _character(name) if name else found[0]
        if not piece:
            piece = found[0]
            warnings.append(f"{piece} is not the name of a character, and was kept as it stands.")
        pieces.append(unicodedata.normalize("NFC", piece + marks) if marks else piece)
        marks = ""
    return "".join(pieces) + marks


def _character(name: str) -> str:
    if name.startswith("U+"):
        # Half of a surrogate pair is no character, and could not be stored.
        number = int(name[2:], 16)
        return "" if 0xD800 <= number <= 0xDFFF else chr(number)
    if name[1:] in _MARKS:
        return unicodedata.normalize("NFC", name[0] + _MARKS[name[1:]])
    return _LETTERS.get(name, "")
