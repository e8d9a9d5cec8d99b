"""A project from the command line."""

import codecs
import shutil
import sqlite3
import subprocess
import unicodedata
from contextlib import closing
from pathlib import Path

import pymarc
import pytest

from app.workspace.projects import templates

THREE = "Über die Vögel Zürichs\n$\nLes étés à Genève\n$\nFür Bücher und Grüße\n$\n"


@pytest.fixture
def cards(facit):
    """Executes a project made from the blank template, and gives its cards."""
    assert facit("new", "p", "--template", "blank", "--set", "FirstID=T-001").status == 0

    def cards(*options):
        run = facit("run", "p", *options)
        assert run.status == 0, run.err
        return facit("cards", "p").lines

    return cards


def by_id(cards):
    return {card["id"]: card["text"] for card in cards}


@pytest.mark.parametrize("template", templates.names())
def test_every_template_converts_its_samples_to_records_that_others_can_read(facit, template):
    assert facit("new", "p", "--template", template, "--samples").status == 0
    assert facit("run", "p").status == 0
    assert facit("export", "p", "out.mrc").status == 0
    made = [card["record"] for card in facit("cards", "p").lines if card["record"]]
    read = list(pymarc.MARCReader(Path("out.mrc").read_bytes(), force_utf8=True))
    assert len(made) >= 10
    assert [record.as_dict() for record in read] == made
    assert Path("p/output/records.mrc").read_bytes() == Path("out.mrc").read_bytes()
    for path in Path("p/config").iterdir():
        assert (path.name, facit("check", path).out) == (path.name, "")
    if shutil.which("yaz-marcdump"):
        dump = subprocess.run(["yaz-marcdump", "-n", "out.mrc"], capture_output=True)
        assert (dump.returncode, dump.stdout, dump.stderr) == (0, b"", b"")


def test_a_new_project_has_no_cards(cards, facit):
    assert cards() == []
    assert facit("export", "p", "out.mrc").status == 1


def test_every_card_has_a_line_in_the_order_of_adding(cards, facit, write):
    write("z.txt", "First\n$\n\n$\nThird")
    for name in ("card10.txt", "card9.txt", ".hidden"):
        write(f"drawer/{name}", name)
    facit("add", "p", "z.txt", "drawer")
    assert [
        (c["id"], c["source"], c["status"] == "blank", c["record"] is None) for c in cards()
    ] == [
        ("T-001", "z.txt", False, False),
        ("T-002", "z.txt", True, True),
        ("T-003", "z.txt", False, False),
        ("T-004", "card9.txt", False, False),
        ("T-005", "card10.txt", False, False),
    ]


def test_a_file_or_its_copy_added_again_adds_nothing(cards, facit, write):
    facit("add", "p", write("a.txt", THREE))
    assert "already in the project" in facit("add", "p", "a.txt", write("b/copy.txt", THREE)).err
    assert len(cards()) == 3


def test_different_cards_with_the_same_text_are_all_added(cards, facit, write):
    for name in ("a/1.txt", "a/2.txt", "b/1.txt"):
        write(name, "")
    facit("add", "p", "a", "b", "a")
    assert len(cards()) == 3


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + THREE.replace("\n", "\r\n").encode(),
        unicodedata.normalize("NFD", THREE).replace("\n", "\r").encode(),
        THREE.encode("utf-16"),
        THREE.encode("utf-16-be"),
        THREE.encode("cp1252"),
        THREE.replace("\n", "\r\n").encode("cp850") + b"\x1a",
    ],
    ids=["bom", "decomposed", "utf-16", "utf-16 unmarked", "windows", "dos"],
)
def test_any_encoding_gives_the_same_cards(cards, facit, write, data):
    facit("add", "p", write("a.txt", data))
    assert [card["text"] for card in cards()] == THREE.split("\n$\n")[:3]


def test_a_guessed_encoding_is_told_and_can_be_set_without_changing_ids(cards, facit, write):
    data = THREE.encode("cp1252")
    assert "guessed to be cp1252" in facit("add", "p", write("a.txt", data)).err
    before = by_id(cards())
    assert "cp850" in facit("drawers", "p", "--encoding", "1", "cp850").out
    after = by_id(cards())
    assert list(after) == list(before)
    assert after["T-001"] == data.decode("cp850").split("\n")[0]


def test_what_is_not_text_is_named_and_not_added(cards, facit, write):
    run = facit("add", "p", write("letter.docx", b"PK\x03\x04\0\0"))
    assert (run.status, "letter.docx" in run.err) == (1, True)
    assert facit("add", "p", "absent.txt").status == 1


def test_a_second_execute_rebuilds_nothing_even_after_a_move(cards, facit, write):
    facit("add", "p", write("a.txt", THREE))
    cards()
    shutil.copytree("p", "moved é")
    for project in ("p", "moved é"):
        stages = [line for line in facit("run", project).err.splitlines() if line[0].isupper()]
        assert stages
        assert all(line.endswith("up to date") for line in stages)


def test_cards_keep_their_ids_and_dates_through_every_kind_of_rebuild(cards, facit, write):
    facit("add", "p", write("a.txt", THREE))
    cards()
    with closing(sqlite3.connect("p/project.db")) as db, db:
        db.execute("UPDATE card_id SET entered = '19990203'")
    first = cards("--force")
    assert "19990203" in str(first[0]["record"])
    shutil.rmtree("p/work")
    assert cards() == first
    assert facit("fmake", "p/project.mak", "--force").status == 0
    assert facit("cards", "p").lines == first
    assert not Path("p/kept").exists()


def test_ids_follow_their_cards_when_a_source_is_edited(cards, facit, write):
    facit("add", "p", write("a.txt", "A\n$\nB\n$\nC\n$\nD"))
    cards()
    write("p/sources/0001-a/a.txt", "New\n$\nA\n$\nB mended\n$\nD")
    assert by_id(cards()) == {"T-005": "New", "T-001": "A", "T-002": "B mended", "T-004": "D"}


def test_the_ids_of_a_removed_drawer_are_never_given_again(cards, facit, write):
    facit("add", "p", write("a.txt", THREE))
    cards()
    assert facit("drawers", "p", "--remove", "0001-a").status == 0
    assert cards() == []
    facit("add", "p", "a.txt")
    assert list(by_id(cards())) == ["T-004", "T-005", "T-006"]
    assert [path.name for path in Path("p/kept").rglob("*.txt")] == ["a.txt"]


def test_the_output_is_the_same_for_any_number_of_jobs(cards, facit, write):
    facit("add", "p", write("a.txt", "".join(f"Title {n}\n$\n" for n in range(1600))))
    alone = cards("--jobs", "1")
    assert [card["text"] for card in alone] == [f"Title {n}" for n in range(1600)]
    assert cards("--jobs", "3", "--force") == alone


def test_an_edit_of_fforms_output_reaches_the_card_and_the_export(cards, facit, write):
    facit("add", "p", write("a.txt", THREE))
    cards()
    stage_file = Path("p/work/fform/0001-a.frm")
    write(stage_file, stage_file.read_text(encoding="utf-8").replace("étés", "longs hivers"))
    assert "longs hivers" in str(cards()[1]["record"])
    facit("export", "p", "out.xml")
    assert "longs hivers" in Path("out.xml").read_text(encoding="utf-8")


def test_a_record_too_long_is_reported_and_left_out(cards, facit, write):
    write(
        "p/config/fform.ctl",
        'OnCard() { output "200 1 $a" + card["Text"] + "${Newline}$${Newline}"; }',
    )
    write("p/config/dec.ctl", '"any.syn" : .')
    write("p/config/any.syn", '[Rules] Card = { "${Any}" } .')
    facit("add", "p", write("a.txt", "é" * 5000 + "\n$\nShort"))
    long, short = cards()
    assert (long["status"], long["record"], short["status"]) == ("failed", None, "review")
    assert long["problems"][0]["code"] == "ERR-8030"
    assert "1 failed" in facit("export", "p", "out.mrc").err
    assert len(list(pymarc.MARCReader(Path("out.mrc").read_bytes()))) == 1


def test_broken_control_files_stop_the_build_with_all_their_places(cards, facit, write):
    write("p/config/ssub.ctl", '"a" = "b"\n"c" = = "d"')
    write("p/config/fform.ctl", "OnCard() {\n  output missing;\n}")
    run = facit("run", "p")
    assert run.status == 1
    assert "ssub.ctl:2:7: ERR-5000" in run.err
    assert "fform.ctl:2:10: ERR-5070" in run.err


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("a.syn", '[Rules]\nCard = Imprnt .\nImprint = "x" .', "a.syn:2:8: ERR-5070: "),
        ("my-ssub.ctl", '"a" = "${Nope}"', "my-ssub.ctl:1:8: ERR-5070: "),
        ("x.ctl", "OnCard() { output y; }", "x.ctl:1:19: ERR-5070: "),
    ],
)
def test_check_tells_the_language_and_lists_errors(facit, write, name, text, line):
    write(name, text)
    run = facit("check", name)
    assert run.status == 1
    assert any(found.startswith(line) for found in run.out.splitlines())


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("new q --template isdb", 1, 'Did you mean "isbd"?'),
        ("new q --template blank --set FirstID=none", 1, "has no digits"),
        ("new p --template blank", 1, "already a project"),
        ("run q", 1, "no such folder"),
        ("run p --jobs 0", 2, "--jobs"),
        ("export p out.doc", 2, "names no format"),
        ("export p p/project.db --to iso2709", 1, "belongs to the project"),
        ("check p/config/dec.ctl --as grammer", 2, 'Did you mean "grammar"?'),
        ("frobnicate", 2, "invalid choice"),
    ],
)
def test_what_cannot_be_done_is_explained(cards, facit, words, status, message):
    run = facit(*words.split())
    assert (run.status, message in run.err) == (status, True)
    assert not Path("q").exists()


@pytest.mark.parametrize("template", templates.names())
def test_every_poor_real_card_comes_out_with_a_status(convert, real_data, template):
    folders = [real_data / "soas" / name for name in ("text-original", "text-tesseract")]
    found = convert(template, *folders)
    assert len(found) == 800
    assert all((card["record"] is None) for card in found if card["status"] in ("failed", "blank"))
