"""Profiles: the format, tables and character sets of one partner, under a name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean, either
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc import charsets
from app.engine.marc.conversion import shelf
from app.engine.marc.conversion.columns import COMMENT, Column, lines
from app.engine.marc.conversion.notation import NotationError, source_address
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import Record

SHIPPED = shelf.FOLDER / f"profiles{shelf.PROFILES}"

# Each setting's attribute in a Profile, and its help.
_SETTINGS = {
    "Type": ("format", "The file format: MARC, XMARC21, ALEPH, or a format's own name."),
    "ConvIn": ("conv_in", "The conversion table for records that are read."),
    "ConvOut": ("conv_out", "The conversion table for records that are written."),
    "TranslIn": ("transl_in", "The character set or CMAP table of records that are read."),
    "TranslOut": ("transl_out", "The character set or CMAP table of records that are written."),
    "HEAD": ("head", "The field that a short list shows."),
    "TAB": ("conv_in", "The same as ConvIn."),
    "TRANS": ("transl_in", "The same as TranslIn."),
    "TransIn": ("transl_in", "The same as TranslIn."),
    "TransOut": ("transl_out", "The same as TranslOut."),
}
_ATTRIBUTES = {name.upper(): attribute for name, (attribute, _) in _SETTINGS.items()}
_TYPES = {
    "MARC": "iso2709",
    "MARC21": "iso2709",
    "UNIMARC": "iso2709",
    "XMARC21": "marcxml",
    "ALEPH": "aleph",
    "ALEPH500": "aleph",
}
_TRANSLATIONS = {"MARCTOEXT": "marc-8", "EXTTOMARC": "marc-8"}
_PART = re.compile(r'(?:"[^"]*"?|[^,"])+')
_NAME = re.compile(r"\[\s*(\w[\w .-]*)\]|\(\s*(\w[\w .-]*)\)|(\w[\w.-]*):?")


@dataclass(frozen=True, slots=True)
class Profile:
    """A setting that the profile does not give is ""."""

    name: str
    # A key of FORMATS.
    format: str = ""
    # Paths, as `load` takes them.
    conv_in: str = ""
    conv_out: str = ""
    # As `charsets.named` takes them: a set's name, or the path of a CMAP table.
    transl_in: str = ""
    transl_out: str = ""
    head: str = ""

    def heading(self, record: Record) -> str:
        """What a short list shows of a record."""
        if not self.head:
            return ""
        return next(source_address(self.head).values(record.leader, record.fields), "")


def _parts(source: Source) -> Iterator[Column]:
    """Each name and each setting. Commas and line ends both separate them."""
    for line in lines(source):
        for found in _PART.finditer(line.text):
            if text := found[0].strip():
                start = line.at[0] + found.start() + found[0].index(text)
                yield Column(text, (start, start + len(text)))


def _sections(source: Source, compilation: Compilation) -> dict[str, tuple[str, list[Column]]]:
    """By its name in capitals, each profile's name as written and its settings."""
    sections: dict[str, tuple[str, list[Column]]] = {}
    settings: list[Column] | None = None
    for part in _parts(source):
        if "=" in part.text and settings is not None:
            settings.append(part)
        elif found := _NAME.fullmatch(part.text):
            name, settings = found[found.lastindex or 0].strip(), []
            if name.upper() in sections:
                message = f'There are two profiles named "{name}".'
                compilation.error(source, part.at, Code.DUPLICATE, message)
            compilation.define(source, part.at, "profile", name)
            sections.setdefault(name.upper(), (name, settings))
        else:
            message = "Expected a profile's name, and then settings such as Type=MARC."
            compilation.error(source, part.at, Code.SYNTAX, message)
    return sections


def _profile(
    name: str, settings: list[Column], source: Source, compilation: Compilation
) -> Profile:
    values: dict[str, str] = {}
    for setting in settings:
        key, _, written = (text.strip() for text in setting.text.partition("="))
        start, end = setting.at
        attribute = _ATTRIBUTES.get(key.upper())
        if attribute is None:
            compilation.undefined(source, (start, start + len(key)), "setting", key, _SETTINGS)
        elif attribute in values:
            message = f"{key} is given twice in this profile."
            compilation.error(source, setting.at, Code.DUPLICATE, message)
        elif text := written.strip('"'):
            value = Column(text, (end - len(written), end))
            try:
                values[attribute] = _value(attribute, value, source, compilation)
            except NotationError as error:
                compilation.error(source, value.at, Code.INVALID_VALUE, str(error), error.hint)
    return Profile(name, **values)


def _value(attribute: str, value: Column, source: Source, compilation: Compilation) -> str:
    if attribute == "format":
        return _format(value.text)
    if attribute == "head":
        source_address(value.text)
        return value.text
    if attribute in ("conv_in", "conv_out"):
        file = shelf.named(value.text, shelf.TABLE_ENDINGS, source, value.at, compilation)
    elif compilation.files.find(value.text, source.path):
        file = compilation.load(source, value.at, value.text, "cmap")
    else:
        try:
            return charsets.named(_TRANSLATIONS.get(value.keyword, value.text)).name
        except FacitError as error:
            raise NotationError(error.diagnostics[0].message, error.diagnostics[0].hint) from None
    return str(Path(file.path).absolute()) if file else ""


def _format(written: str) -> str:
    if written.upper() == "ALEPHINO":
        hint = "Have Alephino write the records as MARC, XMARC21 or ALEPH."
        raise NotationError("Alephino's internal format is not supported.", hint)
    known = {name.upper(): name for name in FORMATS} | _TYPES
    if written.upper() not in known:
        hint = did_you_mean(written, known) or f"Choose {either(known)}."
        raise NotationError(f'There is no type named "{written}".', hint)
    return known[written.upper()]


def translate(source: Source, compilation: Compilation) -> dict[str, Profile]:
    return {
        name: _profile(name, settings, source, compilation)
        for name, settings in _sections(source, compilation).values()
    }


def profile(
    name: str, file: str | Path | None = None, compilation: Compilation | None = None
) -> Profile:
    """The profile of this name in a file, or among the shipped ones. Raises FacitError.

    The settings of the file's other profiles are not checked: they may be for another system.
    """
    compilation = compilation or Compilation()
    source = compilation.open(str(file or SHIPPED))
    compilation.languages[source.path] = LANGUAGE.name
    sections = _sections(source, compilation)
    section = sections.get(name.upper())
    found = _profile(*section, source, compilation) if section else None
    if compilation.has_errors:
        raise FacitError(*(error for error in compilation.diagnostics if error.is_error))
    if found is None:
        known = [written for written, _ in sections.values()]
        hint = did_you_mean(name, known) or (f"Choose {either(known)}." if known else "")
        raise FacitError.of(
            Code.UNDEFINED, f'There is no profile named "{name}".', file or "", hint
        )
    return found


LANGUAGE = Language(
    "profiles",
    "Exchange profiles",
    translate,
    tuple(Symbol(name, "keyword", help) for name, (_, help) in _SETTINGS.items()),
    (shelf.PROFILES,),
    comment=COMMENT,
    has_columns=True,
)
