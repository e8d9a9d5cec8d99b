"""A conversion table, and what it makes of a record."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.engine.marc.charsets import Flavour, flavour
from app.engine.marc.conversion.draft import DATA
from app.engine.marc.conversion.notation import ANY, LABEL_TAG, Address, text_of
from app.engine.marc.conversion.placing import apply, target_tag, write_positions
from app.engine.marc.conversion.rule import LABEL, NOWHERE, Placing, Rule, Work
from app.engine.marc.record import ControlField, DataField, Field, Record

_PLANS_KEPT = 5000
_NO_FIELD = ControlField("", "")


@dataclass(frozen=True, slots=True)
class Converted:
    record: Record
    warnings: list[str]
    # What had no rule, each once: "999" for a whole field, "200$z" for a subfield.
    unruled: list[str]


@dataclass(frozen=True, slots=True)
class Link:
    """A field of the old record gave to a field of the new. Each is an index, or LABEL."""

    source: int
    target: int


@dataclass(slots=True)
class _Plan:
    """The rules for one field, sorted by when they are applied."""

    rules: Sequence[Rule]
    by_code: dict[str, list[Rule]] = field(default_factory=dict)
    copying: list[Rule] = field(default_factory=list)
    closing: list[Rule] = field(default_factory=list)
    # Those that depend on the field's indicators or repetition, and the plan for each outcome.
    choosy: list[Rule] = field(default_factory=list)
    choices: dict[tuple[bool, ...], "_Plan"] = field(default_factory=dict)
    # Whether a closing rule may use up the subfields that no other rule takes.
    may_gather: bool = False

    def __post_init__(self) -> None:
        for rule in self.rules:
            source = _source(rule)
            if source.indicators or source.repetition:
                self.choosy.append(rule)
            if source.code:
                self.by_code.setdefault(source.code, []).append(rule)
            else:
                (self.copying if rule.copies else self.closing).append(rule)
        self.may_gather = any(map(_uses_field_up, self.closing))

    def narrowed(self, source: Field, record: Record) -> "_Plan":
        fitting = tuple([_takes(_source(rule), source, record) for rule in self.choosy])
        if fitting not in self.choices:
            unfit = {rule for rule, fits in zip(self.choosy, fitting, strict=True) if not fits}
            self.choices[fitting] = _Plan([rule for rule in self.rules if rule not in unfit])
        return self.choices[fitting]


class Table:
    def __init__(
        self,
        rules: Sequence[Rule],
        default: Rule | None = None,
        expects: Flavour | None = None,
        produces: Flavour | None = None,
    ) -> None:
        # None where the table does not say.
        self.expects, self.produces = expects, produces
        self._rules = [rule for rule in rules if rule.source]
        self._final = [rule for rule in rules if not rule.source]
        self._default = default
        self._plans: dict[str, _Plan] = {}

    def convert(self, record: Record, trace: list[Link] | None = None) -> Converted:
        """`record` is left as it is. `trace` is told which of its fields gave which new field."""
        if self.expects and (kind := flavour(record)) is not self.expects:
            wanted = self.expects.value
            warning = f"It was not converted: it is {kind.value}, and the table is for {wanted}."
            if trace is not None:
                trace += [Link(index, index) for index in range(LABEL, len(record.fields))]
            return Converted(record, [warning], [])
        record = _with_indicators(record)
        work = Work(record)
        for rule in self._plan(LABEL_TAG).rules:
            _apply_to_field(rule, work)
        for index, source in enumerate(record.fields):
            work.turn_to(index, source)
            self._convert_field(source, work)
        for rule, tag, code, value, index in work.positions:
            work.index, work.field = index, _NO_FIELD if index == LABEL else record.fields[index]
            write_positions(rule, tag, code, value, work)
        work.turn_to(NOWHERE, _NO_FIELD)
        for rule in self._final:
            apply(rule, "", "", work)
        return _finished(work, trace)

    def _plan(self, tag: str) -> _Plan:
        plan = self._plans.get(tag)
        if plan is None:
            rules = [rule for rule in self._rules if _source(rule).tag == tag]
            if not rules and tag != LABEL_TAG:
                rules = [rule for rule in self._rules if _source(rule).fits_tag(tag)]
            plan = _Plan(rules)
            if len(self._plans) < _PLANS_KEPT:
                self._plans[tag] = plan
        return plan

    def _convert_field(self, source: Field, work: Work) -> None:
        plan = self._plan(source.tag)
        if plan.choosy:
            plan = plan.narrowed(source, work.record)
        if isinstance(source, DataField) and plan.rules:
            self._convert_subfields(source, plan, work)
            return
        applied = [rule for rule in plan.rules if _apply_to_field(rule, work)]
        if not applied:
            work.unruled[source.tag] = None
        if all(rule.peeks for rule in applied):
            whole = [(DATA, source.data)] if isinstance(source, ControlField) else source.subfields
            self._by_default(whole, 0, work)

    def _convert_subfields(self, source: DataField, plan: _Plan, work: Work) -> None:
        unruled: list[str] = []
        left: list[tuple[str, str]] = []
        for at, (code, value) in enumerate(source.subfields):
            work.at = at
            is_read, is_used_up = _convert_subfield(source, code, value, plan, work)
            if is_used_up:
                continue
            if not is_read:
                unruled.append(code)
            if plan.may_gather or (self._default and not self._default.copies):
                left.append((code, value))
            else:
                self._by_default([(code, value)], at, work)
        work.at = 0
        for rule in plan.closing:
            if _apply_to_field(rule, work) and _uses_field_up(rule):
                left = []
                unruled = [code for code in unruled if rule.gathered and code not in rule.gathered]
        if left:
            self._by_default(left, 0, work)
        if len(unruled) == len(source.subfields):
            work.unruled[source.tag] = None
        else:
            for code in unruled:
                work.unruled[f"{source.tag}${code}"] = None

    def _by_default(self, subfields: list[tuple[str, str]], first: int, work: Work) -> None:
        rule, source = self._default, work.field
        if rule is None:
            draft = work.own.get(source.tag)
            if draft is None:
                draft = work.own[source.tag] = work.new(source.tag)
            for code, value in subfields:
                draft.add(code, value)
        elif rule.placing is Placing.DELETE:
            return
        elif rule.copies:
            for at, (code, value) in enumerate(subfields, first):
                work.at = at
                apply(rule, code, value, work)
        else:
            if isinstance(source, DataField):
                work.field = DataField(source.tag, source.indicators, subfields)
            apply(rule, "", text_of(work.field), work)
            work.field = source


def _source(rule: Rule) -> Address:
    return rule.source or rule.target


def _takes(address: Address, source: Field, record: Record) -> bool:
    if address.repetition:
        return any(found is source for found in address.select(record.fields))
    return address.fits_indicators(source)


def _uses_field_up(rule: Rule) -> bool:
    return not rule.peeks and not rule.is_constant


def _convert_subfield(
    source: DataField, code: str, value: str, plan: _Plan, work: Work
) -> tuple[bool, bool]:
    """Whether any rule read it, and whether one used it up."""
    taken: list[Rule] = []
    is_read = False
    for key in (code, ANY):
        for rule in plan.by_code.get(key, ()):
            if _apply_to_subfield(rule, source, code, value, work):
                is_read = True
                if not rule.peeks:
                    taken.append(rule)
        if taken:
            break
    is_used_up = bool(taken)
    for rule in plan.copying:
        if not (taken and _is_overruled(rule, taken, source.tag)):
            is_used_up |= apply(rule, code, value, work)
    return is_read, is_used_up


def _is_overruled(copying: Rule, taken: list[Rule], tag: str) -> bool:
    target = target_tag(copying, tag)
    return any(r.placing is Placing.DELETE or target_tag(r, tag) == target for r in taken)


def _apply_to_field(rule: Rule, work: Work) -> bool:
    address, source = _source(rule), work.field
    if address.indicator:
        if isinstance(source, ControlField):
            return False
        return apply(rule, "", source.indicators[address.indicator - 1], work)
    value = text_of(source)
    if address.code or (address.start is not None and address.start >= len(value)):
        return False
    return apply(rule, "", value[address.start : address.end], work)


def _apply_to_subfield(rule: Rule, source: DataField, code: str, value: str, work: Work) -> bool:
    address = rule.source or rule.target
    if address.code_repetition:
        like = [at for at, (other, _) in enumerate(source.subfields) if other == code]
        if not address.code_repetition.holds(like.index(work.at) + 1, len(like)):
            return False
    if address.start is not None:
        if address.start >= len(value):
            return False
        value = value[address.start : address.end]
    return apply(rule, code, value, work)


def _with_indicators(record: Record) -> Record:
    """A field of CDS/ISIS may have none, or `#` for a blank. Rules see two, with real blanks."""
    blank = "#" if record.leader[10:12] == "00" else " "
    fields = [
        DataField(field.tag, field.indicators.replace(blank, " ").ljust(2), field.subfields)
        if isinstance(field, DataField) and (blank == "#" or len(field.indicators) < 2)
        else field
        for field in record.fields
    ]
    return Record(record.leader, fields)


def _finished(work: Work, trace: list[Link] | None) -> Converted:
    drafts = work.drafts
    if work.has_new_tags:
        drafts.sort(key=lambda draft: draft.tag)
    fields: list[Field] = []
    if trace is not None:
        trace += [Link(index, LABEL) for index in work.label.sources if index != NOWHERE]
    for draft in drafts:
        if made := draft.field():
            if trace is not None:
                trace += [Link(index, len(fields)) for index in draft.sources if index != NOWHERE]
            fields.append(made)
    return Converted(Record(work.new_label(), fields), work.warnings, list(work.unruled))
