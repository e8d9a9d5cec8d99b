"""One line of a table, ready to be applied, and the state of the record that it is applied to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from app.engine.marc.conversion.draft import UNWRITTEN, Draft
from app.engine.marc.conversion.notation import ANY, LABEL_LENGTH, LABEL_TAG, Address
from app.engine.marc.record import ControlField, Field, Record

# In place of a field's index: the label, and the source of a `-` line.
LABEL, NOWHERE = -1, -2


class Placing(Enum):
    ADD = auto()
    DELETE = auto()
    UPDATE = auto()
    DEFAULT = auto()
    CAT = auto()
    MERGE = auto()
    JOIN = auto()


class Work:
    """One record on its way."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.label = Draft(LABEL_TAG, "  ", LABEL)
        self.drafts: list[Draft] = []
        self.by_tag: dict[str, list[Draft]] = {}
        self.warnings: list[str] = []
        self.unruled: dict[str, None] = {}
        self.has_new_tags = False
        # Positions wait for the end: the rule, the tag, the subfield, the value and its source.
        self.positions: list[tuple[Rule, str, str, str, int]] = []
        # For cnv_increment: by the first tag, the source fields that have been sent there.
        self.sent: dict[str, list[int]] = {}
        # The source field in hand, its index, the index of its subfield, and the fields it makes.
        self.field: Field = ControlField(LABEL_TAG, record.leader)
        self.index = LABEL
        self.at = 0
        self.own: dict[str, Draft] = {}
        # An indicator that a routine has worked out for the target: which, and its value.
        self.indicator: tuple[int, str] | None = None

    def turn_to(self, index: int, source: Field) -> None:
        self.index, self.field, self.at, self.own = index, source, 0, {}

    def new(self, tag: str) -> Draft:
        source = self.field
        inherited = "  " if isinstance(source, ControlField) else source.indicators
        draft = Draft(tag, inherited, self.index)
        self.drafts.append(draft)
        self.by_tag.setdefault(tag, []).append(draft)
        if tag != source.tag:
            self.has_new_tags = True
        return draft

    def new_label(self) -> str:
        if not self.label.texts:
            return self.record.leader
        old = self.record.leader.ljust(LABEL_LENGTH)
        pairs = zip(old, self.label.texts[0].ljust(LABEL_LENGTH, UNWRITTEN), strict=False)
        return "".join([was if new == UNWRITTEN else new for was, new in pairs])

    def warn(self, message: str) -> None:
        places = {LABEL: "The label: ", NOWHERE: ""}
        self.warnings.append(places.get(self.index, f"Field {self.field.tag}: ") + message)


# Gives the new value, or several, or None if the line does not apply.
Step = Callable[[str, Work], str | list[str] | None]


@dataclass(eq=False, slots=True)
class Rule:
    # None on a `-` line.
    source: Address | None
    target: Address
    # The file's name and the line's number, for warnings.
    place: str = ""
    steps: list[Step] = field(default_factory=list)
    placing: Placing = Placing.ADD
    separator: str = ""
    increment: int = 0
    # The value is made from the whole field at once, or is a constant.
    gathers: bool = False
    is_constant: bool = False
    # The subfields that go into a gathered value, where not all do.
    gathered: str = ""
    # These are handed to the draft.
    mark: str = ""
    ending: tuple[str, str] | None = None
    order: str = ""
    needs: str = ""
    # Whether it goes through a whole field, subfield by subfield, and whether it only reads or
    # writes coded positions, so that its source is not used up. `settle` works them out.
    copies: bool = False
    peeks: bool = False
    # Whether it just adds a subfield to the field that its source makes, as most lines do.
    is_plain: bool = False

    def settle(self) -> None:
        source, target = self.source, self.target
        self.peeks = self.placing is not Placing.DELETE and (
            target.is_coded or bool(source and source.is_coded)
        )
        self.copies = (
            source is not None
            and source.is_whole_field
            and target.is_whole_field
            and not target.tag.startswith("00")
            and not self.gathers
        )
        self.is_plain = (
            source is not None
            and self.placing is Placing.ADD
            and (self.copies or target.code not in ("", ANY))
            and not (target.repetition or target.is_coded or self.increment)
        )
