"""A record file, how it is to be read, and what can be told of a single record in it."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from app.engine.codes import Code
from app.engine.diagnostics import FacitError, file_errors
from app.engine.language.compilation import Compilation
from app.engine.marc import charsets, conversion, reading
from app.engine.marc.conversion import Profile, profiles
from app.engine.marc.conversion.notation import text_of
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import DataField, Notice, Read, Record
from app.engine.sources import records
from app.workspace.reader import anatomy

_TITLES = {"unimarc": ("200", "aehi"), "marc21": ("245", "abnp")}
# At position 6 of the label: authorities, holdings and the like, which have fields of their own.
_NOT_BIBLIOGRAPHIC = frozenset("quvwxyz")
_XML_RECORD = re.compile(rb"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b")
_XML_HEAD = 1 << 17
_MOST_BYTES_SHOWN = 120_000


class ProfileName(NamedTuple):
    file: Path
    name: str


@dataclass(frozen=True, slots=True)
class Source:
    """What is "" here is taken from the profile, or else detected."""

    path: Path
    format: str = ""
    encoding: str = ""
    profile: ProfileName | None = None

    def load_profile(self) -> Profile:
        return conversion.profile(self.profile.name, self.profile.file) if self.profile else _NONE

    def settled(self) -> Self:
        """With its format named, and with the profile's character set."""
        profile = self.load_profile()
        format = reading.readable(self.path, self.format or profile.format).name
        return type(self)(self.path, format, self.encoding or profile.transl_in, self.profile)


_NONE = Profile("")


class Stamp(NamedTuple):
    size: int
    changed: int


@dataclass(frozen=True, slots=True)
class Description:
    """What a file turned out to be."""

    path: Path
    stamp: Stamp
    format: str
    # In words.
    charset: str
    # That of most of its records.
    flavour: str

    @property
    def is_iso2709(self) -> bool:
        return self.format in ("iso2709", "isis")


def stamp_of(path: Path) -> Stamp:
    with file_errors(Code.OPEN_INPUT, "read", path):
        status = path.stat()
    return Stamp(status.st_size, status.st_mtime_ns)


def holds_records(path: Path) -> bool:
    """`reading.detect` takes any XML for records, but cards come as XML too."""
    try:
        if not path.is_file():
            return False
        if reading.detect(path).name not in ("marcxml", "marcxchange"):
            return True
        with path.open("rb") as file:
            return bool(_XML_RECORD.search(file.read(_XML_HEAD).replace(b"\0", b"")))
    except (FacitError, OSError):
        return False


def profiles_in(file: Path = profiles.SHIPPED) -> list[ProfileName]:
    """A profile's own errors are told when it is used."""
    compilation = Compilation()
    names = profiles.translate(compilation.open(str(file)), compilation)
    if not names:
        raise FacitError.of(Code.UNDEFINED, "There are no profiles in it.", file)
    return [ProfileName(file, name) for name in names]


def flavour_of(record: Record) -> str:
    """Which field definitions fit the record: "unimarc", "marc21", or "" for none."""
    kind = record.leader[6:7]
    has_indicators = any(isinstance(f, DataField) and f.indicators for f in record.fields)
    if not kind or kind in _NOT_BIBLIOGRAPHIC or not has_indicators:
        return ""
    return charsets.flavour(record).name.lower()


def headings(profile: Profile) -> Callable[[Record, str], str]:
    """What the list shows of a record of some flavour."""
    # A profile's HEAD speaks of the record as its table converts it.
    table = conversion.load(profile.conv_in) if profile.conv_in and profile.head else None

    def heading(record: Record, flavour: str) -> str:
        named = profile.heading(table.convert(record).record if table else record)
        return named or _title(record, flavour)

    return heading


def _title(record: Record, flavour: str) -> str:
    fields = [field for field in record.fields if isinstance(field, DataField)]
    tag, codes = _TITLES.get(flavour, ("", ""))
    for field in fields:
        if field.tag == tag:
            return " ".join([text for code, text in field.subfields if code in codes])
    if fields and not any(field.indicators for field in fields):
        return records.first_phrase([(field.tag, text_of(field)) for field in fields])
    # The first that reads as words, and not as a number or a code.
    texts = [text_of(field) for field in fields or record.fields]
    wordy = (text for text in texts if not any(map(str.isdigit, text[:8])) and " " in text[:30])
    return next(wordy, texts[0] if texts else "")


def anatomy_of(file: Description, read: Read, flavour: str) -> anatomy.Anatomy:
    return anatomy.explain(_own_bytes(file, read) if file.is_iso2709 else _made(read), flavour)


def _own_bytes(file: Description, read: Read) -> bytes:
    if stamp_of(file.path) != file.stamp:
        message = "The file has changed since it was read."
        raise FacitError.of(Code.READ_INPUT, message, file.path, "Press F5 to read it again.")
    if read.length > _MOST_BYTES_SHOWN:
        message = f"These {read.length:,} bytes are far more than ISO 2709 allows a record."
        raise FacitError.of(Code.RECORD_TOO_LONG, message, file.path)
    with file_errors(Code.READ_INPUT, "read", file.path), file.path.open("rb") as opened:
        opened.seek(read.offset)
        return opened.read(read.length)


def _made(read: Read) -> bytes:
    if read.record is None:
        raise FacitError.of(Code.NO_RECORD, "Nothing of this record could be read.")
    out = io.BytesIO()
    notices: list[Notice] = []
    if not FORMATS["iso2709"].write([read.record], out, notices.append):
        cause = notices[-1].text
        raise FacitError.of(Code.INVALID_RECORD, f"ISO 2709 cannot hold this record. {cause}")
    return out.getvalue()
