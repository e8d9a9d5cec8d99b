"""The commands that run other commands."""

from collections.abc import Callable, Sequence
from typing import Any

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.pft.fields import Found, Prelude, introduce
from app.engine.isis.pft.machine import Command, Jump, Machine, Number, Round, Test, Text
from app.engine.isis.pft.neighbours import Exit
from app.engine.isis.pft.pages import Indent
from app.engine.isis.pft.syntax import Site


def sequence(commands: Sequence[tuple[Site, Command]]) -> Command:
    def run(machine: Machine) -> None:
        for machine.site, command in commands:
            machine.step()
            command(machine)

    return run


def choice(test: Test, then: Command, otherwise: Command) -> Command:
    return lambda machine: (then if test(machine) else otherwise)(machine)


def select(
    subject: Callable[[Machine], Any],
    cases: Sequence[tuple[Callable[[Machine], Any], Command]],
    otherwise: Command,
) -> Command:
    def run(machine: Machine) -> None:
        value = subject(machine)
        next((body for label, body in cases if label(machine) == value), otherwise)(machine)

    return run


def loop(test: Test, body: Command) -> Command:
    def run(machine: Machine) -> None:
        site = machine.site
        while test(machine):
            try:
                body(machine)
            except Jump as jump:
                if jump.leaves:
                    return
            machine.site = site
            machine.step()

    return run


def group(body: Command, tags: set[int]) -> Command:
    def run(machine: Machine) -> None:
        outer, site, current = machine.round, machine.site, Round(0, has_more=True)
        while current.has_more:
            machine.round = current = Round(current.number + 1)
            try:
                body(machine)
            except Jump as jump:
                # The fields that were skipped had no chance to say that they have more.
                more = any(len(machine.record.values(tag)) > current.number for tag in tags)
                current.has_more = not jump.leaves and (current.has_more or more)
            machine.site = site
            machine.step()
        machine.round = outer

    return run


def reference(number: Number, body: Command) -> Command:
    def run(machine: Machine) -> None:
        mfn = int(number(machine))
        if mfn < 1 or (other := machine.other_record(mfn)) is None:
            return
        record, round = machine.record, machine.round
        machine.record, machine.round = other, Round()
        try:
            body(machine)
        except Jump:
            pass
        finally:
            machine.record, machine.round = record, round

    return run


def exit_command(
    function: Exit, argument: Text, prelude: Prelude, indent: Indent, *, names_fields: bool
) -> Command:
    def result(machine: Machine, text: str, round: int) -> str:
        try:
            return function(machine, text, round)
        except FacitError as error:
            fault = machine.fault(Code.EXECUTION, "this exit could not finish.")
            raise FacitError(*fault.diagnostics, *error.diagnostics) from None

    def run(machine: Machine) -> None:
        given, round = argument(machine), machine.round
        if text := result(machine, given, round.number):
            prefix = introduce(machine, prelude, Found(text, is_first=round.number <= 1))
            machine.write(machine.cased(prefix + text), indent)
            # An exit that finds its own field is all that can tell whether there is another.
            if round.number and function.takes_round and not names_fields and not round.has_more:
                round.has_more = bool(result(machine, given, round.number + 1))

    return run
