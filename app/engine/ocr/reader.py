"""The choice of an engine, with all the settings that affect what it reads."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib import metadata
from typing import TYPE_CHECKING

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.ocr.reading import Reading

if TYPE_CHECKING:
    from PIL.Image import Image

# Raise this with any change to what is read on an image, so that kept readings are made again.
_METHOD = 5
_INSTALL = 'In Facit\'s folder, run python3 start.py install ocr, or pip install ".[ocr]".'


class Engine(StrEnum):
    RAPIDOCR = "rapidocr"
    TESSERACT = "tesseract"


@dataclass(frozen=True, slots=True)
class Reader:
    engine: Engine = Engine.RAPIDOCR
    # Tesseract's names for them. rapidocr has one model for all.
    languages: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """Two readers with one key read an image alike."""
        if self.engine is Engine.TESSERACT:
            from app.engine.ocr import tesseract

            version = tesseract.version(self.languages)
        else:
            version = _rapidocr_version()
        return " ".join((str(_METHOD), self.engine, *self.languages, version))

    def check(self) -> None:
        """Raise, saying what to install, unless this reader can work on this computer."""
        if self.engine is Engine.TESSERACT:
            from app.engine.ocr import tesseract

            tesseract.check(self.languages)
        else:
            _check_rapidocr()

    def read(self, image: "Image") -> Reading:
        from app.engine.ocr import picture

        grey = picture.prepared(image)
        if picture.is_empty(grey):
            return Reading(0, image.width / image.height, ())
        if self.engine is Engine.TESSERACT:
            from app.engine.ocr import tesseract

            return tesseract.read(grey, self.languages)
        _check_rapidocr()
        from app.engine.ocr import rapid

        return rapid.read(grey)


def _check_rapidocr() -> None:
    try:
        from app.engine.ocr import networks, rapid  # noqa: F401

        whole = networks.are_installed()
    except ImportError as error:
        message = f"Images cannot be read, because the OCR engine is not installed ({error})."
        raise FacitError.of(Code.NOT_INSTALLED, message, hint=_INSTALL) from error
    if not whole:
        message = "Images cannot be read, because this version of rapidocr lacks Facit's models."
        raise FacitError.of(Code.NOT_INSTALLED, message, hint=_INSTALL)


@cache
def _rapidocr_version() -> str:
    """The models come in its wheel, so this is their version too."""
    try:
        return metadata.version("rapidocr")
    except metadata.PackageNotFoundError:
        return ""
