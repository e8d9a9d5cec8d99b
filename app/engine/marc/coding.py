"""Where the file formats meet the character sets."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import BinaryIO

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, UsageError
from app.engine.marc import charsets
from app.engine.marc.charsets import guessing
from app.engine.marc.charsets.decoding import read_as
from app.engine.marc.charsets.names import for_fields
from app.engine.marc.record import Notice, Record, RecordError, Warn

_SAMPLE = 1 << 18


class TextDecoder:
    """For the formats in which a whole file has one character set."""

    def __init__(self, file: BinaryIO, encoding: str, declared: str = "") -> None:
        check_narrow(encoding)
        self._file, self._encoding = file, encoding
        try:
            self._declared = textfile.codec(declared) if declared else ""
        except FacitError:
            self._declared = ""
        if self._declared.startswith("utf"):
            self._declared = ""

    def decode(self, data: bytes, warnings: list[str]) -> str:
        encoding = self._encoding
        if not encoding and not data.isascii():
            if not _is_utf8(data):
                encoding = self._declared or self._guess
                if encoding and not self._declared:
                    guessed = charsets.named(encoding)
                    warnings.append(f"It is not in UTF-8, and {read_as(guessed)}")
            elif self._declared:
                warnings.append(f"The file declares {self._declared}, but this is in UTF-8.")
        return charsets.decode_text(data, encoding, warnings)

    @cached_property
    def _guess(self) -> str:
        """From many records, since one has too few accents. "" if they are mostly in UTF-8."""
        here = self._file.tell()
        self._file.seek(0)
        sample = self._file.read(_SAMPLE)
        self._file.seek(here)
        if textfile.detect(sample).name.startswith("utf"):
            return ""
        return guessing.likeliest(sample, None, charsets.named("cp1252")).name


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def is_unimarc(record: Record) -> bool:
    return charsets.flavour(record) is charsets.Flavour.UNIMARC


def check_narrow(encoding: str) -> None:
    """Raises FacitError unless digits and separators have their ASCII bytes."""
    for_fields(encoding)


def check_utf8(encoding: str, title: str) -> None:
    if charsets.named(encoding).name != "utf-8":
        raise UsageError.of(Code.ENCODING, f"{title} is always written in UTF-8.")


def xml_encoding(encoding: str) -> tuple[str, str]:
    """Python's name for it, and XML's."""
    charset = for_fields(encoding)
    codec = charset.name
    if codec in ("utf-8", "koi8-r", "koi8-u"):
        return codec, codec.upper()
    for ours, theirs in (("iso8859-", "ISO-8859-"), ("cp125", "windows-125"), ("cp8", "IBM8")):
        if codec.startswith(ours):
            return codec, theirs + codec.removeprefix(ours)
    if codec in ("latin-1", "ascii"):
        return codec, "ISO-8859-1" if codec == "latin-1" else "US-ASCII"
    message = f"XML cannot be written in {charset.title}."
    raise UsageError.of(Code.ENCODING, message, hint="Choose utf-8.")


def write_each(
    records: Iterable[Record],
    out: BinaryIO,
    warn: Warn,
    encode: Callable[[Record, list[str]], bytes],
) -> int:
    """A record that `encode` refuses is named and left out."""
    written = 0
    for number, record in enumerate(records, 1):
        warnings: list[str] = []
        try:
            data = encode(record, warnings)
        except RecordError as error:
            warn(Notice(number, record.identifier, str(error), is_left_out=True))
            continue
        for warning in dict.fromkeys(warnings):
            warn(Notice(number, record.identifier, warning))
        out.write(data)
        written += 1
    return written
