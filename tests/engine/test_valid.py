import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn

from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.umarc import RecordMaker
from app.engine.programs.valid import LANGUAGE, checks, standard_numbers
from app.engine.programs.valid.glance import Glance
from app.engine.slips import Slip
from app.engine.stages import Findings

SOUND = f"001 X-1\n100   $a{'19950301':36}\n101 0 $aeng\n200 1 $aTides\n801  1$aGB\n"


def record(more="", encoding="utf-8"):
    return RecordMaker("a", "m", "i").convert((SOUND + more).encode(encoding), Findings())


def run(control, data, path="valid.ctl"):
    findings = Findings()
    checked = LANGUAGE.compile(Source(str(path), control)).convert(data, findings)
    return checked, findings.problems


def errors(control, path="valid.ctl"):
    compilation = Compilation()
    LANGUAGE.check(Source(str(path), control), compilation)
    return [(found.span.line, found.text) for found in compilation.diagnostics]


@pytest.mark.parametrize(
    ("check", "good", "bad"),
    [
        ("210 $d year 1450 to 1990", "$d[19--], no. 12345", "$d1922-1991"),
        ("210 $d year 1450 to entered", "$d1995$a2001", "$d1996"),
        ("210 year from 1450", "$d1450", "$hc1449"),
        ("210 $a number up to 2000", "$a1,200", "$a2,100"),
        (r'210 $a number 1 to 99 in "(\d+) p"', "$a12 p., 300 ill.", "$a12 p., 300 p."),
        ("210 $a $c length 2 to 4", "$a\x98A \x9cÖl", "$aOslo$cX"),
        ('210 $a matches "^${UpCase}"', "$aÅbo", "$aÅbo$aåbo"),
        (r'210 $a never "\d"', "$aOslo$d1922", "$aOs1o"),
        ("210 $a present", "$aOslo", "$d1922"),
        ("700 210 $c present", "$cAske", "$aOslo"),
    ],
)
def test_a_check_doubts_only_what_breaks_it(check, good, bad):
    assert run(check, record(f"210   {good}")) == (record(f"210   {good}"), [])
    data, (problem,) = run(f"\n{check}", record(f"210   {bad}"))
    assert data == record(f"210   {bad}")
    assert (problem.code, problem.weight) == (Code.IMPLAUSIBLE, "doubt")
    assert (problem.file, problem.line) == ("valid.ctl", 2)


def test_own_wording_is_the_cause_and_the_message_adds_the_cards_words():
    _, (problem,) = run('210 $d year from 1800 else note "Too early"', record("210   $d1722"))
    assert (problem.weight, problem.cause) == ("note", "Too early")
    assert problem.message == 'Too early. It reads "1722".'


def test_a_file_loses_only_the_records_that_fail_and_each_is_named():
    good = record("210   $aOslo")
    data, (problem,) = run("210 present else fail", good + b"\r\n" + record() + good + b"\n")
    assert data == good + b"\r\n" + good + b"\n"
    assert problem.message == "Record 2 (X-1): The record has no 210."


@pytest.mark.parametrize("encoding", ["utf-8", "cp850"])
def test_wrong_numbers_move_to_z_and_no_other_byte_changes(encoding):
    lines = "300   $aÆrø\n010   $a1-23456-789-X\n010   $bhäftad$%s1-23456-789-1\n011   $%s1234-5678"
    data, problems = run("", record(lines % ("a", "a"), encoding))
    assert data == record(lines % ("z", "z"), encoding)
    assert [problem.cause[:8] for problem in problems] == ["The ISBN", "The ISSN"]


@given(st.from_regex(r"(97[89])?[0-9]{9}", fullmatch=True))
def test_the_quick_isbn_check_agrees_with_stdnum(stem):
    for digit in "0123456789X":
        if len(stem) == 9 or digit != "X":
            assert standard_numbers.is_isbn(f"{stem}-{digit}") == isbn.is_valid(stem + digit)


def test_letters_of_another_character_set_are_not_misjudged():
    assert run('210 $a matches "^${UpCase}"', record("210   $aÅbo", "cp850"))[1] == []


@given(st.integers(0, len(record()) - 1), st.binary(max_size=3))
def test_a_damaged_record_is_never_dropped_or_changed(at, noise):
    damaged = record()[:at] + noise + record()[at + 1 :]
    data, problems = run("200 100 year 1 to entered", damaged)
    assert data == damaged
    assert problems or len(noise) == 1 or at in (0, len(record()) - 1)


def test_a_slow_pattern_doubts_the_card(monkeypatch):
    monkeypatch.setattr(checks, "SECONDS_A_CARD", 0.01)
    _, (problem,) = run('300 $a never "^(a|aa)+$" else note', record(f"300   $a{'a' * 80}b"))
    assert (problem.code, problem.weight) == (Code.OVER_BUDGET, "doubt")


def test_a_later_check_replaces_an_included_one(tmp_path):
    (tmp_path / "base.ctl").write_text("210 $d $h year from 1900\n700 present\n")
    control = 'include "base.ctl"\n210 $d year from 1800\n700 present else ignore'
    _, (problem,) = run(control, record("210   $d1850$h1851"), tmp_path / "valid.ctl")
    assert (problem.file, problem.cause) == (
        "base.ctl",
        "A year in 210 $h should be at least 1900.",
    )


def test_own_definitions_extend_the_originals_and_are_named_in_problems(tmp_path):
    own = 'extends unimarc\nfield 700 "Author"\n like 700\n $b "Forename" mandatory\n'
    (tmp_path / "unimarc.def").write_text(own)
    data = record("700  1$aAske\n710 02$aGuild\n102   $aGBR")
    _, problems = run("definitions else note", data, tmp_path / "valid.ctl")
    assert {(p.cause, p.weight, p.file, p.line) for p in problems} == {
        ("Field 700 (Author) cannot stand in one record with 710.", "note", "unimarc.def", 2),
        ("700 $b (Forename) is missing.", "note", "unimarc.def", 2),
        ("102 $a (Country) must have a length of 2.", "note", "valid.ctl", 1),
    }


def test_every_mistake_is_reported_on_its_line(tmp_path):
    mistakes = {
        "21 present": "three digits",
        "210 $d year 1990 to 1900": "backwards",
        "210 $d length 1 to entered": "range of years",
        "210 $d yeer 1 to 2": 'Did you mean "year"?',
        '210 $a never "("': "cannot be read",
        "001 $a present": "control field",
        "210 $x present": "not in the field definitions",
        "215 present else ignore": "none is switched off",
        'include "valid.ctl"': "include itself",
        'accept file "gone.tbl"': "no file",
    }
    path = tmp_path / "valid.ctl"
    path.write_text("\n".join(mistakes))
    found = sorted(errors(path.read_text(), path))
    assert [line for line, _ in found] == list(range(1, len(mistakes) + 1))
    for (_, text), words in zip(found, mistakes.values(), strict=True):
        assert words in text


GLANCED = r"""
210 $d year 1450 to entered
200 300 length up to 6
005 700 $a never "\d"
700 710 300 $a present
300 $a length from 2
"""
LINES = [
    *("005 x", "005 1995", "010   $a1-23456-789-X", "010   $a1-23456-789-1", "011   $a1234-5679"),
    *("102   $aGB", "102   $aGBR", "200 1 $aAgain", "210   $aOslo$d1995", "210   $d1996"),
    *("300   $a\x98A \x9cÖlen", "300   $aToo long", "300   $a ", "300   $aNote", "300   $aNote"),
    *("700  1$aAske", "700  1$aAs1e", "700 71$aAske", "700  1$bAnn", "999 ab$xLocal", "123   $q?"),
]


def varied_record(chance):
    lines = "\n".join(chance.sample(LINES, chance.randrange(4)))
    data = bytearray(record(lines, chance.choice(["utf-8"] * 5 + ["latin-1"])))
    while chance.random() < 0.4:
        at = chance.randrange(len(data))
        data[at : at + chance.choice([0, 1, 1, 1])] = [chance.choice(b"\x1d\x1e\x1f 019a_\xc3")]
    return bytes(data)


def test_a_record_passes_at_a_glance_only_if_the_full_check_finds_nothing(monkeypatch):
    chance = random.Random(2709)
    records = [varied_record(chance) for _ in range(6000)]
    stage = LANGUAGE.compile(Source("valid.ctl", GLANCED))
    passed = [data for data in records if stage._glance.passes(data)]
    assert 200 < len(passed) < 3000
    monkeypatch.setattr(Glance, "passes", lambda *_: False)
    for data in passed:
        findings = Findings()
        assert (stage.convert(data, findings), findings.problems) == (data, [])


def test_spelling_is_passed_over_only_without_rare_words():
    assert checks.Spelling({}).is_idle
    assert not checks.Spelling({"tldes": Slip("tldes", 1, "tides", 90)}).is_idle
