"""The formatting language of CDS/ISIS."""

from app.engine.isis.pft.context import Context
from app.engine.isis.pft.layout import Layout
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source

__all__ = ["LANGUAGE", "Context", "Format", "Layout", "translate_stretch"]


class Format:
    """Both methods raise `FacitError`, with the place in the format, if a record cannot be done."""

    def text(self, record: IsisRecord, context: Context, width: int = 0) -> str:
        """Width 0 does not wrap."""
        raise NotImplementedError

    def layout(self, record: IsisRecord, context: Context) -> Layout:
        raise NotImplementedError


def translate_stretch(
    source: Source, start: int, end: int, compilation: Compilation
) -> Format | None:
    """The format in `source.text[start:end]`; None if it has an error, which is reported."""
    return Format()


def _translate(source: Source, compilation: Compilation) -> Format | None:
    return translate_stretch(source, 0, len(source.text), compilation)


LANGUAGE = Language("pft", "CDS/ISIS format", _translate, (), (".pft",), comment="/*")
