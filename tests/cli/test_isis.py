"""`facit isis format`. The books are invented."""

import json

import pytest

from tests.engine.isis import master_writer

BOOKS = [
    (1, [(10, "Peña, Inés"), (20, "The salt marsh")]),
    (2, [(20, "Withdrawn")]),
    (3, [(10, "Orr, Una"), (20, "Salt and the sea"), (30, "peña, inés")]),
]


@pytest.fixture
def database(tmp_path):
    (tmp_path / "db").mkdir()
    master_writer.write(tmp_path / "db" / "shore.mst", BOOKS, deleted=[2])
    return tmp_path / "db" / "shore.mst"


@pytest.fixture
def shown(facit, database):
    return lambda text, *options: facit("isis", "format", database, "--pft", text, *options)


def test_only_the_text_of_the_live_records_is_printed(shown):
    run = shown("mfn(1),v10")
    assert (run.status, run.out, run.err) == (0, "1Peña, Inés3Orr, Una", "")


def test_one_record_is_printed_at_a_width(shown):
    assert shown("v20/", "--mfn", 3, "--width", 10).out == "Salt and \nthe sea\n"
    assert shown("v20/", "--mfn", 3, "--width", 0).out == "Salt and the sea\n"


@pytest.mark.parametrize(("mfn", "says"), [(2, "is deleted"), (4, "no record 4"), (0, "no record")])
def test_a_record_that_is_not_there_is_an_error(shown, mfn, says):
    run = shown("v20", "--mfn", mfn)
    assert (run.status, run.out) == (1, "")
    assert says in run.err


@pytest.mark.parametrize("options", [("--width", "-1"), ("--width", "9" * 30), ("--mfn", "x")])
def test_a_wrong_number_is_wrong_usage(shown, options):
    assert shown("v20", *options).status == 2


def test_the_encoding_may_be_named(shown, database):
    master_writer.write(database, [(1, [(10, "Волна")])], encoding="cp866")
    assert shown("v10", "--encoding", "cp866").out == "Волна"


def test_a_format_is_read_from_a_file_here_or_beside_the_database(shown, write):
    write("my formats/brief.pft", "@part,\r\n'.'\r\n")
    write("my formats/part.pft", "v10")
    write("db/TITLE.PFT", "v20")
    assert shown("@my formats/brief.pft", "--mfn", 3).out == "Orr, Una."
    assert shown("@title", "--mfn", 1).out == "The salt marsh"


def test_a_typed_format_includes_only_from_the_databases_folder(shown, write):
    write("private.pft", "'private'")
    run = shown("v10,@private")
    assert (run.status, run.out) == (1, "")


def test_a_mistake_is_told_with_its_place(shown):
    run = shown("v10,mhx")
    assert (run.status, run.out) == (1, "")
    assert run.err.startswith("<format>:1:5: ERR-")


def test_a_format_that_fails_on_a_record_stops_there(shown):
    run = shown("f(1/(3-mfn),1,1)")
    assert (run.status, run.out) == (1, "0.5")
    assert "Record 3: this divides by zero" in run.err


def test_look_ups_use_the_table_and_stop_words_beside_the_database(shown, write):
    assert "shore.fst" in shown("f(l('salt'),1,0)").err
    write("db/SHORE.FST", "10 0 v10\n20 4 v20\n")
    write("db/SHORE.STW", "THE\n")
    text = "ref(l(v30),v20),f(npost('salt'),2,0),f(npost('the'),2,0),ref(2,v20),f(maxmfn,2,0)"
    assert shown(text, "--mfn", 3).out == "The salt marsh 2 0 4"


def test_what_is_left_of_a_damaged_database_is_printed(shown, database):
    offsets = master_writer.write(database, BOOKS)
    database.write_bytes(database.read_bytes()[: offsets[2] + 4])
    run = shown("v20/")
    assert (run.status, run.out) == (0, "The salt marsh\nWithdrawn\n")
    assert "MFN 3" in run.err
    assert shown("v20", "--mfn", 3).status == 1


# Where docs/pft.md says that the workbench differs from CISIS.
DIFFERENT = {"dummy-03", "group-10", "if-04", "string-03", "number-08"}


def test_formats_give_what_cisis_gives(facit, real_data):
    database = real_data / "isis" / "cisis" / "cds" / "CDS.mst"
    lines = (real_data / "isis" / "oracle" / "cases.jsonl").read_text("utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if case["id"] not in DIFFERENT]
    found = {}
    for case in cases:
        options = ("--pft", case["pft"], "--mfn", case["mfn"], "--width", case["width"])
        found[case["id"]] = facit("isis", "format", database, *options).out
    assert found == {case["id"]: case.get("expected_microisis", case["expected"]) for case in cases}
