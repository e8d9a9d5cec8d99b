"""Routines that say where a value goes, and those that gather a field's subfields into one."""

import re

from app.engine.marc.conversion.notation import NotationError
from app.engine.marc.conversion.routines.registry import routine
from app.engine.marc.conversion.rule import Placing, Rule, Work
from app.engine.marc.record import ControlField, is_control_tag

_ORDER_PART = re.compile(r"<([^<>]*)>|'([^']*)'|\[([^\[\]]*)\]|\(([^()]*)\)|([^\W_])|[\\$,\s]|(.)")


def _place(rule: Rule, placing: Placing, separator: str = "") -> None:
    if rule.placing is not Placing.ADD:
        raise NotationError("An earlier routine on this line already says where the value goes.")
    if rule.target.is_coded and placing in (Placing.CAT, Placing.MERGE, Placing.JOIN):
        raise NotationError("Nothing can be added to the end of positions or of an indicator.")
    rule.placing, rule.separator = placing, separator


@routine
def cnv_norm(rule: Rule) -> None:
    """Passes the field on, with all its repetitions."""


@routine
def cnv_copy(rule: Rule) -> None:
    """Copies the value. A line with no routine does the same."""


@routine
def cnv_delete(rule: Rule) -> None:
    """Leaves the field or subfield out."""
    if rule.source is None or rule.source.is_coded:
        raise NotationError("cnv_delete needs a field or a subfield as its source.")
    _place(rule, Placing.DELETE)


@routine
def cnv_increment(rule: Rule, step: int = 1) -> None:
    """Gives each repetition a higher tag, beginning with the target's."""
    target = rule.target
    if not target.tag.isdigit() or is_control_tag(target.tag):
        raise NotationError("cnv_increment needs a target whose tag is a number from 010 on.")
    if target.repetition or target.start is not None:
        raise NotationError("cnv_increment needs a target with no repetition and no positions.")
    if step < 1:
        raise NotationError("The step must be 1 or more.")
    rule.increment = step


@routine
def cnv_update(rule: Rule) -> None:
    """Replaces the target if the new record has it, and adds it if not."""
    _place(rule, Placing.UPDATE)


@routine
def cnv_cat(rule: Rule, separator: str = "") -> None:
    """Adds the value to the end of the target, even if another field made that."""
    _place(rule, Placing.CAT, separator)


@routine
def cnv_merge(rule: Rule, separator: str = "") -> None:
    """As cnv_cat, but only within the field that this source field makes."""
    _place(rule, Placing.MERGE, separator)


@routine
def cnv_join(rule: Rule, separator: str = "") -> None:
    """Adds the value to the field's last subfield. If there is none, it makes the target."""
    _place(rule, Placing.JOIN, separator)


@routine
def cnv_default(rule: Rule, text: str | None = None) -> None:
    """Writes the text, or else the value, only where nothing has been written."""
    if text is not None:
        cnv_const(rule, text)
    _place(rule, Placing.DEFAULT)


@routine
def cnv_const(rule: Rule, text: str) -> None:
    """Takes this text as the value."""
    rule.gathers = rule.is_constant = True
    rule.steps.append(lambda value, work: text)


@routine
def cnv_all_subfields(rule: Rule, separator: str = "/") -> None:
    """Joins all subfields, with / unless told otherwise."""

    def step(value: str, work: Work) -> str:
        if isinstance(work.field, ControlField):
            return value
        return separator.join([text for _, text in work.field.subfields if text])

    rule.gathers = True
    rule.steps.append(step)


@routine
def cnv_arrange_subfd(rule: Rule, order: str) -> None:
    """Joins the subfields named, in that order. A separator stands in < and >, as in "ba<, >"."""
    separators = _separators(order)

    def step(value: str, work: Work) -> str:
        if isinstance(work.field, ControlField):
            return value
        joined = ""
        for wanted, separator in separators.items():
            for code, text in work.field.subfields:
                if code == wanted and text:
                    joined += separator + text if joined else text
        return joined

    rule.gathers, rule.gathered = True, "".join(separators)
    rule.steps.append(step)


def _separators(order: str) -> dict[str, str]:
    """Each subfield's code, and what goes before it."""
    own: dict[str, str | None] = {}
    given: list[str] = []
    waiting = None
    for part in _ORDER_PART.finditer(order):
        if part[6]:
            hint = 'Put a separator in < and >, as in "ba<, >".'
            raise NotationError(f'"{part[6]}" is not the code of a subfield.', hint)
        if part[5]:
            own[part[5]], waiting = waiting, None
        elif part.lastindex:
            waiting = part[part.lastindex]
            given.append(waiting)
    if not own:
        raise NotationError("This order names no subfield.")
    usual = given[0] if len(given) == 1 else " " if waiting is None else waiting
    return {code: usual if separator is None else separator for code, separator in own.items()}


@routine
def cnv_order(rule: Rule, codes: str) -> None:
    """Sorts the field's subfields in this order, before punctuation is put in."""
    rule.order = codes


@routine
def cnv_needs(rule: Rule, codes: str) -> None:
    """Leaves the new field out unless it has one of these subfields."""
    rule.needs = codes
