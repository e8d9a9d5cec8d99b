import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card, Problem, Weight
from app.workspace.index import Entry, Index, Query
from app.workspace.outcome import judge


@pytest.fixture
def index(tmp_path):
    with Index(tmp_path) as index:
        yield index


def store(index, *cards):
    index.store("part", "key", [Entry.of(judge(card, None)) for card in cards])


def ids(index, **query):
    return [index.outcome(number).card.id for number in index.find(Query(**query))]


@pytest.mark.parametrize(
    ("written", "typed"),
    [
        ("Tromsø", "tromso"),
        ("Łódź", "LODZ"),
        ("Đakovo", "dak"),
        ("Straße", "strasse"),
        ("Ærø", "aero"),
        ("Ǿrsted", "orsted"),
        ("İzmir", "izmir"),
        ("Ἀθῆναι", "αθηναι"),
        ("Solovʹev", "solovev"),
        ("Zürich", unicodedata.normalize("NFD", "Zürich")),
    ],
)
def test_a_search_disregards_accents_on_the_card_and_in_the_query(index, written, typed):
    store(index, Card("A", f"In {written}."), Card("B", "Hull"), Card("C", typed))
    assert ids(index, words=typed) == ["A", "C"]
    assert "A" in ids(index, words=written)


@given(st.text(max_size=20))
def test_a_card_is_found_by_its_own_text_until_it_is_replaced(index, text):
    store(index, Card("A", text + " quay"))
    assert ids(index, words=text + " quay") == ["A"]
    store(index, Card("B", "other"))
    assert ids(index, words=text + " quay") == []


def test_cards_are_filtered_by_cause_and_sorted_without_regard_to_accents(index):
    doubt = Problem("ERR-8050", "No year in Ø.", Weight.DOUBT, "No year.")
    store(index, Card("A", "Zeno"), Card("B", "Øst", problems=[doubt]), Card("C", "abel"))
    assert ids(index, cause="No year.") == ["B"]
    assert ids(index, sort="heading") == ["C", "B", "A"]


def test_a_listing_finds_its_cards_again_after_they_were_renumbered(index):
    store(index, *(Card(name, "text") for name in "ABCD"))
    before = index.listing(Query())
    store(index, *(Card(name, "text") for name in "CXAB"))
    after = index.listing(Query())
    assert after.rows_of(before, [range(3)]) == [range(1), range(2, 4)]
    assert (after.row_of("B"), after.row_of("D")) == (3, None)
    assert not before.holds(0, "C")
