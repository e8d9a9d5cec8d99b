"""The real engines, on small cards that are drawn here. Their names are invented."""

import shutil

import pytest
from PIL import Image, ImageDraw, ImageFont

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.line_layout import lay_out
from app.engine.ocr import picture, tesseract
from app.engine.ocr.reader import Engine, Reader

pytest.importorskip("rapidocr")
pytest.importorskip("onnxruntime")

from app.engine.ocr.spelling import Spelling, vote, with_latin_marks

ROWS = ["Amrein, Johann", "The healing of tendons", "Bonn 1871"]
TESSERACT = Reader(Engine.TESSERACT, ("eng",))
needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")


def card(rows=ROWS, ruled=False):
    image = Image.new("L", (600, 360), 235)
    pen = ImageDraw.Draw(image)
    for at, row in enumerate(rows):
        pen.text((90 if at else 30, 40 + 50 * at), row, 20, ImageFont.load_default(32))
    if ruled:
        for y in range(73, 300, 50):
            pen.line((0, y, 600, y), 90, 2)
        pen.line((20, 0, 20, 360), 90, 2)
        pen.ellipse((280, 295, 320, 335), 0)
    return image


def rows_of(reading):
    return [row.strip() for row in lay_out(reading.lines, reading.aspect)[0].splitlines()]


def test_lines_are_read_with_their_places_and_nothing_is_printed(capfd):
    reading = Reader().read(card())
    text, lines = lay_out(reading.lines, reading.aspect)
    assert [line.text for line in lines] == ROWS
    assert text.split("\n")[1].startswith("   ")
    assert (lines[2].left, lines[2].top) == pytest.approx((90 / 600, 143 / 360), abs=0.03)
    assert min(line.confidence for line in lines) > 0.9
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("degrees", [90, 180, 270, 5, 356, 184])
def test_a_turned_card_is_set_upright(degrees):
    reading = Reader().read(picture.turned(card(), -degrees))
    assert reading.turn == pytest.approx(degrees, abs=1.2)
    assert rows_of(reading) == ROWS


def test_ruled_lines_and_the_punch_hole_are_not_text():
    assert rows_of(Reader().read(card(ruled=True))) == ROWS


@pytest.mark.parametrize(
    "image", [card([]), card([], ruled=True), Image.new("1", (1, 1)), Image.new("L", (3000, 2))]
)
def test_a_blank_back_has_no_lines(image):
    assert Reader().read(image).lines == ()


def test_narrow_letters_are_not_dropped():
    image = card(["Mittelalterliche Stilllegung"]).resize((270, 360))
    assert rows_of(Reader().read(image)) == ["Mittelalterliche Stilllegung"]


def transparent(grey):
    return Image.merge("LA", (Image.new("L", grey.size), grey.point(lambda value: 255 - value)))


@pytest.mark.parametrize(
    "change",
    [
        lambda grey: grey.convert("1", dither=Image.Dither.NONE),
        lambda grey: grey.convert("I").point(lambda value: value * 257).convert("I;16"),
        lambda grey: grey.convert("CMYK"),
        lambda grey: grey.resize((6000, 3600)),
        transparent,
    ],
)
def test_any_kind_of_image_becomes_dark_on_light_at_a_bounded_size(change):
    grey = picture.prepared(change(card()))
    darkest, _ = grey.getextrema()
    assert (grey.mode, grey.getpixel((0, 0)) > 200, darkest < 60) == ("L", True, True)
    assert max(grey.size) <= 2400


def test_a_vote_mends_what_each_reading_has_wrong_and_is_less_sure_for_it():
    texts = ("Sehnenwunden", "Sehnnwunden", "Schnenwunden", "Sehnenwunden.", "Sehnenwumden")
    result = vote([Spelling(text, (0.9,) * len(text)) for text in texts[1:]])
    assert result.text == texts[0]
    assert result.weakest < 0.7


def test_chinese_punctuation_stays_only_in_chinese():
    assert with_latin_marks("Bonn：Kolb（1871）。") == "Bonn:Kolb(1871)."
    assert with_latin_marks("北京：1871。") == "北京：1871。"


@needs_tesseract
@pytest.mark.parametrize("degrees", [0, 180, 270])
def test_tesseract_reads_a_card_on_any_side(degrees):
    reading = TESSERACT.read(picture.turned(card(), -degrees))
    assert (reading.turn, rows_of(reading)) == (degrees, ROWS)


@needs_tesseract
def test_a_language_that_tesseract_lacks_is_named():
    with pytest.raises(FacitError, match=r"Install zzz\.traineddata"):
        Reader(Engine.TESSERACT, ("eng", "zzz")).check()


@needs_tesseract
def test_tesseract_is_not_waited_for_without_end(monkeypatch):
    monkeypatch.setattr(tesseract, "_SECONDS", 0.001)
    with pytest.raises(FacitError, match="had not finished"):
        TESSERACT.read(card())


def test_without_tesseract_the_check_says_so(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    with pytest.raises(FacitError, match=f"{Code.NOT_INSTALLED}.*Tesseract is not installed"):
        TESSERACT.check()
