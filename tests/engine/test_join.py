import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.cli.main import main
from app.engine import cardfile
from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.join import LANGUAGE, conditions
from app.engine.scan import Scan
from app.engine.stages import SequenceStage

REACH = SequenceStage.REACH
CONTROL = """
[Announces] caseless "see next card" .
[Continues] "(Card [2-9])" .
[DropLines] repeated or above "(Card [2-9])" .
[DropWords] caseless "see next card" .  "(Card [2-9])" .
"""
FIRST = "Fenn, Ada.\n  Salt roads of the\n      See next card"
SECOND = "Fenn, Ada. (Card 2)\nSalt roads ...\n\n  north. 1931."


def compiled(control=CONTROL):
    return LANGUAGE.compile(Source("join.ctl", control))


def numbered(texts):
    return [Card(f"C{at}", text) for at, text in enumerate(texts)]


def joined(*texts, control=CONTROL):
    cards = numbered(texts)
    compiled(control).process(cards)
    return cards


def doubts(card):
    return " ".join(each.message for each in card.problems if each.weight is Weight.DOUBT)


def test_the_first_card_gets_the_text_and_says_what_was_dropped():
    first, second, other = joined(FIRST, SECOND, "Gale, Tom.")
    assert (first.text, first.original) == ("Fenn, Ada.\n  Salt roads of the\n  north. 1931.", None)
    assert [(p.code, p.weight, p.message) for p in first.problems] == [
        (
            Code.JOINED,
            Weight.NOTE,
            'Joined with C1. Dropped: "See next card", "Fenn, Ada. (Card 2)", "Salt roads ...".',
        )
    ]
    assert (second.text, second.is_set_aside) == (SECOND, True)
    assert "continues C0" in second.problems[0].message
    assert other == Card("C2", "Gale, Tom.")


def test_a_marker_goes_and_the_rest_of_its_line_stays():
    first, _ = joined("Fenn.\n94 p. see next card", "Fen, A.\n(Card 2) Maps.\nFenn.")
    assert first.text == "Fenn.\n94 p.\n Maps.\nFenn."


def test_an_announcement_alone_joins_only_where_the_file_says_so():
    first, second = joined(FIRST, "north.")
    assert "none follows" in doubts(first)
    assert "not marked" in doubts(second)
    assert first.text == FIRST
    first, _ = joined(FIRST, "north.", control=CONTROL + "[Continues] announced .")
    assert first.text.endswith("of the\nnorth.")
    assert not doubts(first)


def test_continuations_without_a_first_card_are_doubted_and_not_set_aside():
    for card in joined(SECOND, "(Card 3) Maps."):
        assert "no first card" in doubts(card)
        assert not card.is_set_aside


def test_nothing_is_joined_across_a_blank_card():
    first, blank, second = joined("Fenn, Ada.", " \n", SECOND)
    assert "blank" in doubts(first)
    assert "blank" in doubts(second)
    assert (first.text, blank.problems, second.is_set_aside) == ("Fenn, Ada.", [], False)


def test_a_run_beyond_reach_is_joined_as_far_as_it_can_be_and_doubted():
    cards = joined("Fenn.", *(f"(Card 2) part{n}" for n in range(REACH + 1)))
    assert cards[0].text.count("part") == sum(card.is_set_aside for card in cards) == REACH - 1
    assert [card.id for card in cards if "More than" in doubts(card)] == ["C0", "C20", "C21"]


def test_doubtful_and_emptied_continuations_mark_the_first_card():
    control = CONTROL + "[Doubt] not announced ."
    assert not doubts(joined(FIRST, SECOND, control=control)[0])
    assert "belong to another. See C1." in doubts(joined("Gale.", SECOND, control=control)[0])
    assert "All the text" in doubts(joined(FIRST, "north.\n(Card 2)")[0])


def test_a_doubt_about_a_continuation_card_goes_with_its_text():
    cards = numbered([FIRST, SECOND])
    cards[1].problems.append(Problem(Code.ENCODING, "Odd bytes.", Weight.DOUBT))
    compiled().process(cards)
    assert doubts(cards[0]) == "Odd bytes."


def test_cards_too_long_to_join_stay_apart():
    cards = joined("a" * 60_000, "(Card 2) " + "b" * 60_000)
    assert all("too long" in doubts(card) and not card.is_set_aside for card in cards)


def test_a_slow_pattern_is_a_doubt(monkeypatch):
    monkeypatch.setattr(conditions, "SECONDS_A_CARD", 0.01)
    (card,) = joined("a" * 60 + "!", control='[Continues] pattern "^(a|aa)+$" .')
    assert "takes too long" in doubts(card)


KINDS = ["Fenn.", "Fenn. see next card", "(Card 2) x", "(Card 3) y see next card", ""]
STRETCHES = st.tuples(st.sampled_from(KINDS), st.sampled_from([1, 1, 2, 17, 18, 19, 20, 21]))


@given(st.lists(STRETCHES, max_size=5), st.sampled_from(["", "[Continues] announced ."]))
def test_a_card_comes_out_the_same_wherever_the_drawer_is_cut(stretches, more):
    cards = numbered(text for text, count in stretches for _ in range(count))
    whole, stage = copy.deepcopy(cards), compiled(CONTROL + more)
    stage.process(whole)
    for at, expected in enumerate(whole):
        near = numbered(card.text for card in cards)[max(at - REACH, 0) : at + REACH + 1]
        stage.process(near)
        assert near[min(at, REACH)] == expected


def test_every_mistake_in_a_control_file_is_reported_on_its_line():
    text = (
        '"early" .\n[Continue]\n[Continues] repeated .\n"a" "b" .\n"" .\n'
        'pattern "(" .\n[DropWords] "a" or "b" .'
    )
    compilation = Compilation()
    assert LANGUAGE.check(Source("join.ctl", text), compilation) is None
    assert sorted(found.span.line for found in compilation.diagnostics) == [1, 2, 3, 4, 5, 6, 7]


def test_on_its_own_it_joins_across_batches(tmp_path):
    source, target, control = (tmp_path / name for name in ("in.int", "out.jon", "join.ctl"))
    control.write_text(CONTROL)
    source.write_bytes(
        cardfile.HEADER + cardfile.encode(numbered(["Gale."] * 499 + [FIRST, SECOND]))
    )
    assert main(["join", str(source), str(target), f"-c{control}"]) == 0
    *_, first, second = cardfile.decode(target.read_bytes().partition(b"\n")[2], "out.jon", 2)
    assert first.text.endswith("north. 1931.")
    assert second.is_set_aside


@pytest.mark.parametrize("size", [2, 3, 500])
def test_a_project_joins_across_the_files_of_a_drawer(size, facit_home, convert):
    folder = facit_home / "templates" / "joining"
    (folder / "config").mkdir(parents=True)
    (folder / "config" / "join.ctl").write_text(CONTROL)
    (folder / "config" / "library.ctl").write_text('FirstID = "C-1"')
    (folder / "template.toml").write_text(
        'title = "Joining"\n[[stage]]\nprogram = "W2INT"\n'
        f'switches = {{ c = "library.ctl", b = "$", n = "{size}" }}\n'
        '[[stage]]\nprogram = "JOIN"\nswitches = { c = "join.ctl" }\n'
    )
    cards = convert("joining", "Gale.", FIRST, SECOND, "(Card 3)\nMaps.", "Holt.")
    assert cards[1]["text"].endswith("of the\n  north. 1931.\nMaps.")
    codes = [[p["code"] for p in card["problems"] if "808" in p["code"]] for card in cards]
    assert codes == [[], [Code.JOINED], [Code.CONTINUATION], [Code.CONTINUATION], []]


def test_a_joined_card_has_the_scans_of_all_its_cards_in_order():
    first, second = cards = numbered([FIRST, SECOND])
    first.scans, second.scans = (Scan("1.png"),), (Scan("2.png"),)
    compiled().process(cards)
    assert [scan.path for scan in first.scans] == ["1.png", "2.png"]
