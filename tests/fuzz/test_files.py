"""Any bytes give records or cards, or an error that names the file."""

import io
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice

import pytest
from hypothesis import note

from app import resources
from app.engine import cardfile, registry, switches
from app.engine.diagnostics import FacitError
from app.engine.drawer import Drawer
from app.engine.isis.database import Database
from app.engine.marc import charsets, reading
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import DataField
from tests.engine.isis import master_writer
from tests.fuzz import corpus
from tests.fuzz.fuzzing import bounded, fuzzed, soup, spoil, spoil_bytes
from tests.workspace.test_scans import ALTO, HOCR, PAGE

CHARSETS = [name for name, _ in charsets.CHOICES]
WRITERS = [format for format in FORMATS.values() if format.name != "xlsx"]
ERL = sorted(resources.TEMPLATES.glob("erl/samples/*"))
SOURCES = {
    "alto.xml": [ALTO.encode()],
    "page.xml": [PAGE.encode()],
    "card.hocr": [HOCR.encode()],
    "download.txt": [file.read_bytes() for file in ERL],
    "cards.txt": [(resources.TEMPLATES / "blank/samples/cards.txt").read_bytes()],
}


@contextmanager
def read_or_refused(folder):
    with bounded():
        try:
            yield
        except FacitError as error:
            named = [found.file.startswith(str(folder)) for found in error.diagnostics]
            assert all(named), error  # noqa: PT017


def saved(chance, data):
    """Now and then as Notepad would save it."""
    if chance.randrange(8):
        return data
    wide = data.decode(errors="replace").encode(chance.choice(["utf-16", "utf-16-be", "utf-32"]))
    return chance.choice([wide, spoil_bytes(chance, wide)])


@cache
def sound_file(name, encoding):
    sample = resources.TEMPLATES / "marc-migration/samples/records.mrk"
    records = [read.record for read in islice(reading.read(sample), 2)]
    records[0].fields.append(DataField("500", "  ", [("a", "Łódź, Ærø, Ἀθῆναι, Москва, 東京 $ ^")]))
    out = io.BytesIO()
    try:
        FORMATS[name].write(records, out, lambda _: None, encoding=encoding)
    except FacitError:
        return sound_file(name, "")
    return out.getvalue()


def use(chance, reads, path):
    """Whatever was read can be written, in any format."""
    assert [read.number for read in reads] == list(range(1, len(reads) + 1))
    for read in reads:
        assert read.record or read.warnings
        assert 0 <= read.offset <= path.stat().st_size
        " ".join([read.name, *read.warnings]).encode()
    records = [read.record for read in reads if read.record]
    with suppress(FacitError):
        encoding = chance.choice(["", "", "marc-8", "iso5426", "cp850"])
        write = chance.choice(WRITERS).write
        write(records, io.BytesIO(), lambda notice: str(notice).encode(), encoding=encoding)


@pytest.mark.parametrize("name", [name for name in FORMATS if FORMATS[name].read])
@fuzzed(40)
def test_any_file_of_records_is_read_or_refused(name, tmp_path, chance):
    encoding = chance.choice(["", "marc-8", "iso5426", chance.choice(CHARSETS)])
    path = tmp_path / f"records{FORMATS[name].extensions[0]}"
    path.write_bytes(saved(chance, spoil_bytes(chance, sound_file(name, encoding))))
    told = chance.choice(["", name]), chance.choice(["", "", encoding, chance.choice(CHARSETS)])
    note((told, path.read_bytes()))
    with read_or_refused(tmp_path):
        use(chance, list(reading.read(path, *told)), path)
    with read_or_refused(tmp_path):
        cardfile.encode(Drawer([path]).cards())


@fuzzed(30)
def test_any_master_file_is_read_or_refused(tmp_path, chance):
    path = tmp_path / "sea.mst"
    versions = [*master_writer.books(5), (2, [(3006, "a"), (245, "1#^aÉté"), (9999, "^")])]
    shape = chance.choice(list(master_writer.SHAPES)), chance.choice("<>"), chance.choice([0, 3])
    master_writer.write(path, versions, *shape, chance.choice(["utf-8", "cp850"]), deleted=[3])
    path.with_suffix(".fdt").write_bytes(chance.choice(corpus.seeds("fdt")).text.encode())
    files = sorted(tmp_path.iterdir())
    for file in chance.sample(files, chance.choice([1, 1, 2, 3])):
        file.write_bytes(spoil_bytes(chance, file.read_bytes()))
        note((file.name, file.read_bytes()))
    if not chance.randrange(6):
        files.pop(0).unlink()
    with read_or_refused(tmp_path):
        database = Database.open(path, chance.choice(["", "", "utf-8", "cp850", "marc-8"]))
        for entry in database.entries():
            assert entry.record or entry.is_deleted or entry.warnings
        database.record(chance.choice([2, 6, 128, 2**31 - 1]))
        "".join(database.field_names.values()).encode()
        use(chance, list(reading.read(path)), path)
    with read_or_refused(tmp_path):
        cardfile.encode(Drawer(files).cards())


@pytest.mark.parametrize("name", SOURCES)
@fuzzed(40)
def test_any_source_gives_cards_that_can_be_stored(name, tmp_path, chance):
    path = tmp_path / name
    path.write_bytes(saved(chance, spoil_bytes(chance, chance.choice(SOURCES[name]))))
    note(path.read_bytes())
    with read_or_refused(tmp_path):
        cards = list(Drawer([path], "$").cards())
        assert cardfile.decode(cardfile.encode(cards), name, 2) == cards


@fuzzed(30)
def test_any_card_file_is_read_or_its_line_is_named(chance):
    cards = chance.choice([s.given for s, _, _ in corpus.chains() if isinstance(s.given, list)])
    data = spoil_bytes(chance, cardfile.HEADER + cardfile.encode(cards))
    note(data)
    with bounded():
        try:
            cardfile.encode(cardfile.decode_file(data, "a.crd"))
        except FacitError as error:
            [found] = error.diagnostics
            assert found.file == "a.crd"
            assert 1 <= found.span.line <= data.count(b"\n") + 1


@fuzzed(100)
def test_any_response_file_gives_switches_or_an_error(tmp_path, monkeypatch, chance):
    monkeypatch.chdir(tmp_path)
    program = chance.choice(list(registry.PROGRAMS.values()))
    words = ["@", "@outer", "@inner", "utf-8", *(f"-{letter}" for letter in program.switches)]
    sound = 'in.txt "o ut" -cdec.ctl @inner ' + " ".join(f"-{it}1" for it in program.switches)
    for name, text in ("outer", spoil(chance, sound, words)), ("inner", soup(chance, words)):
        # Nothing outside the folder is named.
        text = text.replace("/", "").replace("\\", "")
        (tmp_path / name).write_bytes(saved(chance, text.encode()).replace(b"/", b""))
        note(text)
    with bounded():
        try:
            expanded = list(switches.expand(["@outer"]))
            assert switches.split(switches.join(expanded)) == expanded
            switches.check(program, switches.parse(expanded)[1])
        except FacitError as error:
            assert str(error).encode()  # noqa: PT017
