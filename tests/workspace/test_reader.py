import subprocess
import sys

import pytest

from app.engine.diagnostics import FacitError
from app.engine.marc import iso2709, reading
from app.engine.marc.conversion import Profile
from app.engine.marc.record import ControlField, DataField, Read, Record
from app.workspace.reader import indexing, saving, shelf, source
from app.workspace.reader.index import Count, Mark, Query, RecordIndex
from app.workspace.reader.source import Source


def book(identifier, title, *more, label="00000nam a2200000 i 4500"):
    head = [ControlField("001", identifier), ControlField("008", " " * 40)]
    return Record(label, [*head, DataField("245", "00", title), *more])


BOOKS = [
    book("B1", [("a", "Søren's Œuvre"), ("b", "Zürich days")]),
    book("B2", [("a", "Rivers")], *[DataField("500", "  ", [("a", "Printed in Zurich")])] * 2),
    book("B3", [("a", "Lakes")], label="00000n!m a2200000 i 4500"),
]


@pytest.fixture
def books(tmp_path):
    path = tmp_path / "files" / "books.mrc"
    path.parent.mkdir()
    sloppy = b"00001" + iso2709.encode(book("B4", [("a", "Seas")]))[5:]
    path.write_bytes(b"".join(map(iso2709.encode, BOOKS)) + sloppy + b"no record at all\x1d")
    return path


@pytest.fixture
def indexed(tmp_path):
    opened = []

    def indexed(path, **choices):
        news, place = [], tmp_path / f"{len(opened)} #%.db"
        indexing.build(Source(path, **choices), place, news.append)
        opened.append(RecordIndex(place))
        return opened[-1], news[-1].description

    yield indexed
    for index in opened:
        index.close()


def test_every_record_is_listed_with_its_heading_and_mark(books, indexed):
    index, description = indexed(books)
    assert list(index.rows(range(1, 9)).values()) == [
        (1, "B1", "Søren's Œuvre Zürich days", Mark.NONE),
        (2, "B2", "Rivers", Mark.NONE),
        (3, "B3", "Lakes", Mark.INVALID),
        (4, "B4", "Seas", Mark.WARNING),
        (5, "", "", Mark.UNREADABLE),
    ]
    assert [index.read(number) for number in range(1, 6)] == list(reading.read(books))
    assert (description.format, description.flavour) == ("iso2709", "marc21")
    assert index.number_of("b2") == 2
    assert list(books.parent.iterdir()) == [books]


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        (Query("zuri"), [1, 2]),
        (Query("oeuvre SOREN"), [1]),
        (Query("zürich", "500"), [2]),
        (Query("zurich", "245", "b"), [1]),
        (Query("zurich", "245", "a"), []),
        (Query("", "245", "b"), [1]),
        (Query('rivers" OR "lakes'), []),
        (Query(least_mark=Mark.WARNING), [4, 5]),
    ],
)
def test_a_search_disregards_accents_and_can_keep_to_one_field(books, indexed, query, numbers):
    assert list(indexed(books)[0].find(query, 5)) == numbers


def test_fields_are_counted_across_batches(tmp_path, indexed):
    (tmp_path / "many.mrc").write_bytes(iso2709.encode(BOOKS[1]) * 120)
    index, _ = indexed(tmp_path / "many.mrc")
    assert index.counts()[-2:] == [Count("500", None, 120, 240), Count("500", "a", 120, 240)]
    assert list(index.find(Query("rivers", "245"), 70)) == list(range(1, 71))


def test_a_record_need_not_be_marc(tmp_path):
    record = Record("", [DataField("24", "", [("", "Lone \ud800 half"), ("x", "more")])])
    read = Read(1, record, [], 0, 0)
    assert source.flavour_of(record) == ""
    with RecordIndex(tmp_path / "index.db", create=True) as index:
        index.store([(read, source.headings(Profile(""))(record, ""), Mark.NONE)])
        index.store_words([read])
        assert index.read(1) == read
        assert index.rows([1])[1].heading == "Lone ? half more"
        assert list(index.find(Query("half", "24", ""), 1)) == [1]


def test_the_character_set_is_named_and_can_be_overruled(tmp_path, indexed):
    data = iso2709.encode(book("B", [("a", "Caf?e")], label="00000nam  2200000 i 4500"))
    (tmp_path / "old.mrc").write_bytes(data.replace(b"?", b"\xe2"))
    index, description = indexed(tmp_path / "old.mrc")
    assert (index.rows([1])[1].heading, description.charset) == ("Café", "MARC-8")
    assert indexed(tmp_path / "old.mrc", encoding="cp1252")[0].rows([1])[1].heading == "Cafâe"


def test_a_profile_names_the_heading(books, indexed, tmp_path):
    (tmp_path / "own.prf").write_text("[NOTES]\nHEAD=500\\$a(1)\n")
    (profile,) = source.profiles_in(tmp_path / "own.prf")
    assert indexed(books, profile=profile)[0].rows([2])[2].heading == "Printed in Zurich"


def test_anatomy_refuses_a_file_that_has_changed(books, indexed):
    index, description = indexed(books)
    assert "00001" in source.anatomy_of(description, index.read(4), "marc21").faults[0]
    books.write_bytes(books.read_bytes()[10:])
    with pytest.raises(FacitError, match="has changed"):
        source.anatomy_of(description, index.read(4), "marc21")


def test_the_anatomy_of_another_format_is_what_saving_would_write(tmp_path, indexed):
    lines = ["FMT   L BK", "LDR   L 00000nam^a2200000^i^4500", "24500 L $$aFjords"]
    (tmp_path / "one.seq").write_text("".join(f"000000001 {line}\n" for line in lines))
    index, description = indexed(tmp_path / "one.seq")
    assert "00‡aFjords¶" in source.anatomy_of(description, index.read(1), "marc21").text


def test_saving_never_replaces_the_open_file(books):
    before = books.read_bytes()
    with pytest.raises(FacitError):
        saving.save(Source(books), saving.Target(books, "mrk"))
    assert books.read_bytes() == before


def test_cards_in_xml_are_not_taken_for_records(books, tmp_path):
    (tmp_path / "card.xml").write_text("<alto><String CONTENT='leader'/></alto>")
    (tmp_path / "record.xml").write_text("<m:record xmlns:m='x'><m:leader/></m:record>")
    paths = books, tmp_path / "record.xml", tmp_path / "card.xml", tmp_path, tmp_path / "none"
    assert list(map(source.holds_records, paths)) == [True, True, False, False, False]


def test_a_sweep_removes_what_a_crash_left_and_nothing_in_use():
    crash = "import os, app.workspace.reader.shelf as s; k=s.Shelf(); k.index.touch(); os._exit(0)"
    subprocess.run([sys.executable, "-c", crash], check=True)
    in_use = shelf.Shelf()
    in_use.index.touch()
    assert len(list(shelf.folder().glob("*/*"))) == 2
    shelf.sweep()
    assert list(shelf.folder().glob("*/*")) == [in_use.index]
    in_use.remove()
    assert list(shelf.folder().iterdir()) == []
