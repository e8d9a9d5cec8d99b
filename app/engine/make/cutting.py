"""W2INT's step in a build: each drawer becomes as many card files as it needs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from app.engine import batches, cardfile
from app.engine.batches import Piece
from app.engine.drawer import Drawer
from app.engine.journal import Journal
from app.engine.make.making import Making
from app.engine.make.staleness import part_name
from app.engine.make.targets import Counts
from app.engine.make.units import Unit
from app.engine.numbering import Numbering
from app.engine.programs import w2int


@dataclass(frozen=True)
class Cutter:
    making: Making
    journal: Journal
    ids: w2int.IdSequence
    numbering: Numbering

    def run(self, stale: Sequence[tuple[Unit, str]], encodings: Mapping[str, str]) -> None:
        switches = self.making.step.dependency.switches
        total, done = sum(file.stat().st_size for unit, _ in stale for file in unit.files), 0
        for unit, key in stale:
            encoding = encodings.get(unit.name) or switches.get(w2int.ENCODING.letter, "")
            drawer = Drawer(unit.files, switches.get(w2int.BOUNDARY.letter, ""), encoding)
            if guess := drawer.guess():
                self.making.listen(guess)
            for size in self._cut(unit, key, drawer):
                done += size
                self.making.advance(done, total)

    def _cut(self, unit: Unit, key: str, drawer: Drawer) -> Iterator[int]:
        """Yields how much it has read, batch by batch."""
        making, step = self.making, self.making.step
        per_file = int(step.dependency.switches.get(w2int.CARDS_PER_FILE.letter, 0))
        cards = enumerate(self.numbering.number(unit.name, drawer.cards, self.ids))
        files = 0
        for at, numbered in groupby(cards, key=lambda card: card[0] // per_file if per_file else 0):
            counts = Counts()
            with making.draft(part_name(unit.name, at)) as draft:
                draft.write(cardfile.HEADER)
                for chunk in batches.chunked((card for _, card in numbered), batches.BATCH_CARDS):
                    draft.write(cardfile.encode(chunk))
                    faulty = [Piece(card.id, 0, card.problems) for card in chunk if card.problems]
                    counts += Counts.of(len(chunk), faulty)
                    making.tell(faulty, unit.path, self.journal)
                    yield sum(len(card.text) for card in chunk)
                making.publish(draft, key, unit.name, counts)
            files += 1
        making.targets.finish(making.targets.name(step.target_of(unit.name)), key, files)
        self.journal.ran(unit.path, step.target_of(unit.name), Counter())
