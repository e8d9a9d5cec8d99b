import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.programs.fform.functions import BUILTINS
from app.engine.programs.fform.values import Sort
from app.engine.trace import TEXT, Trace

FIELDS = [("A", "the sea-\nside : $5 /"), ("B", "one"), ("B", "one")]


def traced(stage, card):
    trace = Trace(card)
    output = stage.format(card, trace)
    assert type(output) is str
    return [(output[written.start : written.end], written.field) for written in trace.written]


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ('output "one" + card["B", 2] + "-" + card["B"] + card["ID"];', [("one", 2), ("one", 1)]),
        ('output left(card["Text"], 1);', [("A", TEXT)]),
        ('output right(card["B"] + card["B", 2], 3);', [("one", 2)]),
        ('output Wrap(upper(card["B"] + card["B", 2]));', [("ONE", 1), ("ONE", 2)]),
        ('card["C"] := card["B"]; output 2 * card["C"];', [("oneone", 1)]),
        ('for each w in words(card["B"] + " " + card["B", 2]) output w;', [("one", 1), ("one", 2)]),
        (
            'declare v ("one"); for each b in card["B"] append(v, b); outputall v;',
            [("one", 1), ("one", 2)],
        ),
        (
            """output record(field("300", "  ", subfield("a", card["B"]))
                + field("200", "1 ", subfield("a", tidy(card["A"])) + subfield("e", card["B", 2])));
            """,
            [("the seaside : {dollar}5", 0), ("one", 2), ("one", 1)],
        ),
        ('output subfield("d", copy(card["A"], 17));', [("{dollar}5 /", 0)]),
        ('output card["B"]; fail("No.");', []),
    ],
)
def test_output_is_traced_to_its_fields(fform, statements, expected):
    stage = fform.stage(f'Wrap(x) {{ return "<" + x + ">"; }} OnCard {{ {statements} }}')
    assert traced(stage, fform.card(*FIELDS)) == expected


def test_a_global_does_not_carry_origins_to_the_next_card(fform):
    stage = fform.stage('declare last := ""; OnCard { output last; last := card["B"]; }')
    assert traced(stage, fform.card(*FIELDS)) == []
    assert traced(stage, fform.card(*FIELDS)) == []


def _call_of_every_function():
    for entry in BUILTINS.values():
        if entry.function and entry.result is not Sort.NOTHING and entry.name != "now":
            arguments = [
                "2" if parameter.sort is Sort.WHOLE else f'card["F{at}"]'
                for at, parameter in enumerate(entry.parameters)
            ]
            call = f"{entry.name}({', '.join(arguments)})"
            yield (
                f"for each v in {call} output v;"
                if entry.result is Sort.PIECES
                else f"output {call};"
            )


@pytest.fixture
def stages(fform):
    return [fform.stage(f"OnCard {{ {statement} }}") for statement in _call_of_every_function()]


@given(texts=st.lists(st.text("aß 1-.\n$[]", max_size=8), min_size=3, max_size=3))
def test_tracing_changes_no_functions_result(fform, stages, texts):
    fields = [(f"F{at}", text) for at, text in enumerate(texts)]
    for stage in stages:
        plain, card = fform.card(*fields), fform.card(*fields)
        trace = Trace(card)
        output = stage.format(card, trace)
        assert output == stage.format(plain)
        assert card == plain
        assert all(written.end <= len(output) for written in trace.written)
