"""The `facit` command. Exit 0: done. Exit 1: could not be done. Exit 2: wrong usage."""

import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import cast

from app.cli import arguments, programs
from app.cli.terminal import Terminal
from app.engine import registry, switches
from app.engine.diagnostics import UsageError
from app.workspace import faults

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    name = words[0].upper() if words else ""
    with Terminal(name if name in registry.PROGRAMS or name == "FMAKE" else "") as terminal:
        try:
            status = _dispatch(name, words, terminal)
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader, such as `head`, has all that it wants. Python would complain at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        except KeyboardInterrupt:
            terminal.say("Stopped. What was finished is kept.")
            return _INTERRUPTED
        except Exception as error:
            for diagnostic in faults.explain(error):
                terminal(diagnostic)
            return 2 if isinstance(error, UsageError) else 1
        return status


def _dispatch(name: str, words: list[str], terminal: Terminal) -> int:
    if name in registry.PROGRAMS:
        return programs.run(registry.PROGRAMS[name], words[1:], terminal)
    if name == "ERL2DB":
        return _handler("erl2db:run")(words[1:], terminal)
    if name == "FMAKE":
        words = ["fmake", *switches.expand(words[1:])]
    args = arguments.parser().parse_args(words)
    return _handler(args.handler)(args, terminal)


def _handler(name: str) -> Callable[..., int]:
    """Imported late, so that no command waits for what only the others need."""
    module, _, function = name.partition(":")
    return cast(Callable[..., int], getattr(import_module(f"app.cli.{module}"), function))
