"""Databases converted, and as cards. Every record here is model-written."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card
from app.engine.drawer import Drawer
from app.engine.isis import field_table
from app.engine.isis.database import Database
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.marc import conversion, exchange, mrk, reading
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import DataField
from app.engine.programs import conv, split
from app.workspace import intake
from app.workspace.reader import indexing
from app.workspace.reader.source import Source as RecordFile
from tests.engine.isis.master_writer import books, write

TABLE = f"W:BOOKS\r\n***\r\n{'Títol':30}{'ab':20}20 300 0 1\r\n"
MARC = [(3006, "e"), (1, "m1"), (245, "1#^aTides^bone^btwo"), (650, "##"), (4000, "##^aFar")]


@pytest.fixture
def path(tmp_path):
    write(tmp_path / "books.mst", books(3), deleted=[1])
    (tmp_path / "BOOKS.FDT").write_bytes(TABLE.encode())
    return tmp_path / "books.mst"


def test_a_record_that_imitates_marc_becomes_marc():
    record = IsisRecord(1, MARC).to_marc()
    assert record.leader[5:8] == "nem"
    assert record.fields[1:3] == [
        DataField("245", "1 ", [("a", "Tides"), ("b", "one"), ("b", "two")]),
        DataField("650", "  ", []),
    ]


@pytest.mark.parametrize("name", [name for name, known in FORMATS.items() if known.read])
def test_a_long_tag_is_kept_or_reported_in_every_format(path, name):
    write(path, [(1, MARC)])
    told, out = [], path.with_name("out")
    exchange.convert(path, out, target_format=name, listen=told.append)
    (read,) = reading.read(out)
    assert read.record.fields[-1].subfields == [("a", "Far")]
    assert read.record.fields[-1].tag == "4000" or any("4000" in str(each) for each in told)


@given(st.lists(st.tuples(st.integers(1, 32767), st.text("^$\\{}#1 aé\n\t", max_size=9))))
def test_a_card_gives_its_record_back(fields):
    card = Card("C-1", mrk.to_text(IsisRecord(7, fields).to_marc(verbatim=True)))
    split.Splitter().process(card)
    assert IsisRecord.of_card(card, 7) == IsisRecord(7, fields)


def test_a_lost_record_is_a_failed_card_and_the_others_keep_their_numbers(path):
    path.write_bytes(path.read_bytes()[:210])
    saved, gone = Drawer(sorted(path.parent.iterdir())).cards()
    split.Splitter().process(saved)
    assert IsisRecord.of_card(saved) == IsisRecord(*books(2)[1])
    assert gone.has_failed
    assert "MFN 3 should be at byte" in gone.problems[0].message


def test_a_table_converts_fields_that_have_no_indicators(path):
    card = next(Drawer(sorted(path.parent.iterdir())).cards())
    split.Splitter().process(card)
    assert "210   $aLeith" in conv.LANGUAGE.compile(Source("own.cnv", "030$a\t210$a")).format(card)


def test_a_master_file_brings_along_what_it_needs(path):
    [(_, [source])], _ = intake.sort([("books", [path])])
    assert {file.name.lower() for file in source.files} == {"books.mst", "books.xrf", "books.fdt"}


def test_a_folder_gives_its_database_once_and_nothing_else(path):
    exchange.convert(path, path.with_suffix(".iso"), target_format="isis")
    for name in ("brief.pft", "books.fst", "isisuc.tab", "books.l01"):
        path.with_name(name).write_text("v20")
    [(_, [source])], [warning] = intake.sort([("books", sorted(path.parent.iterdir()))])
    assert len(list(Drawer(source.files).cards())) == 2
    assert 'a copy of "books.mst"' in warning.message


def test_the_reader_is_given_the_names_of_the_fields(path):
    news = []
    indexing.build(RecordFile(path), path.with_name("index.db"), news.append)
    assert Database.open(path).field_names == {20: "Títol"}
    assert (news[0].definitions["020"].name, news[-1].records) == ("Títol", 2)


def test_a_field_table_reports_every_error_in_its_place():
    text = TABLE + f"{'Year':50}x4 4 2 0\nNotes 50\nT|20|Again|0|0|a\nT|30|Imprint|0|1|a\n"
    compilation = Compilation()
    table = field_table.translate(Source("a.fdt", text + "S||Place|0|0|a"), compilation)
    places = [(each.span.line, each.span.column) for each in compilation.diagnostics]
    assert places == [(4, 51), (5, 1), (6, 3)]
    assert table[30] == field_table.TableField("Imprint", True, {"a": "Place"})


@pytest.mark.parametrize("text", ["^aTides", "##^aTides"])
def test_the_shipped_table_takes_absent_indicators_and_hashes_for_blanks(text):
    table = conversion.load("marc21-to-unimarc")
    given, blank = (IsisRecord(1, [(245, each)]) for each in (text, "  ^aTides"))
    fields = table.convert(given.to_marc(verbatim=True)).record.fields
    assert fields[-1] == table.convert(blank.to_marc()).record.fields[-1]
