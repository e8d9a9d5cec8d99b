import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.marc import iso2709
from app.engine.marc.record import ControlField, DataField, Record
from app.workspace.reader.anatomy import explain, visible

CLEAN = iso2709.encode(
    Record(
        "00000nam0 2200000   450 ",
        [
            ControlField("001", "A-1"),
            DataField("200", "1 ", [("a", "Café life")]),
            DataField("210", "  ", [("a", "Bergen")]),
        ],
    )
)


def part(anatomy, name):
    return next(one for one in anatomy.parts if one.name == name)


def shown(anatomy, name):
    return [anatomy.text[start:end] for start, end in anatomy.in_text(part(anatomy, name))]


def test_the_label_is_explained_in_the_words_of_its_format():
    unimarc, marc21 = explain(CLEAN, "unimarc"), explain(CLEAN, "marc21")
    assert unimarc.faults == []
    assert part(unimarc, "Base address").value == "00061"
    assert part(unimarc, "Bibliographic level").meaning == "monograph"
    assert part(unimarc, "Hierarchical level").meaning == "no hierarchy"
    assert part(marc21, "Character set").meaning == "MARC-8"
    assert part(marc21, "Type of control").meaning == "not a code of this format"


def test_an_entry_and_its_bytes_lead_to_each_other():
    anatomy = explain(CLEAN, "unimarc")
    assert shown(anatomy, "Field 200") == ["200001500004", "1·‡aCaf«C3»«A9»·life¶"]
    assert part(anatomy, "Field 200").meaning == "length 15, start 4 (byte 61 + 4)"
    for text in ("«A9»", "200001500004"):
        assert anatomy.parts[anatomy.part_at(anatomy.text.index(text))].tag == "200"
    assert anatomy.part_at(0) is None


def test_lengths_counted_in_characters_are_set_against_the_real_bytes():
    data = CLEAN.replace(b"200001500004", b"200001400004").replace(b"1100019", b"1100018")
    anatomy = explain(b"00091" + data[5:], "unimarc")
    assert anatomy.faults == [
        'The label says "00091", but the record has 92 bytes.',
        "By its terminators the field has length 15, start 4.",
        "By its terminators the field has length 11, start 19.",
    ]
    assert shown(anatomy, "Field 210")[1] == "··‡aBergen¶"


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (CLEAN[:12] + b"00060" + CLEAN[17:], "but the fields begin at byte 61"),
        (CLEAN[:23] + CLEAN[24:], "The label has 23 bytes"),
        (CLEAN[:-1], "The record has no terminator"),
        (CLEAN[:-5], "By its terminators the field has length 7"),
        (CLEAN[:-12], "No field lies where this entry points"),
        (CLEAN[:-1] + b"stray\x1e\x1d", "No directory entry points to these bytes"),
        (CLEAN.replace(b"2000015", b"20000xx"), "the field has length 15, start 4"),
    ],
)
def test_each_kind_of_damage_is_named(data, fault):
    assert fault in " ".join(explain(data, "unimarc").faults)


def test_line_ends_in_a_wrapped_record_are_its_only_fault():
    data = CLEAN.replace(b"\x1e", b"#").replace(b"\x1d", b"#")
    anatomy = explain(data[:80] + b"\r\n" + data[80:] + b"\r\n", "")
    assert [one.name for one in anatomy.parts if one.fault] == ["Line ends"]
    assert shown(anatomy, "Field 210")[1] == "··‡aBergen#"


@given(st.integers(0, len(CLEAN)), st.integers(0, len(CLEAN)), st.binary(max_size=30))
def test_every_byte_of_any_record_is_shown_and_belongs_to_a_part(start, length, noise):
    data = CLEAN[:start] + noise + CLEAN[start + length :]
    anatomy = explain(data, "marc21")
    assert "".join(line[7:] for line in anatomy.text.split("\n")) == visible(data)
    assert None not in map(anatomy.part_at, anatomy.starts)
    assert all(start < end for one in anatomy.parts for start, end in anatomy.in_text(one))
