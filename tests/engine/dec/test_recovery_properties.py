import heapq
from dataclasses import replace
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from app.engine.codes import Code
from app.engine.language.source import Source
from app.engine.programs.dec import changes, grammar_file
from app.engine.programs.dec.confusables import Confusables
from app.engine.programs.dec.explanation import Mismatch
from app.engine.programs.dec.recovery import read
from app.engine.programs.dec.settings import Settings
from app.engine.programs.dec.spelling import Speller

TABLE = Confusables({("l", "1"): 2, (",", "."): 3, ("rn", "m"): 3})
SETTINGS = Settings(table=TABLE, max_cost=14)
PIECES = [
    '"1"',
    '"m"',
    '".-"',
    '"1."',
    'notahead("1.")',
    'ahead("1" | ".-")',
    'notafter("1")',
    '","',
    '[ "." ]',
    '{ "1" }',
    '( "m" | "-1" )',
    "F",
    "G",
    "H",
]
# The open stretches are optional, since DEC supplies no mark merely to give them a character.
FIELDS = 'F : F = [ upto(".-") ] ".-" . G : G = "${Digit}" . H : H = [ text() ] "m" .'
TEXTS = st.lists(st.sampled_from(["l", "1", ",", ".", "-", "rn", "m"]), min_size=1, max_size=5)
quick = settings(max_examples=300, derandomize=True, deadline=None)


@cache
def compiled(body):
    grammar = grammar_file.LANGUAGE.compile(Source("g.syn", f"[Rules] Card = {body} . {FIELDS}"))
    return grammar.without_fast_path()


GRAMMARS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map(" ".join).map(compiled)


def cheapest(grammar, text):
    """Tries every series of changes, from left to right, the cheapest first."""
    waiting, seen = [(0, text, 0)], set()
    while waiting:
        cost, text, start = heapq.heappop(waiting)
        if cost > SETTINGS.max_cost:
            break
        if (text, start) in seen:
            continue
        seen.add((text, start))
        if not isinstance(grammar.match(text), Mismatch):
            return cost
        for at in range(start, len(text) + 1):
            for each in changes.possible(text, at, ".,-", TABLE):
                changed = changes.applied(text, [each])
                heapq.heappush(waiting, (cost + each.cost, changed, at + len(each.meant)))
    return None


@quick
@given(GRAMMARS, TEXTS.map("".join))
def test_the_repair_is_the_cheapest_and_an_exact_match_has_none(grammar, text):
    reading, least = read(text, grammar, [], SETTINGS), cheapest(grammar, text)
    is_salvaged = any(problem.code == Code.NO_MATCH for problem in reading.problems)
    assert (None if is_salvaged else sum(each.cost for each in reading.changes)) == least
    if least == 0:
        assert (reading.text, reading.marks, reading.problems) == (text, grammar.match(text), [])


@quick
@given(st.text("ab1 ;=", min_size=1, max_size=14))
def test_salvage_loses_no_character(text):
    grammar = compiled('A ";" N [ "=" A ] . A : A = "a" { "a" } . N : N = "1" { "1" }')
    reading = read(text, grammar, [], replace(SETTINGS, max_cost=0))
    stretches = [*reading.unread, *((start, end) for _, start, end in reading.marks)]
    covered = [at for start, end in stretches for at in range(start, end)]
    assert len(covered) == len(set(covered))
    for at in set(range(len(text))) - set(covered):
        # All else is a separator, which the grammar matched before a field.
        is_separator = text[at] in ";=" and any(start == at + 1 for _, start, _ in reading.marks)
        assert text[at] == " " or is_separator


@quick
@given(st.sets(st.text("ab", min_size=4, max_size=11), max_size=5), st.text("ab", min_size=4))
def test_the_speller_finds_every_near_entry(entries, word):
    near = [(Levenshtein.distance(word, entry), entry) for entry in entries if word not in entries]
    wanted = [(slips, e) for slips, e in near if slips <= (len(e) >= 5) + (len(e) >= 9)]
    assert Speller(entries, caseless=False).near(word) == sorted(wanted)
