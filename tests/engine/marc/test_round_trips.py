import csv
import io

import openpyxl
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from lxml import etree

from app.engine.marc import isis, mrk, reading
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import ControlField, DataField, Record, RecordError

READABLE = [name for name, known in FORMATS.items() if known.read]
MARC21, UNIMARC = "00000nam a2200000 i 4500", "00000nam  22000001i 450 "


def write(name, records, **options):
    out, warnings = io.BytesIO(), []
    FORMATS[name].write(iter(records), out, lambda notice: warnings.append(str(notice)), **options)
    return out.getvalue(), warnings


def read(name, data):
    return list(FORMATS[name].read(io.BytesIO(data), ""))


def content(record):
    return record.leader[5:12], record.leader[17:], record.fields


def books(name):
    pieces = [*"ab 09#$^\\{}<>&\"'=ßЖ語𝄞\u0301\x98\t\n\r", "{dollar}", "</record>", '{"leader":']
    # The tests below show that these are reported.
    lacking = {"aleph": "$^\n\r", "isis": "^"}.get(name, "")
    texts = st.lists(st.sampled_from([p for p in pieces if p not in lacking])).map("".join)
    subfields = st.lists(st.tuples(st.sampled_from("az9"), texts), min_size=1, max_size=3)

    general = DataField("100", "  ", [("a", "20240131d1931    u  y0gery50      ba")])

    def of(label, tag, *declaration):
        field = st.builds(DataField, st.just(tag), st.sampled_from(["  ", "10", " 4"]), subfields)
        control = st.builds(ControlField, st.just("001"), texts)
        fields = st.builds(
            lambda a, b: [a, *declaration, *b], control, st.lists(field, min_size=1, max_size=3)
        )
        return st.builds(Record, st.just(label), fields)

    return st.lists(of(MARC21, "245") | of(UNIMARC, "200", general), min_size=1, max_size=3)


@pytest.mark.parametrize("name", READABLE)
@seed(1)
@settings(max_examples=40, deadline=None)
@given(st.data())
def test_every_format_gives_back_what_was_written(name, data):
    records = data.draw(books(name))
    written, warnings = write(name, records)
    reads = read(name, written)
    assert [content(each.record) for each in reads] == list(map(content, records))
    assert warnings + [warning for each in reads for warning in each.warnings] == []
    for each in reads:
        (alone,) = read(name, written[each.offset : each.offset + each.length])
        assert alone.record.fields[:2] == each.record.fields[:2]


anything = st.text(
    st.sampled_from("a0 $\\{}^\n\r\x1f\x85=é") | st.characters(codec="utf-8"), max_size=8
)
tags = st.sampled_from(["001", "008", "245", "FMT", "LDR", "000", "A B", "1234"])
odd_fields = st.builds(ControlField, tags, anything) | st.builds(
    DataField,
    tags,
    st.just("") | st.text(" 1\\${#", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from(["", "a", "$", " ", "{", "ä"]), anything), max_size=3),
)


@seed(1)
@given(st.lists(odd_fields, max_size=4))
def test_the_text_of_a_record_loses_nothing_however_odd_the_record(fields):
    record = Record(UNIMARC, fields)
    assert mrk.from_text(mrk.to_text(record)) == record


def test_mnemonics_for_accents_stand_before_their_letter():
    record = mrk.from_text(
        f"=LDR  {MARC21}\n=245  1\\$a{{Lstrok}}{{acute}}od{{zacute}} 5{{dollar}}"
    )
    assert record.fields == [DataField("245", "1 ", [("a", "Łódź 5$")])]


def test_a_text_with_a_fault_is_refused_unless_warnings_are_taken():
    with pytest.raises(RecordError, match="no label"):
        mrk.from_text("=245  10$aTides")


@seed(1)
@given(st.sampled_from(["001", "024"]), st.text("^a1 #\n"))
def test_an_isis_field_gives_its_text_back(tag, text):
    assert isis.field_text(isis.parse_field(tag, text)) == text


@pytest.mark.parametrize("name", ["isis", "mrk", "jsonl"])
def test_isis_fields_need_no_indicators_or_subfields(name):
    texts = {"002": "Ode^lfr", "024": "No. #4", "026": "^aBern"}
    record = Record("0" * 20 + "4500", [isis.parse_field(*pair) for pair in texts.items()])
    assert record.fields[0] == DataField("002", "", [("", "Ode"), ("l", "fr")])
    assert read(name, write(name, [record])[0])[0].record.fields == record.fields


@pytest.mark.parametrize(("name", "text"), [("aleph", "a$$b"), ("aleph", "a\nb"), ("isis", "x^2")])
def test_what_a_format_cannot_hold_is_reported(name, text):
    _, (warning,) = write(name, [Record(MARC21, [DataField("245", "00", [("a", text)])])])
    assert warning.startswith("Record 1: ")
    assert "245" in warning


@pytest.mark.parametrize("name", READABLE)
def test_the_format_and_a_code_page_are_known_by_the_content(name, tmp_path):
    title = DataField("245", "00", [("a", "Über die Gezeiten der südlichen Nordsee")])
    path = tmp_path / "records.txt"
    encoding = "" if name == "jsonl" else "cp1252"
    path.write_bytes(write(name, [Record(MARC21, [title])], encoding=encoding)[0])
    assert reading.detect(path).name == name
    assert [each.record.fields for each in reading.read(path)] == [[title]]


@pytest.mark.parametrize(
    ("name", "schema"), [("marcxml", "MARC21slim"), ("marcxchange", "marcxchange-2-0")]
)
@seed(1)
@settings(max_examples=40, deadline=None)
@given(
    label=st.just(UNIMARC) | st.text("0a #é", min_size=24, max_size=24), fields=st.lists(odd_fields)
)
def test_our_xml_is_valid_whatever_the_record(name, schema, real_data, label, fields):
    judge = etree.XMLSchema(file=str(real_data / f"marc/schemas/xbib-marc/{schema}.xsd"))
    judge.assertValid(etree.fromstring(write(name, [Record(label, fields)])[0]))


def test_no_cell_is_a_formula():
    records = [Record(MARC21, [DataField("245", "00", [("a", "=1+1"), ("b", "x"), ("b", "y")])])]
    rows = list(csv.reader(io.StringIO(write("csv", records)[0].decode("utf-8-sig"))))
    assert rows == [["Label", "245$a", "245$b"], [MARC21, "'=1+1", "x | y"]]
    cell = openpyxl.load_workbook(io.BytesIO(write("xlsx", records)[0])).active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("name", FORMATS)
def test_a_tag_that_is_no_text_does_not_stop_the_writing(name):
    odd = Record(MARC21, [DataField("24\ud800", "00", [("a", "Ebbe")])])
    data, _ = write(name, [odd, Record(MARC21, [ControlField("001", "B2")])])
    assert (read(name, data)[-1].record.identifier == "B2") if name in READABLE else data
