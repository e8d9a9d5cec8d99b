import operator
import time
from functools import partial

import pytest

from app.ui.lane import Lane


@pytest.fixture
def lane(qapp):
    lane = Lane()
    yield lane
    lane.close()


def test_only_the_newest_request_is_answered_even_if_an_older_one_never_ends(lane, qtbot):
    answers = []
    for work in (partial(time.sleep, 600), partial(abs, -1), partial(abs, -2)):
        lane.ask(work, answers.append, answers.append)
    qtbot.waitUntil(lambda: not lane.is_busy, timeout=60_000)
    assert answers == [2]


def test_a_fault_in_a_lane_is_told_plainly_and_logged(lane, qtbot, facit_home):
    failures = []
    lane.ask(partial(operator.truediv, 1, 0), print, failures.extend)
    qtbot.waitUntil(lambda: not lane.is_busy, timeout=60_000)
    assert [failure.code for failure in failures] == ["ERR-1000"]
    assert "ZeroDivisionError" in (facit_home / "faults.log").read_text()
