"""The state of a format while it runs on one record, and its budget."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from time import thread_time

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.pft.context import Context
from app.engine.isis.pft.pages import NO_INDENT, Indent, Page, PlainPage
from app.engine.isis.pft.syntax import Site
from app.engine.isis.record import IsisRecord

STEPS = 500_000
SECONDS = 5.0
CHARACTERS = 1_000_000
ALL_CHARACTERS = 20_000_000
_STEPS_BETWEEN_CLOCK_READINGS = 128


@dataclass(slots=True)
class Round:
    """One pass through a repeatable group. Number 0 stands for being in none."""

    number: int = 0
    has_more: bool = False


class Jump(Exception):  # noqa: N818 - it is no error
    def __init__(self, *, leaves: bool) -> None:
        super().__init__()
        self.leaves = leaves


class Machine:
    def __init__(self, record: IsisRecord, context: Context, page: Page, site: Site) -> None:
        self.record, self.context, self.page = record, context, page
        # The command that is running.
        self.site = site
        self.mode, self.capitals = "p", False
        self.round = Round()
        self.numbers = [0.0] * 10
        self.texts = [""] * 10
        self._steps = self._written = self._made = 0
        self._deadline = thread_time() + SECONDS
        self._used: set[str] = set()

    def fault(self, code: Code, message: str) -> FacitError:
        return FacitError(self.site.diagnostic(code, f"Record {self.record.mfn}: {message}"))

    def step(self) -> None:
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_CLOCK_READINGS:
            if self._steps > STEPS:
                message = f"this took more than {STEPS:,} steps. Does a loop never end?"
                raise self.fault(Code.OVER_BUDGET, message)
            self.check_clock()

    def check_clock(self) -> None:
        if thread_time() > self._deadline:
            raise self.fault(Code.OVER_BUDGET, f"this took more than {SECONDS:g} seconds.")

    def spend(self, characters: int) -> None:
        """Count characters before they are made."""
        self._written += characters
        self._made += characters
        if self._written > CHARACTERS or self._made > ALL_CHARACTERS:
            message = f"the format gives more than {CHARACTERS:,} characters."
            raise self.fault(Code.OVER_BUDGET, message)

    def write(self, text: str, indent: Indent = NO_INDENT, unwritten: str = "") -> None:
        if not text:
            return
        blanks = max(map(self.page.indentation, indent)) if indent != NO_INDENT else 0
        lines = 1 + text.count("\n")
        if width := self.page.width:
            # At worst, two lines in a row hold no more than one could.
            lines += 2 * len(text) // (width - blanks) + 1
        self.spend(len(text) + lines * (blanks + len(self.page.line_end[1:])))
        self.page.write(text, indent, unwritten)

    def new_line(self) -> None:
        self.spend(len(self.page.line_end))
        self.page.new_line()

    def cased(self, text: str) -> str:
        return self.context.upper(text) if self.capitals else text

    def look_up(self, key: str) -> Sequence[int]:
        with self._untimed_once("index"):
            return self.context.lookup(self.context.upper(key.strip()))

    def other_record(self, mfn: int) -> IsisRecord | None:
        with self._untimed_once("records"):
            return self.context.record(mfn)

    @contextmanager
    def _untimed_once(self, what: str) -> Iterator[None]:
        """The first use may read the whole database, which is no fault of this record."""
        started = thread_time()
        yield
        if what not in self._used:
            self._used.add(what)
            self._deadline += thread_time() - started
        self.check_clock()

    def captured(self, command: "Command") -> str:
        """What a command writes, as a text."""
        page, written, site = self.page, self._written, self.site
        self.page = own = PlainPage()
        own.line_end, self._written = page.line_end, 0
        try:
            command(self)
        finally:
            self.page, self._written, self.site = page, written, site
        return own.text


Command = Callable[[Machine], None]
Text = Callable[[Machine], str]
Number = Callable[[Machine], float]
Test = Callable[[Machine], bool]


def nothing(machine: Machine) -> None:
    """Stands for a command that has no effect, or whose error has been reported."""
