"""Input beyond a limit is refused, with far less memory than it would take to hold it."""

import json
import struct
import zlib
from functools import partial

import pytest

from app.engine import images, registry
from app.engine.diagnostics import FacitError
from tests.faults import child

pytestmark = child.on_linux
DEEP = 12_000


def run(*words, megabytes=100):
    return child.run(*words, fault=partial(child.more_memory_at_most, megabytes))


def problems(file):
    cards = [json.loads(line) for line in file.read_bytes().splitlines()[1:]]
    return [[problem["code"] for problem in card.get("problems", [])] for card in cards]


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "line", [b"word " * 200_000, b"a short line\n" * 80_000], ids=["one", "many"]
)
def test_a_giant_card_fails_alone_and_blames_the_boundary(project, facit, tmp_path, line):
    with (tmp_path / "giant.txt").open("wb") as file:
        file.writelines([line] * 60 + [b"\n$\nSmall\n"])
    for words in (["add", "giant.txt"], ["run", "--jobs", 1]):
        done = run(words[0], project.folder, *words[1:], megabytes=50)
        assert done.status == 0, done.err
    *_, giant, small = map(json.loads, facit("cards", project.folder).out.splitlines())
    assert (giant["status"], small["text"]) == ("failed", "Small")
    assert "wrong boundary" in giant["problems"][0]["message"]


def check_all(file):
    child.more_memory_at_most(100)
    for language in registry.LANGUAGES:
        child.main(["check", file, "--as", language])


def test_a_giant_control_file_is_refused_in_every_language(write):
    with write("giant.ctl", "// a comment\n" * 1000).open("ab") as file:
        file.truncate(2_000_000_000)
    done = child.run("check", "giant.ctl", fault=partial(check_all, "giant.ctl"))
    assert (done.out + done.err).count("is larger than") > len(registry.LANGUAGES), done
    assert done.is_plain_refusal


def nested(opening, core, closing=""):
    return opening * DEEP + core + closing * DEEP


NESTS = {
    "grammar groups": "[Rules] Card = " + nested("(", '"a"', ")") + " .",
    "grammar options": "[Rules] Card = " + nested("[{", '"a"', "}]") + " .",
    "dec brackets": '"a.syn" : ' + nested("(", '"a"', ")") + " .",
    "dec not": '"a.syn" : ' + nested("not ", '"a"') + " .",
    "bdec brackets": "[Title] " + nested("(", "line = 1", ")"),
    "bdec not": "[Title] " + nested("not ", "line = 1"),
    "join brackets": "[Continues] " + nested("(", '"a"', ")") + " .",
    "join not": "[Continues] " + nested("not ", '"a"') + " .",
    "fform brackets": "OnCard() { output " + nested("(", "1", ")") + "; }",
    "fform blocks": "OnCard() " + nested("{", "", "}"),
    "fform ifs": "OnCard() { " + nested("if 1 then ", "return;") + " }",
    "fform signs": "OnCard() { output " + nested("- ", "1") + "; }",
    "fform-library calls": "F(x) { return " + nested("F(", "1", ")") + "; }",
    "pft brackets": "f(" + nested("(", "1", ")") + ",0,0)",
    "pft ifs": nested("if p(v1) then ", "v1", " fi"),
    "pft not": "if " + nested("not ", "p(v1)") + " then v1 fi",
}


@pytest.mark.parametrize("name", NESTS)
def test_deep_nesting_is_refused(write, name):
    write("a.syn", '[Rules] Card = "a" .')
    done = run("check", write("deep.ctl", NESTS[name]), "--as", name.split()[0])
    assert (done.status, "ERR-2010" in done.out, done.err) == (1, True, ""), done.out[:500]


@pytest.mark.parametrize(
    "text",
    [nested("([{", "a", "}])"), '"' + nested("(", "a", ")") + '" = "b"'],
    ids=["bare", "in a string"],
)
def test_no_language_is_brought_down_by_nesting(write, text):
    done = child.run("check", write("deep.ctl", text), fault=partial(check_all, "deep.ctl"))
    assert done.status in (0, 1)
    assert not any(code in done.out + done.err for code in ("ERR-1000", "ERR-2000", "Traceback"))


def png(side):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + zlib.crc32(kind + data).to_bytes(4)

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0))
    rows = chunk(b"IDAT", zlib.compress(bytes((side // 8 + 1) * side), 1))
    return b"\x89PNG\r\n\x1a\n" + head + rows + chunk(b"IEND", b"")


def pdf(side):
    """One page, filled by a scan of so many pixels each way."""
    scan = zlib.compress(bytes(side // 8 * side), 1)
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 14400 14400]/Contents 4 0 R"
        b"/Resources<</XObject<</I 5 0 R>>>>>>",
        b"<</Length 28>>stream\n14400 0 0 14400 0 0 cm /I Do\nendstream",
        b"<</Subtype/Image/Width %d/Height %d/BitsPerComponent 1/ColorSpace/DeviceGray"
        b"/Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (side, side, len(scan), scan),
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<</Root 1 0 R>>\n%%EOF\n"


def load_capped(data):
    child.more_memory_at_most(100)
    with pytest.raises(FacitError, match="16,000 by 16,000 pixels, and the limit is 200 megapix"):
        images.load(data, 0)


@pytest.mark.parametrize(("name", "make"), [("scan.png", png), ("scan.pdf", pdf)])
def test_a_giant_image_is_added_and_refused_without_being_unpacked(project, tmp_path, name, make):
    (tmp_path / name).write_bytes(data := make(16_000))
    done = child.run("add", project.folder, name, fault=partial(load_capped, data))
    assert done.status == 0, done.err


@pytest.fixture
def cards(write, facit):
    write("in.txt", "a" * 3000 + "b\n$\naa\n")
    write("ids.ctl", "M1, 1")
    assert facit("w2int", "in.txt", "in.w2i", "-cids.ctl", "-b$").status == 0
    return "in.w2i"


def test_a_card_over_dec_s_budget_fails_alone(write, cards, tmp_path):
    write("dec.ctl", '"a.syn" : .')
    write("a.syn", '[Rules] Card = "a" [Card] [Card] .')
    done = run("dec", cards, "out.dec", "-cdec.ctl", megabytes=400)
    assert problems(tmp_path / "out.dec") == [["ERR-8010"], []], done.err


@pytest.mark.parametrize(
    "greed",
    ["while 1 = 1 do n := 1;", "while 1 = 1 do text := text + text;", "Again(text);"],
)
def test_a_card_over_fform_s_budget_fails_alone(write, cards, tmp_path, greed):
    script = """Again(text) { Again(text + "x"); }
    OnCard() { declare n, text := card["Text"]; if text <> "aa" then GREED output text; }"""
    write("fform.ctl", script.replace("GREED", greed))
    done = run("fform", cards, "out.txt", "-cfform.ctl")
    assert "ERR-8010" in done.err
    assert (tmp_path / "out.txt").read_text() == "aa"
