"""Lines with boxes become text with rows and columns."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engine.line_layout import lay_out
from app.engine.scan import Line

ASPECT, LETTER, ROW = 1.6, 0.025, 0.06
CARD = """\
AMREIN, Johann                    Q 412
                                  77031

    Ueber die Heilung von Sehnenwunden
    Bonn, 1871.        34 S.


xy"""


def pieces(text, slope=0.0):
    """Each run of words as a box, on a card that falls to the right by `slope`."""
    for row, line in enumerate(text.split("\n")):
        for piece in filter(None, map(str.strip, line.split("  "))):
            left = 0.1 + line.index(piece) * LETTER
            right = left + len(piece) * LETTER
            top, bottom = sorted(0.2 + row * ROW + slope * x for x in (left, right))
            yield Line(piece, left / ASPECT, top, right / ASPECT, bottom + 0.05)


def test_lines_keep_their_rows_and_columns_in_whatever_order_they_come():
    lines = tuple(pieces(CARD))
    assert lay_out(lines[::-1], ASPECT) == (CARD, lines)


@pytest.mark.parametrize("slope", [-0.06, -0.03, 0.03, 0.06])
def test_skew_moves_no_piece_into_another_row(slope):
    text, _ = lay_out(list(pieces(CARD, slope)), ASPECT)
    assert [row.split() for row in text.split("\n")] == [row.split() for row in CARD.split("\n")]


def test_tall_boxes_of_handwriting_that_overlap_are_two_rows():
    lines = [Line("und ihre Heilung.", 0, 0.4, 0.6, 0.6), Line("Bonn 1871", 0.5, 0.48, 0.9, 0.64)]
    assert lay_out(lines, ASPECT)[0].split("\n")[1].strip() == "Bonn 1871"


def test_lines_without_text_make_no_text():
    assert lay_out([Line(" ", 0, 0, 1, 1)], ASPECT) == ("", ())


edges = st.floats(0, 1)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.builds(Line, st.text("abc", min_size=1), edges, edges, edges, edges)))
def test_any_boxes_give_every_line_once_in_the_order_of_the_text(lines):
    text, ordered = lay_out(lines, ASPECT)
    assert sorted(map(id, ordered)) == sorted(map(id, lines))
    assert text.split() == [line.text for line in ordered]
    assert len(text) <= sum(len(line.text) + 300 for line in lines)
