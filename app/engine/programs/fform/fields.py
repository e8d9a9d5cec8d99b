"""A card's fields as a program sees them: a copy that it may change."""

import sys
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from app.engine.card import Card
from app.engine.programs.fform import budget, origins
from app.engine.programs.fform.faults import invalid, over_budget
from app.engine.trace import TEXT

# ID and Text stand before the fields of `Card.fields`.
_OWN = ("id", "text")


class Visit(Struct, frozen=True, gc=False):
    """One round of `for each`. The part is the fields from `start` up to `end`."""

    start: int
    end: int
    name: str
    position: int


WHOLE_CARD = Visit(0, sys.maxsize, "", 0)


class Fields:
    def __init__(self) -> None:
        # By name in lower case. Compiled code holds on to this very dictionary.
        self.first: dict[str, str] = {}
        self._fields: list[tuple[str, str]] = []
        self._places: dict[str, list[int]] = {}
        self._names_left: Iterator[str] | None = None

    def load(self, card: Card, *, traced: bool) -> None:
        self._fields = [("ID", card.id), ("Text", card.text), *card.fields]
        if traced:
            self._fields[1:] = [
                (name, origins.from_field(value, index))
                for index, (name, value) in enumerate(self._fields[1:], TEXT)
            ]
        self._names_left = None
        first, places = self.first, self._places
        first.clear()
        places.clear()
        for place, (name, value) in enumerate(self._fields):
            if (key := name.casefold()) in first:
                places[key].append(place)
            else:
                first[key] = value
                places[key] = [place]

    def get(self, name: str, n: int, visit: Visit = WHOLE_CARD) -> str:
        places = self._places.get(name.casefold())
        if places is None or n < 1:
            return ""
        at = bisect_left(places, visit.start) + n - 1
        return self._fields[places[at]][1] if at < len(places) and places[at] < visit.end else ""

    def first_in_part(self, key: str, visit: Visit) -> str:
        """`key` is one of those in `first`."""
        places = self._places[key]
        if places[-1] < visit.start:
            return ""
        place = places[bisect_left(places, visit.start)]
        return self._fields[place][1] if place < visit.end else ""

    def count(self, name: str, visit: Visit = WHOLE_CARD) -> int:
        places = self._places.get(name.casefold(), ())
        return bisect_left(places, visit.end) - bisect_left(places, visit.start)

    def set(self, name: str, n: int, value: str) -> None:
        places = self._places.get(name.casefold(), ())
        if n == len(places) + 1:
            self.add(name, value)
        elif 1 <= n <= len(places):
            self._fields[places[n - 1]] = (self._fields[places[n - 1]][0], value)
            if n == 1:
                self.first[name.casefold()] = value
        else:
            raise invalid("Only a field that the card has, or the next one, can be set.", n)

    def add(self, name: str, value: str) -> None:
        key = name.casefold()
        if not key or key in _OWN:
            raise invalid('A new field needs a name, and one other than "ID" or "Text".', name)
        if len(self._fields) >= budget.FIELDS:
            raise over_budget(f"The card would have more than {budget.FIELDS:,} fields.")
        self.first.setdefault(key, value)
        self._places.setdefault(key, []).append(len(self._fields))
        self._fields.append((name, value))

    def walk(self, within: Visit, *names: str) -> Iterable[tuple[Visit, str]]:
        """The fields of these names, or all, that are there as the loop begins."""
        if len(names) == 1:
            key = names[0].casefold()
            return self.walk_named(within, {key: names[0]}) if key in self.first else ()
        if names:
            return self.walk_named(within, by_key(names))
        start, end = max(within.start, len(_OWN)), min(within.end, len(self._fields))
        return self._rounds([(at, self._fields[at][0]) for at in range(start, end)], end)

    def walk_named(self, within: Visit, names: Mapping[str, str]) -> Iterable[tuple[Visit, str]]:
        if self.first.keys().isdisjoint(names):
            return ()
        stops, by_name = [], self._places
        for key in names:
            if key in by_name:
                places = by_name[key]
                if within is not WHOLE_CARD:
                    if places[-1] < within.start or places[0] >= within.end:
                        continue
                    if len(places) > 1:
                        first = bisect_left(places, within.start)
                        places = places[first : bisect_left(places, within.end)]
                for place in places:
                    stops.append((place, names[key]))
        if not stops:
            return ()
        stops.sort()
        return self._rounds(stops, min(within.end, len(self._fields)))

    def _rounds(self, stops: list[tuple[int, str]], end: int) -> Iterator[tuple[Visit, str]]:
        last = len(stops)
        for position, (place, name) in enumerate(stops, 1):
            following = stops[position][0] if position < last else end
            yield Visit(place + 1, following, name, position), self._fields[place][1]

    def first_name(self) -> str:
        self._names_left = iter([self._fields[places[0]][0] for places in self._places.values()])
        return self.next_name()

    def next_name(self) -> str:
        if self._names_left is None:
            raise invalid("nextfield() needs firstfield() to be called first.")
        return next(self._names_left, "")


def by_key(names: Iterable[str]) -> dict[str, str]:
    return {name.casefold(): name for name in names}


def walk_pieces(within: Visit, pieces: list[str]) -> Iterator[tuple[Visit, str]]:
    for position, piece in enumerate(pieces, 1):
        yield Visit(within.start, within.end, within.name, position), piece
