"""What a JOIN control file can ask of a card, or of one of its lines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.engine.programs.ssub.patterns import SECONDS_A_CARD, Pattern


@dataclass(slots=True)
class Passage:
    """A card's text or one of its lines, with what is known of its surroundings."""

    text: str
    is_announced: bool = False
    is_repeated: bool = False
    # What stands under a line of a continuation card.
    below: str = ""


# May raise TimeoutError.
Condition = Callable[[Passage], bool]


def holding(pattern: Pattern) -> Condition:
    return lambda passage: pattern.search(passage.text, timeout=SECONDS_A_CARD) is not None


def above(condition: Condition) -> Condition:
    return lambda passage: bool(passage.below) and condition(Passage(passage.below))


def announced(passage: Passage) -> bool:
    return passage.is_announced


def repeated(passage: Passage) -> bool:
    return passage.is_repeated


def negation(condition: Condition) -> Condition:
    return lambda passage: not condition(passage)


def any_of(conditions: Sequence[Condition]) -> Condition:
    if len(conditions) == 1:
        return conditions[0]
    return lambda passage: any(holds(passage) for holds in conditions)


def all_of(conditions: Sequence[Condition]) -> Condition:
    return lambda passage: all(holds(passage) for holds in conditions)
