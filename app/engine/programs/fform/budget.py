"""How much one card may use, so that no program runs for ever or fills the memory."""

from time import thread_time

from app.engine import limits
from app.engine.programs.fform.faults import over_budget

STEPS = 1_000_000
TEXT_LENGTH = 1_000_000
ALL_TEXTS = 50_000_000
DIGITS = 18
FIELDS = 200_000
SECONDS = 5.0
PATTERN_SECONDS = 1.0
# Texts up to this length are not counted: the limit on steps bounds them well enough.
SHORT_TEXT = 256
_STEPS_BETWEEN_CLOCK_READINGS = 64
# Once a text of this length is about, any step may be slow, and the clock is read at each.
_LONG_TEXT = 10_000


def check_length(length: int) -> None:
    if length > TEXT_LENGTH:
        raise over_budget(f"A text would be longer than {TEXT_LENGTH:,} characters.")


class Budget:
    def __init__(self) -> None:
        self.renew()

    def renew(self, seconds: float = SECONDS) -> None:
        self._steps = 0
        self._interval = _STEPS_BETWEEN_CLOCK_READINGS
        self._characters = 0
        self._seconds = seconds
        self._deadline: float | None = None

    def step(self, depth: int = 0) -> None:
        """Count a round of a loop, or a call that is `depth` calls deep."""
        self._steps += 1
        if depth > limits.NESTING:
            raise over_budget(
                f"Functions call each other more than {limits.NESTING} deep. "
                "Does one call itself without end?"
            )
        if not self._steps % self._interval:
            if self._steps > STEPS:
                raise over_budget(f"This took more than {STEPS:,} steps. Does a loop never end?")
            self._check_clock()

    def made(self, text: str) -> str:
        """Count a long text that was just made."""
        if len(text) > _LONG_TEXT:
            check_length(len(text))
            self._interval = 1
            self._check_clock()
        self._characters += len(text)
        if self._characters > ALL_TEXTS:
            raise over_budget(f"The texts made come to more than {ALL_TEXTS:,} characters.")
        return text

    def _check_clock(self) -> None:
        # Processor time, so that a busy or sleeping computer does not fail a card. Reading it is
        # slow, so it starts at the first check, which most cards never reach.
        if self._deadline is None:
            self._deadline = thread_time() + self._seconds
        elif thread_time() > self._deadline:
            raise over_budget(f"This took more than {self._seconds:g} seconds.")
