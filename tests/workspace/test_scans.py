import shutil

import pytest
from PIL import Image

from app.engine import drawer
from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.workspace import drawers, execution, first_look
from app.workspace.index import Index
from app.workspace.lab import sample
from app.workspace.projects import creation

ALTO = """<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout>
<Page WIDTH="400" HEIGHT="200"><PrintSpace><TextBlock>
<TextLine><String CONTENT="Salt" HPOS="20" VPOS="40" WIDTH="40" HEIGHT="20" WC="0.5"/></TextLine>
<TextLine><String CONTENT="Fenn," HPOS="0" VPOS="16" WIDTH="50" HEIGHT="20" WC="1"/><SP/>
<String CONTENT="Åda" HPOS="60" VPOS="16" WIDTH="30" HEIGHT="20" WC="0.6"/>
<String CONTENT="Q7" HPOS="200" VPOS="16" WIDTH="20" HEIGHT="20"/></TextLine>
</TextBlock></PrintSpace></Page></Layout></alto>"""
HOCR = """<!DOCTYPE html><html><meta charset=utf-8><body>
<div class=ocr_page title='image "a.png"; bbox 0 0 400 200'><div class=ocr_carea>
<span class=ocr_header title="bbox 0 16 220 36">
<span class=ocrx_word title="bbox 0 16 50 36; x_wconf 100"><b>Fenn</b>,</span>
<span class=ocrx_word title="bbox 60 16 90 36; x_wconf 60">&Aring;da</span>
<span class=ocrx_word title="bbox 200 16 220 36">Q7</span></span><br></div>
<span class=ocr_line title="bbox 20 40 60 60">Salt</span></div></body></html>"""
PAGE = """<PcGts xmlns="urn:page"><Page imageWidth="400" imageHeight="200">
<ReadingOrder><OrderedGroup><RegionRefIndexed index="1" regionRef="a"/>
<RegionRefIndexed index="0" regionRef="b"/></OrderedGroup></ReadingOrder>
<TextRegion id="a"><Coords points="20,40 60,60"/><TextEquiv><Unicode>Salt</Unicode></TextEquiv>
</TextRegion><TextRegion id="b"><TextLine><Coords points="0,16 90,18 90,36"/>
<TextEquiv index="2"><Unicode>Penn</Unicode></TextEquiv>
<TextEquiv index="1" conf="0.85"><Unicode>Fenn, Åda</Unicode></TextEquiv></TextLine>
<TextLine><Word><Coords points="200,16 220,36"/><TextEquiv><Unicode>Q7</Unicode></TextEquiv></Word>
</TextLine></TextRegion></Page></PcGts>"""


@pytest.fixture
def put(tmp_path):
    """Writes a text, or an image with a page in each of these greys."""

    def put(name, content=(255,), encoding="utf-8"):
        path = tmp_path / "given" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, str):
            path.write_text(content, encoding=encoding)
        else:
            first, *more = (Image.new("L", (40, 20), grey) for grey in content)
            first.save(path, **({"save_all": True, "append_images": more} if more else {}))
        return path

    return put


@pytest.fixture
def project(tmp_path, plain_template):
    return creation.create(tmp_path / "project", plain_template)


def read(folder):
    return list(drawer.Drawer(drawer.entries(folder), "$", folder=folder).cards())


def executed(project):
    execution.execute(project)
    with Index(project.folder) as index:
        return [outcome.card for outcome in index.outcomes()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("markup", [ALTO, HOCR, PAGE], ids=["alto", "hocr", "page"])
def test_lines_keep_their_place_whatever_the_format_and_the_ending(put, markup, encoding):
    (card,) = read(put("a.dat", markup, encoding).parent)
    assert card.text == "Fenn, Åda           Q7\n  Salt"
    first = card.scans[0].lines[0]
    assert (first.left, first.top, first.right, first.bottom) == (0, 0.08, 0.225, 0.18)
    assert first.confidence == 0.85


def test_lines_without_places_follow_the_reading_order(put):
    (card,) = read(put("a.pxml", PAGE.replace("points", "lost")).parent)
    assert card.text == "Fenn, Åda\nQ7\nSalt"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xml", ALTO[:300], "line 4: The XML is damaged"),
        ("a.xml", "<al", "The XML is damaged"),
        ("a.xml", '<!DOCTYPE alto [<!ENTITY e "x">]>' + ALTO, "defines entities"),
        ("a.hocr", HOCR[:300], "breaks off"),
        ("a.pxml", "Fenn", "The XML is damaged"),
        ("a.jpg", "Fenn", "not a JPEG"),
        ("a.pdf", "%PDF-1.4 Fenn", "damaged"),
    ],
    ids=range(7),
)
def test_a_damaged_file_fails_its_own_card_alone(put, name, content, cause):
    put(name, content)
    damaged, sound = read(put("b.xml", ALTO).parent)
    assert damaged.has_failed
    assert cause in damaged.problems[0].message
    assert not sound.problems


def test_each_page_is_a_card_that_waits_for_ocr(put):
    cards = read(put("a.tif", (0, 99)).parent)
    assert [(c.scans[0].path, c.scans[0].page, c.scans[0].lines) for c in cards] == [
        ("a.tif", 0, None),
        ("a.tif", 1, None),
    ]
    assert all("needs an OCR stage" in card.problems[0].message for card in cards)


def test_a_text_of_several_cards_pairs_with_the_pages(put):
    put("a.pdf", (0, 99))
    cards = read(put("A.pdf.txt", "one\n$\ntwo").parent)
    assert [(c.source, c.text, c.scans[0].page, c.scans[0].lines) for c in cards] == [
        ("A.pdf.txt", "one", 0, ()),
        ("A.pdf.txt", "two", 1, ()),
    ]


def test_where_cards_and_pages_disagree_nothing_is_dropped(put):
    put("a.tif", (0, 99))
    cards = read(put("a.txt", "one").parent)
    assert [card.source for card in cards] == ["a.txt", "a.tif", "a.tif"]
    assert all(card.problems[-1].weight is Weight.DOUBT for card in cards)


def test_an_image_with_several_texts_is_one_card(put, project):
    files = [put("a.png"), put("a.txt", "Fenn"), put("a.xml", ALTO), put("mets.xml", "<mets/>")]
    added = drawers.add(project, files)
    assert [warning.file for warning in added.warnings] == [str(files[3]), str(files[1])]
    (card,) = executed(project)
    assert card.source == "a.xml"
    assert (project.folder / card.scans[0].path).read_bytes() == files[0].read_bytes()


def test_xml_of_another_kind_is_refused(put, project):
    with pytest.raises(FacitError, match="not text, an image"):
        drawers.add(project, [put("mets.xml", "<mets/>")])


def test_texts_find_their_images_in_the_folder_most_like_their_own(put, project, tmp_path):
    for box in "ABC":
        put(f"text/{box}/1.txt", box)
    put("scans/A/1.png", (1,))
    put("scans/B/1.png", (2,))
    look = first_look.look([tmp_path / "given"], "$")
    drawers.add(project, [tmp_path / "given"])
    found = {card.text: [scan.path for scan in card.scans] for card in executed(project)}
    assert found == {"A": ["sources/0001-A/1.png"], "B": ["sources/0002-B/1.png"], "C": []}
    assert (look.cards, look.files, look.unread_images) == (3, 5, 0)
    assert not drawers.add(project, [tmp_path / "given"]).drawers


def test_text_that_is_added_after_its_image_brings_a_warning(put, project):
    assert not drawers.add(project, [put("A/1.png")]).warnings
    assert not drawers.add(project, [put("B/1.png", (9,))]).warnings
    (warning,) = drawers.add(project, [put("alto/1.xml", ALTO)]).warnings
    assert (warning.code, "twice" in warning.message) == (Code.DUPLICATE, True)


def test_blank_backs_are_all_added_but_a_renamed_file_of_many_pages_is_not(put, project):
    files = [put("A/1.png"), put("A/2.png"), put("B/1.png"), put("B/all.tif", (1, 2))]
    assert drawers.add(project, files).already_there == 0
    copy = shutil.copy(files[3], files[3].with_stem("copy"))
    assert drawers.add(project, [*files, copy]).already_there == 5


def test_scans_keep_their_ids_when_others_go(put, project):
    drawers.add(project, [put(f"{number}.png") for number in range(3)])
    before = {card.source: card.id for card in executed(project)}
    next(project.sources.glob("*/0.png")).unlink()
    shutil.rmtree(project.folder / "work")
    assert len(set(before.values())) == 3
    del before["0.png"]
    assert {card.source: card.id for card in executed(project)} == before


def test_a_sample_keeps_images_with_their_texts(put, project):
    drawers.add(project, [f for n in range(6) for f in (put(f"{n}.png"), put(f"{n}.txt", "x"))])
    cards = sample.draw(project, project.dependencies()[0], 3).cards
    assert [(card.text, len(card.scans)) for card in cards] == [("x", 1)] * 3


def test_real_alto_and_hocr_of_the_same_scans_agree(real_data):
    alto, hocr = (read(real_data / "basel" / name) for name in ("alto", "hocr"))
    assert all(card.text for card in alto)
    assert [card.text for card in alto] == [card.text for card in hocr]
