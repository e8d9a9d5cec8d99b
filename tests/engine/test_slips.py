import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from app.engine import slips


def meaning(rare, frequent, few=1, many=50):
    return [slip.frequent for slip in slips.suspects([(rare, few)], {frequent: many})]


def test_divided_words_count_whole_and_numbers_and_short_words_not_at_all():
    words = slips.countable(["Ham-\n  burg, Hamburg 19220 B1234 am Nord-\nOstsee", "Ko\u0308nig"])
    assert Counter(words) == {"Hamburg": 2, "Ostsee": 1, "König": 1}


@given(st.lists(st.text("abcdeé1 -\n,—\xa0\u0301\u0331²", max_size=60), max_size=3))
def test_counting_finds_the_words_that_each_text_has(texts):
    words = [word for text in texts for word in slips.words(unicodedata.normalize("NFC", text))]
    long = (w for w in words if 5 <= len(w) <= 40 and sum(map(str.isdigit, w)) <= 1)
    assert sorted(slips.countable(texts)) == sorted(long)


@given(st.text("rnmil1uüao", min_size=1, max_size=4), st.text("rnmil1uüao", min_size=1, max_size=4))
def test_every_suspect_is_among_the_misreadings_of_its_frequent_word(read, meant):
    rare, frequent = f"xx{read}xx", f"xx{meant}xx"
    assert bool(meaning(rare, frequent)) == (rare in slips.misreadings([frequent]))


@pytest.mark.parametrize(
    ("rare", "frequent", "confusion"),
    [
        ("harnburg", "hamburg", ("rn", "m")),
        ("ver1ag", "verlag", ("1", "l")),
        ("geschichtc", "geschichte", ("c", "e")),
        ("tubingen", "tübingen", ("u", "ü")),
    ],
)
def test_a_typical_slip_is_a_suspect(rare, frequent, confusion):
    (slip,) = slips.suspects([(rare, 1)], {frequent: 50})
    assert (slip.frequent, slip.confusion) == (frequent, confusion)
    assert rare in slips.misreadings([frequent])


@pytest.mark.parametrize(
    "pair", ["ueber über", "studie studien", "historia history", "einem einen", "libro libre"]
)
def test_other_forms_of_a_word_are_no_suspects(pair):
    assert meaning(*pair.split()) == meaning(*reversed(pair.split())) == []


@pytest.mark.parametrize(
    ("few", "many", "is_suspect"),
    [
        (1, 8, True),
        (1, 7, False),
        (2, 15, False),
        (3, 900, False),
        (9, 9000, True),
        (21, 10**6, False),
    ],
)
def test_a_suspect_is_far_rarer_than_its_meaning(few, many, is_suspect):
    assert bool(meaning("harnburg", "hamburg", few, many)) is is_suspect


@given(st.dictionaries(st.text("xzk", min_size=1, max_size=4), st.integers(1, 30)))
def test_pairs_are_those_that_comparing_all_with_all_would_find(counts):
    expected = {}
    for word, times in counts.items():
        near = [(n, other) for other, n in counts.items() if Levenshtein.distance(word, other) == 1]
        if near and max(near)[0] >= 4 * times:
            expected[word] = max(near)[1]
    assert {slip.rare: slip.frequent for slip in slips.pairs(counts)} == expected
