"""Field selection tables. The records are model-written, and their names invented."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.diagnostics import FacitError
from app.engine.isis import fst, pft
from app.engine.isis.alphabet import Alphabet
from app.engine.isis.database import Database
from app.engine.isis.fst import indexer
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.workspace.editing import checking
from tests.engine.isis import master_writer


def indexer_of(table, stop_words=""):
    return indexer.assemble(Source("t.fst", table), str(stop_words), Alphabet(), Compilation(), "")


def keys(table, *texts, stop_words=""):
    record = IsisRecord(1, [(1, text) for text in texts])
    return [each[1:] for each in indexer_of(table, stop_words).postings(record, pft.Context())]


@pytest.mark.parametrize(
    ("line", "text", "expected"),
    [
        ("0 v1", " ^aLeith^bEbb ", {1: "^ALEITH^BEBB"}),
        ("0 mhl,v1", "^aLeith^bEbb", {1: "LEITH, EBB"}),
        ("0 v1^a//v1^b##v1^c", "^aa^bb^cc", {1: "A", 2: "B", 3: "C"}),
        ("0 mhl,v1", "<Mc=Mac>Neep", {1: "MCNEEP"}),
        ("0 v1", "\x98The \x9ctides\tof May", {1: "TIDES OF MAY"}),
        ("1 v1", "10^aLeith^bEbb^bFlow", {1: "10", 2: "LEITH", 3: "EBB", 4: "FLOW"}),
        ("1 v1", "^aLeith^b^cFlow^d", {1: "LEITH", 3: "FLOW"}),
        ("2 v1", "On <tides><> and < kelp", {1: "TIDES", 3: "KELP"}),
        ("3 v1", "On /tides/ and /kelp/", {1: "TIDES", 2: "KELP"}),
        ("4 v1", "L'été 1990, col·legi", {1: "L", 2: "ETE", 3: "COL·LEGI"}),
        ("5 '/ISBN /',v1", "^a12^z 34", {1: "ISBN 12", 2: "ISBN 34"}),
        ("5 '/P=/',v1^x", "^a12", {}),
        ("6 '|kw_|',v1", "<a><b>", {1: "KW_A", 2: "KW_B"}),
        ("7 '#P=#',v1", "/a/ b /c/", {1: "P=A", 2: "P=C"}),
        ("8 '/T=/',v1", "two words", {1: "T=TWO", 2: "T=WORDS"}),
        ("0 v1", "x" * 29 + " yz", {1: "X" * 29}),
        ("8 '/T=/',v1", "é" * 40, {1: "T=" + "E" * 28}),
    ],
)
def test_each_technique_cuts_the_text_its_own_way(line, text, expected):
    assert keys(f"7 {line}", text) == [(1, *each) for each in expected.items()]


def test_a_percent_sign_begins_an_occurrence_in_which_positions_count_anew():
    assert keys("1 4 v1|%|", "a b", "c") == [(1, 1, "A"), (1, 2, "B"), (2, 1, "C")]
    assert keys("1 0 (v1,'%%'/)", "a", "b") == [(1, 1, "A"), (3, 1, "B")]


def test_stop_words_keep_their_positions_and_stop_only_words(tmp_path):
    (path := tmp_path / "t.stw").write_bytes("// Ours\r\nthe\r\nà \r\n\x1a".encode())
    table = "1 4 v1\n2 8 '/T=/',v1\n3 0 v1.3"
    found = keys(table, "The tide À la", stop_words=path)
    assert found == [(1, 2, "TIDE"), (1, 4, "LA"), (1, 2, "T=TIDE"), (1, 4, "T=LA"), (1, 1, "THE")]


@given(st.integers(0, 8), st.text("ab ^<>/%\n·éß\0", max_size=60))
def test_a_key_is_never_empty_padded_or_too_long(technique, text):
    for *_, key in keys(f"1 {technique} '/P /',v1", text):
        assert 0 < len(key) <= fst.KEY_LENGTH
        assert key == key.strip()
        assert key.isprintable()


@pytest.mark.parametrize(
    ("name", "text", "place", "said"),
    [
        ("t.fst", "1 0 v1\nv2 0 v2", (2, 1), "index must be a number"),
        ("t.fst", "1 0 v1\n 2 9 v2", (2, 4), "technique must be a number from 0 to 8"),
        ("t.fst", "1 v1, v2", (1, 3), "technique must be"),
        ("t.fst", "1 0 /* later */\n2 0 v2", (1, 1), "no format"),
        ("t.fst", "12", (1, 1), "no format"),
        ("t.fst", "/* A */\n1 0 v1, (v2\n2 0 v2", (2, 9), 'has no ")"'),
        ("t.fst", "1 8 mhu,v1", (1, 3), "use technique 4"),
        ("t.stw", "A\nOF THE", (2, 1), "more than one word"),
    ],
)
def test_a_slip_is_marked_where_it_is(tmp_path, name, text, place, said):
    (tmp_path / name).write_text(text)
    [found] = checking.check(tmp_path / name)
    assert (found.span.line, found.span.column) == place
    assert said in found.text


def test_a_comment_names_an_index():
    table = indexer_of("/* 7 = Ships & boats */\n/* 8 knots */\n7 0 v1 /* 9 = no */").table
    assert table.names == {7: "Ships & boats"}


def test_a_database_is_looked_up_by_the_files_beside_it(tmp_path):
    titles = ["Tides à gogo", "The tides, the tides", "Tides deleted", "x" * 40]
    records = [(mfn, [(1, title)]) for mfn, title in enumerate(titles, 1)]
    master_writer.write(tmp_path / "sea.mst", records, encoding="cp850", deleted=[3])
    database = Database.open(tmp_path / "sea.mst", "cp850")
    lookup = fst.lookup_of(database)
    with pytest.raises(FacitError, match=r"no field selection table \"sea\.fst\""):
        lookup("TIDES")
    (tmp_path / "SEA.FST").write_text("1 4 v1\n2 0 f(l('TIDES'),1,0)")
    (tmp_path / "Sea.Stw").write_bytes("THE\r\nà\r\n".encode("cp850"))
    found = [list(lookup(key)) for key in ("TIDES", "THE", "A", "X" * 35, "0")]
    assert found == [[1, 2, 2], [], [], [4], [1, 2, 4]]


def test_the_keys_are_those_of_cisis(real_data):
    folder = real_data / "isis/cisis/cds"
    database = Database.open(folder / "CDS.mst")
    lines = (real_data / "isis/oracle/fst_keys.jsonl").read_text(encoding="utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if "quirk" not in case]
    assert cases
    for case in cases:
        made = indexer_of(case["fst"], folder / case["stopwords"] if case["stopwords"] else "")
        records = [r for r in database.records() if case["mfns"] == "all" or r.mfn in case["mfns"]]
        found = [[r.mfn, *each] for r in records for each in made.postings(r, pft.Context())]
        assert sorted(found) == case["keys"], case["id"]


def test_real_tables_have_no_errors(real_data):
    files = [p for end in ("fst", "stw", "tab") for p in (real_data / "isis").rglob(f"*.{end}")]
    assert files
    assert [found for path in files for found in checking.check(path) if found.is_error] == []
