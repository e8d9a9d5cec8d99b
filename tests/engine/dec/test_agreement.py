"""The matcher, the fast path and a plain reading of the manual agree on random grammars."""

import itertools
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source
from app.engine.programs.dec import grammar_file
from app.engine.programs.dec.explanation import Mismatch
from app.engine.programs.dec.rules import Rule

ENTRIES = ["a", "ab", "aba", "B", "b,"]
DICTIONARIES = {
    "small.tbl": "\n".join(ENTRIES),
    "large.tbl": "\n".join(ENTRIES + [f"x{number}" for number in range(150)]),
}
WILDCARDS = {
    "${Any}": lambda c: True,
    "${Alpha}": str.isalpha,
    "${NoAlpha}": lambda c: not c.isalpha(),
    "${WS}": lambda c: c == " ",
    "${NoNewline}": lambda c: c != "\n",
    "${NoUpCase}": lambda c: not c.isupper(),
}
STRINGS = ["a", "a", "b", "ab", "B", ",", "", " ", " b", ", ", *WILDCARDS]
TEXTS = ["".join(each) for n in range(4) for each in itertools.product("ab,", repeat=n)]
LENGTHS = [2, 3, 4, 4, 5, 5, 6, 6, 8, 8, 10, 12]


def expression(random, depth, names):
    pick = random.choice
    if depth == 0 or random.random() < 0.15:
        return pick(
            [
                *[("string", pick(STRINGS))] * 6,
                *[("rule", name) for name in names * 3],
                (pick(["oneof", "noneof"]), pick(["a", "b,", " ,", "]^-", "${NoAlpha}"])),
                (pick(["after", "notafter"]), pick(["a", "ab", " ", "${NoAlpha}", "${Any}"])),
                (pick(["dictlookup", "dictlookup", "dictcheck"]), pick(["Small", "Large"])),
                (pick(["end", "linestart", "text", "text"]),),
                *[("set", pick("123456"))] * 2,
            ]
        )
    kind = pick(["sequence"] * 5 + ["choice"] * 3 + ["repeat"] * 3 + ["option"] * 2 + ["other"] * 3)
    if kind == "other":
        kind = pick(["upto", "text", "ahead", "notahead", "caseless"])
    count = pick([2, 2, 3]) if kind in ("sequence", "choice") else 1
    return (kind, *(expression(random, depth - 1, names) for _ in range(count)))


def written(each):
    kind, *parts = each
    inner = [part if isinstance(part, str) else written(part) for part in parts]
    forms = {"string": '"%s"', "rule": "%s", "repeat": "{ %s }", "option": "[ %s ]"}
    forms |= {name: f'{name}("%s")' for name in ("oneof", "noneof", "after", "notafter")}
    forms |= {"sequence": "(%s)", "choice": "(%s)", "set": 'set(Set, "%s")'}
    return forms.get(kind, f"{kind}(%s)") % (" | " if kind == "choice" else " ").join(inner)


class Reference:
    """Each method gives every way to match, in order, as (end, marks)."""

    def __init__(self, rules, text):
        self.rules, self.text_, self.steps = rules, text, 0

    def first(self):
        ways = self.ways(("rule", "Card"), 0, False)
        return next((marks for end, marks in ways if end == len(self.text_)), None)

    def ways(self, each, at, fold):
        self.steps += 1
        if self.steps > 5000:
            raise OverflowError
        return getattr(self, each[0])(at, fold, *each[1:])

    def holds(self, each, at, fold):
        return any(True for _ in self.ways(each, at, fold))

    def step(self, at):
        at += 1
        while at < len(self.text_) and unicodedata.combining(self.text_[at]):
            at += 1
        return at

    def is_among(self, at, fold, members):
        character = self.text_[at]
        if members in WILDCARDS:
            return WILDCARDS[members](character)
        return character.lower() in members.lower() if fold else character in members

    def string(self, at, fold, value):
        if value in WILDCARDS:
            return self.oneof(at, fold, value)
        found = self.text_[at : at + len(value)]
        return [(at + len(value), [])] * (
            found.lower() == value.lower() if fold else found == value
        )

    def oneof(self, at, fold, members):
        return [(self.step(at), [])] * (at < len(self.text_) and self.is_among(at, fold, members))

    def noneof(self, at, fold, members):
        return [(self.step(at), [])] * (at < len(self.text_) and not self.oneof(at, fold, members))

    def after(self, at, fold, value):
        if value in WILDCARDS:
            before = self.text_[:at].rstrip("\u0331")
            return [(at, [])] * bool(before and WILDCARDS[value](before[-1]))
        return [(at, [])] * bool(at >= len(value) and self.string(at - len(value), fold, value))

    def notafter(self, at, fold, value):
        return [(at, [])] * (not self.after(at, fold, value))

    def dictlookup(self, at, fold, _):
        entries = sorted(ENTRIES, key=len, reverse=True)
        return [way for entry in entries for way in self.string(at, fold, entry)]

    def dictcheck(self, at, fold, name):
        return self.ahead(at, fold, ("dictlookup", name))

    def end(self, at, fold):
        return [(at, [])] * (at == len(self.text_))

    def linestart(self, at, fold):
        return [(at, [])] * (at == 0 or self.text_[at - 1] == "\n")

    def set(self, at, fold, value):
        return [(at, [(value, at, at)])]

    def ahead(self, at, fold, part):
        return [(at, [])] * self.holds(part, at, fold)

    def notahead(self, at, fold, part):
        return [(at, [])] * (not self.holds(part, at, fold))

    def caseless(self, at, fold, part):
        return self.ways(part, at, True)

    def text(self, at, fold, fence=None):
        while at < len(self.text_) and not (fence and self.holds(fence, at, fold)):
            at = self.step(at)
            yield at, []

    def upto(self, at, fold, fence):
        return [way for way in self.text(at, fold, fence) if self.holds(fence, way[0], fold)]

    def rule(self, at, fold, name):
        for end, marks in self.ways(self.rules[name], at, fold):
            yield end, [(name, at, end)] * (end > at and name != "Plain") + marks

    def choice(self, at, fold, *parts):
        for part in parts:
            yield from self.ways(part, at, fold)

    def option(self, at, fold, part):
        return self.choice(at, fold, part, ("sequence",))

    def sequence(self, at, fold, *parts):
        if not parts:
            yield at, []
            return
        for middle, marks in self.ways(parts[0], at, fold):
            for end, more in self.sequence(middle, fold, *parts[1:]):
                yield end, marks + more

    def repeat(self, at, fold, part):
        for middle, marks in self.ways(part, at, fold):
            if middle > at:
                for end, more in self.repeat(middle, fold, part):
                    yield end, marks + more
        yield at, []


def plain(marks):
    if marks is None or isinstance(marks, Mismatch):
        return None
    return [(m.name if isinstance(m, Rule) else m.value, start, end) for m, start, end in marks]


def any_rules(random):
    names = ["Card", "One", "Plain", "Two"]
    is_recursive = random.random() < 0.35
    return {
        name: expression(random, random.randint(1, 3), names if is_recursive else names[at + 1 :])
        for at, name in enumerate(names)
    }


def fenced_rules(random):
    """Stretches of text between fences, which the fast path crosses in strides."""

    def small():
        return expression(random, random.randint(0, 2), [])

    def stretch():
        fence = random.choice([small(), ("choice", small(), ("end",))])
        return random.choice([("upto", fence), ("text", fence), ("text",)])

    one = ("sequence", ("rule", "Two"), small())
    body = random.choice([("rule", "One"), ("repeat", ("rule", "One")), ("caseless", one)])
    return {
        "Card": ("sequence", body, ("option", ("rule", "Plain"))),
        "One": one,
        "Plain": ("choice", ("sequence", stretch(), ("rule", "Two")), ("text",)),
        "Two": stretch(),
    }


def compare(random, rules):
    """Gives the number of texts that the fast path matched."""
    source = '[Dictionaries] Small = "small.tbl" . Large = "large.tbl" . [Rules]\n' + "\n".join(
        f"{'F : ' * (name != 'Plain')}{name} = {written(body)} ." for name, body in rules.items()
    )
    compilation = Compilation(Files(unsaved=DICTIONARIES))
    grammar = grammar_file.LANGUAGE.check(Source("main.syn", source), compilation)
    if grammar is None:
        assert {each.code for each in compilation.diagnostics if each.is_error} == {Code.CYCLE}
        return 0
    letters = ["a", "a", "a", "b", "b", ",", " ", " ", "A", "B", "^", "\n", "a\u0331"]
    longer = ["".join(random.choice(letters) for _ in range(n)).strip() for n in LENGTHS]
    matched = 0
    for text in TEXTS + longer:
        try:
            expected = Reference(rules, text).first()
        except OverflowError:
            continue
        assert plain(grammar.match(text)) == expected, (source, text)
        fast = grammar.fast_path(text)
        if fast and (found := fast.match(text, seconds=5)) is not None:
            assert plain(found) == expected, (source, text, "fast")
            matched += 1
    return matched


@pytest.mark.parametrize(("rules", "examples"), [(any_rules, 250), (fenced_rules, 100)])
def test_every_way_of_matching_gives_the_same_fields(rules, examples):
    matched = []

    @settings(max_examples=examples)
    @given(st.randoms(use_true_random=True))
    def agree(random):
        matched.append(compare(random, rules(random)))

    agree()
    assert sum(matched) > 300


@pytest.mark.parametrize("element", ["upto", "text"])
@pytest.mark.parametrize(
    "fence",
    [
        *('" "', '" b"', '"  b"', '[" "] "b"', '{" "} "b"', '"b "', '"${WS}b"', '"b" | end()'),
        *('" " after("a ")', '" " ahead("b")', '" " ("b" | " ")', 'caseless(" B")'),
    ],
)
def test_no_stride_of_the_fast_path_passes_a_fence_that_begins_with_blanks(folder, element, fence):
    grammar = folder.grammar(
        f"[Rules] Card = Head ({fence}) [text()] . H : Head = {element}({fence}) ."
    )
    plain_grammar = grammar.without_fast_path()
    for letters in itertools.product("ab ", repeat=5):
        text = "".join(letters).strip()
        found = grammar.fast_path(text).match(text, seconds=5)
        assert plain(found) == plain(plain_grammar.match(text)), text
