"""Styles, links and exits. The people and books are invented."""

import pytest

from app.engine.diagnostics import FacitError
from app.engine.isis import pft
from app.engine.isis.pft.layout import Link, Run, Style, Tab
from app.engine.isis.record import IsisRecord
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source

BOOK = IsisRecord(
    4,
    [
        (21, "10^a0-306-40615-2"),
        (100, "10^aRiera^hNúria"),
        (245, "13^a<El >port vell^bmemòries^dNúria Riera"),
        (250, "00^a2a ed."),
        (260, "00^aReus^bFar^c1990"),
        (300, "00^a88 p.^c21 cm"),
        (504, "00^aBibliografia"),
        (546, "00^aText en català."),
        (600, "10^aVidal^hPau"),
        (650, "00^aPorts^xHistòria^xFonts"),
        (650, "00^aPesca"),
    ],
)


def compiled(text, path=pft.TYPED):
    return pft.LANGUAGE.compile(Source(str(path), text))


def layout(text):
    return compiled(text).layout(BOOK, pft.Context())


def test_braces_end_the_styles_that_are_set_in_them():
    tables = "fonts((roman,Georgia),(swiss,Arial)),cols((0,0,0),(255,0,16)),"
    (paragraph,) = layout(tables + "i,{b,f1,fs21,cl1,s('a')},'b'").paragraphs
    marked = Style("Arial", "swiss", 10.5, "#ff0010", bold=True, italic=True)
    assert paragraph.runs == (Run("a", marked), Run("b", Style(italic=True)))


def test_margins_last_and_tabs_and_frames_are_the_paragraphs_own():
    first, second = layout("m(900,-900),qj,box,'a',tab(900),'b'/np,'c'").paragraphs
    assert (first.text, first.tabs, first.boxed) == ("a\tb", (Tab(900),), True)
    assert (second.tabs, second.boxed, second.starts_page) == ((), False, True)
    assert (second.margin, second.indent, second.alignment) == (900, -900, "justify")


def test_a_link_keeps_its_command_as_written():
    (paragraph,) = layout("mpu,link(('more'),'FORMAT full '),'.'").paragraphs
    assert paragraph.runs == (Run("MORE", Style(link=Link("FORMAT full"))), Run("."))


def test_rtf_words_work_in_a_literal_and_not_in_a_field():
    shown = layout("'\\title Fitxa','\\qr a'")
    assert (shown.title, shown.paragraphs[0].alignment) == ("Fitxa", "right")
    (paragraph,) = compiled("v1").layout(IsisRecord(1, [(1, "\\b x")]), pft.Context()).paragraphs
    assert paragraph.runs == (Run("\\b x"),)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("&visbn(v21^a),&visbn(v99),&visbn('978-0-306-40615-7')", ""),
        ("&visbn('0-306-40615-3')", "ISBN erroni: el dígit de control ha de ser 2"),
        ("&visbn('0-306')", "ISBN erroni: és massa curt"),
        ("&buides(v245^a)", "port vell, El"),
        ("&dollar(v100)", "10.$aRiera$hNúria#"),
        ("&NOM('100')", "Riera, Núria"),
        ("(&nom('650')/)", "Ports -- Història -- Fonts\nPesca\n"),
        ("&titol('245')", "El port vell : memòries / Núria Riera"),
        ("&edicio(''),&peu(''),&pag('')", ". - 2a ed.. - Reus : Far, 1990. - 88 p. ; 21 cm"),
        ("&isbn('')", "ISBN 0-306-40615-2"),
        ("&notes('')", "Text en català. -- Bibliografia"),
        ("\"En: \"&part('773')", ""),
    ],
)
def test_the_supplied_exits(text, expected):
    assert compiled(text).text(BOOK, pft.Context()) == expected


def test_a_librarys_own_exits_come_before_those_supplied(tmp_path):
    library = 'nom(text, round) { return card["ID"] + text + str(round); }'
    (tmp_path / "exits.ffl").write_text(library)
    format = compiled("(&nom(v650^a)/),&isbn('')", tmp_path / "a.pft")
    assert format.text(BOOK, pft.Context()) == "4Ports1\n4Pesca2\nISBN 0-306-40615-2"


def test_an_exit_that_never_ends_is_stopped(tmp_path):
    (tmp_path / "exits.ffl").write_text("again(text) { return again(text); }")
    with pytest.raises(FacitError, match="Record 4: this exit could not finish"):
        compiled("&again('')", tmp_path / "a.pft").text(BOOK, pft.Context())


@pytest.fixture
def article(real_data):
    path = real_data.parent / "manuals" / "catmarc-with-cds-isis.txt"
    if not path.is_file():
        pytest.skip("the article on CATMARC is absent")
    return path.read_text(encoding="utf-8").split("\n")


# The first and last line of each format, its slips by line, and something that it must show.
@pytest.mark.parametrize(
    ("first", "last", "slips", "shows"),
    [
        (414, 422, [(416, "{"), (416, "'")], "Biblioteca"),
        (424, 460, [(426, "'"), (428, "{")], "Reus : Far, 1990"),
        (462, 560, [(464, "'"), (466, "{")], "100.10^aRiera^hNúria"),
        (562, 660, [(564, "'"), (566, "{")], "100.10.$aRiera$hNúria#"),
        (687, 782, [(689, "}")], "10.$aRiera$hNúria#\n110\n"),
        (784, 818, [(785, "{")], "RIERA, NURIA\nEl port vell"),
        (868, 881, [], "3. Pesca"),
        (883, 896, [], "  4\nRiera, Núria\n"),
        (900, 901, [], "Matèria: 1. "),
        (905, 911, [], "3. Pesca"),
        (915, 921, [], "Fonts 3. Pesca"),
        (923, 924, [], "a) 10^a0-306"),
    ],
)
def test_the_articles_formats_run_but_for_their_slips(article, first, last, slips, shows):
    text, compilation = "\n".join(article[first - 1 : last]), Compilation()
    pft.LANGUAGE.check(Source(pft.TYPED, text), compilation)
    spans = [each.span for each in compilation.diagnostics]
    assert [(first + s.line - 1, text[s.start : s.end]) for s in spans] == slips
    for at in (each.span.start for each in compilation.diagnostics if each.is_error):
        text = f"{text[:at]}\u2019{text[at + 1 :]}"
    assert shows in compiled(text).text(BOOK, pft.Context())
    assert shows in "\n".join(each.text for each in layout(text).paragraphs).replace("\t", " ")


def test_the_formats_of_the_articles_index_and_hit_list_run(article):
    texts = [line.split(" ", 2)[2] for line in article[380:386]] + [article[863].partition("=")[2]]
    shown = [compiled(text).text(BOOK, pft.Context()) for text in texts]
    assert shown[:2] == ["Riera, Núria\n", "Vidal, Pau\nPorts -- Història -- Fonts\nPesca\n"]
    assert shown[2:6] == ["", "memòries\n", "port vell, El", "/ISBN /0-306-40615-2\n"]
    assert shown[6] == "1990 A PORT VELL, EL"
