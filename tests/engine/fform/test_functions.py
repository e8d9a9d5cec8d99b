from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.programs.fform.functions import BUILTINS, dates, isbd, marc
from app.engine.programs.fform.functions.registry import describe
from app.engine.programs.fform.values import Sort
from app.engine.programs.fform.vocabulary import function_tables

MANUAL = Path(__file__).parents[3] / "docs" / "fform.md"


def test_the_manual_lists_every_function_as_the_registry_has_it():
    assert function_tables() in MANUAL.read_text(encoding="utf-8")
    for entry in BUILTINS.values():
        assert entry.help
        assert entry.signature in function_tables()


def test_the_manuals_first_example_makes_a_record(fform):
    (fform.folder / "library.ctl").write_text('Language = "eng"\n')
    example = MANUAL.read_text(encoding="utf-8").split("```")[1]
    card = fform.card(("Title", "A year /"), ("Year", "1950"), ("Series", ""), ("SeriesTitle", "S"))
    assert fform.check(example).diagnostics == []
    assert fform.file(example, card).split("\n") == [
        "001 K-1",
        "100   $a20240229d1950    u  u0engy50      ba",
        "200 1 $a\x98A \x9cyear",
        "225 2 $aS",
        "$",
        "",
    ]


def test_a_functions_signature_comes_from_its_annotations():
    def first_words(text: str, count: int = 1) -> str:
        """Some words."""
        return text * count

    entry = describe(first_words)
    assert (entry.signature, entry.result) == ("firstwords(text, [count])", Sort.TEXT)


@pytest.mark.parametrize(
    ("expression", "x", "expected"),
    [
        ("copy(x, 3) + copy(x, 2, 2) + copy(x, 9) + copy(x, 1, -1)", "abcd", "cdbc"),
        ("left(x, 2) + left(x, -1) + right(x, 1) + right(x, 0) + right(x, 9)", "abc", "abcabc"),
        ('str(length(x)) + str(instr(x, "l")) + str(instr(x, "z"))', "Ærlig", "530"),
        ("upper(x) + lower(x) + capitalise(x)", "øA", "ØAøaØA"),
        ("num(x) + 1", " -12 ", "-11"),
        ("num(x) * 2", "1.25", "2.5"),
        ('str(isnumber(x)) + str(isnumber("12")) + digits(x)', "1a2", "0112"),
        ('trim(x) + trim(x, " a") + squeeze(x)', " a  b ", "a  bba b"),
        ('replace(x, "a", "oo")', "aba", "ooboo"),
        (
            'before(x, ":") + after(x, ":") + beforelast(x, ":") + afterlast(x, ":")',
            "a:b:c",
            "ab:ca:bc",
        ),
        ('before(x, ":") + after(x, ":") + beforelast(x, ":") + afterlast(x, ":")', "a", "aa"),
        ('startswith(x, "a") * 100 + endswith(x, "a") * 10 + contains(x, "b")', "abc", "101"),
        (
            'join(x, "-", x) + join("", "-", x) + otherwise("", x) + otherwise(x, "z")',
            "a",
            "a-aaaa",
        ),
        ('padleft(x, 4, "0") + padright(x, 3) + padleft(x, 1)', "12", "001212 12"),
        (r'match(x, "^\d") + match(x, "\d$")', "v. 2", "1"),
        (
            r'extract(x, "\d+") + extract(x, "(\d)-(\d)") + extract(x, "(a)?-(\d)", 2)',
            "12-3",
            "1223",
        ),
        (r'substitute(x, "(\w+), (\w+)", "\2\\\1")', "Berg, Ida.", "Ida\\Berg."),
        ("unbracket(x)", " [Oslo] ", "Oslo"),
        ("unbracket(x)", "[Oslo] : [s.n.]", "[Oslo] : [s.n.]"),
        ("year(x)", "no. 12345, 0999, c1983, 1984", "1983"),
        ('nonsorting(x, "the l\'")', "The sea", "\x98The \x9csea"),
        ('nonsorting(x, "the l\'")', "L’eau", "\x98L’\x9ceau"),
        ('nonsorting(x, "the l\'")', "Theory of L", "Theory of L"),
        ('nonsorting(x, "a")', "A-level maths", "A-level maths"),
        ('countwords(x, "de l\' la")', "De l'eau, de la lande", "4"),
        ('inlist(x, "a Über")', "über", "1"),
        ("isbn(x) + str(validisbn(x))", "ISBN 0 8044 2957 x (pbk.) : $5", "0-8044-2957-X1"),
        ("isbn(x) + str(validisbn(x))", "ISBN-13: 978–0–306–40615–7 24.95", "978-0-306-40615-71"),
        ("isbn(x) + str(validisbn(x))", "0306406153", "03064061530"),
        ("isbn(x) + str(validisbn(x))", "ISBN 306-40615-2", "306-40615-20"),
        ("isbn(x) + str(validisbn(x))", "SBN 306-40615-2", "0-306-40615-21"),
        ("isbn(x) + str(validisbn(x))", "1970-1975", "0"),
        ("issn(x) + str(validissn(x))", "ISSN 1234 5679 ;", "1234-56791"),
        ("issn(x) + str(validissn(x))", "12345678", "1234-56780"),
        (
            'field("010", "  ", subfield("d", x) + subfield("z", " "))',
            "$24.95",
            "010   $d{dollar}24.95\n",
        ),
        ('field("200", "1 ", subfield("a", x)) + controlfield("001", x) + record(x)', "", ""),
        ('codedsubfield("a", x)', " y ", "$a y "),
        ("escape(x)", "{dollar}{x}\n\x1d\x1e\x1f", "{lcub}dollar}{x}    "),
        ("record(x)", "700 b\n200 z\n\n700 a\n001 i", "001 i\n200 z\n700 b\n700 a\n$\n"),
        (r'match(now(), "^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$") + length(now("YYYY"))', "", "5"),
    ],
)
def test_functions(fform, expression, x, expected):
    assert fform.value(expression, x) == expected


def test_now_knows_every_code_of_the_guide():
    format = r"YYYY YY MMMM MMM MM DDDD DDD DD hh:mm:ss \MM \\ x"
    written = dates.formatted_time(datetime(2003, 2, 1, 4, 5, 6), format)
    assert written == r"2003 03 February Feb 02 Saturday Sat 01 04:05:06 MM \ x"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" : a tale /", "a tale"),
        (". -- Oslo. -- ", "Oslo"),
        ("Oslo.—", "Oslo"),
        ("Berg, I. M.,", "Berg, I. M."),
        ("2nd ed. -", "2nd ed."),
        ("2nd ed..", "2nd ed."),
        ("212 p. :", "212 p."),
        ("It is Ida's.", "It is Ida's"),
        ("and so on ...", "and so on ..."),
        ("... and so on....", "... and so on..."),
        ("Why?", "Why?"),
        ("C++ +", "C++"),
        ("1901- .", "1901-"),
        ("[1978]-", "[1978]-"),
        ("19--.", "19--"),
        ("1950. --", "1950"),
        ("[Oslo :", "Oslo"),
        ("s.n.],", "s.n."),
        ("[Oslo] (Norway).", "[Oslo] (Norway)"),
        ("Hefte, Tl.", "Hefte, Tl."),
        (" . ; ", ""),
    ],
)
def test_punctuation_is_trimmed(text, expected):
    assert isbd.trim_punctuation(text, "Tl.") == expected


@given(st.text(" .,:;/=+-—[]()ab1\n"))
def test_trimming_only_cuts_ends_and_never_a_letter_or_digit(text):
    trimmed = isbd.trim_punctuation(text)
    assert trimmed in text
    assert [c for c in trimmed if c.isalnum()] == [c for c in text if c.isalnum()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("cata-\n  logue of\nbooks.", "catalogue of books"),
        ("Anglo-\nSaxon, 1914-\n1918", "Anglo-Saxon, 1914-1918"),
        ("Berg-\nund Talbahn", "Berg- und Talbahn"),
        ("one -\ntwo. --\nthree", "one - two. -- three"),
        ("KATA¬\nLOG", "KATALOG"),
    ],
)
def test_lines_are_joined(text, expected):
    assert isbd.tidy(text) == expected


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ("c1983", "d1983    "),
        ("[1978?]", "d1978    "),
        ("[1978]-", "g19789999"),
        ("1954 [c1944]", "h19541944"),
        ("1954, ©1954", "d1954    "),
        ("19--", "f19001999"),
        ("[197-?]", "f19701979"),
        ("1970-75.", "g19701975"),
        ("1898-02", "g18981902"),
        ("c1970-c1975", "g19701975"),
        ("[1971 or 1972]", "f19711972"),
        ("[between 1906 and 1912]", "f19061912"),
        ("1922 [i.e. 1923]", "d1923    "),
        ("Dec 1960", "d1960    "),
        ("[n.d.]", "u        "),
    ],
)
def test_an_imprint_date_is_coded(date, expected):
    assert dates.date_code(date) == expected


@given(st.text("0129 -[]?c.or"))
def test_a_date_code_always_has_nine_positions(date):
    assert len(dates.date_code(date)) == 9


@given(st.lists(st.sampled_from(["$", "{", "}", "dollar", "lcub", "a", "{dollar}"])).map("".join))
def test_escaped_text_reads_back_as_it_was(text):
    escaped = marc.escape(text)
    assert "$" not in escaped
    assert escaped.replace("{dollar}", "$").replace("{lcub}", "{") == text


@pytest.mark.parametrize(
    "expression",
    [
        'field("200", "1 ", x)',
        'field(x, "1 ", "$ab")',
        'field("200", x, "$ab")',
        'subfield(x, "b")',
        "record(x)",
        'generaldata("1950", x)',
        'match("a", x)',
        'extract("a", "a", 1)',
        r'substitute("a", "a", "\1")',
    ],
)
def test_a_bad_argument_fails_the_card_and_spoils_no_record(fform, expression):
    assert fform.failure(f'declare x := "(bad"; output {expression};').code == "ERR-5050"
