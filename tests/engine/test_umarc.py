import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.marc import iso2709
from app.engine.marc.record import ControlField, DataField
from app.engine.programs.umarc import LANGUAGE, parts
from app.engine.stages import Findings

CONTROL = 'RecordType = "a" // print\nbibliographiclevel = "m"\ndescriptionlevel = "i"'
STAGE = LANGUAGE.compile(Source("umarc.ctl", CONTROL))
TIDES = [
    ControlField("001", "A-1"),
    DataField("200", "1 ", [("a", "Gezeiten für alle"), ("f", "Eva Lind")]),
    DataField("801", " 0", [("a", "CH")]),
]
PLAIN = "001 A-1\n200 1 $aGezeiten für alle$fEva Lind\n801  0$aCH\n$\n"


def convert(text, first_line=1):
    findings = Findings(first_line)
    data = STAGE.convert(text if isinstance(text, bytes) else text.encode(), findings)
    records = [iso2709.decode(part + b"\x1d") for part in data.split(b"\x1d")[:-1]]
    return records, findings.problems


def fields(text):
    (record,), problems = convert(text)
    assert problems == []
    return record.fields


def test_the_label_is_the_guides_and_pymarc_reads_the_record():
    data = STAGE.convert(PLAIN.encode(), Findings())
    assert data[:24] == b"%05dnam  22000611i 450 " % len(data)
    assert pymarc.Record(data, force_utf8=True)["200"]["a"] == "Gezeiten für alle"


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.removesuffix("\n$\n"),
        "\ufeff" + PLAIN.replace("\n", "\r\n") + "\x1a",
        PLAIN.replace("\n", "\r"),
        "$\n\n" + PLAIN.replace("\n", "\n \n") + "$ \n",
        "001  A-1\n200  1 $aGezeiten für alle$fEva Lind\n801   0$aCH",
        "001   A-1\n200   1 $aGezeiten für alle$fEva Lind\n801    0$aCH",
        "005 \n010   \n101 0 \n102 1\n300\n" + PLAIN,
    ],
)
def test_layouts_that_give_the_same_record(text):
    assert fields(text) == TIDES


def test_escapes_and_unusual_codes():
    assert fields("009  a$b\n010   $d{dollar}24.95$G{lcub}dollar} {x}$9z") == [
        ControlField("009", " a$b"),
        DataField("010", "  ", [("d", "$24.95"), ("G", "{dollar} {x}"), ("9", "z")]),
    ]


def test_bytes_of_another_character_set_pass_unchanged():
    assert b"\x1faf\xc8ur\x1e" in STAGE.convert(b"200 1 $af\xc8ur", Findings())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("and a wrapped tail", "tag"),
        ("20 1 $aX", "tag"),
        ("2001 $aX", "tag"),
        ("000 X", "tag"),
        ("200 $aX", "two indicators"),
        ("200 1$aX", "two indicators"),
        ("200 ü$aX", "two indicators"),
        ("200 1 lost$aX", "before its first subfield"),
        ("200  1 $aX", "before its first subfield"),
        ("200 1 A title", "no subfield code"),
        ("010   $d$ 5", "{dollar}"),
        ("010   $d5$", "{dollar}"),
        ("200 1 $aX\x1eY", "control character 30"),
        ("005 X\x1dY", "control character 29"),
        ("001 A-3", "second field 001"),
    ],
)
def test_a_bad_record_is_left_out_and_the_next_is_made(line, words):
    records, (problem,) = convert(f"{PLAIN}001 A-2\n101 0 $ager\n{line}\n$\n{PLAIN}", 101)
    assert [record.fields for record in records] == [TIDES, TIDES]
    assert (problem.code, problem.line) == (Code.INPUT_SYNTAX, 107)
    assert words in problem.message


def test_lengths_count_bytes_up_to_the_limit():
    assert len(fields("300   $a" + "é" * 4997)) == 1
    records, (problem,) = convert("001 A\n300   $ax" + "é" * 4997)
    assert (records, problem.code, problem.line) == ([], Code.RECORD_TOO_LONG, 2)
    assert "Field 300 has 10,000 bytes" in problem.message


def test_a_record_that_is_too_long_is_reported():
    records, (problem,) = convert(f"300   $a{'x' * 9000}\n" * 12 + "$\n" + PLAIN)
    assert (len(records), problem.code) == (1, Code.RECORD_TOO_LONG)


def test_a_record_with_no_data_is_reported():
    records, (problem,) = convert("200 1 \n$\n")
    assert (records, problem.code) == ([], Code.NO_RECORD)


def test_the_viewer_learns_which_subfield_each_stretch_became():
    text = "001 A$1\r\n010   \r\n200 1 $aÜber {dollar}5$fEva\r\n$\r\n"
    assert [(text[part.start : part.end], part.field, part.subfield) for part in parts(text)] == [
        ("001 A$1", 0, None),
        ("200 1 ", 1, None),
        ("$aÜber {dollar}5", 1, 0),
        ("$fEva", 1, 1),
    ]
    assert parts("001 A\nbroken") == []


@pytest.mark.parametrize(
    ("control", "code", "words"),
    [
        (CONTROL.replace('"m"', '"mm"'), Code.INVALID_VALUE, "one plain character"),
        (CONTROL.replace('"m"', '"ü"'), Code.INVALID_VALUE, "one plain character"),
        (CONTROL.replace('"m"', '"z"'), Code.INVALID_VALUE, "Warning"),
        (CONTROL.replace('"m"', "m"), Code.SYNTAX, "a string"),
        (CONTROL.replace("RecordType", "recordtyp"), Code.UNDEFINED, 'mean "recordtype"?'),
        (CONTROL + '\nrecordtype = "b"', Code.DUPLICATE, "twice"),
        (CONTROL.partition("\n")[2], Code.UNDEFINED, '"recordtype" is not set'),
    ],
)
def test_mistakes_in_the_control_file_are_named(control, code, words):
    compilation = Compilation()
    stage = LANGUAGE.check(Source("umarc.ctl", control), compilation)
    (found,) = compilation.diagnostics
    assert (found.code, stage is None) == (code, found.is_error)
    assert words in found.text


@given(st.lists(st.sampled_from(["{", "}", "$", "dollar", "lcub", "é", " "])).map("".join))
def test_escaped_data_comes_back_as_it_was(value):
    escaped = value.replace("{", "{lcub}").replace("$", "{dollar}")
    assert fields(f"300   $a{escaped}") == [DataField("300", "  ", [("a", value)])]


@given(st.lists(st.sampled_from([*"$a1 é\n\r\x1f", "\n200 1 $a", "\n001 ", "\n$\n"])).map("".join))
def test_any_text_gives_sound_records_that_agree_with_the_viewer(text):
    records, _ = convert(text)
    expected = [
        (number, index, subfield)
        for number, record in enumerate(records)
        for index, field in enumerate(record.fields)
        for subfield in [None, *range(len(getattr(field, "subfields", [])))]
    ]
    assert [(part.record, part.field, part.subfield) for part in parts(text)] == expected


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["200 1 $a", "200   $a", "005 ", "001 ", "000 ", "200 1 ", "LDR 06 "]),
            st.lists(st.sampled_from(["e", "e", "ü", " ", "$b", "$", "{dollar}", "{lcub}", "\r"])),
        ),
        max_size=2,
    )
)
def test_a_plain_record_comes_out_the_same_when_it_is_read_line_by_line(lines):
    text = "001 A-1\n" + "".join(f"{head}{''.join(rest)}\n" for head, rest in lines) + "$\n"
    assert convert(text) == convert(text + "\n")
