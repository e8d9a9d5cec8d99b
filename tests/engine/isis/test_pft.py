"""The language as plain text. The people and books are invented."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engine.isis import pft
from app.engine.isis.record import IsisRecord
from app.engine.language.source import Source

BOOK = IsisRecord(
    7,
    [
        (10, "Orr, Una"),
        (10, "Peña, Àlex"),
        (10, "Roy, T."),
        (11, "Tide Club"),
        (20, "<The> salt marsh"),
        (30, "^aLeith^bEbb^c1971"),
        (40, "On: <mud><reeds>"),
        (50, "Birds^xNests^xEggs^zFife"),
        (50, "Fish^zTay"),
        (50, "Crabs^xShells"),
        (60, "<4=four> winds"),
        (70, "12 maps, 3.5 m, -2"),
    ],
)
OTHER = IsisRecord(8, [(10, "Vale, Ida"), (10, "Wu, Li"), (20, "Dunes")])
CONTEXT = pft.Context(
    "shore", {7: BOOK, 8: OTHER}.get, lambda key: {"DUNES": [8, 8, 9]}.get(key, ())
)


def run(text, width=0, record=BOOK, context=CONTEXT):
    return pft.LANGUAGE.compile(Source(pft.TYPED, text)).text(record, context, width)


def cases(*pairs):
    return pytest.mark.parametrize(("text", "expected"), pairs, ids=[text for text, _ in pairs])


@cases(
    ("V10", "Orr, UnaPeña, ÀlexRoy, T."),
    ("v99,v30^z,v10[4],v10[0],v20*99,v20.0", ""),
    ("v030^B", "Ebb"),
    ("v30^*,v50[1]^*,v11^*", "LeithBirdsTide Club"),
    ("v11.4,'|',v11*5,'|',v11*1.2,'|',v30^a*3.9", "Tide|Club|id|th"),
    ("v10.1", "OPR"),
    ("v10[last],v10[1]", "Roy, T.Orr, Una"),
    ("v10[2..].1,v10[1..2].1,v10[2..last].1", "PROPPR"),
    ("e1:=1,v10[e1+1]", "Peña, Àlex"),
    ("v50[2]^z,v50^z[2],v50^z[1..2]", "TayTayFifeTay"),
    ("v50^x+|;|", "Nests;Shells"),
    ("v50^x[1..]+|;|", "Nests;Eggs;Shells"),
    ("v50[1]^x[2],v50[1..]^x[last]", "EggsEggsShells"),
    ("mfn,' ',mfn(2),' ',mfn(0)", "000007 07 7"),
    ("/* a\nnote */v11 /* to the end\nv30^b", "Tide ClubEbb"),
)
def test_a_selector_takes_its_part_of_a_field(text, expected):
    assert run(text) == expected


@cases(
    ("v20,v30", "<The> salt marsh^aLeith^bEbb^c1971"),
    ("mhl,v20/v30/v40/v50[2]", "The salt marsh\nLeith, Ebb, 1971\nOn: mud; reeds\nFish. Tay"),
    ("mhl,v60", "4 winds"),
    ("mdl,v10", "Orr, Una.  Peña, Àlex.  Roy, T.  "),
    ("mdl,v10[1..2]+|; |", "Orr, Una; Peña, Àlex.  "),
    ('mdl,v11"",v30^a||', "Tide ClubLeith"),
    ("mdl,v30*2.3", "Lei.  "),
    ("mhu,'by ',|and |v10[2],mpl,' x'", "BY AND PEÑA, ALEX x"),
    ("mpu,v30", "^ALEITH^BEBB^C1971"),
    ("mhl,|<i>|v30|</i>|", "<i>Leith, Ebb, 1971</i>"),
    ("s(mpu),v11", "TIDE CLUB"),
)
def test_the_mode_decides_punctuation_and_capitals(text, expected):
    assert run(text) == expected


def test_an_index_takes_the_filing_form():
    assert run("mhl,v60", context=replace(CONTEXT, filing=True)) == "four winds"


@cases(
    ("'a \"b\" |c|',`l'eau`", 'a "b" |c|l\'eau'),
    ('"by "|[|v10.1|]|"."', "by [O][P][R]."),
    ("|-|+v10.1,' ',v10.1+|-|", "O-P-R O-P-R"),
    ('"in "v99" out",|x|v30^z', ""),
    ('"("v50^z+|/|")"', "(Fife/Tay)"),
    ('v11"!"v99,v99,"?"v11', "Tide Club!?Tide Club"),
    ('"a"/mpu,v99,v11', "Tide Club"),
    ('"a"/mpu,v11', "a\nTIDE CLUB"),
    ('"yes"d10,"no"d99,"none"n99,"some"n10,"z"n30^z', "yesnonez"),
    ("\"Names\"#x2,d10,'.'", "Names\n  ."),
    ("|*|d10", "***"),
    ("!*E*,'bold'", "\x1bEbold"),
)
def test_a_literal_appears_as_its_field_allows(text, expected):
    assert run(text) == expected


@cases(
    ("(v10.1,'-',v11.1/)", "O-T\nP-\nR-\n"),
    ('("["v10.1+|,|"]")', "[O,P,R]"),
    ("(v50^x,';')", "Nests;;Shells;"),
    ("('x'),(v99,'y')", "xy"),
    ("(f(occ,1,0),v10.1),f(iocc,1,0)", "1O2P3R0"),
    ("(v10.1,v30[1]^b)", "OEbbPEbbREbb"),
    ("(v10[2..3].1,';')", ";P;R;"),
    ('(v10.1,"!"n11)', "OP!R!"),
    ("(\"x\"d10,'y')", "xy"),
    ("(if p(v10) then 'x' fi)", "xxx"),
    ("(if v10:'ROY' then v50^* fi)", "Crabs"),
    ("(if occ=2 then continue fi,v10.1)", "OR"),
    ("(if occ=2 then break fi,v10.1),'.'", "O."),
    ("'a',break,'b'", "a"),
    ("(v10.1,ref(8,(v10.1)))", "OVWPVWRVW"),
    ("while e1<3 (e1:=e1+1,v10[e1].1)", "OPR"),
    ("while 1=1 (e1:=e1+1,if e1>2 then break fi,'x'),'.'", "xx."),
)
def test_a_group_runs_once_for_each_occurrence(text, expected):
    assert run(text) == expected


@cases(
    ("/'a'//'b'##'c'", "a\nb\n\nc"),
    ("'a'###%'b'", "a\nb"),
    ("'a'###%##'b'", "a\n\nb"),
    ("'a'%#'b'", "a\nb"),
    ("'a',x2,'b',c7,'c',c7,'d'", "a  b  c\n      d"),
    ("(v10.1(2)/)", "  O\n  P\n  R\n"),
    ("newline('<br>'#),'a'/s('b'#)/'c'", "a<br>\nb<br>\nc"),
    ("{b,fs20,cl1,qc,m(700,-700),'a'},tab(900),link(('b'),'FORMAT c')", "a b"),
)
def test_spacing_moves_to_lines_and_columns(text, expected):
    assert run(text) == expected


@pytest.mark.parametrize(
    ("text", "width", "expected"),
    [
        ("'one two three'", 14, "one two three"),
        ("'one two three'", 13, "one two \nthree"),
        ("'one two three'", 8, "one two \nthree"),
        ("'one two three'", 7, "one \ntwo \nthree"),
        ("'abcdefghij'", 4, "abcd\nefgh\nij"),
        ("'abc','defgh'", 7, "abc\ndefgh"),
        ("'abc',' defg'", 7, "abc\n defg"),
        ("'abcdef',' g'", 7, "abcdef\n g"),
        ("mdl,v11,'x'", 11, "Tide \nClub.  x"),
        ("mdl,v11,'x'", 12, "Tide Club.  \nx"),
        ("mdl,v11|)|", 12, "Tide \nClub)"),
        ("mdl,v11|)|", 13, "Tide Club)"),
        ("mhl,v20(1,3)", 10, " The salt \n   marsh"),
        ("'abcde',x4,'f'", 10, "abcde\nf"),
        ("'a',c20,'b'", 10, "ab"),
        ("lw(6),v11", 0, "Tide \nClub"),
        ("s(v11,v11)(0,2)", 12, "Tide \n  ClubTide \n  Club"),
        ("f(size(v20),1,0)", 5, "16"),
    ],
)
def test_lines_break_after_a_blank(text, width, expected):
    assert run(text, width) == expected


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(st.text("ab .", min_size=1, max_size=30), min_size=1, max_size=3),
    st.integers(1, 20),
    st.tuples(st.integers(0, 25), st.integers(0, 25)),
    st.sampled_from(["mpl,v1{}", "mdl,v1{}", "mdl,v1{}+|; |"]),
)
def test_wrapping_keeps_the_text_and_the_width(values, width, indent, form):
    record, text = IsisRecord(1, [(1, value) for value in values]), form.format(indent)
    wrapped = run(text, width, record)
    assert max(map(len, wrapped.split("\n"))) <= width
    assert "".join(wrapped.split()) == "".join(run(text, 0, record).split())


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("p(v30^a) and a(v30^z)", True),
        ("p(v10[4])", False),
        ("p(v10) or p(v99) and p(v98)", True),
        ("(p(v10) or p(v99)) and p(v98)", False),
        ("not p(v99) and not (1>2)", True),
        ("v30^a='Leith' and v30^a<>'LEITH'", True),
        ("'A'<'a' and 'ab'>'a' and v99='' and 'b'>='b'", True),
        ("v10:'PEÑA, alex'", True),
        ("v10:'zz'", False),
        ("(val(v30^c)+1)/2=986 and mfn<=7", True),
        ("s(v11,v30^b)*5.5='ClubE'", True),
    ],
)
def test_conditions(condition, holds):
    assert run(f"if {condition} then 'y' else 'n' fi") == ("y" if holds else "n")


@cases(
    ("select nocc(v10) case 1:'a' case 3:'b' elsecase 'c' endsel", "b"),
    ("select v30^b case 'Flow':'a' elsecase 'c' endsel", "c"),
    ("select v30^b case 'Flow':'a' endsel", ""),
    ("if p(v99) then else if p(v11) then 'a' fi fi", "a"),
    ("s1:=(v30^a),s1:=(s1,'!'),s1,s2", "Leith!"),
)
def test_choices_and_variables(text, expected):
    assert run(text) == expected


@cases(
    ("f(2+3*4-1,1,0),f(-(1+2),3,0),f(7/2,5,2)", "13 -3 3.50"),
    ("f(0.5,1,0),f(1.5,1,0)", "02"),
    ("f(25)", "2.5000000000E+01"),
    ("f(25,9),f(-25,8)", " 2.500E+01-2.50E+01"),
    ("f(val('p.31'),1,0),f(val('none'),2,0),f(val('2e2'),4,0),f(val(' .5'),4,1)", "31 0 200 0.5"),
    ("f(rsum(v70),1,1),f(rmin(v70),3,0),f(rmax(v70),3,0),f(ravr(v70),4,1)", "13.5 -2 12 4.5"),
    ("f(rmax('1.5.1990'),1,0),f(ravr(v99),2,0)", "1990 0"),
    ("f(val(v30^c)*2,1,0)", "3942"),
    ("f(nocc(v50),1,0),f(nocc(v50^x),1,0),f(nocc(v50^x[1..]),1,0)", "323"),
    ("f(size(v11,'ab'),1,0),f(instr(v11,'Club'),2,0),f(instr(v11,'club'),2,0)", "11 6 0"),
    ("left(v11,2),right(v11,2),mid(v11,3,2),left(v11,-1),right(v11,0)", "Tiubde"),
    ("ss(6,2,v11),ss(6,0,v11),ss(99,1,v11)", "ClClub"),
    ("s(v11,'s')*5,s(v11).2,s(v11)*1.2", "ClubsTiid"),
    ("replace(v11,'Club','Inn'),replace(v11,'','x')", "Tide InnTide Club"),
    ("mdu,right(v11,4),replace(v30,'^a','at '),right(s(v11),4)", "Clubat Leith^bEbb^c1971B.  "),
    ("f(type(3,v30^c),1,0),f(type(2,v30^c),1,0),f(type('AAA',v30^b),1,0)", "101"),
    ("type(v30^c),citype(v30^a),citype(v30)", "NAX"),
    ("datex(seconds('19990228 120000')+86400)", "19990301 120000 1  59"),
    ("db", "shore"),
)
def test_functions(text, expected):
    assert run(text) == expected


def test_the_date_has_the_forms_of_both_programs():
    pattern = r"\d{8} \d{6} \d [ \d]{3}\n\d\d/\d\d/\d\d\n\d\d-\d\d-\d\d\n\d\d:\d\d:\d\d"
    assert re.fullmatch(pattern, run("date/date(DATEONLY)/date(2)/date(3)"))


@cases(
    ("ref(mfn+1,mfn(1),v20),v11", "8DunesTide Club"),
    ("ref(99,'x'),ref(0,'x'),ref(-1,'x')", ""),
    ("ref(8,ref(7,v11),v20)", "Tide ClubDunes"),
    ("ref(l('dunes'),v10[1])", "Vale, Ida"),
    ("f(l('reefs'),1,0),f(npost('Dunes'),1,0),f(npst('reefs'),1,0)", "030"),
    ("if ref(8,v20)='Dunes' then 'y' fi", "y"),
)
def test_other_records_are_reached_by_number_or_key(text, expected):
    assert run(text) == expected


def test_each_record_starts_afresh():
    format = pft.LANGUAGE.compile(Source(pft.TYPED, "v20,s1,f(e1,1,0),e1:=5,s1:=('x'),mhu"))
    assert [format.text(OTHER, CONTEXT) for _ in range(2)] == ["Dunes0", "Dunes0"]
