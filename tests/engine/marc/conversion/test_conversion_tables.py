import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import resources
from app.engine.diagnostics import FacitError
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.marc import conversion
from app.engine.marc.conversion import LABEL, Link
from app.engine.marc.conversion.routines import ROUTINES
from app.engine.marc.record import ControlField, DataField, Record

LEADER = "00000nam0 2200000   450 "


def record(text):
    """Fields are written "001 x|200 1#$aTitle"."""
    fields = []
    for line in text.split("|"):
        tag, rest = line[:3], line[4:]
        indicators, *parts = rest.split("$")
        subfields = [(part[0], part[1:]) for part in parts]
        data = DataField(tag, indicators.replace("#", " "), subfields)
        fields.append(data if parts else ControlField(tag, rest))
    return Record(LEADER, fields)


def table(text):
    return conversion.LANGUAGE.compile(Source("t.cnv", text))


def errors(text):
    compilation = Compilation()
    conversion.LANGUAGE.check(Source("t.cnv", text), compilation)
    return compilation.diagnostics


TITLE = "200 1#$aTides$enotes$fA. Reed"
NAMES = "701 #1$aAsh$bB.|701 #1$aElm$bC."
LOOKUP = '\nKinds,FORM=TABLE\na\tx\nb\t""\nEND'


@pytest.mark.parametrize(
    ("lines", "before", "after"),
    [
        ("200\t245", TITLE, "245 1#$aTides$enotes$fA. Reed"),
        ("200\\$f\t245\\$c\n200$a  245$a\nDEFAULT", TITLE, "245 1#$aTides$cA. Reed"),
        ("200$a 245$a", TITLE, "200 1#$enotes$fA. Reed|245 1#$aTides"),
        ("200$e 200$b\n* 200$a 200$c", TITLE, "200 1#$aTides$bnotes$fA. Reed"),
        ("200 245:0=\n200$e 245$b\n200$f\t\tcnv_delete", TITLE, "245 0#$aTides$bnotes"),
        ("200$a 245$a\n200$? 500$?", TITLE, "245 1#$aTides|500 1#$enotes$fA. Reed"),
        ("DEFAULT\t\tcnv_norm", f"001 x|{TITLE}", f"001 x|{TITLE}"),
        ("DEFAULT 999$a cnv_all_subfields", TITLE, "999 1#$aTides/notes/A. Reed"),
        ("DEFAULT\n001 035$a", f"001 x|{TITLE}", "035 ##$ax"),
        ("2?? 9?? cnv_copy\n210 -", "205 ##$ax|210 ##$ay", "905 ##$ax"),
        ("CAT 990\nFMT TYP", "FMT BK|CAT ##$ame", "990 ##$ame|TYP BK"),
        ('701 700 cnv_prefix "Dr. "', NAMES, "700 #1$aDr. Ash$bB.|700 #1$aDr. Elm$bC."),
        ('200 200 cnv_suffix " ""x"""', TITLE, TITLE + ' "x"'),
        ("701 710 cnv_increment 4", NAMES, "710 #1$aAsh$bB.|714 #1$aElm$bC."),
        ("701 700 cnv_update", NAMES, "700 #1$aElm$bC."),
        ("701 700 cnv_default", NAMES, "700 #1$aAsh$bB."),
        ("701$a 700$a cnv_update\nDEFAULT", NAMES, "700 #1$aElm"),
        ('701$a 500:##$a cnv_cat "; "\nDEFAULT', NAMES, "500 ##$aAsh; Elm"),
        ('701$? 700$a cnv_merge ", "', NAMES, "700 #1$aAsh, B.|700 #1$aElm, C."),
        ('200$a 245$a\n200$? 245$b cnv_join "+"', TITLE, "245 1#$aTides+notes+A. Reed"),
        ('200 500$a cnv_arrange_subfd "fa<: >"', TITLE, "500 1#$aA. Reed: Tides"),
        ('200 500$a cnv_arrange_subfd "a<:>e</>f"', TITLE, "500 1#$aTides:notes/A. Reed"),
        ("200 245 cnv_cond_tag 700\nDEFAULT\n001 001", f"001 x|{TITLE}", "001 x"),
        ("200$a 245$a cnv_cond_notag 700\nDEFAULT", TITLE, "245 1#$aTides"),
        ("701(1) 100\n701(2-) 700", NAMES, "100 #1$aAsh$bB.|700 #1$aElm$bC."),
        ("701(last)$a 100$a\nDEFAULT", NAMES, "100 #1$aElm"),
        ("701$a 720(1)$a\nDEFAULT", NAMES, "720 #1$aAsh$aElm"),
        ("610$a 653(+)$a cnv_split ;", "610 ##$ax;y", "653 ##$ax|653 ##$ay"),
        ("610$a(2-) 610$x", "610 ##$ax$ay$az", "610 ##$ax$xy$xz"),
        ("710:1? 111\n7100? 110", "710 12$ax|710 02$ay", "110 02$ay|111 12$ax"),
        ("701 700:?#\n701/i2 700/i1", NAMES, "700 1#$aAsh$bB.|700 1#$aElm$bC."),
        (
            "701 100 cnv_cond_notarget 100\n701 700 cnv_cond_target 100",
            NAMES,
            "100 #1$aAsh$bB.|700 #1$aElm$bC.",
        ),
        (
            '200$a 245$a\n200$e 245$b cnv_before " :"\n200$f 245$c cnv_before " /"\n'
            "200 245$2 cnv_const x\n- 245 cnv_end .\n- 245/i1 cnv_const 0 cnv_cond_notag 7??",
            TITLE,
            "245 0#$aTides :$bnotes /$cA. Reed.$2x",
        ),
        ("200$? 245$? cnv_cond_after e\nDEFAULT", TITLE, "245 1#$fA. Reed"),
        ("200 200 cnv_order fa", TITLE, "200 1#$fA. Reed$aTides$enotes"),
        ("701 700 cnv_needs c", f"001 x|{NAMES}", "001 x"),
        (
            "245 245 cnv_strip",
            "245 00$aTides /$bp. :$cReed, A.$dSo...$eEnd.",
            "245 00$aTides$bp.$cReed, A.$dSo...$eEnd",
        ),
        ("111 111 cnv_unwrap", "111 2#$n(3$cUlm)$d(a) (b)", "111 2#$n3$cUlm$d(a) (b)"),
        ("200 245 cnv_nonsort_count 2", "200 1#$a\x98The \x9csea$ex", "245 14$aThe sea$ex"),
        ("200 245 cnv_nonsort_count 2", "200 1#$a[\x98L'\x9ceau]", "245 13$a[L'eau]"),
        ("200 245 cnv_nonsort_count 2", "200 1#$aOn \x98the \x9csea", "245 10$aOn the sea"),
        ("245 200:1# cnv_nonsort_marks 2", "245 04$aHē gē", "200 1#$a\x98Hē \x9cgē"),
        ("245 200:1# cnv_nonsort_marks 2", "245 04$aTheory", "200 1#$aTheory"),
        (
            '100$a/01-02 008/02-04\n- 008/00-05 cnv_default "......"\nDEFAULT',
            "100 ##$aabcd",
            "008 ..bc .",
        ),
        ("008/01 100$a/02\n008/09 100$a/00", "008 ab", "008 ab|100 ##$a  b"),
        ("008/00 008/00 cnv_tabkey kinds" + LOOKUP, "008 ab", "008 xb"),
        ("105$a 105$a cnv_tabkey_each Kinds" + LOOKUP, "105 ##$aaba", "105 ##$axx"),
        ("- 040$a cnv_const X\n- 040$b cnv_const y", "001 x", "001 x|040 ##$aX$by"),
        ("- 701(*)$4 cnv_const 070", NAMES, "701 #1$aAsh$bB.$4070|701 #1$aElm$bC.$4070"),
        (
            r'210$d 210$d cnv_extract "c(\d+)" cnv_substitute (.)$ \1\1',
            "210 ##$dc195",
            "210 ##$d1955",
        ),
        ("245$b 245$d cnv_cond_previous =$", "245 00$aA =$bB$bC", "245 00$aA =$dB$bC"),
        ("701 700 cnv_cond_subfield b ^C\nDEFAULT", NAMES, "700 #1$aElm$bC."),
        ("701 700 cnv_cond_value Ash cnv_upper\nDEFAULT", NAMES, "700 #1$aASH$bB."),
    ],
)
def test_a_table_does_what_its_lines_say(lines, before, after):
    assert table(lines).convert(record(before)).record == record(after)


def test_the_label_is_copied_except_where_a_line_writes():
    lines = 'LDR/06 LDR/07\n- LDR/20-23 cnv_const "4500"'
    assert table(lines).convert(record(TITLE)).record.leader == "00000naa0 2200000   4500"


def test_what_has_no_rule_is_reported_and_what_is_deleted_is_not():
    lines = "200$a 245$a\n200$e cnv_delete\n801 cnv_delete\nDEFAULT"
    converted = table(lines).convert(record(f"{TITLE}|{NAMES}|801 ##$ax"))
    assert converted.unruled == ["200$f", "701"]


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("200$a 008/00-01", '"Tides" was cut'),
        ("200$a 245/i1", "too long for an indicator"),
        ("200$a 245$a" + " cnv_replace e eeee" * 10, "longer than 100,000 characters"),
        ("200$a 245$a cnv_tabkey Kinds" + LOOKUP, '"Tides" is not in the lookup table Kinds'),
    ],
)
def test_a_value_that_does_not_fit_draws_a_warning(lines, warning):
    (found,) = table(lines).convert(record(TITLE)).warnings
    assert warning in found


def test_a_record_of_the_other_kind_is_left_alone():
    converted = table("EXPECTS MARC 21\nDEFAULT").convert(record(TITLE))
    assert converted.record == record(TITLE)
    assert "it is UNIMARC" in converted.warnings[0]


def test_the_trace_links_old_fields_to_new():
    trace = []
    table("701 100(1)").convert(record(f"{TITLE}|{NAMES}"), trace)
    assert trace == [Link(LABEL, LABEL), Link(1, 0), Link(2, 0), Link(0, 1)]


def test_an_including_table_replaces_lines_and_lookups(tmp_path):
    (tmp_path / "Kinds.lkp").write_text("Tides Ebb\n")
    (tmp_path / "base.cnv").write_text(
        "200$a 245$a cnv_tabkey Kinds\n200$e 245$b\n200$f 245$c\n701$a 700$a\nDEFAULT\n"
    )
    (tmp_path / "own.TIT").write_text("INCLUDE base\n200$e 245$p\n+200$f 500$a\n701 cnv_delete\n")
    compilation = Compilation(Files([tmp_path]))
    converted = conversion.load("own", compilation).convert(record(f"{TITLE}|{NAMES}"))
    assert converted.record == record("245 1#$aEbb$pnotes$cA. Reed|500 1#$aA. Reed")
    assert [m.symbol.name for m in compilation.mentions if m.symbol.kind == "file"] == [
        "base.cnv",
        "Kinds.lkp",
    ]
    (tmp_path / "Kinds.lkp").write_text("Tides Flood\n")
    assert not compilation.files.still_holds()


def test_a_table_may_include_the_shipped_one_whose_name_it_has(tmp_path):
    path = tmp_path / "unimarc-to-marc21.cnv"
    path.write_text("INCLUDE unimarc-to-marc21\n200 299\n")
    tags = [field.tag for field in conversion.load(path).convert(record(TITLE)).record.fields]
    assert "008" in tags
    assert "299" in tags
    assert "245" not in tags


def test_a_circle_of_tables_and_a_missing_table_are_refused(tmp_path):
    (tmp_path / "a.cnv").write_text("INCLUDE b")
    (tmp_path / "b.cnv").write_text("INCLUDE a")
    with pytest.raises(FacitError, match="includes itself"):
        conversion.load(tmp_path / "a.cnv")
    with pytest.raises(FacitError, match='Did you mean "unimarc-to-marc21"'):
        conversion.load("unimarc-to-marc")


@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("200 245 cnv_prefx a", 9, 'Did you mean "cnv_prefix"'),
        ("200 245 cnv_prefix Dr. med.", 24, "double quotes"),
        ("200 245 cnv_prefix", 9, "lacks its parameter"),
        ('200 245 cnv_prefix "a', 20, "no closing quote"),
        ("200 24", 5, "does not name a field"),
        ("DEFALT cnv_copy", 1, 'Did you mean "DEFAULT"'),
        ("200", 1, "neither a target"),
        ("008$a 245", 1, "neither subfields"),
        ("008/9-3 009", 1, "backwards"),
        ("200 LDR/24", 5, "00 to 23"),
        ("200(0) 245", 1, "not a repetition"),
        ("200 245 cnv_extract (", 21, "pattern cannot be read"),
        (r"200 245 cnv_substitute a \1", 26, "not a group"),
        ("200 245 cnv_tabkey Kind" + LOOKUP, 20, 'Did you mean "Kinds"'),
        ("200 CAT cnv_increment", 9, "is a number"),
        ("- 040$a", 1, "no value"),
        ("EXPECTS UNIMARK", 9, 'Did you mean "UNIMARC"'),
    ],
)
def test_each_mistake_is_reported_at_its_place(line, column, words):
    found = errors(f"001 001 cnv_nothing\n{line}")
    (mine,) = [error for error in found if error.span.line == 2]
    assert (len(found), mine.span.column) == (2, column)
    assert words in f"{mine.message} {mine.hint}"


def test_the_manual_lists_every_routine():
    manual = (resources.DOCS / "conversion-tables.md").read_text(encoding="utf-8")
    assert [name for name, entry in ROUTINES.items() if f"`{entry.signature}`" not in manual] == []


TEXTS = st.text("a .(\x98\x9c1", max_size=4)
DATA_FIELDS = st.builds(
    DataField,
    st.sampled_from(["200", "701", "CAT", "008"]),
    st.text(" 14", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("ab?"), TEXTS), min_size=1, max_size=3),
)
CONTROL_FIELDS = st.builds(ControlField, st.sampled_from(["001", "008", "CAT"]), TEXTS)
RECORDS = st.builds(Record, st.just(LEADER), st.lists(DATA_FIELDS | CONTROL_FIELDS, max_size=5))
ADDRESSES = "- DEFAULT LDR LDR/05- 008 008/02 ??? 200 200$a 200$? 200/i1 701(1) 701:1?$a/1- CAT"
ADDRESS = st.sampled_from([*ADDRESSES.split(), "701(+)$a", "200(*)"])
CALLS = st.sampled_from(sorted(ROUTINES.values(), key=lambda entry: entry.name)).flatmap(
    lambda entry: st.tuples(
        st.just(entry.name), *(st.sampled_from(["1", "ab", "200"]) for _ in entry.parameters)
    ).map(" ".join)
)
LINES = st.lists(st.tuples(ADDRESS, ADDRESS, st.just("") | CALLS).map("\t".join), max_size=6)


@given(RECORDS)
def test_an_empty_table_changes_nothing(original):
    assert table("").convert(original).record == original


@given(LINES, RECORDS)
def test_any_sound_table_gives_a_sound_record_and_spares_the_original(lines, original):
    sound = [line for line in lines if not errors(line) and not line.startswith("DEFAULT")]
    sound += [line for line in lines if not errors(line) and line.startswith("DEFAULT")][:1]
    kept = copy.deepcopy(original)
    new = table("\n".join(sound)).convert(original).record
    assert original == kept
    assert len(new.leader) == 24
    for field in new.fields:
        assert len(field.tag) == 3
        if isinstance(field, DataField):
            assert len(field.indicators) == 2
            assert {len(code) for code, _ in field.subfields} == {1}
