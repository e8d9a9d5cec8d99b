"""Each quick way through FFORM gives what the long way gives."""

import random

import pytest
import stdnum.isbn
from hypothesis import given
from hypothesis import strategies as st

from app.engine.programs.fform import inference, inlining
from app.engine.programs.fform.functions import dates, isbd, numbers, text


def texts(*pieces, most=6):
    return st.lists(st.sampled_from(pieces), min_size=1, max_size=most).map("".join)


def program(chance):
    """Texts and numbers go astray through variables, arguments and results."""

    def value(names, depth=2):
        if depth and chance.random() < 0.4:
            form = chance.choice(["({} + {})", "({} + {})", "({} < {})", "F({}, {})", "upper({})"])
            if "F" not in form or "p" not in names:
                return form.format(value(names, depth - 1), value(names, depth - 1))
        return chance.choice([*names, *names, '"t"', '"u"', 'card["X"]', "1"])

    def statements(names):
        forms = ("{0} := {1};", "{0} := {1};", "output {1};", "append({0}, {1});", "clear({0});")
        return " ".join(
            chance.choice(forms).format(chance.choice(names), value(names)) for _ in range(3)
        )

    return f"""
        declare g := {value([], 0)};
        F(p, q) {{ {statements("pqg")} return {value("pqg")}; }}
        OnCard() {{
          declare a := {value("g")}, b{chance.choice(["", " := 2", ' := "b"', ' := "b"'])};
          for each c in card["X", "Y"] {{ {statements("abcg")} }}
          output {value("abg")};
        }}"""


def test_checks_are_left_out_only_where_they_cannot_fail(fform, monkeypatch):
    def outcomes():
        chance = random.Random(5)
        cards = [fform.card(("X", "x"), ("Y", "y")) for _ in range(100)]
        return [(fform.file(program(chance), card), card.problems) for card in cards]

    quick = outcomes()
    for name in ("is_text", "is_number", "is_set", "is_brief"):
        monkeypatch.setattr(inference.Knowledge, name, lambda *_: False)
    assert quick == outcomes()
    assert 10 < sum(not problems for _, problems in quick) < 90


def test_a_variable_is_unset_in_the_statement_that_first_sets_it(fform):
    assert "before it has been given" in fform.failure('declare a; a := a + "x";').message


@given(st.lists(st.sampled_from(["Head", "head", "A", "B", "C"]), max_size=8))
def test_fields_are_found_alike_whether_their_names_are_written_out_or_not(fform, names):
    loops = """for each head in card[N("HEAD")] {
        output "|" + part[N("a")];
        for each x in part[N("b"), N("A")] output fieldname() + x + part[N("C")];
    }"""
    fields = [(name, str(number)) for number, name in enumerate(names)]
    computed = fform.output(loops, *fields, definitions="N(name) { return name; }")
    assert fform.output(loops.replace('N("', '"').replace('")', '"'), *fields) == computed


@given(texts("a", "ill", "Oak", "1", " ", "'", "(", ")", "-", ".", "e\u0301", "x" * 29))
def test_a_last_full_stop_is_trimmed_as_any_other_mark_is(words):
    assert isbd.trim_punctuation(words + ".", "oak") == isbd._trimmed(words + ".", "oak")


@given(texts("de", "l'", "eau", "-", " ", " / ", ",", "\u0301", "2", "_", "(", ".", '"'))
def test_words_are_the_same_when_found_between_blanks(title):
    simple, compound = text._words_of(title)
    found = [*simple, *(word for word, _ in compound)]
    assert sorted(found) == sorted(text._WHOLE_WORD.findall(title))


@pytest.mark.parametrize("form", ["{}", "{}.", "c{}", "c{}.", "[{}]", "[c{}].", "{}]", "{}-"])
@pytest.mark.parametrize("year", [999, 1000, 1984, 2099, 2100])
def test_a_plain_year_is_coded_as_any_date_is(form, year):
    assert dates.date_code(form.format(year)) == dates._date_code(form.format(year))


def test_isbns_are_judged_as_stdnum_judges_them():
    chance = random.Random(2108)
    for _ in range(2000):
        digits = chance.choice(["", "978", "979", "977"]) + f"{chance.randrange(10**9):09}"
        written = "".join(digit + "-" * (chance.random() < 0.2) for digit in digits)
        written += chance.choice("0123456789X")
        expected = stdnum.isbn.is_valid(written)
        assert numbers.valid_isbn(written) == numbers.valid_isbn(f"ISBN {written}") == expected


@given(texts("de ", "l'", "eau", "-", " ", "La ", ", "), st.sampled_from(["a", "b", "c", "none"]))
def test_the_best_list_is_the_one_with_the_most_words(title, favourite):
    lists = {"a": "de de la", "b": "l' la eau", "c": "de l'eau eau-de"}
    counts = {name: text.count_words(title, words) for name, words in lists.items()}
    best = max([favourite, *lists], key=lambda name: counts.get(name, 0))
    written = "".join(f"{name}: {words};" for name, words in lists.items())
    assert text.best_list(title, written, favourite) == best


@pytest.mark.parametrize("lists", ["the of", "eng: the ger: der", ": the"])
def test_lists_without_their_names_or_semicolons_are_refused(fform, lists):
    problem = fform.failure('output bestlist("the", card["X"], "eng");', ("X", lists))
    assert "Each list is a name" in problem.message


@pytest.mark.parametrize("value", ["", " ", "[a]", "a$b ", "$ab", "a\n", "x" * 300])
def test_a_function_that_is_written_out_in_the_code_gives_what_a_call_gives(
    fform, monkeypatch, value
):
    expressions = [
        *('startswith(x, "[")', "endswith(x, x)", 'contains(x, "$")', 'contains("[a]", x)'),
        *("left(x, 2)", "right(x, 2)", "right(x, 0)", "left(x, 299)", "fieldname()"),
        *('subfield("a", x)', 'codedsubfield("a", x)', 'controlfield("001", x)'),
        *('field("200", "1 ", x)', 'subfield(x, "")', "subfield(left(x, 1), right(x, 1))"),
    ]

    def outcomes():
        for expression in expressions:
            card = fform.card(("X", value))
            control = f'OnCard() {{ for each x in card["X"] output {expression}; }}'
            yield fform.file(control, card), card.problems

    quick = list(outcomes())
    monkeypatch.setattr(inlining, "inlined", lambda *_: None)
    monkeypatch.setattr(inlining, "EMPTY_FOR_EMPTY", ())
    assert quick == list(outcomes())
