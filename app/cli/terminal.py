"""Messages and progress, on standard error."""

import sys
from typing import Any, Self

from tqdm import tqdm

from app.engine.diagnostics import Diagnostic
from app.engine.events import Event, Printed, Progress
from app.engine.journal import worded
from app.engine.wording import printable

_BAR = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
_BAR_WITH_DETAIL = "{desc} |{bar}|"


class Terminal:
    """A listener. With `program`, messages take the form that the FACIT guide gives them."""

    def __init__(self, program: str = "") -> None:
        self._program = program
        self._bar: tqdm[Any] | None = None
        self._task = ("", "", 0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close_bar()

    def __call__(self, event: Event) -> None:
        if isinstance(event, Progress):
            self._advance(event)
        elif isinstance(event, Printed):
            self.say(event.text.removesuffix("\n"))
        elif isinstance(event, Diagnostic) and self._program:
            self.say(worded(self._program, event))
        else:
            self.say(event)

    def say(self, message: object) -> None:
        self._close_bar()
        print(printable(str(message), "\n\t"), file=sys.stderr)

    def _advance(self, progress: Progress) -> None:
        task = (progress.title, progress.stage, progress.total)
        if self._bar is None or task != self._task:
            self._close_bar()
            self._task = task
            # `disable=None` draws nothing unless standard error is a terminal.
            self._bar = tqdm(
                desc=progress.title,
                total=progress.total or 1,
                initial=progress.done,
                bar_format=_BAR_WITH_DETAIL if progress.detail else _BAR,
                leave=False,
                delay=0.3,
                disable=None,
            )
        if progress.detail:
            self._bar.set_description_str(f"{progress.title}: {progress.detail}", refresh=False)
        self._bar.update(progress.done - self._bar.n)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def print(self, text: str) -> None:
        """FFORM's `print`."""
        sys.stdout.write(text)
        sys.stdout.flush()

    def input(self) -> str | None:
        line = sys.stdin.readline() if sys.stdin else ""
        return line.rstrip("\r\n") if line else None
