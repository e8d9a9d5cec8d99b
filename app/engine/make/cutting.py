"""W2INT's step in a build: each drawer becomes as many card files as it needs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from app.engine import batches, cardfile
from app.engine.batches import Piece
from app.engine.card import Card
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
        total, done = sum(unit.size for unit, _ in stale), 0
        for unit, key in stale:
            encoding = encodings.get(unit.name) or switches.get(w2int.ENCODING.letter, "")
            boundary = switches.get(w2int.BOUNDARY.letter, "")
            drawer = Drawer(unit.files, boundary, encoding, self.making.targets.folder)
            if guess := drawer.guess():
                self.making.listen(guess)
            # Images and markup weigh far more than their text, so each card counts for a share.
            share, read = unit.size // len(drawer.sources), 0
            is_text = all(each.kind.is_text and not each.companions for each in drawer.sources)
            for chunk in self._cut(unit, key, drawer):
                read += sum(len(card.text) for card in chunk) if is_text else share * len(chunk)
                self.making.advance(done + min(read, unit.size), total)
            done += unit.size

    def _cut(self, unit: Unit, key: str, drawer: Drawer) -> Iterator[Sequence[Card]]:
        """Yields the cards that it has written, batch by batch."""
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
                    yield chunk
                making.publish(draft, key, unit.name, counts)
            files += 1
        making.targets.finish(making.targets.name(step.target_of(unit.name)), key, files)
        self.journal.ran(unit.path, step.target_of(unit.name), Counter())
