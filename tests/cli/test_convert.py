import json

import pytest

BOOK = "=LDR  00000nam\\a2200000\\i\\4500\n=001  B{}\n=245  10$a{}\n\n"
UNIMARC = "=LDR  00000nam\\\\22000001i\\450\\\n=001  U1\n=200  1\\$aMaree\n=987  \\\\$aOurs\n"


def test_records_go_to_another_format_and_character_set_and_back(facit, write, tmp_path):
    write("a.txt", BOOK.format(1, "Flüsse"))
    run = facit("convert", "a.txt", "b.mrc", "--to-encoding", "marc-8")
    assert (run.status, run.err) == (0, "Read 1 record, and wrote 1 to b.mrc.\n")
    assert b"Fl\xe8usse" in (tmp_path / "b.mrc").read_bytes()
    assert facit("convert", "b.mrc", "c", "--to", "jsonl").status == 0
    record = json.loads((tmp_path / "c").read_bytes())
    assert (record["leader"][9], record["fields"][1]["245"]["subfields"]) == (
        "a",
        [{"a": "Flüsse"}],
    )


def test_records_that_are_left_out_have_their_numbers_in_the_file(facit, write):
    write("a.mrk", "Exported today\n" + BOOK.format(1, "x" * 10_000) + BOOK.format(2, "Wind"))
    run = facit("convert", "a.mrk", "b.mrc")
    assert run.status == 0
    assert "Record 1 was left out." in run.err
    assert "Record 2 (B1) was left out. Field 245" in run.err
    assert "Read 3 records, and wrote 1 to b.mrc. Left out: 2." in run.err


def test_warnings_that_are_alike_are_abridged(facit, write):
    write("a.mrk", "".join(BOOK.format(n, "Wind").replace("4500", "45") for n in range(300)))
    lines = facit("convert", "a.mrk", "b.xml").err.splitlines()
    assert len(lines) == 22
    assert "280 more of this kind" in lines[-2]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["absent.mrc", "old.xml"], 1),
        (["letter.txt", "old.xml"], 1),
        (["a.mrk", "old.xml", "--from", "iso2709"], 1),
        (["a.mrk", "old.xml", "--from", "marcxml"], 1),
        (["a.mrk", "old.xml", "--encoding", "klingon"], 1),
        (["a.mrk", "old.xml", "--table", "absent"], 1),
        (["a.mrk", "old.xml", "--from", "csv"], 2),
        (["a.mrk", "old.xml", "--to-encoding", "marc-8"], 2),
        (["a.mrk", "b.doc"], 2),
        (["a.mrk", "a.mrk"], 2),
    ],
)
def test_a_conversion_that_fails_leaves_the_old_file(facit, write, words, status):
    write("a.mrk", BOOK.format(1, "Wind"))
    write("letter.txt", "Dear colleague,")
    old = write("old.xml", "old")
    run = facit("convert", *words)
    assert (run.status, old.read_text()) == (status, "old")
    assert "ERR-" in run.err


def test_a_table_converts_and_the_fields_without_a_rule_are_named(facit, write, tmp_path):
    write("a.mrk", UNIMARC)
    write("own.cnv", "200\\$a  245\\$a\n")
    run = facit("convert", "a.mrk", "b.mrk", "--table", "own.cnv")
    assert "987 (1 record)" in run.err
    assert "=245  " in (tmp_path / "b.mrk").read_text()


def test_a_profile_gives_the_table_and_the_format(facit, write, tmp_path):
    write("a.mrk", UNIMARC)
    write("own.cnv", "200\\$a  245\\$a\n")
    write("own.prf", "[Union]\nType=XMARC21\nConvOut=own.cnv\n")
    assert facit("convert", "a.mrk", "b", "--table", "own.prf:Union").status == 0
    assert '<datafield tag="245"' in (tmp_path / "b").read_text()


def test_a_profile_converts_in_the_direction_that_the_records_need(facit, write, tmp_path):
    write("a.mrk", UNIMARC)
    facit("convert", "a.mrk", "b.mrk", "--table", "marc21")
    facit("convert", "b.mrk", "c.mrk", "--table", "marc21")
    assert "=245  " in (tmp_path / "b.mrk").read_text()
    assert "=200  " in (tmp_path / "c.mrk").read_text()
