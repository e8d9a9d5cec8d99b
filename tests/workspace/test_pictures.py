"""Cards' images, and where the text stands on them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from app.engine.diagnostics import FacitError
from app.engine.ocr.reader import Reader
from app.engine.scan import Line, Scan
from app.workspace.projects import creation, template_fit, templates
from app.workspace.viewer import pictures
from app.workspace.viewer.alignment import Alignment


def scan_of(*rows):
    """A letter is a hundredth of the image wide, and a row a tenth of it high."""
    lines = (Line(row, 0, at / 10, len(row) / 100, (at + 1) / 10) for at, row in enumerate(rows))
    return Scan("card.png", lines=tuple(lines))


def places(text, scans, part, start=0):
    """The image, the row and the columns of each box."""
    at = text.index(part, start)
    return [
        (box.scan, round(box.top * 10), round(box.left * 100), round(box.right * 100))
        for box in Alignment(text, scans).boxes([(at, at + len(part))])
    ]


def test_a_field_lights_only_its_part_of_each_line():
    scan = scan_of("Vane, H. The salt", "marshes. 1922")
    text = "  Vane, H.   The salt\n\n marshes. 1922"
    assert places(text, [scan], "The salt\n\n marshes") == [(0, 0, 9, 17), (0, 1, 0, 7)]


def test_corrected_and_rearranged_text_is_still_found():
    scan = scan_of("1922", "Vane, H. Tbe sa1t rnarshes", "Leeds, 1922.")
    text = "Vane, H. The salt marshes\nLeeds, 1922.\n1922\nGift of the author"
    assert places(text, [scan], "salt") == [(0, 1, 13, 17)]
    assert places(text, [scan], "1922") == [(0, 2, 7, 11)]
    assert places(text, [scan], "1922", text.index(".\n")) == [(0, 0, 0, 4)]
    assert places(text, [scan], "Gift of the author") == []


def test_a_joined_card_leads_to_each_of_its_images():
    scans = [scan_of("Vane, H.", "The salt marshes of"), scan_of("Vane, H.", "the north. 1922")]
    text = "Vane, H.\nThe salt marshes of the north. 1922"
    assert places(text, scans, "Vane") == [(0, 0, 0, 4)]
    assert places(text, scans, "of the") == [(0, 1, 17, 19), (1, 1, 0, 3)]
    offset, line = Alignment(text, scans).at(1, 0.045, 0.15)
    assert (offset, text[slice(*line)]) == (text.index("north"), "the north. 1922")
    assert Alignment(text, scans).at(1, 0.9, 0.15) is None


@given(st.lists(st.text("ab 𝔄\0", max_size=12), max_size=5), st.text("abc 𝔄\n\0", max_size=50))
def test_whatever_is_typed_a_box_lies_within_its_line(rows, text):
    scan = scan_of(*rows)
    for box in Alignment(text, [scan]).boxes([(0, len(text))]):
        assert 0 <= box.left < box.right <= scan.lines[round(box.top * 10)].right + 1e-9


@pytest.fixture
def project(tmp_path):
    return creation.create(tmp_path / "project", templates.find("blank"))


def test_an_image_comes_upright_and_in_several_sizes(project):
    image = Image.new("L", (500, 900), 255)
    image.putpixel((0, 899), 0)
    image.save(project.sources / "card.png")
    sizes = pictures.of_scan(project, Scan("sources/card.png", turn=90)).sizes
    assert [(each.width, each.height) for each in sizes] == [(900, 500), (450, 250), (225, 125)]
    assert sizes[0].data[:2] == b"\0\xff"


@pytest.mark.parametrize(
    ("path", "cause"),
    [("sources/gone.png", "missing"), ("sources/cut.png", "damaged"), ("../own.png", "outside")],
)
def test_an_image_that_cannot_be_shown_says_why(project, tmp_path, path, cause):
    Image.new("L", (50, 30)).save(tmp_path / "own.png")
    (project.sources / "cut.png").write_bytes((tmp_path / "own.png").read_bytes()[:30])
    with pytest.raises(FacitError, match=cause):
        pictures.of_scan(project, Scan(path))


def test_the_images_that_are_tried_are_not_all_backs(tmp_path):
    pages = [Image.new("1", (8, 8)) for _ in range(24)]
    pages[0].save(tmp_path / "drawer.tif", save_all=True, append_images=pages[1:])
    assert [page for _, page in pictures.some_pages([tmp_path], 4)] == [0, 5, 10, 15]


def test_a_template_is_tried_on_what_ocr_reads():
    try:
        Reader().check()
    except FacitError:
        pytest.skip("OCR is not installed")
    isbd = templates.find("isbd")
    cards = template_fit.read_images([isbd.folder / "samples" / "card-4.png"])
    assert "lighthouse" in cards[0].text
    assert template_fit.fit(isbd, cards).fields > 5
