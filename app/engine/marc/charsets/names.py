"""Finding a character set by what a user calls it."""

import re
from functools import lru_cache
from pathlib import Path

from app.engine import textfile
from app.engine.codes import Code
from app.engine.diagnostics import FacitError, did_you_mean
from app.engine.marc.charsets.charset import UTF8, Charset, CodePage
from app.engine.marc.charsets.iso5426 import ISO5426
from app.engine.marc.charsets.marc8 import MARC8

# Each set's name and title.
CHOICES = (
    (UTF8.name, "Unicode (UTF-8)"),
    (MARC8.name, MARC8.title),
    (ISO5426.name, ISO5426.title),
    *(choice for choice in textfile.CHOICES if not choice[0].startswith("utf")),
)
_OWN = {"": UTF8, "utf8": UTF8, "marc8": MARC8, "ansel": MARC8, "iso5426": ISO5426}


def named(name: str) -> Charset:
    """The set of that name, or the CMAP table in that file. "" is UTF-8. Raises FacitError."""
    if known := _known(name):
        return known
    try:
        status = Path(name).stat()
    except (OSError, ValueError):
        message = f'There is no character set, and no CMAP table, named "{name}".'
        usual = "Usual ones are utf-8, marc-8, iso5426, cp1252 and cp850."
        hint = did_you_mean(name.casefold(), dict(CHOICES)) or usual
        raise FacitError.of(Code.ENCODING, message, hint=hint) from None
    return _table(Path(name).absolute(), (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=100)
def _known(name: str) -> Charset | None:
    if own := _OWN.get(re.sub("[-_ ]", "", name.casefold())):
        return own
    try:
        codec = textfile.codec(name)
    except FacitError:
        return None
    return UTF8 if codec == UTF8.name else CodePage(codec, dict(textfile.CHOICES).get(codec, codec))


@lru_cache(maxsize=8)
def _table(path: Path, version: tuple[int, int]) -> Charset:
    """`version` is there so that an edited table is read again."""
    # CMAP's parser takes long to load.
    from app.engine.marc.charsets.own_table import OwnTable

    return OwnTable(path)


def for_fields(name: str) -> Charset:
    """As `named`, for a format whose separators are single bytes."""
    charset = named(name)
    if not charset.extends_ascii:
        message = f"Records in this format cannot be in {charset.title}."
        raise FacitError.of(Code.ENCODING, message, hint="For Unicode, choose utf-8.")
    return charset
