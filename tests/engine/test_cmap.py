from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs import b2w, cmap
from app.engine.stages import Findings

ASCII = "\n1..127 = 1..127"


def stage(reads, writes, lines, characters=None):
    source = Source("out.ctl", f"input = {reads}\noutput = {writes}\n{lines}")
    return cmap.LANGUAGE.compile(source, Compilation(characters=characters or {}))


def convert(reads, writes, lines, data, findings=None, characters=None):
    data = data.encode() if isinstance(data, str) else data
    return stage(reads, writes, lines, characters).convert(data, findings or Findings())


def faults(control):
    compilation = Compilation()
    cmap.LANGUAGE.check(Source("out.ctl", control), compilation)
    return sorted((found.span.line, found.code) for found in compilation.diagnostics)


def test_strings_and_numbers_coalesce_on_both_sides():
    lines = '"a" 98 &63 = "<" &e4 "${62}" // three for three\n10 = 13 10'
    assert convert("ics", 8, lines, "abc\n") == b"<\xe4>\r\n"


def test_sequences_go_first_and_in_order_and_output_is_not_read_again():
    lines = '"s" = "1"\n"sch" = "s"\n"sc" = "3"\n"ch" = "4"'
    assert convert(8, 8, lines, "schscsch s") == b"s3s1"


def test_a_single_character_wins_over_a_range_and_a_range_over_a_wildcard():
    lines = '"${Alpha}" = "?"\n97..122 = 65..90\n48..57 = "#"\n"q" = "!"'
    assert convert("ics", 7, lines, "aqж7") == b"A!?#"


def test_zero_and_the_empty_string_filter_without_a_doubt():
    findings = Findings()
    assert convert(8, 8, '"a" = 0\n"b" = ""\n"cd" = &00' + ASCII, "abcde", findings) == b"e"
    assert findings == Findings()


@pytest.mark.parametrize("left", ['""', "0"])
def test_the_default_stands_for_unmatched_characters_which_are_still_reported(left):
    findings = Findings()
    assert convert("ics", 8, f'{left} = "[?]"' + ASCII, "aжж", findings) == b"a[?][?]"
    assert findings.unmatched == {0x436: 2}
    assert ['"ж" (&436)' in problem.message for problem in findings.problems] == [True]


def test_each_piece_reports_only_its_own_unmatched_characters():
    compiled = stage("ics", 8, '"ßß" = "S"' + ASCII)
    for text, unmatched in [("ß", {223: 1}), ("aßß", {}), ("ß", {223: 1})]:
        findings = Findings()
        compiled.convert(text.encode(), findings)
        assert findings.unmatched == unmatched
        assert len(findings.problems) == len(unmatched)


def test_seven_bit_input_ignores_the_top_bit():
    assert convert(7, "ics", ASCII, b"\xc1B") == b"AB"


def test_sixteen_bit_words_have_the_low_byte_first():
    assert convert("ics", 16, '"a" = &0141\n"b" = &D834 &DD1E', "ab") == "Ł𝄞".encode("utf-16-le")
    assert convert(16, 8, '&1D11E = "g"', "\ufeff𝄞".encode("utf-16-le")) == b"g"


def test_internal_text_matches_whether_composed_or_not():
    assert convert("ics", 8, '"ä" = 1\n"o" &308 = 2', "a\u0308ö") == b"\1\2"


def test_damaged_input_is_a_doubt_even_where_the_table_takes_everything():
    findings = Findings(first_line=10)
    convert("ics", "ics", "1..&10FFFF = 1..&10FFFF", b"a\nb\xff", findings)
    assert [(p.code, "line 11" in p.message) for p in findings.problems] == [(Code.ENCODING, True)]


def test_old_numbers_follow_the_definition_file_in_ranges_too():
    old = {500: 0xE4, 501: 0xF6, 502: 0xFC}
    assert convert("ics", 8, "500..501 = 1..2\n502 = 3", "äöüǴ", characters=old) == b"\1\2\3"
    assert convert(8, "ics", "1..3 = 500..502", b"\1\3", characters=old).decode() == "äü"


def test_the_formats_ignore_case_and_may_share_a_line():
    assert faults("Output = 8 INPUT = ICS\n1 = 1") == []


@pytest.mark.parametrize(
    ("reads", "writes", "line"),
    [
        (7, 8, "128 = 1"),
        (8, 7, '1 = "é"'),
        (8, 8, "1 = 256"),
        (8, 8, "1..256 = 0"),
        (8, 8, "9..1 = 0"),
        (8, 8, "0..9 = 0"),
        (8, 8, "1..3 = 1..4"),
        (8, 8, "1 = 1..4"),
        (8, 16, "1 = &D800"),
        (8, 16, "1..2 = &D7FF..&D800"),
        ("ics", 8, "&110000 = 1"),
    ],
)
def test_a_character_outside_its_format_or_a_bad_range_is_an_error(reads, writes, line):
    assert faults(f"input = {reads}\noutput = {writes}\n{line}") == [(3, Code.INVALID_VALUE)]


def test_every_fault_is_reported_at_once():
    assert faults('input = 9\ninput = 8\n"a" "b"\n1 = 2\n1 = 3\n&zz = 1\n"x = 1') == [
        (1, Code.SYNTAX),
        (1, Code.INVALID_VALUE),
        (2, Code.DUPLICATE),
        (3, Code.SYNTAX),
        (5, Code.UNUSED),
        (6, Code.SYNTAX),
        (7, Code.SYNTAX),
    ]


def test_the_report_lists_each_character_with_its_count():
    lines = cmap.report("drawer.txt", Counter({0x141: 3, 7: 1})).split("\n")
    assert lines[0].startswith("drawer.txt")
    assert lines[2].split() == ["7", "&07", "1"]
    assert " ".join(lines[3].split()) == "321 &141 3 Ł LATIN CAPITAL LETTER L WITH STROKE"
    assert "every character" in cmap.report("drawer.txt", Counter())


@given(
    st.lists(st.tuples(st.text("ab.", min_size=1, max_size=5), st.text("abX", max_size=2))),
    st.text("ab.c"),
)
def test_the_compiled_table_agrees_with_trying_each_line_in_turn(entries, text):
    expected, rest = "", text
    ordered = sorted(entries, key=lambda entry: len(entry[0]) == 1)
    while rest:
        left, right = next((e for e in ordered if rest.startswith(e[0])), (rest[0], ""))
        expected, rest = expected + right, rest[len(left) :]
    lines = "\n".join(f'"{left}" = "{right}"' for left, right in entries)
    assert convert(8, 8, lines, text).decode() == expected


PIECES = [
    "0",
    "1",
    "2",
    "300",
    "&D800",
    "&110000",
    "=",
    "=",
    "..",
    '"a"',
    '""',
    '"${Any}"',
    '"${',
    '"',
    "input",
    "ics",
    "\n",
    "\n",
]


@pytest.mark.parametrize("language", [cmap.LANGUAGE, b2w.LANGUAGE], ids=["cmap", "b2w"])
@given(st.lists(st.sampled_from(PIECES)), st.binary())
def test_any_control_file_either_works_or_says_why_not(language, pieces, data):
    compilation = Compilation()
    start = "input = 16\noutput = ics\n" if language is cmap.LANGUAGE else ""
    compiled = language.check(Source("x.ctl", start + " ".join(pieces)), compilation)
    assert (compiled is None) == compilation.has_errors
    if compiled:
        compiled.convert(data, Findings()).decode()
