import subprocess
import sys

import pytest

# In a process of its own, since `install` claims a signal for good.
SCRIPT = """
from concurrent.futures import ThreadPoolExecutor
import regex
from app.engine import alarm

def attempt():
    pattern = regex.compile(r"(a|aa)+\\1$")
    for search in (alarm.match, lambda *given: list(alarm.matches(*given))):
        try:
            search(pattern, "a" * 200 + "b", 0.002)
        except TimeoutError:
            print("ended")
    print(alarm.match(pattern, "aa", 5)[0], *(m[0] for m in alarm.matches(pattern, "baa", 5)))

"""


@pytest.mark.parametrize(
    "call",
    [
        "attempt()",
        "alarm.install(); attempt()",
        "alarm.install(); ThreadPoolExecutor().submit(attempt).result()",
    ],
)
def test_an_endless_match_is_ended_and_the_next_is_unharmed(call):
    command = [sys.executable, "-c", SCRIPT + call]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True)
    assert done.stdout.splitlines() == ["ended", "ended", "aa aa"]
