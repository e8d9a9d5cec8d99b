"""Master files, sound and damaged. Every record here is model-written."""

import json
import random

import pytest

from app.engine.diagnostics import FacitError
from app.engine.isis.database import Database
from app.engine.isis.record import IsisRecord
from tests.engine.isis.master_writer import SHAPES, books, write


@pytest.fixture
def path(tmp_path):
    return tmp_path / "books.mst"


def held(path, encoding="", **options):
    return [(r.mfn, r.fields) for r in Database.open(path, encoding).records(**options)]


def lost(path):
    entries = Database.open(path).entries()
    return {e.mfn: e.warnings[0] for e in entries if not e.record and not e.is_deleted}


@pytest.mark.parametrize("shift", [0, 3, 6])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("shape", SHAPES)
def test_every_layout_is_told_from_the_bytes(path, shape, order, shift):
    write(path, books(130), shape, order, shift)
    database = Database.open(path.with_suffix(""))
    assert (held(path), database.faults) == (books(130), [])
    assert database.record(128) == IsisRecord(*books(130)[127])
    assert database.record(0) is database.record(131) is None


def test_a_packed_record_of_twenty_fields_is_not_taken_for_an_unpacked_one(path):
    records = [(1, [(tag, "x") for tag in range(1, 21)])]
    write(path, records)
    assert held(path) == records


def test_deleted_records_are_left_out_and_counted(path):
    write(path, books(3), deleted=[2], erased=[4])
    assert [mfn for mfn, _ in held(path)] == [1, 3]
    assert held(path, deleted=True) == books(3)
    assert Database.open(path).notes == ["2 deleted records of the database were left out."]


@pytest.mark.parametrize("fault", ["", "missing", "ends too soon", "out of date", "not match"])
def test_the_current_version_is_read_whatever_became_of_the_cross_references(path, fault):
    xrf, edited = path.with_suffix(".XRF"), (2, [(20, "Second edition")])
    write(path, books(9), shift=6 if fault == "not match" else 0)
    other = xrf.read_bytes()
    write(path, [*books(9), edited])
    if fault == "missing":
        xrf.unlink()
    elif fault:
        xrf.write_bytes(xrf.read_bytes()[:21] if fault == "ends too soon" else other)
    database = Database.open(path)
    assert held(path) == [books(9)[0], edited, *books(9)[2:]]
    assert database.record(2) == IsisRecord(*edited)
    assert [fault in told for told in database.faults] == [True] * bool(fault)


@pytest.mark.parametrize("has_xrf", [True, False])
def test_a_truncated_master_gives_what_is_whole_and_names_the_rest(path, has_xrf):
    cut = write(path, books(6))[4] + 30
    path.write_bytes(path.read_bytes()[:cut])
    if not has_xrf:
        path.with_suffix(".XRF").unlink()
    assert (held(path), list(lost(path))) == (books(4), [5, 6])
    assert f'"books.mst" is cut short: it ends at byte {cut} ' in Database.open(path).faults[0]


def test_an_older_version_stands_in_for_a_destroyed_one_and_says_so(path):
    offsets = write(path, [*books(4), (2, [(20, "New")])])
    data = bytearray(path.read_bytes())
    for at in (offsets[2], offsets[4]):
        data[at : at + 18] = b"\xff" * 18
    path.write_bytes(data)
    assert "may be an older one" in list(Database.open(path).entries())[1].warnings[0]
    assert lost(path) == {
        3: f'MFN 3 should be at byte {offsets[2]} of "books.mst", but no sound record is there.'
    }


def test_cross_references_without_their_master_say_what_is_missing(path):
    write(path, books(1))
    path.unlink()
    with pytest.raises(FacitError, match=r'"books\.mst", is missing'):
        Database.open(path.with_suffix(".XRF"))


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *((page, "^aCançons^bpoesía, època, informació, São") for page in ("cp850", "cp1252")),
        ("cp866", "История приливов и отливов"),
        ("utf-8", "Łódź, l·l"),
    ],
)
def test_one_character_set_is_found_for_the_whole_database(path, encoding, text):
    records = [(1, [(20, text[-3:])]), (2, [(20, text)])]
    write(path, records, encoding=encoding)
    assert (held(path), Database.open(path).encoding) == (records, encoding)


def test_too_few_accents_bring_a_question_which_an_encoding_answers(path):
    write(path, [(1, [(20, "Bjørn")])], encoding="cp850")
    assert "Please set the encoding" in Database.open(path).doubts[0]
    assert Database.open(path, "cp850").doubts == []
    assert held(path, "cp850") == [(1, [(20, "Bjørn")])]
    assert "mean nothing in utf-8" in next(Database.open(path, "utf-8").entries()).warnings[0]


def test_any_damage_gives_records_or_a_clear_error(path):
    chance, saved = random.Random(1), 0
    for _ in range(150):
        write(path, books(8), chance.choice(list(SHAPES)), chance.choice("<>"), deleted=[3])
        for file in (path, path.with_suffix(".XRF")):
            data = bytearray(file.read_bytes())
            for _ in range(chance.randrange(6)):
                data[chance.randrange(chance.choice([16, 100, 512]))] = chance.randrange(256)
            file.write_bytes(data[: chance.choice([None, None, chance.randrange(512)])])
        try:
            entries = list(Database.open(path).entries())
        except FacitError:
            continue
        assert all(entry.record or entry.is_deleted or entry.warnings for entry in entries)
        saved += sum(bool(entry.record) for entry in entries)
    assert saved > 600


def test_real_databases_read_as_cisis_reads_them(real_data):
    folder = real_data / "isis"
    for each in json.loads((folder / "expected" / "INDEX.json").read_bytes()):
        lines = (folder / "expected" / each["expected"]).read_bytes().splitlines()
        live = [record for record in map(json.loads, lines) if not record["deleted"]]
        expected = [(record["mfn"], list(map(tuple, record["fields"]))) for record in live]
        assert held(folder / each["file"]) == expected, each["file"]
