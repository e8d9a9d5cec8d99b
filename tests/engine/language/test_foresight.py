"""What is foreseen of a pattern must hold, whatever the pattern and the text."""

import random

import pytest
import regex

from app.engine.language.foresight import Foresight, beyond_ascii
from app.engine.programs.ssub.patterns import build

CHARACTERS = (
    *("a", "b", "s", " ", "ß", "ж", "-", ".", r"\.", r"\n", r"\d", r"\s", r"\W", r"\p{Lu}", "]"),
    *("[ab]", "[^a]", r"[\]ж]", "[]a]", "[[ab]1]", r"[^[\p{Ll}]\d]", r"\U00000436", "[[:digit:]]"),
)
OTHERS = ("^", "$", r"\b", r"\A", r"\Z", r"\1", r"\K", "(?i)", "(?x)", "{e<=1}", "(?#a)", r"\X")
OPENERS = ("(", "(?:", "(?|", "(?>", "(?=", "(?!", "(?<=", "(?<!", "(?i:", "(?-i:", "(?s:")
REPEATS = ("*", "+", "?", "*?", "++", "{2}", "{0}", "{0,2}", "{2,}", "{15}", "{,2}")
PIECES = (*"aabbsAS ß.-1\n]жЖ٣", "ss", "a" * 15, " " * 14)


def expression(chance, depth=2):
    def part():
        kind = chance.random()
        if kind < 0.08:
            return chance.choice(OTHERS)
        if kind < 0.3 and depth:
            written = chance.choice(OPENERS) + expression(chance, depth - 1) + ")"
        else:
            written = chance.choice(CHARACTERS)
        return written + (chance.choice(REPEATS) if chance.random() < 0.3 else "")

    sequences = (
        "".join(part() for _ in range(chance.randint(1, 3)))
        for _ in range(chance.choice([1, 1, 2]))
    )
    return "|".join(sequences)


@pytest.mark.parametrize("flags", [regex.V0, regex.V1 | regex.M, regex.V1 | regex.I])
def test_a_screen_stops_wherever_its_pattern_matches(flags):
    chance, screened = random.Random(flags), 0
    for _ in range(500):
        written = expression(chance)
        try:
            pattern = regex.compile(f"(?-i:a){written}" if flags & regex.I else written, flags)
        except regex.error:
            continue
        if (screen := Foresight(pattern).screen) is None:
            continue
        for _ in range(20):
            text = "".join(chance.choices(PIECES, k=6))
            matches = {at for at in range(len(text) + 1) if pattern.match(text, at)}
            assert matches <= {found.start() for found in screen.finditer(text)}, (written, text)
            screened += len(matches)
    assert screened > 500


def test_a_screen_passes_over_a_text_that_cannot_match():
    foresight = Foresight(build(r"\.(\s+)[-–](?=\s)"))
    assert foresight.may_match("Leeds.\n   - Larchwood")
    assert not foresight.may_match("Leeds.\n   -- Larchwood. Well-made.")


@pytest.mark.parametrize(
    "written", ["(a+)+b", "(a|aa)*b", "(a|a){40}b", "(?=(a*)*b)", r"(a*)\1b", "a*" * 9, "(?:ab){e}"]
)
def test_a_pattern_that_may_run_long_is_never_called_quick(written):
    assert Foresight(build(written)).quick_match == 0


def test_the_more_repetitions_the_shorter_the_texts_on_which_a_pattern_is_quick():
    one, two, three = (Foresight(build(".*" * count + "b")) for count in (1, 2, 3))
    assert one.quick_match > two.quick_match > three.quick_match > three.quick_search
    assert two.quick_match > 500


@pytest.mark.parametrize(
    "written", ["[–—]a", "é|ß", "(?i)ß", "é?a", "(?<=é)a", "(?=é).", r"[^\p{ASCII}]", "é*", "é|a"]
)
def test_a_rare_first_character_is_found_in_every_text_that_has_a_match(written):
    pattern = build(written)
    first = Foresight(pattern).rare_first
    assert (first is not None) == (written in ("[–—]a", "é|ß", "(?=é).", r"[^\p{ASCII}]"))
    for text in ["", "a", "ss", "—a", "aé", "éa", "aß", "\ud800é", "\U0001f600"]:
        assert not (first and pattern.search(text)) or first.search(beyond_ascii(text))
