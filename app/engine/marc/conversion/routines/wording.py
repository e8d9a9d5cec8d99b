"""Routines that change a value's text."""

import re

from app.engine.marc.conversion.lookup import Lookup
from app.engine.marc.conversion.notation import NotationError
from app.engine.marc.conversion.routines.registry import Pattern, routine
from app.engine.marc.conversion.rule import Rule, Work
from app.engine.marc.record import DataField


@routine
def cnv_prefix(rule: Rule, text: str) -> None:
    """Puts the text before the value. On a whole field: before its first subfield."""

    def step(value: str, work: Work) -> str:
        return value if not value or (rule.copies and work.at) else text + value

    rule.steps.append(step)


@routine
def cnv_suffix(rule: Rule, text: str) -> None:
    """Puts the text after the value. On a whole field: after its last subfield."""

    def step(value: str, work: Work) -> str:
        field = work.field
        goes_on = isinstance(field, DataField) and work.at + 1 < len(field.subfields)
        return value if not value or (rule.copies and goes_on) else value + text

    rule.steps.append(step)


def _looked_up(table: Lookup, key: str, work: Work) -> str:
    found = table.values.get(key, table.default)
    if found is None:
        work.warn(f'"{key}" is not in the lookup table {table.symbol.name}, and stays as it is.')
        return key
    return found


@routine
def cnv_tabkey(rule: Rule, table: Lookup) -> None:
    """Looks the value up in a lookup table."""
    rule.steps.append(lambda value, work: _looked_up(table, value, work))


@routine
def cnv_tabkey_each(rule: Rule, table: Lookup) -> None:
    """Looks each character up, and joins the results."""
    rule.steps.append(lambda value, work: "".join([_looked_up(table, c, work) for c in value]))


@routine
def cnv_replace(rule: Rule, old: str, new: str) -> None:
    """Replaces a text wherever it stands."""
    if not old:
        raise NotationError("The text to be replaced is empty.")
    rule.steps.append(lambda value, work: value.replace(old, new))


@routine
def cnv_substitute(rule: Rule, pattern: Pattern, new: str) -> None:
    r"""Replaces each match. \1 in NEW is the first group."""
    for escape in re.finditer(r"\\([0-9]+|.?)", new):
        groups = [str(number) for number in range(1, pattern.compiled.groups + 1)]
        if escape[1] not in ("\\", *groups):
            hint = "To write a backslash, double it."
            raise NotationError(f'"{escape[0]}" is not a group of the pattern.', hint)
    rule.steps.append(lambda value, work: pattern.substitute(new, value, work))


@routine
def cnv_extract(rule: Rule, pattern: Pattern) -> None:
    """Keeps the first match, or its first group. With no match the line does not apply."""
    group = min(pattern.compiled.groups, 1)

    def step(value: str, work: Work) -> str | None:
        found = pattern.search(value, work)
        return (found[group] or "") if found else None

    rule.steps.append(step)


@routine
def cnv_split(rule: Rule, pattern: Pattern) -> None:
    """Cuts the value at each match, and goes on with each piece."""
    rule.steps.append(lambda value, work: pattern.split(value, work))


@routine
def cnv_upper(rule: Rule) -> None:
    """Changes the value to capital letters."""
    rule.steps.append(lambda value, work: value.upper())


@routine
def cnv_lower(rule: Rule) -> None:
    """Changes the value to small letters."""
    rule.steps.append(lambda value, work: value.lower())
