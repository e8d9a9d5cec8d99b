"""The programs one at a time, with the guide's switches."""

import json
from pathlib import Path

import pymarc
import pytest

FFORM = """OnCard() { output "001 " + card["ID"] + "${Newline}200 1 $a" + card["Title"];
    output "${Newline}$${Newline}"; }"""
UMARC = 'recordtype = "a"\nbibliographiclevel = "m"\ndescriptionlevel = "i"\n'


def cards(name):
    header, *lines = map(json.loads, Path(name).read_bytes().splitlines())
    assert header == {"format": "facit-cards", "version": 1}
    return lines


@pytest.fixture
def card_file(facit, write):
    write("cards.txt", "A1 Tlde mills\n$\nB2 Salt pans\n$\n")
    write("w2int.ctl", "// next\r\nN-08, 1\r\n")
    write("ssub.ctl", '"Tlde" = "Tide"')
    assert facit("w2int", "cards.txt", "a.w2i", "-cw2int.ctl", "-b$").status == 0


def test_w2int_advances_its_control_file_and_keeps_the_rest_of_it(card_file):
    assert [card["id"] for card in cards("a.w2i")] == ["N-08", "N-09"]
    assert Path("w2int.ctl").read_bytes() == b"// next\r\nN-10, 1\r\n"


def test_the_programs_one_after_another_make_records(facit, write, card_file):
    write("bdec.ctl", "[Mark] Col = 1")
    write("dec.ctl", '"config\\BOOK.SYN" : .')
    write("config/book.syn", '[Rules] Card = T . Title : T = { "${Any}" } .')
    write("fform.ctl", FFORM)
    write("umarc.ctl", UMARC)
    source = "a.w2i"
    for program in ("ssub", "bdec", "dec", "fform", "umarc"):
        run = facit(program, source, f"a.{program}", f"-c{program}.ctl")
        assert (run.status, run.err) == (0, "")
        source = f"a.{program}"
    records = pymarc.MARCReader(Path(source).read_bytes(), force_utf8=True)
    assert [record["200"]["a"] for record in records] == ["Tide mills", "Salt pans"]


@pytest.mark.parametrize(
    ("words", "status", "code"),
    [
        ("ssub", 2, 3010),
        ("ssub a.w2i", 2, 3020),
        ("ssub a.w2i out", 2, 3040),
        ("ssub a.w2i out -c ssub.ctl", 2, 3050),
        ("ssub a.w2i out -cssub.ctl -b$", 2, 3000),
        ("ssub a.w2i out -cssub.ctl -C", 2, 3030),
        ("cmap a.w2i out -cssub.ctl", 2, 3060),
        ("w2int cards.txt out -cw2int.ctl -n0", 2, 3000),
        ("ssub absent out -cssub.ctl", 1, 4010),
        ("ssub cards.txt out -cssub.ctl", 1, 4020),
        ("ssub a.w2i absent/out -cssub.ctl", 1, 4040),
        ("ssub a.w2i out -cabsent", 1, 4070),
        ("w2int cards.txt out -cssub.ctl", 1, 4080),
        ("ssub a.w2i out -cssub.ctl -Mabsent", 1, 4100),
        ("ssub a.w2i out -cssub.ctl -Cabsent", 1, 4110),
        ("ssub a.w2i out -cssub.ctl -Eabsent/e", 1, 4120),
        ("ssub @absent", 1, 4130),
        ("ssub a.w2i out -cssub.ctl -Labsent/l", 1, 4140),
        ("cmap a.w2i out -cssub.ctl -rabsent/r", 1, 4160),
        ("ssub a.w2i out -cw2int.ctl", 1, 5000),
    ],
)
def test_each_mistake_has_the_guides_code(facit, card_file, words, status, code):
    run = facit(*words.split())
    assert run.status == status
    assert run.err.startswith(f"{words.split()[0].upper()}: ERR-{code}: ")
    assert not Path("out").exists()


def test_a_response_file_holds_the_command_line(facit, write, card_file):
    write("my config/fix.ctl", '"${500}" = "i"')
    write("common/old.chr", '500 = "l"')
    write("args", 'a.w2i "the out"\n"-pmy config" -cFIX.CTL -Pcommon -Cold.chr -Llog')
    assert facit("SSUB", "@args").status == 0
    assert cards("the out")[0]["text"] == "A1 Tide miiis"
    assert 'SSUB a.w2i "the out"' in Path("log").read_text()


def test_a_response_file_that_names_itself_is_refused(facit, write):
    write("args", "@args")
    assert "ERR-4130" in facit("dec", "@args").err


@pytest.mark.parametrize("text", ["in out\n@a\0b", "in\nou\0t -cdec.ctl"])
def test_a_response_file_that_is_not_text_is_refused_at_the_place(facit, write, text):
    write("args", text)
    assert "ERR-4130: args:2:3: This response file is not plain text" in facit("dec", "@args").err


def test_response_files_cannot_multiply_without_bound(facit, write):
    for number in range(40):
        write(f"r{number}", f"@r{number + 1} @r{number + 1}")
    write("r40", "-cdec.ctl")
    assert "at most 200 response files" in facit("dec", "@r0").err


def test_errors_go_to_the_error_file_with_the_users_own_wording(facit, write, card_file):
    write("bad.ctl", '"a" = "b"\n"c" "d"')
    write("messages", "ERR-5000: Se manualen.")
    run = facit("ssub", "a.w2i", "out", "-cbad.ctl", "-Eerrors", "-Mmessages")
    assert (run.status, run.err) == (1, "")
    assert Path("errors").read_text().startswith("SSUB: ERR-5000: bad.ctl:2:5: ")
    assert Path("errors").read_text().endswith("Se manualen.\n")


def test_cmap_appends_to_its_report(facit, write):
    write("in", "abé")
    write("cmap.ctl", 'input = ics\noutput = 7\n"" = "?"\n"a" = "a"\n"b" = "b"\n')
    write("report", "earlier\n")
    assert facit("cmap", "in", "out", "-ccmap.ctl", "-rreport").status == 0
    assert Path("out").read_bytes() == b"ab?"
    assert Path("report").read_text(encoding="utf-8").startswith("earlier\n")
    assert "233" in Path("report").read_text(encoding="utf-8")


def test_a_card_that_fails_is_named_and_the_others_go_on(facit, write, card_file):
    write("dec.ctl", '"a.syn" : .')
    write("a.syn", '[Rules] Card = "B" { "${Any}" } .')
    run = facit("dec", "a.w2i", "out", "-cdec.ctl")
    assert run.status == 0
    assert "Card N-08" in run.err
    assert ["problems" in card for card in cards("out")] == [True, False]


def test_fform_keeps_its_variables_through_a_long_file(facit, write, card_file):
    write("many.txt", "x\n$\n" * 1700)
    write(
        "count.ctl",
        "declare n; OnInit() { n := 0; } OnCard() { n := n + 1; } OnExit() { output n; print n; }",
    )
    facit("w2int", "many.txt", "many.w2i", "-cw2int.ctl", "-b$")
    assert facit("fform", "many.w2i", "out", "-ccount.ctl").out == "1700"
    assert Path("out").read_text() == "1700"


def test_a_card_file_from_a_newer_version_is_refused(facit, write, card_file):
    write("new", '{"format": "facit-cards", "version": 2}\n')
    assert "newer" in facit("ssub", "new", "out", "-cssub.ctl").err


def test_a_damaged_card_file_is_refused_at_its_line(facit, write, card_file):
    write("damaged", Path("a.w2i").read_bytes() + b'{"id": 5}\n')
    assert "damaged:4:1" in facit("ssub", "damaged", "out", "-cssub.ctl").err


def test_each_program_shows_its_switches(facit):
    run = facit("w2int", "-?")
    assert run.status == 0
    assert "-bBoundary" in run.out
