"""OCR's control file: named values, such as `Engine = "rapidocr"`."""

import re
from dataclasses import dataclass

from app.engine import paths
from app.engine.codes import Code
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.settings import Setting
from app.engine.language.source import Source
from app.engine.ocr.reader import Engine, Reader
from app.engine.programs.ocr.stage import Ocr

_SETTINGS = {
    "Engine": '"rapidocr", which comes with Facit, or "tesseract", where that is installed.',
    "Languages": 'The languages that Tesseract expects, by its own names: "deu fra".',
    "ReviewBelow": 'A line that is read with less confidence sends its card to review: "90%".',
}
_BY_KEY = {name.casefold(): name for name in _SETTINGS}
_LANGUAGE_NAME = re.compile(r"(script/)?[A-Za-z][A-Za-z0-9_]{1,40}")
_PERCENTAGE = re.compile(r"(100|[0-9]{1,2}(?:\.[0-9]+)?) ?%")
# The engines' confidences are not on one scale.
_REVIEW_BELOW = {Engine.RAPIDOCR: 0.9, Engine.TESSERACT: 0.6}


@dataclass(frozen=True)
class _Checker:
    source: Source
    compilation: Compilation

    def stage(self) -> Ocr:
        given = self._given()
        engine = self._engine(given.get("Engine"))
        reader = Reader(engine, self._languages(given.get("Languages"), engine))
        file = paths.last_part(self.source.path)
        if limit := given.get("ReviewBelow"):
            return Ocr(reader, self._share(limit), file, limit.name_token.line or 0)
        return Ocr(reader, _REVIEW_BELOW[engine], file)

    def _given(self) -> dict[str, Setting]:
        given: dict[str, Setting] = {}
        for written, setting in settings.translate(self.source, self.compilation).items():
            name, at = _BY_KEY.get(written.casefold()), setting.name_token
            if name is None:
                self.compilation.undefined(self.source, at, "setting", written, _SETTINGS)
            elif given.setdefault(name, setting) is not setting:
                self.compilation.error(self.source, at, Code.DUPLICATE, f'"{name}" is set twice.')
        return given

    def _engine(self, setting: Setting | None) -> Engine:
        try:
            return Engine(setting.value.strip().casefold()) if setting else Engine.RAPIDOCR
        except ValueError:
            assert setting
            hint = 'Write "rapidocr" or "tesseract".'
            self._refuse(setting, f'There is no OCR engine named "{setting.value}".', hint)
            return Engine.RAPIDOCR

    def _languages(self, setting: Setting | None, engine: Engine) -> tuple[str, ...]:
        names = re.findall(r"[^\s,+]+", setting.value) if setting else []
        for name in names:
            if setting and not _LANGUAGE_NAME.fullmatch(name):
                hint = 'Tesseract has names such as "eng", "deu" and "script/Fraktur".'
                self._refuse(setting, f'"{name}" is not the name of a language.', hint)
        return tuple(dict.fromkeys(names or ["eng"])) if engine is Engine.TESSERACT else ()

    def _share(self, setting: Setting) -> float:
        if found := _PERCENTAGE.fullmatch(setting.value.strip()):
            return float(found[1]) / 100
        hint = 'Write it like "90%". With "0%", no card goes to review for its confidence.'
        self._refuse(setting, f'"{setting.value}" is not a percentage from 0% to 100%.', hint)
        return 0

    def _refuse(self, setting: Setting, message: str, hint: str) -> None:
        self.compilation.error(self.source, setting.value_token, Code.INVALID_VALUE, message, hint)


def translate(source: Source, compilation: Compilation) -> Ocr:
    return _Checker(source, compilation).stage()


LANGUAGE = Language(
    "ocr",
    "OCR settings",
    translate,
    tuple(Symbol(name, "keyword", help) for name, help in _SETTINGS.items()),
)
