import io
import json
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from app.engine.diagnostics import FacitError
from app.engine.marc import isis, iso2709, marcjson, reading
from app.engine.marc.formats import FORMATS
from app.engine.marc.record import ControlField, DataField, Record

READABLE = [name for name, known in FORMATS.items() if known.read]
LABEL = "00000nam a2200000 i 4500"
BOOKS = [
    Record(
        LABEL,
        [
            ControlField("001", f"B{number}"),
            DataField("245", "10", [("a", title)]),
            DataField("500", "  ", [("a", "A note that is long enough to fill a line.")]),
        ],
    )
    for number, title in enumerate(["Ebbe", "Über Flüsse", "Wind"], 1)
]
FIELDS = [book.fields for book in BOOKS]
FIRST, SECOND, THIRD = map(iso2709.encode, BOOKS)
XML = (
    f'<m:record xmlns:m="urn:any"><m:leader>{LABEL}</m:leader><m:datafield tag="245" ind1="1" '
    'ind2="0"><m:subfield code="a">{}</m:subfield></m:datafield></m:record>'
)


def written(name, records=BOOKS):
    out = io.BytesIO()
    FORMATS[name].write(records, out, pytest.fail)
    return out.getvalue()


def read(name, data):
    return list(
        FORMATS[name].read(io.BytesIO(data.encode() if isinstance(data, str) else data), "")
    )


def titles(reads):
    fields = (f for each in reads if each.record for f in each.record.fields)
    return [field.subfields[0][1] for field in fields if field.tag in ("200", "245")]


@pytest.mark.parametrize(
    "second",
    [
        b"00007" + SECOND[5:],
        b"%05d" % len(SECOND + THIRD) + SECOND[5:],
        SECOND[:12] + b"00030" + SECOND[17:],
        SECOND[:-1],
        SECOND + b"\r\n",
        SECOND[:18] + SECOND[19:],
        SECOND[:39] + b"00x1" + SECOND[43:],
        SECOND.replace(b"sse\x1e", b"sse"),
        SECOND[:80] + b"\n" + SECOND[80:],
    ],
)
def test_a_damaged_iso_record_is_recovered_with_a_warning(second):
    reads = read("iso2709", FIRST + second + THIRD)
    assert [each.record.fields for each in reads] == FIELDS
    assert [bool(each.warnings) for each in reads] == [False, True, False]


def test_bytes_that_are_no_record_are_accounted_for():
    _, junk, last = read("iso2709", FIRST + b"page 2" + THIRD)
    assert (junk.record, junk.offset, junk.length) == (None, len(FIRST), 6)
    assert "page 2" in junk.warnings[0]
    assert last.record.fields == FIELDS[2]


@pytest.mark.parametrize("name", READABLE)
@seed(1)
@settings(max_examples=60, deadline=None)
@given(st.data())
def test_damage_to_one_record_costs_no_other(name, data):
    whole = written(name)
    second = read(name, whole)[1]
    last = second.offset + second.length - 4
    start = data.draw(st.integers(second.offset + 10, last))
    end = data.draw(st.integers(start, last))
    reads = read(name, whole[:start] + data.draw(st.binary(max_size=4)) + whole[end:])
    assert len(reads) >= 3
    assert (reads[0].record.fields, reads[-1].record.fields[:3]) == (FIELDS[0], FIELDS[2])
    assert all(each.record or each.warnings for each in reads)


@pytest.mark.parametrize("name", READABLE)
def test_a_file_larger_than_the_buffer_is_read_whole(name):
    book = Record(LABEL, [DataField("245", "10", [("a", "Flüsse " * 900)])])
    reads = read(name, written(name, [book] * 200))
    assert [(each.record.fields, each.warnings) for each in reads] == [(book.fields, [])] * 200


def test_records_are_found_in_wrappers_but_not_in_comments():
    inner = [XML.format("One"), escape(XML.format("Two")), f"<![CDATA[{XML.format('Three')}]]>"]
    body = "".join(f"<record><recordData>{each}</recordData></record>" for each in inner)
    gone = '<record><header status="deleted"><identifier>x:4</identifier></header></record>'
    reads = read("marcxml", f"<answer><!-- {XML.format('No')} -->{body}{gone}</answer>")
    assert titles(reads) == ["One", "Two", "Three"]
    assert [each.warnings for each in reads] == [[], [], [], ['It is marked as deleted: "x:4".']]


def test_entities_are_not_resolved(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("from outside")
    head = f'<!DOCTYPE c [<!ENTITY a "inner"><!ENTITY b SYSTEM "{other.as_uri()}">]>'
    (only,) = read("marcxml", f"{head}<c>{XML.format('&a; &b; R&D &lt;')}</c>")
    assert titles([only]) == ["&a; &b; R&D <"]
    assert only.warnings


def test_an_embedded_field_becomes_subfield_1():
    xml = (
        f'<rec><lab>{LABEL}</lab><df t="461" i1=" " i2="1"><s1><cf t="001">S7</cf>'
        '<df t="200" i1="1" i2=" "><sf c="a">Seas</sf></df></s1></df></rec>'
    )
    subfields = [("1", "001S7"), ("1", "2001 "), ("a", "Seas")]
    assert read("marcxml", xml)[0].record.fields == [DataField("461", " 1", subfields)]


@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize("wrap", [list, lambda records: {"records": records}])
def test_json_is_read_in_any_layout(indent, wrap):
    text = json.dumps(wrap(list(map(marcjson.to_json, BOOKS))), indent=indent, sort_keys=True)
    assert [(each.record, each.warnings) for each in read("jsonl", text)] == [
        (b, []) for b in BOOKS
    ]


def test_json_records_may_have_other_keys():
    records = [{"_id": 1, **marcjson.to_json(book), "more": {"a": 1}} for book in BOOKS]
    for text in ("\n".join(map(json.dumps, records)), json.dumps(records, indent=1)):
        assert [each.record for each in read("jsonl", text)] == BOOKS


def test_aleph_keeps_carets_in_text_and_a_system_number_that_001_lacks():
    text = f"000000077 LDR   L {LABEL.replace(' ', '^')}\n000000077 24510 L $$ay^3\n"
    (only,) = read("aleph", text)
    fields = [DataField("245", "10", [("a", "y^3")]), ControlField("SYS", "000000077")]
    assert only.record == Record(LABEL, fields)
    assert written("aleph", [only.record]).decode() == text


@pytest.mark.parametrize("name", ["marcxml", "mrk", "jsonl"])
def test_utf_16_is_read(name, tmp_path):
    path = tmp_path / "records"
    data = written(name).decode().encode("utf-16")
    path.write_bytes(data)
    reads = list(reading.read(path))
    assert [each.record.fields for each in reads] == FIELDS
    assert "Wind" in data[reads[2].offset :][: reads[2].length].decode("utf-16-le")


@pytest.mark.parametrize("data", [b"", b"Dear colleague,", b"<html></html>", b"\0" * 99])
def test_a_file_of_another_kind_is_refused(data, tmp_path):
    (tmp_path / "a.mrc").write_bytes(data)
    with pytest.raises(FacitError, match=r"a\.mrc"):
        reading.detect(tmp_path / "a.mrc")


def test_real_files_give_their_numbers_of_records(real_data):
    counts = json.loads((real_data / "marc/record-counts.json").read_text())
    found = {n: sum(bool(r.record) for r in reading.read(real_data / "marc" / n)) for n in counts}
    assert found == counts


@pytest.mark.parametrize(
    ("name", "expected", "warned"),
    [
        ("utf8-says-marc8.mrc", ["Bücher für Ärzte"], [1]),
        ("unimarc-utf8.mrc", ["La città"], []),
        ("marc8-eszett-euro.mrc", ["Straße 5€"], []),
        ("char-lengths-newlines.mrc", ["Administração", "Educação"], [1, 2]),
        ("short-leader.xml", ["One", "Two", "Three"], [2]),
        ("short-tag.xml", [], [1]),
        ("aleph-carets.seq", ["On x^2"], []),
    ],
)
def test_the_usual_faults_of_real_files(real_data, name, expected, warned):
    reads = list(reading.read(real_data / "marc/small" / name))
    assert (titles(reads), [each.number for each in reads if each.warnings]) == (expected, warned)


def test_real_isis_files_are_read_as_cisis_reads_them(real_data):
    folder = real_data / "isis"
    index = json.loads((folder / "expected/INDEX.json").read_text())
    exports = [entry for entry in index if entry["file"].endswith(".iso")]
    assert exports
    for entry in exports:
        lines = (folder / "expected" / entry["expected"]).read_bytes().splitlines()
        records = [each.record for each in reading.read(folder / entry["file"])]
        ours = [[[int(f.tag), isis.field_text(f)] for f in record.fields] for record in records]
        assert ours == [json.loads(line)["fields"] for line in lines]


@pytest.mark.parametrize("run", ["<!--", "<![CDATA[", "</a>", "<a", "x"])
def test_faulty_xml_is_read_however_long_a_run_it_holds(run):
    text = run * 100_000
    spoilt = XML.format(f"& {text} end").replace('code="a"', f'{"x" * 100_000} code="a"')
    first, second = read("marcxml", spoilt + XML.format("Wind"))
    assert first.record.fields[0].subfields == [("a", f"& {text} end")]
    assert second.record.fields[0].subfields == [("a", "Wind")]


def test_faulty_xml_keeps_its_cdata_and_drops_its_comments_and_last_tags():
    whole = XML.format("& <![CDATA[<m:leader>]]><!-- <m:leader> -->x</b> </i>\n</m:sub")
    [found] = read("marcxml", whole.partition("</m:subfield>")[0])
    assert found.record.fields[0].subfields == [("a", "& <m:leader>x")]


def test_half_of_a_surrogate_pair_is_no_mnemonic():
    [found] = read("mrk", f"=LDR  {LABEL}\n=245  10$a{{U+D800}}{{U+00E9}}")
    assert found.record.fields[0].subfields == [("a", "{U+D800}é")]
    assert "{U+D800} is not the name of a character" in found.warnings[0]
