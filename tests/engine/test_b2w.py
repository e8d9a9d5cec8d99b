import pytest

from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs import b2w
from app.engine.stages import Findings


def table(changes=None, width=10, write=str):
    """A whole table that keeps ASCII and filters the rest."""
    cells = [(changes or {}).get(byte, byte if byte < 127 else 0) for byte in range(256)]
    rows = [[at // width, *cells[at : at + width]] for at in range(0, 256, width)]
    return "".join(" ".join(map(write, row)) + "\n" for row in [range(width), *rows])


def convert(control, data, findings=None, characters=None):
    stage = b2w.LANGUAGE.compile(
        Source("in.ctl", control), Compilation(characters=characters or {})
    )
    return stage.convert(data, findings or Findings()).decode()


def faults(control):
    compilation = Compilation()
    b2w.LANGUAGE.check(Source("in.ctl", control), compilation)
    return sorted((found.span.line, found.code) for found in compilation.diagnostics)


def test_the_table_translates_by_row_and_column_and_zero_filters():
    findings = Findings()
    assert convert(table({129: 252, 200: 0x141}), b"M\x81ller\xff \xc8", findings) == "Müller Ł"
    assert findings == Findings()


def test_a_table_may_be_hexadecimal_and_sixteen_wide():
    assert convert(table({0x84: 0xE4}, 16, "&{:x}".format), b"B\x84r") == "Bär"


def test_substitutions_come_before_the_table_and_in_their_order():
    control = table() + '"<o/>" = &F8 // a comment\n"<" = 40\n"//" = 47\n27 "E" = 0'
    assert convert(control, b"S<o/>n <a//b\x1bE") == "Søn (a/b"


def test_an_earlier_wildcard_wins_over_a_later_string():
    assert convert(table() + '"#${Digit}" = 42\n"#1" = 43\n"#a" = 45', b"#1#a#b") == "*-#b"


def test_a_wildcard_keeps_its_place_between_strings_that_begin_alike():
    control = table() + '"ab" = 49\n"${Alpha}c" = 50\n"acd" = 51\n"ad" = 52'
    assert convert(control, b"ab acd ad") == "1 2d 4"


def test_a_wildcard_judges_a_byte_by_its_translation():
    control = table({0x84: 0xE4, 0xC4: 0x2500}) + '"~${Alpha}" = 42'
    assert convert(control, b"~\x84 ~\xc4") == "* ~─"


def test_the_result_is_composed():
    assert convert(table({200: 0x308}), b"u\xc8") == "ü"


def test_the_definition_file_applies_to_the_internal_side_only():
    control = table({140: 200}) + '"${200}x" = 200\n200 "y" = "${200}!"'
    assert convert(control, b"\x8c \xc8x \xc8y", characters={200: 0x153}) == "œ œ œ!"


def test_ranges_can_stand_for_the_table():
    assert convert('&20..&7e = &20..&7e\n0 = "_"\n&81 = "ü"', b"f\x81r\0") == "für_"


def test_bytes_that_the_table_lacks_are_counted_and_give_one_doubt():
    findings = Findings()
    assert convert("97..122 = 97..122", b"a\x90b\x90!", findings) == "ab"
    assert findings.unmatched == {0x90: 2, 33: 1}
    [problem] = findings.problems
    assert (problem.code, problem.weight) == (Code.UNMATCHED_CHARACTER, Weight.DOUBT)
    assert problem.message.endswith('left out: "!" (&21), &90.')


def test_every_fault_is_reported_at_once():
    lines = ["0 1 2 3", "0 0 0 0", "1 1 2 3 &D800", "1 1 2 3 4", "64 1", "2 1 2 3 4 5"]
    lines += ["300 = 1", '"€" = 1', '"a" = "${Digit}"', '"b" = = 1', '"c" 99', '"${Dgit}" = 1']
    assert faults("\n".join(lines)) == [
        (2, Code.SYNTAX),
        (3, Code.INVALID_VALUE),
        (4, Code.DUPLICATE),
        (5, Code.INVALID_VALUE),
        (6, Code.SYNTAX),
        (7, Code.INVALID_VALUE),
        (8, Code.INVALID_VALUE),
        (9, Code.INVALID_VALUE),
        (10, Code.SYNTAX),
        (11, Code.SYNTAX),
        (12, Code.UNDEFINED),
    ]


@pytest.mark.parametrize(
    ("control", "fault"),
    [
        ("// nothing", (1, Code.EMPTY_DEFINITION)),
        ("0 1 2", (1, Code.EMPTY_DEFINITION)),
        (table().split("\n", 1)[1], (1, Code.SYNTAX)),
        ('"a" = 1\n"ab" = 2', (2, Code.UNUSED)),
    ],
)
def test_a_file_that_cannot_do_what_was_meant_is_pointed_out(control, fault):
    assert faults(control) == [fault]
