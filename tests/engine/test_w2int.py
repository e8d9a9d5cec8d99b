import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine import limits
from app.engine.card import Weight
from app.engine.diagnostics import FacitError
from app.engine.drawer import Drawer
from app.engine.language.source import Source
from app.engine.programs import w2int
from app.engine.programs.w2int import IdSequence
from app.engine.sources.plain_text import split


def ids(control, count):
    sequence = w2int.LANGUAGE.compile(Source("w2int.ctl", control))
    return [sequence.spell(sequence.start + n * sequence.step) for n in range(count)]


def test_the_increment_carries_across_what_is_not_a_digit():
    assert ids("AB-07-95-X, 5", 3) == ["AB-07-95-X", "AB-08-00-X", "AB-08-05-X"]


def test_the_leftmost_digits_grow_so_that_no_id_comes_round_again():
    assert ids("K9-9,1", 2) == ["K9-9", "K10-0"]


def test_the_control_file_may_have_comments_and_an_id_may_have_blanks_and_slashes():
    assert ids("// IDs\n\nCH 1/001 , 2 // next\n", 2) == ["CH 1/001", "CH 1/003"]


def test_the_first_id_may_come_from_a_file_of_named_values():
    assert ids('Country = "CH"\nFirstID = "B-09"', 2) == ["B-09", "B-10"]


@pytest.mark.parametrize(
    "control", ["", "CARD, 1", "C1", "C1, 0", "C1, x", "C1, 1\nC2, 1", "C" * 32 + "1, 1", 'A = "b"']
)
def test_a_sequence_that_cannot_be_counted_is_refused(control):
    with pytest.raises(FacitError, match=r"w2int.ctl:\d+:\d+: ERR-4080"):
        ids(control, 1)


@given(
    st.from_regex(r"[A-Z]{0,2}[0-9]{1,3}(-[0-9]{1,2}){0,2}", fullmatch=True), st.integers(0, 10**7)
)
def test_an_id_spells_its_number(first, number):
    spelled = IdSequence(IdSequence(first).spell(number))
    assert (spelled.start, spelled.shape) == (number, IdSequence(first).shape)


@pytest.mark.parametrize(
    ("text", "cards"),
    [
        ("a\n$\nb\n$\n", ["a\n", "b\n"]),
        ("a\n  $ \nb", ["a\n", "b"]),
        ("a $\n$5\n", ["a $\n$5\n"]),
        ("a\fb\n\f\n", ["a", "b\n"]),
        ("a\n$\n\fb\n\f$\nc", ["a\n", "b\n", "c"]),
        ("a\n$\n$\nb\n$\n\n\n", ["a\n", "", "b\n"]),
        ("$\na\n$\n", ["a\n"]),
        ("", [""]),
        ("\f", [""]),
    ],
)
def test_a_boundary_line_or_a_form_feed_ends_a_card(text, cards):
    assert list(split([text], "$")) == cards


@given(st.lists(st.sampled_from(["a", "$", " ", "\n", "\n$\n"])).map("".join))
def test_a_form_feed_further_on_does_not_change_where_cards_end(text):
    plain, fed = (list(split([f"{text}\nb\n{end}"], "$")) for end in ("$\n", "\f"))
    assert plain == fed


def test_a_card_may_run_over_several_chunks():
    assert list(split(["a\n", "b\n", "*.*\nc\n"], "*.*")) == ["a\nb\n", "c\n"]


def test_an_overlong_card_fails_alone_and_blames_the_boundary(tmp_path):
    path = tmp_path / "cards.txt"
    path.write_text("word\n" * limits.CARD_CHARACTERS + "$\nnext")
    long, following = Drawer([path], "$").cards()
    assert long.has_failed
    assert "wrong boundary" in long.problems[0].message
    assert (following.text, following.problems) == ("next", [])


def test_bytes_that_cannot_be_read_put_their_card_in_doubt(tmp_path):
    path = tmp_path / "cards.txt"
    path.write_bytes("Müller, Zürich, Genève\n$\nK".encode() + b"\xf6ln")
    sound, damaged = Drawer([path], "$").cards()
    assert sound.problems == []
    assert [problem.weight for problem in damaged.problems] == [Weight.DOUBT]
