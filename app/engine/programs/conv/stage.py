"""From a card's fields to a record, and through the table."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.marc import charsets, mrk
from app.engine.marc.charsets import Flavour
from app.engine.marc.conversion import LABEL, Link, Table
from app.engine.marc.record import DataField, Field, Record, RecordError
from app.engine.numbering import today
from app.engine.programs.conv import lines
from app.engine.sources.records import cause_of
from app.engine.stages import Console, FormatStage
from app.engine.trace import Trace, Written

# Fields that the table is offered besides the record's own, and that never reach the new record.
# Systems have tags of letters too, CRD among them, so these two are made to be unlikely.
CARD, LIBRARY = "ZZC", "ZZL"
# Tables see them in this order, which is that of 801.
_LIBRARY_CODES = {
    "c": "Country",
    "a": "Agency",
    "l": "CataloguingLanguage",
    "d": "DefaultLanguage",
}
_NO_FIELDS = "The card has no fields. The chain needs SPLIT before CONV."
_PASSED_ON = "The record is UNIMARC already, and was passed on."


@dataclass(frozen=True, slots=True)
class Conversion:
    record: Record
    problems: list[Problem]
    # As "999" or "200$z".
    unruled: list[str]
    links: list[Link]


def record_of(card: Card) -> tuple[Record, dict[int, int], list[Problem]]:
    """The record that the fields spell, the card's field for each of its own, and any doubts."""
    if not card.fields:
        raise RecordError(_NO_FIELDS)
    text = "\n".join(f"={'_'.join(name.split()) or '_'}  {_one_line(v)}" for name, v in card.fields)
    warnings: list[str] = []
    record = mrk.from_text(text, warnings)
    label = next((at for at, (name, _) in enumerate(card.fields) if name in ("LDR", "000")), None)
    origins = dict(enumerate(at for at in range(len(card.fields)) if at != label))
    if label is not None:
        origins[LABEL] = label
    return record, origins, [_doubt(warning) for warning in warnings]


def _one_line(value: str) -> str:
    return re.sub(r"\s*[\r\n]\s*", " ", value) if "\n" in value or "\r" in value else value


def _doubt(warning: str, file: str = "") -> Problem:
    return Problem(Code.DOUBT, warning, Weight.DOUBT, cause_of(warning), file)


@dataclass(frozen=True)
class Converter(FormatStage):
    table: Table
    # The table's file name.
    name: str
    offered: Collection[str]
    library: Mapping[str, str]

    def start(self, console: Console) -> str:
        return ""

    def finish(self) -> str:
        return ""

    def format(self, card: Card, trace: Trace | None = None) -> str:
        if card.has_failed or (card.is_blank and not card.fields):
            return ""
        try:
            record, origins, doubts = record_of(card)
        except RecordError as error:
            card.problems.append(Problem(Code.NO_RECORD, str(error), cause=cause_of(str(error))))
            return ""
        made = self.convert(record, card, traced=trace is not None)
        written = lines.of(charsets.declare(made.record), card.id)
        card.problems += dict.fromkeys([*doubts, *made.problems, *written.problems])
        if trace:
            trace.written += [
                Written(*written.spans[link.target], origins[link.source])
                for link in made.links
                if link.source in origins and link.target in written.spans
            ]
        return written.text

    def convert(self, record: Record, card: Card, *, traced: bool = False) -> Conversion:
        if self.table.expects is Flavour.MARC21 and charsets.flavour(record) is Flavour.UNIMARC:
            note = Problem(Code.UNUSED, _PASSED_ON, Weight.NOTE, _PASSED_ON)
            same = [Link(at, at) for at in range(len(record.fields))]
            return Conversion(record, [note], [], same)
        # A record's own field with one of these tags is not to be confused with ours.
        taken = {field.tag for field in record.fields}.intersection(self.offered)
        added = [self._given(tag, card) for tag in self.offered if tag not in taken]
        ours = {field.tag for field in added}
        links: list[Link] = []
        whole = Record(record.leader, [*record.fields, *added])
        result = self.table.convert(whole, links if traced else None)
        kept = [at for at, field in enumerate(result.record.fields) if field.tag not in ours]
        moved = {old: new for new, old in enumerate(kept)}
        unruled = [place for place in result.unruled if place.partition("$")[0] not in ours]
        clashes = [
            f"The record has a field {tag} of its own, which CONV reserves." for tag in taken
        ]
        problems = [_doubt(warning, self.name) for warning in (*sorted(clashes), *result.warnings)]
        return Conversion(
            Record(result.record.leader, [result.record.fields[at] for at in kept]),
            problems + [self._no_rule(place) for place in unruled],
            unruled,
            [Link(link.source, moved[link.target]) for link in links if link.target in moved],
        )

    def _given(self, tag: str, card: Card) -> Field:
        if tag == CARD:
            return DataField(tag, "  ", [("i", card.id), ("d", card.entered or today())])
        values = [(code, self.library.get(name, "")) for code, name in _LIBRARY_CODES.items()]
        return DataField(tag, "  ", [(code, value) for code, value in values if value])

    def _no_rule(self, place: str) -> Problem:
        cause = f"Field {place.replace('$', ' $')} has no rule in the conversion table."
        return Problem(Code.UNUSED, cause, Weight.NOTE, cause, self.name)
