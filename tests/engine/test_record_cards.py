"""Records as cards: the source, SPLIT and CONV. Every record here is model-written."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine import sources
from app.engine.card import Card, Weight
from app.engine.diagnostics import FacitError
from app.engine.drawer import Drawer
from app.engine.language.source import Source
from app.engine.marc import iso2709, mrk
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import ControlField, DataField, Record
from app.engine.programs import conv, split, umarc
from app.engine.sources import records
from app.engine.stages import Findings

LABEL = "00000cem0 22000002i 450 "
RECORD = Record(LABEL, [ControlField("001", "a1"), DataField("200", "1 ", [("a", "Ebb, $5 é")])])


def cards_of(tmp_path, data, name="export.dat", encoding=""):
    (tmp_path / name).write_bytes(data)
    return list(Drawer([tmp_path / name], "$", encoding).cards())


def converted(record, table="", control=""):
    text = record if isinstance(record, str) else mrk.to_text(record)
    card = Card("C-1", text, entered="20010203")
    split.LANGUAGE.compile(Source("split.ctl", control)).process(card)
    lines = conv.LANGUAGE.compile(Source("own.cnv", table)).format(card)
    findings = Findings()
    data = umarc.RecordMaker("a", "m", " ").convert(lines.encode(), findings)
    assert findings.problems == []
    return card, iso2709.decode(data) if data else None


def said(card, weight):
    return [problem.message for problem in card.problems if problem.weight is weight]


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "marcxchange", "mrk", "jsonl", "aleph"])
def test_every_format_is_known_by_its_content(tmp_path, name):
    out = io.BytesIO()
    FORMATS[name].write([RECORD, RECORD], out, pytest.fail)
    cards = cards_of(tmp_path, out.getvalue(), "export.txt")
    assert len(cards) == 2
    assert mrk.from_text(cards[0].text).fields[-2:] == RECORD.fields
    assert said(cards[0], Weight.DOUBT) == []


@pytest.mark.parametrize(
    "text",
    ["Tides\n=100 copies", "[Norrell, Ada]\nSalt", "000000123 Salt pans", "<b>Salt</b>", "12345"],
)
def test_cards_are_not_taken_for_records(tmp_path, text):
    (tmp_path / "card.txt").write_text(text)
    assert sources.kind_of(tmp_path / "card.txt").name == "text"


def test_an_unreadable_record_is_a_failed_card_among_the_others(tmp_path):
    good = iso2709.encode(RECORD)
    cards = cards_of(tmp_path, good + b"no record stands here, only these words\x1d" + good)
    assert [card.has_failed for card in cards] == [False, True, False]
    assert "only these words" in cards[1].text


@pytest.mark.parametrize("data", [b"", b"words"])
def test_a_record_file_without_records_is_a_failed_card(tmp_path, data):
    (card,) = cards_of(tmp_path, data, "export.mrc")
    assert (card.has_failed, card.is_blank) == (True, False)


def test_a_repair_is_a_doubt_and_a_declaration_that_the_bytes_settle_a_note(tmp_path):
    marc21 = Record("00000nam  2200000   4500", [DataField("245", "00", [("a", "Mühle")])])
    data = iso2709.encode(marc21)
    noted, doubted = cards_of(tmp_path, data + b"00001" + data[5:])
    assert [problem.weight for problem in noted.problems] == [Weight.NOTE]
    assert len(said(doubted, Weight.DOUBT)) == 1
    assert "Mühle" in noted.text


def test_like_warnings_have_one_cause():
    assert records.cause_of('Field 245 has "ab" and "c", 1,200 in UTF-8.') == (
        'Field 245 has "…" and "…", … in UTF-8.'
    )


@given(st.lists(st.text(st.characters(exclude_categories=["Cc", "Cs", "Zl", "Zp"])), max_size=4))
def test_a_record_comes_through_an_empty_table_as_it_was(values):
    subfields = [("a", "{dollar}$"), *(("b", value) for value in values)]
    record = Record(LABEL, [ControlField("001", " a\\$1"), DataField("200", " 1", subfields)])
    _, made = converted(record)
    assert made.fields == record.fields
    assert (made.leader[5:10], made.leader[17:]) == (LABEL[5:10], LABEL[17:])


@given(st.lists(st.text("=$\\{}01a \n\x00\x1e\r", max_size=12), max_size=5), st.text(max_size=9))
def test_whatever_is_typed_gives_a_sound_record_or_a_failure(lines, value):
    card, made = converted("\n".join(["=200  " + value, *(f"=00{line}" for line in lines)]))
    assert (made is None) == card.has_failed


@pytest.mark.parametrize(
    ("line", "quoted"),
    [
        ("=CAT  \\\\$aBatch", "Batch"),
        ("=001  second", "second"),
        ("=300  \\\\$*Starred", "Starred"),
        ("=300  ?\\$aNote", "?"),
        ("=300  \\\\$aTwo{U+000A}lines", "Two lines"),
        ("stray words", "stray words"),
    ],
)
def test_what_umarc_cannot_hold_is_reported(line, quoted):
    card, made = converted(f"{mrk.to_text(RECORD)}\n{line}")
    (doubt,) = said(card, Weight.DOUBT)
    assert f'"{quoted}' in doubt
    assert made.identifier == "a1"


def test_split_passes_over_the_tags_that_it_is_told_to():
    text = mrk.to_text(RECORD) + "\n=CAT  \\\\$ax\n=955  \\\\$ay"
    card, _ = converted(text, control='ignore = "cat 9??"')
    assert [tag for tag, _ in card.fields] == ["LDR", "001", "200"]
    with pytest.raises(FacitError, match='"2" is not a tag'):
        converted(text, control='ignore = "2"')


def test_a_card_that_is_no_record_fails():
    card, made = converted("Norrell, Ada\n=245  00$aSalt")
    assert (card.has_failed, made) == (True, None)


def test_the_cards_own_values_go_only_where_a_table_sends_them():
    _, made = converted(RECORD, "ZZC$d 801$c")
    assert made.fields == [*RECORD.fields, DataField("801", "  ", [("c", "20010203")])]
    _, made = converted(RECORD, "001 001\n200 200\nDEFAULT 999 cnv_copy")
    assert made.fields == RECORD.fields
