"""Every program and every language. A new program is one module, and one entry here."""

from app.engine.codes import Code
from app.engine.diagnostics import UsageError, did_you_mean, either
from app.engine.erl import stage as erl
from app.engine.isis import field_table, fst, pft
from app.engine.language import characters, settings
from app.engine.language.compilation import Language
from app.engine.make import projectfile
from app.engine.marc import conversion, definitions
from app.engine.program import Program
from app.engine.programs import (
    b2w,
    bdec,
    cmap,
    conv,
    dec,
    fform,
    join,
    ocr,
    split,
    ssub,
    tidy,
    umarc,
    valid,
    w2int,
)

_MODULES = (
    *(b2w, cmap, w2int, ocr, join, tidy, ssub, bdec, dec),
    *(split, erl, fform, conv, umarc, valid),
)

PROGRAMS: dict[str, Program] = {module.PROGRAM.name: module.PROGRAM for module in _MODULES}

LANGUAGES: dict[str, Language[object]] = {
    language.name: language
    for language in (
        *(language for module in _MODULES for language in module.LANGUAGES),
        settings.LANGUAGE,
        characters.LANGUAGE,
        projectfile.LANGUAGE,
        definitions.LANGUAGE,
        field_table.LANGUAGE,
        *conversion.LANGUAGES,
        pft.LANGUAGE,
        *fst.LANGUAGES,
    )
}


def language(name: str) -> Language[object]:
    try:
        return LANGUAGES[name.lower()]
    except KeyError:
        hint = did_you_mean(name, LANGUAGES) or f"Choose {either(LANGUAGES)}."
        raise UsageError.of(
            Code.INVALID_SWITCH, f'There is no language named "{name}".', hint=hint
        ) from None
