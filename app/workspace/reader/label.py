"""The positions of the record label, in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Position:
    start: int
    name: str
    # What each code means, or else one explanation for any value.
    codes: Mapping[str, str] = field(default_factory=dict)
    explanation: str = ""
    length: int = 1

    def meaning(self, value: str) -> str:
        return (
            self.codes.get(value, "not a code of this format") if self.codes else self.explanation
        )


RECORD_LENGTH = Position(0, "Record length", {}, "bytes in the whole record", 5)
BASE_ADDRESS = Position(12, "Base address", {}, "the byte at which the first field begins", 5)

_STRUCTURE = (
    RECORD_LENGTH,
    Position(5, "Record status"),
    *(Position(at, "Code of the format") for at in (6, 7, 8, 9)),
    Position(10, "Indicator length", {}, "indicators in a data field"),
    Position(11, "Subfield code length", {}, "bytes, with the subfield mark"),
    BASE_ADDRESS,
    *(Position(at, "Code of the format") for at in (17, 18, 19)),
    Position(20, "Size of a length", {}, "digits for a field's length in the directory"),
    Position(21, "Size of a start", {}, "digits for a field's start in the directory"),
    Position(22, "Size of the rest", {}, "further characters in a directory entry"),
    Position(23, "Undefined"),
)
_STATUS = {
    "c": "corrected",
    "d": "deleted",
    "n": "new",
    "p": "replaces a record before publication",
}
_LEVELS = {
    "a": "part of a larger work",
    "c": "collection",
    "i": "integrating resource",
    "m": "monograph",
    "s": "serial",
}
_TYPES = {
    "a": "text",
    "c": "printed music",
    "d": "manuscript music",
    "e": "printed map",
    "f": "manuscript map",
    "g": "film, video or slides",
    "i": "sound recording, not music",
    "j": "recorded music",
    "k": "picture",
    "r": "object",
}
_UNIMARC_TYPES = _TYPES | {
    "b": "manuscript text",
    "l": "electronic resource",
    "m": "multimedia",
    "x": "authority entry",
    "y": "authority reference",
    "z": "authority explanation",
}
_MARC21_TYPES = _TYPES | {
    "m": "computer file",
    "o": "kit",
    "p": "mixed materials",
    "q": "community information",
    "t": "manuscript text",
    "u": "holdings of an unknown kind",
    "v": "holdings of a work in several parts",
    "w": "classification",
    "x": "holdings of a work in one part",
    "y": "holdings of a serial",
    "z": "authority",
}
_UNIMARC = (
    Position(5, "Record status", _STATUS | {"o": "a higher level was issued earlier"}),
    Position(6, "Type of record", _UNIMARC_TYPES),
    Position(7, "Bibliographic level", _LEVELS),
    Position(
        8,
        "Hierarchical level",
        {" ": "not stated", "0": "no hierarchy", "1": "highest level", "2": "below the highest"},
    ),
    Position(9, "Undefined", {}, "UNIMARC names its character sets in 100 $a"),
    Position(
        17,
        "Encoding level",
        {" ": "full", "1": "item not seen", "2": "before publication", "3": "less than full"},
    ),
    Position(
        18,
        "Form of description",
        {" ": "full ISBD", "i": "partly ISBD", "n": "not ISBD", "x": "ISBD does not apply"},
    ),
    Position(19, "Undefined"),
)
_MARC21 = (
    Position(5, "Record status", _STATUS | {"a": "raised to a fuller level"}),
    Position(6, "Type of record", _MARC21_TYPES),
    Position(7, "Bibliographic level", _LEVELS | {"b": "part of a serial", "d": "subunit"}),
    Position(8, "Type of control", {" ": "none", "a": "archival"}),
    Position(9, "Character set", {" ": "MARC-8", "a": "Unicode"}),
    Position(
        17,
        "Encoding level",
        {
            " ": "full",
            "1": "full, item not seen",
            "2": "less than full, item not seen",
            "3": "abbreviated",
            "4": "core",
            "5": "preliminary",
            "7": "minimal",
            "8": "before publication",
            "u": "unknown",
            "z": "does not apply",
            **dict.fromkeys("IJKLM", "a level that OCLC defined"),
        },
    ),
    Position(
        18,
        "Form of description",
        {
            " ": "not ISBD",
            "a": "AACR 2",
            "c": "ISBD, without its punctuation",
            "i": "ISBD, with its punctuation",
            "n": "not ISBD, without punctuation",
            "u": "unknown",
        },
    ),
    Position(
        19,
        "Level in a set",
        {" ": "not stated", "a": "set", "b": "part with its own title", "c": "dependent part"},
    ),
)


def positions(flavour: str) -> list[Position]:
    """For any other flavour than "unimarc" and "marc21", what ISO 2709 itself lays down."""
    own = {"unimarc": _UNIMARC, "marc21": _MARC21}.get(flavour, ())
    return list({position.start: position for position in (*_STRUCTURE, *own)}.values())
