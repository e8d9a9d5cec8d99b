"""Pictures of cards: JPEG, PNG, TIFF and PDF.

Pillow and pdfium are imported where they are used, so that work on text does not wait for them.
"""

from __future__ import annotations

import io
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.engine import limits
from app.engine.codes import Code
from app.engine.diagnostics import FacitError

if TYPE_CHECKING:
    from PIL.Image import Image

_SIGNATURES = {
    "JPEG": (b"\xff\xd8\xff",),
    "PNG": (b"\x89PNG\r\n\x1a\n",),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "PDF": (b"%PDF-",),
}
_SMALL_BYTES = 256_000
_POINTS_PER_INCH = 72
_USUAL_DPI, _MOST_DPI = 300, 600
# Some scanners make a page of one point for each pixel, which no resolution in inches suits.
_LONGEST_DRAWN_SIDE = 3600

# pdfium must not be entered by two threads at once, and the warning filters are the process's.
_LOCK = threading.RLock()


def format_of(head: bytes) -> str:
    """The format of a file that begins so, or "" if it is no picture that can be read."""
    return next((name for name, marks in _SIGNATURES.items() if head.startswith(marks)), "")


def page_count(path: Path) -> int:
    with _decoding(path):
        form = _format(path)
        if form == "PDF":
            with _pdf(path) as document:
                return len(document)
        if form != "TIFF":
            return 1
        with _open(path, form) as image:
            return _tiff_pages(image)


def load(data: bytes, page: int) -> Image:
    """A page, counted from 0, in mode L or RGB, and turned as the camera noted."""
    with _decoding():
        form = _format(data)
        if form == "PDF":
            return _render(data, page)
        with _open(io.BytesIO(data), form) as image:
            return _decode(image, page)


def extract(path: Path, page: int) -> tuple[bytes, int]:
    """What `load` needs for one page, without the rest of a long file."""
    with _decoding(path):
        form, alone = _format(path), io.BytesIO()
        if form not in ("PDF", "TIFF") or path.stat().st_size <= _SMALL_BYTES:
            return path.read_bytes(), page
        if form == "PDF":
            with _pdf(path) as document, _pdf(None) as copy:
                _check_page(page, len(document))
                if len(document) == 1:
                    return path.read_bytes(), page
                copy.import_pages(document, [page])
                copy.save(alone)
        else:
            with _open(path, form) as image:
                if not getattr(image, "is_animated", False):
                    return path.read_bytes(), page
                _decode(image, page).save(alone, "PNG", compress_level=1)
        return alone.getvalue(), 0


def upright(image: Image, turn: float) -> Image:
    """Turned clockwise by `turn` degrees. The picture grows so that no corner is lost."""
    from PIL.Image import Resampling

    if not turn % 360:
        return image
    return image.rotate(-turn, Resampling.BICUBIC, expand=True, fillcolor="white")


@contextmanager
def _decoding(path: Path | None = None) -> Iterator[None]:
    with _LOCK, warnings.catch_warnings(action="ignore"):
        try:
            yield
        except FacitError as error:
            fault = error.diagnostics[0]
            raise FacitError.of(Code(fault.code), fault.message, path or "") from error
        except MemoryError as error:
            message = "There is not enough memory for this image."
            raise FacitError.of(Code.LIMIT, message, path or "") from error
        # On damaged files the decoders raise errors of nearly every class.
        except Exception as error:
            raise FacitError.of(Code.UNREAD_IMAGE, _cause(error), path or "") from error


def _cause(error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        return "The image file is missing."
    if isinstance(error, PermissionError | IsADirectoryError):
        return "The image file cannot be opened."
    if "password" in str(error).casefold():
        return "The PDF file is protected by a password."
    return "The image file is damaged or incomplete."


def _format(source: Path | bytes) -> str:
    if isinstance(source, Path):
        with source.open("rb") as stream:
            source = stream.read(16)
    if form := format_of(source):
        return form
    message = "The file is not a JPEG, PNG, TIFF or PDF file." if source else "The file is empty."
    raise FacitError.of(Code.UNREAD_IMAGE, message)


def _check_page(page: int, pages: int) -> None:
    if not 0 <= page < pages:
        raise FacitError.of(Code.UNREAD_IMAGE, f"The image file has no page {page + 1}.")


def _check_size(width: float, height: float) -> None:
    if width * height > limits.IMAGE_PIXELS:
        message = (
            f"The image has {width:,.0f} by {height:,.0f} pixels, and the limit is"
            f" {limits.IMAGE_PIXELS // 1_000_000} megapixels. Save it at a lower resolution."
        )
        raise FacitError.of(Code.LIMIT, message)


def _open(source: Path | io.BytesIO, form: str) -> Image:
    import PIL.Image

    # Pillow's own limit is lower than ours, which `_decode` holds every page to.
    PIL.Image.MAX_IMAGE_PIXELS = None
    return PIL.Image.open(source, formats=[form])


def _tiff_pages(image: Image) -> int:
    """Where the file breaks off, one more page is counted, so that a card tells of the loss."""
    pages = 1
    while True:
        try:
            image.seek(pages)
        except EOFError:
            return pages
        except Exception:
            return pages + 1
        pages += 1


def _decode(image: Image, page: int) -> Image:
    from PIL import ImageOps

    if page:
        # The further frames of a JPEG or PNG file are previews and animations, not pages.
        _check_page(page, page + 1 if image.format == "TIFF" else 1)
        try:
            image.seek(page)
        except EOFError:
            _check_page(page, 0)
    _check_size(*image.size)
    image.load()
    return _on_white(ImageOps.exif_transpose(image) or image)


def _on_white(image: Image) -> Image:
    import PIL.Image

    if image.mode.startswith(("I", "F")):
        # Converting directly would clip all but the darkest greys to white. Scanners fill
        # anything from 10 to 16 of the bits, so the brightest pixel is taken for white.
        deep = image.convert("I") if image.mode != "F" else image
        brightest: Any = deep.getextrema()[1]
        scale = 255 / (brightest or 1)
        return deep.point(lambda value: value * scale).convert("L")
    if image.has_transparency_data:
        paper = PIL.Image.new("RGBA", image.size, "white")
        return PIL.Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
    mode = "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)


@contextmanager
def _pdf(source: Path | bytes | None) -> Iterator[Any]:
    import pypdfium2

    document = pypdfium2.PdfDocument.new() if source is None else pypdfium2.PdfDocument(source)
    with closing(document):
        yield document


def _render(data: bytes, number: int) -> Image:
    with _pdf(data) as document:
        _check_page(number, len(document))
        with closing(document[number]) as page:
            width, height = page.get_size()
            scale = _scale(page, width, height)
            _check_size(width * scale, height * scale)
            with closing(page.render(scale=scale)) as bitmap:
                image: Image = bitmap.to_pil().convert("RGB")
                return image


def _scale(page: Any, width: float, height: float) -> float:
    """Pixels to the point: those of the page's scan, so that nothing is lost or added."""
    from pypdfium2 import raw

    scales = []
    for picture in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]):
        size = getattr(picture, "get_px_size", None) or picture.get_size
        across, down = size()
        _check_size(across, down)
        a, b, c, d, _, _ = picture.get_matrix().get()
        area = abs(a * d - b * c)
        if area > width * height / 4:
            scales.append(math.sqrt(across * down / area))
    drawn = _LONGEST_DRAWN_SIDE / max(width, height)
    if not scales:
        return min(_USUAL_DPI / _POINTS_PER_INCH, drawn)
    # Rounding must not add a row of pixels, which would blur every other row.
    native = max(scales) * (1 - 1e-6)
    return min(native, max(_MOST_DPI / _POINTS_PER_INCH, drawn))
