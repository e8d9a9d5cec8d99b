"""Ends a match that runs too long, as cheaply as the platform allows.

The `timeout` of the `regex` package asks the system for the time at short intervals, which takes
a third of a long match. The package also heeds signals, and an interval timer is far cheaper.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterable
from typing import TypeVar

import regex

_T = TypeVar("_T")
# The timer counts in ticks of up to a hundredth of a second, and the first may come at once.
_TICKS = 0.02
# Letting other threads run during a match is dear, and needless for one as short as this.
_LONGEST_STALL = 0.01

# The thread that gets the timer's signal, once `install` has claimed it.
_thread: int | None = None
_is_matching = False


def install() -> None:
    """Only for the main thread of a process that is wholly ours, as it has just one such timer."""
    global _thread
    if sys.platform != "win32":
        signal.signal(signal.SIGVTALRM, _ring)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGVTALRM])
        _thread = threading.get_ident()


def _ring(*_: object) -> None:
    # A signal can arrive late, and must not strike other work.
    if _is_matching:
        raise TimeoutError


def match(pattern: regex.Pattern[str], text: str, seconds: float) -> regex.Match[str] | None:
    """Raises TimeoutError after about that much processor time."""
    if threading.get_ident() == _thread:
        return _with_timer(lambda: pattern.match(text, concurrent=False), seconds)
    return pattern.match(text, concurrent=seconds > _LONGEST_STALL, timeout=seconds)


def matches(
    pattern: regex.Pattern[str], text: str, seconds: float | None
) -> Iterable[regex.Match[str]]:
    """The same for every match. None stands for a search that is sure to be quick."""
    if seconds is None:
        return pattern.finditer(text, concurrent=False)
    if threading.get_ident() == _thread:
        return _with_timer(lambda: list(pattern.finditer(text, concurrent=False)), seconds)
    return pattern.finditer(text, timeout=seconds)


def _with_timer(work: Callable[[], _T], seconds: float) -> _T:
    global _is_matching
    try:
        _is_matching = True
        _set_timer(seconds + _TICKS)
        return work()
    finally:
        _is_matching = False
        _set_timer(0)


def _set_timer(seconds: float) -> None:
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
