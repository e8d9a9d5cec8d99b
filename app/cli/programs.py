"""`facit PROGRAM IN OUT [switches]`, as the FACIT guide has it."""

from collections.abc import Sequence
from pathlib import Path

from app.cli.terminal import Terminal
from app.engine import paths, standalone, switches
from app.engine.codes import Code
from app.engine.diagnostics import UsageError
from app.engine.program import Program
from app.engine.recipe import Recipe

HELP_SWITCHES = {"-?", "-h", "--help"}


def run(program: Program, arguments: Sequence[str], terminal: Terminal) -> int:
    words = list(switches.expand(arguments))
    if HELP_SWITCHES & set(words):
        print(usage(program))
        return 0
    names, given = switches.parse(words)
    hint = f"`facit {program.name.lower()} -?` shows how it is used."
    if not given.keys() - program.switches.keys():
        if not names:
            raise UsageError.of(Code.NO_INPUT, "No input file is given.", hint=hint)
        if len(names) == 1:
            raise UsageError.of(Code.NO_OUTPUT, "No output file is given.", hint=hint)
        if len(names) > 2:
            message = f'"{names[2]}" is one file name too many.'
            hint = "A switch starts with a dash, and has no blank before its value."
            raise UsageError.of(Code.TOO_MANY_FILES, message, hint=hint)
    switches.check(program, given)
    source, target = (paths.resolve(name, Path()) for name in names)
    return int(
        not standalone.run(Recipe.of(program.name, given), source, target, terminal, terminal)
    )


def usage(program: Program) -> str:
    lines = [f"usage: facit {program.name.lower()} IN OUT [switches] [@RESPONSE-FILE]", ""]
    lines += [program.summary, ""]
    for switch in program.switches.values():
        needed = " Required." if switch.required else ""
        lines.append(
            f"  -{switch.letter}{switch.title.title().replace(' ', ''):<25}{switch.help}{needed}"
        )
    return "\n".join([*lines, f"  {'-?':<27}Shows this help."])
