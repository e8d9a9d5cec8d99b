"""The commands that depend on no field: literals, modes, spacing and the record's number."""

import re

from app.engine.isis.pft import flow, styling
from app.engine.isis.pft.machine import Command, Jump, Machine
from app.engine.isis.pft.pages import RichPage
from app.engine.isis.pft.syntax import Site

_MFN_DIGITS = 6


def word(name: str, numbers: list[int]) -> Command | None:
    """A mode, a jump, a spacing or `mfn`."""
    spacing = re.fullmatch(r"([xc])([0-9]+)", name)
    amount = int(spacing[2]) if spacing else numbers[0] if numbers else _MFN_DIGITS

    def set_mode(machine: Machine) -> None:
        machine.mode, machine.capitals = name[1], name[2] == "u"

    def jump(machine: Machine) -> None:
        raise Jump(leaves=name == "break")

    def space(machine: Machine) -> None:
        machine.spend(amount + len(machine.page.line_end))
        (machine.page.skip if name[0] == "x" else machine.page.go_to)(amount)

    def mfn(machine: Machine) -> None:
        machine.spend(amount)
        machine.write(str(machine.record.mfn).zfill(amount))

    if re.fullmatch("m[phd][lu]", name):
        return set_mode
    if name == "newline":
        return Machine.new_line
    return space if spacing else {"break": jump, "continue": jump, "mfn": mfn}.get(name)


def literal(written: str, site: Site) -> Command:
    styles, text = styling.leading_rtf(written)

    def write(machine: Machine) -> None:
        machine.write(machine.cased(text))

    return flow.sequence([(site, command) for command in [*styles, write]]) if styles else write


def escape_sequence(sequence: str) -> Command:
    def run(machine: Machine) -> None:
        if not isinstance(machine.page, RichPage):
            machine.write(f"\x1b{sequence}")

    return run


def enclosed(body: Command) -> Command:
    """`s(...)` as a command. Its text is wrapped as one, but would lose its styles that way."""

    def run(machine: Machine) -> None:
        if isinstance(machine.page, RichPage):
            body(machine)
        else:
            machine.write(machine.captured(body))

    return run
