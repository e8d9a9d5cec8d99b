"""Text files as people save them: any encoding, any line ends."""

import codecs
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Encoding:
    # Python's name for the codec. A byte-order mark is not part of it: see `normalise`.
    name: str
    guessed: bool = False


def detect(data: bytes) -> Encoding:
    """The encoding of a whole file."""
    if data.startswith(codecs.BOM_UTF16_LE):
        return Encoding("utf-16-le")
    if data.startswith(codecs.BOM_UTF16_BE):
        return Encoding("utf-16-be")
    try:
        data.decode()
    except UnicodeDecodeError:
        return Encoding("cp1252", guessed=True)
    return Encoding("utf-8")


def normalise(text: str) -> str:
    """The internal form of decoded text: NFC, line feeds, and no byte-order mark."""
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def decode(data: bytes) -> str:
    """A whole file's text in the internal form. Undecodable bytes become U+FFFD."""
    return normalise(data.decode(detect(data).name, errors="replace"))
