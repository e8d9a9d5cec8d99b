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
_METHOD = 1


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
        return f"{_METHOD} {self.engine} {_version('rapidocr')}"

    def check(self) -> None:
        """Raise, saying what to install, unless this reader can work on this computer."""
        if not (_version("rapidocr") and _version("onnxruntime")):
            hint = 'Run python3 start.py, or pip install ".[ocr]".'
            raise FacitError.of(Code.NOT_INSTALLED, "OCR is not installed.", hint=hint)

    def read(self, image: "Image") -> Reading:
        from app.engine.ocr import rapid

        return rapid.read(image)


@cache
def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ""
