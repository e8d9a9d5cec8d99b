"""The ERL template. Every record here is model-written."""

import pytest

from app.engine.card import Card
from app.engine.erl.stage import LANGUAGE
from app.engine.language.source import Source
from app.engine.trace import Trace
from app.workspace import first_look
from app.workspace.projects import template_fit, templates

ODD = f"""\
TI: No journal
AU: Anonymous
LA: Fenlandish

TI: Wrong number
SO: Mud-Q. 1993; 4: 1-2
IS: 9999-9010

AU: Roe-T
SO: Mud-Q. 1993; 4: 3

TI: Long
SO: Mud-Q. 1993; 4: 4-9
AB: {"Söme wörds. " * 1500}
ZZ: $a own
"""


@pytest.fixture(scope="module")
def samples(convert):
    return convert("erl", *templates.find("erl").samples)


def fields(card, tag):
    found = [field[tag]["subfields"] for field in card["record"]["fields"] if tag in field]
    return ["".join(f"${c}{v}" for each in field for c, v in each.items()) for field in found]


def titled(cards, start):
    return next(card for card in cards if card["fields"]["Title"][0].startswith(start))


def test_every_sample_is_ok_and_all_but_the_book_are_articles(samples):
    assert [card["status"] for card in samples] == ["ok"] * 12
    assert sorted(card["record"]["leader"][7] for card in samples) == [*"a" * 11, "m"]


def test_an_article_is_linked_to_its_journal_and_issue(samples):
    card = titled(samples, "The Settling")
    assert fields(card, "200") == ["$a\x98The \x9cSettling of Silt in Tidal Creeks at Neap Tide"]
    assert fields(card, "461") == ["$1011  $a9999-9013$12001 $aJournal of Saltmarsh Studies"]
    assert fields(card, "463") == ["$12000 $aVol. 12, no. 3$vp. 201-214$1210  $dMAR 1995"]
    assert fields(card, "700") == ["$aNorrell$bA.B.$4070"]
    assert fields(card, "701") == ["$aVan Der Meulen$bK.$4070"]
    assert fields(card, "100")[0][10:15] == "d1995"


def test_languages_subjects_and_bodies(samples):
    card = titled(samples, "[Drainage")
    assert (fields(card, "101"), fields(card, "102")) == (["$ager"], ["$aDE"])
    assert fields(card, "606") == ["$aDrainage, Sanitary$2mesh", "$aFever$xhistory$2mesh"]
    assert fields(titled(samples, "Advice"), "710") == ["$aWestmere Board of Health$4070"]


def test_the_search_history_is_noted_on_the_first_card(samples):
    (note,) = titled(samples, "Marsh fever")["problems"]
    assert "212 MARSH FEVER" in note["message"]


def test_odd_records_say_what_is_wrong_and_lose_nothing(convert, tmp_path):
    (tmp_path / "odd.txt").write_bytes(ODD.replace("\n", "\r\n").encode("cp1252"))
    cards = convert("erl", tmp_path / "odd.txt")
    assert [card["status"] for card in cards] == ["review", "review", "failed", "ok"]
    assert (fields(cards[0], "101"), fields(cards[0], "700")) == (["$aund"], [])
    assert "$z9999-9010" in fields(cards[1], "461")[0]
    assert "".join(fields(cards[3], "330")).count("wörds") == 1500
    assert fields(cards[3], "999") == ["$aZZ$b$a own"]


def test_a_field_is_traced_to_its_place():
    card = Card("1", "TI:  Silt\nSO:  Mud-Q. 1993; 4: 1-2")
    trace = Trace(card)
    LANGUAGE.compile(Source("a.pro", "")).process(card, trace)
    places = {
        name: [card.text[start:end] for start, end in trace.origin(at)]
        for at, (name, _) in enumerate(card.fields)
    }
    assert (places["Title"], places["Journal"], places["Volume"]) == (["Silt"], ["Mud-Q"], ["4"])


def test_the_wizard_proposes_it_for_downloads():
    sample = first_look.look(templates.find("erl").samples, "$").sample
    best = max(templates.available()[0], key=lambda each: template_fit.fit(each, sample).rank)
    assert best.name == "erl"


def test_real_downloads_give_one_record_each(convert, real_data):
    cards = convert("erl", *sorted((real_data / "erl").glob("Silver*.txt")))
    assert [card["status"] for card in cards] == ["ok", "review"]
    assert all(fields(card, "461") and fields(card, "463") for card in cards)
