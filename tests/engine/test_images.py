import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from app.engine import images, limits
from app.engine.codes import Code
from app.engine.diagnostics import FacitError


def saved(form, *pages, **options):
    data = io.BytesIO()
    more = {"save_all": True, "append_images": pages[1:]} if pages[1:] else {}
    pages[0].save(data, form, **more, **options)
    return data.getvalue()


def noise(seed, size=(600, 400)):
    return Image.frombytes("L", size, random.Random(seed).randbytes(size[0] * size[1]))


@pytest.mark.parametrize("form", ["TIFF", "PDF"])
def test_a_page_of_a_long_file_travels_alone_and_unchanged(tmp_path, form):
    whole = saved(form, *map(noise, range(4)))
    (path := tmp_path / "drawer").write_bytes(whole)
    data, page = images.extract(path, 2)
    assert images.page_count(path) == 4
    assert len(data) < len(whole) / 2
    assert images.load(data, page).tobytes() == images.load(whole, 2).tobytes()
    with pytest.raises(FacitError, match="no page 5"):
        images.load(whole, 4)


@pytest.mark.parametrize("dpi", [72, 200, 400])
def test_a_pdf_is_drawn_at_the_resolution_of_its_scan(dpi):
    assert images.load(saved("PDF", noise(0), resolution=dpi), 0).size == (600, 400)


@pytest.mark.parametrize(("form", "mode"), [("PNG", "I;16"), ("TIFF", "I;16"), ("TIFF", "I;16B")])
def test_sixteen_bit_greys_stay_grey(form, mode):
    image = Image.new(mode, (2, 1))
    image.putpixel((0, 0), 13107)
    image.putpixel((1, 0), 65535)
    assert list(images.load(saved(form, image), 0).tobytes()) == pytest.approx([51, 255], abs=1)


def test_bilevel_and_transparent_images_have_white_paper():
    fax = saved("TIFF", Image.new("1", (8, 8), 1), compression="group4")
    assert images.load(fax, 0).getpixel((0, 0)) == 255
    assert images.load(saved("PNG", Image.new("RGBA", (2, 2))), 0).getpixel((0, 0)) == (255,) * 3


@pytest.mark.parametrize("form", ["JPEG", "TIFF"])
def test_the_cameras_orientation_is_applied_once(form):
    exif = Image.Exif()
    exif[0x0112] = 6
    assert images.load(saved(form, Image.new("RGB", (30, 20)), exif=exif), 0).size == (20, 30)


def test_turning_is_clockwise():
    image = Image.frombytes("L", (2, 1), b"\x00\xff")
    turned = images.upright(image, 90)
    assert (turned.size, turned.tobytes()) == ((1, 2), b"\x00\xff")


@pytest.mark.parametrize("form", ["PNG", "PDF"])
def test_too_many_pixels_are_refused(monkeypatch, form):
    monkeypatch.setattr(limits, "IMAGE_PIXELS", 1000)
    with pytest.raises(FacitError) as refusal:
        images.load(saved(form, noise(0)), 0)
    assert refusal.value.diagnostics[0].code is Code.LIMIT


def test_other_formats_are_not_decoded():
    with pytest.raises(FacitError, match="not a JPEG, PNG, TIFF or PDF"):
        images.load(saved("BMP", noise(0)), 0)


@given(st.sampled_from(["JPEG", "PNG", "TIFF", "PDF"]), st.floats(0, 0.7))
def test_a_file_that_breaks_off_is_refused_in_plain_words(form, share):
    data = saved(form, noise(0, (40, 40)))
    with pytest.raises(FacitError) as refusal:
        images.load(data[: int(len(data) * share)], 0)
    assert refusal.value.diagnostics[0].code is Code.UNREAD_IMAGE
