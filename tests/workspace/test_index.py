import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card, Problem, Weight
from app.workspace.index import Index, Part, Query, position, positions
from app.workspace.outcome import judge


@pytest.fixture
def index(tmp_path):
    with Index(tmp_path) as index:
        yield index


def store(index, *cards, part="part"):
    index.store(part, "key", Part.of(judge(card, None) for card in cards))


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


def test_a_card_keeps_its_number_when_its_text_or_its_result_changes(index):
    store(index, Card("A", "pier"), Card("B", "quay"))
    before = index.find(Query())
    store(index, Card("A", "pier", grammar="new.syn"), Card("B", "wharf"))
    assert index.find(Query()) == before
    assert [ids(index, words=word) for word in ("pier", "quay", "wharf")] == [["A"], [], ["B"]]
    assert ids(index, grammar="new.syn") == ["A"]


def test_a_number_never_passes_to_another_card(index):
    store(index, *(Card(name, "text") for name in "ABCD"))
    before = index.find(Query())
    store(index, *(Card(name, "text") for name in "CXAB"))
    assert ids(index) == list("CXAB")
    assert index.rows(before) == {}


def test_lists_follow_the_order_of_the_files_whatever_the_order_of_their_making(index):
    store(index, Card("C", "quay"), Card("D", "pier"), part="b")
    store(index, part="c")
    store(index, Card("A", "pier"), Card("B", "quay"), part="a")
    assert ids(index) == [outcome.card.id for outcome in index.outcomes()] == list("ABCD")
    assert ids(index, words="qu") == ids(index, words="qu", status="ok") == ["B", "C"]
    assert ids(index, words="qu", descending=True) == ["C", "B"]


def test_chosen_cards_are_found_again_in_another_list():
    assert positions([7, 9, 5, 6], [5, 6, 7, 8], [range(3)]) == [range(1), range(2, 4)]
    assert [position([7, 9], number) for number in (9, 8, None)] == [1, None, None]
