import io
import json
import shutil
import subprocess
from pathlib import Path

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.marc import iso2709
from app.engine.marc.formats import FORMATS, format_of
from app.engine.marc.marcjson import to_json
from app.engine.marc.record import ControlField, DataField, Record, RecordError

LABEL = "00000nam  22000001i 450 "
TIDES = Record(
    LABEL,
    [
        ControlField("001", "A-1"),
        DataField("200", "1 ", [("a", '\x98Die \x9cFlut <&> "Ж" 𝄞'), ("f", "$24.95")]),
    ],
)

texts = st.text(st.characters(min_codepoint=32, max_codepoint=0xD7FF) | st.sampled_from("\t\r\n"))
fields = st.builds(ControlField, st.sampled_from(["001", "005"]), texts) | st.builds(
    DataField,
    st.sampled_from(["010", "200", "999"]),
    st.text("01 a", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("az9&"), texts), min_size=1, max_size=3),
)
records = st.builds(Record, st.just(LABEL), st.lists(fields, min_size=1, max_size=4))


def write(name, *records):
    out, warnings = io.BytesIO(), []
    count = FORMATS[name].write(iter(records), out, lambda notice: warnings.append(str(notice)))
    return out.getvalue(), warnings, count


def note(text):
    return DataField("300", "  ", [("a", text)])


@given(records)
def test_pymarc_and_we_read_back_what_was_encoded(record):
    data = iso2709.encode(record)
    ours = iso2709.decode(data)
    assert ours.fields == record.fields
    assert pymarc.Record(data, force_utf8=True).as_dict()["fields"] == to_json(ours)["fields"]


@given(records)
def test_pymarc_reads_back_the_xml(record):
    data, warnings, _ = write("marcxml", record)
    (read,) = pymarc.parse_xml_to_array(io.BytesIO(data), strict=True)
    record.fields.sort(key=lambda field: isinstance(field, DataField))
    assert (read.as_dict()["fields"], warnings) == (to_json(record)["fields"], [])


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz-marcdump is not installed")
@pytest.mark.parametrize(("name", "yaz_name"), [("iso2709", "marc"), ("marcxml", "marcxml")])
def test_yaz_reads_the_file_without_complaint(name, yaz_name, tmp_path):
    path = tmp_path / "records"
    path.write_bytes(write(name, TIDES)[0])
    command = ["yaz-marcdump", "-i", yaz_name, "-o", "marc", path]
    result = subprocess.run(command, capture_output=True, check=True)
    assert (iso2709.decode(result.stdout).fields, result.stderr) == (TIDES.fields, b"")


def test_json_has_one_record_a_line():
    data, _, count = write("jsonl", TIDES, Record(LABEL, [note("a\nb")]))
    _, second = map(json.loads, data.splitlines())
    field = {"300": {"ind1": " ", "ind2": " ", "subfields": [{"a": "a\nb"}]}}
    assert (second, count) == ({"leader": LABEL, "fields": [field]}, 2)


@pytest.mark.parametrize(
    "field",
    [
        *(note(text) for text in ("x" * 9995, "a\x1db", "a\x1eb", "a\x1fb", "\ud800")),
        ControlField("005", "a\x1fb"),
        ControlField("300", "text"),
        DataField("005", "  ", [("a", "x")]),
        DataField("300", "1", [("a", "x")]),
        DataField("300", "  ", [("ä", "x")]),
        DataField("30", "  ", [("a", "x")]),
    ],
)
def test_what_iso_2709_cannot_hold_is_refused_by_its_tag(field):
    with pytest.raises(RecordError, match=field.tag):
        iso2709.encode(Record(LABEL, [field]))


def test_a_record_may_have_99999_bytes_and_no_more():
    most = [note("x" * 9994)] * 9
    assert len(iso2709.encode(Record(LABEL, [*most, note("x" * 9857)]))) == 99_999
    with pytest.raises(RecordError, match="100,000 bytes"):
        iso2709.encode(Record(LABEL, [*most, note("x" * 9858)]))


def test_a_record_that_cannot_be_written_is_named_and_the_rest_are_written():
    bad = Record(LABEL, [ControlField("001", "A-2"), note("x" * 10_000)])
    data, (warning,), count = write("iso2709", TIDES, bad, TIDES)
    assert (data, count) == (iso2709.encode(TIDES) * 2, 2)
    assert warning.startswith("Record 2 (A-2) was left out. Field 300")


def test_a_character_that_xml_cannot_hold_is_reported_and_marked():
    data, (warning,), _ = write("marcxml", Record(LABEL, [note("a\x1bb")]))
    assert "field 300 holds U+001B" in warning
    assert pymarc.parse_xml_to_array(io.BytesIO(data))[0]["300"]["a"] == "a\ufffdb"


def test_a_record_that_is_not_utf_8_is_read_as_latin_1():
    data = iso2709.assemble(LABEL.encode(), [(b"300", b"  \x1faf\xfcr")])
    assert iso2709.decode(data).fields == [note("für")]


def test_a_record_that_is_cut_short_or_has_a_wrong_directory_is_refused():
    data = iso2709.encode(TIDES)
    damaged = [data[:end] for end in range(len(data))]
    damaged += [data[:at] + b"7" + data[at + 1 :] for at in (*range(12, 17), *range(27, 36))]
    for wrong in damaged:
        with pytest.raises(RecordError):
            iso2709.decode(wrong)


def test_the_extension_tells_the_format():
    assert format_of(Path("OUT.MRC")) is FORMATS["iso2709"]
    assert format_of(Path("out.doc")) is None
