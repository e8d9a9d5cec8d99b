"""The files that a program writes beside its output: errors (-E), log (-L) and report (-r)."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

from app.engine import switches
from app.engine.batches import Piece
from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity, Span, file_errors
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.program import ERRORS, LOG, MESSAGES, REPORT, Switch
from app.engine.programs import cmap
from app.engine.recipe import Recipe

_MESSAGE_LINE = re.compile(r'^\s*(?:ERR-)?(\d{4})\s*[:=,]?\s*"?(.*?)"?\s*$', re.MULTILINE)


def worded(command: str, diagnostic: Diagnostic) -> str:
    """The guide's form, `PROGRAM: code: text`, with the place leading the text."""
    return ": ".join(filter(None, [command, diagnostic.code, diagnostic.place, diagnostic.text]))


def about_cards(piece: Piece, input_file: str) -> list[Diagnostic]:
    """A piece's problems, for those who have no viewer to see them in."""
    found = []
    for problem in piece.problems:
        if problem.weight is not Weight.NOTE:
            message = f"Card {piece.card}: {problem.message}" if piece.card else problem.message
            span = Span(0, 0, problem.line, 1) if problem.line else None
            severity = Severity.WARNING if problem.weight is Weight.DOUBT else Severity.ERROR
            file = problem.file or input_file
            found.append(Diagnostic(Code(problem.code), message, file, span, "", severity))
    return found


class Journal:
    def __init__(self, recipe: Recipe, locate: Callable[[str], Path]) -> None:
        """`locate` says where a file that a switch names is to be written."""
        self._recipe = recipe
        self._locate = locate

    def open(self) -> None:
        """Find out before the work, and not after it, that a file cannot be used."""
        self._append(ERRORS, Code.OPEN_ERROR_FILE, "")
        self._append(LOG, Code.LOG_FILE, "")
        self._append(REPORT, Code.OPEN_REPORT, "")
        _ = self._own_wording

    @cached_property
    def _own_wording(self) -> dict[str, str]:
        name = self._recipe.switches.get(MESSAGES.letter)
        if name is None:
            return {}
        compilation = Compilation(Files(self._recipe.files.folders))
        text = compilation.open(name, Code.OPEN_MESSAGES).text
        return {f"ERR-{number}": wording for number, wording in _MESSAGE_LINE.findall(text)}

    def reworded(self, diagnostic: Diagnostic) -> Diagnostic:
        own = self._own_wording.get(diagnostic.code)
        return replace(diagnostic, hint=f"{diagnostic.hint} {own}".strip()) if own else diagnostic

    def error(self, diagnostic: Diagnostic) -> bool:
        """Write to the error file; False if there is none."""
        line = worded(self._recipe.command, self.reworded(diagnostic))
        return self._append(ERRORS, Code.OPEN_ERROR_FILE, line + "\n")

    def ran(self, source: Path, target: Path, unmatched: Counter[int]) -> None:
        given = [f"-{letter}{value}" for letter, value in self._recipe.switches.items()]
        line = switches.join([self._recipe.command, str(source), str(target), *given])
        self._append(LOG, Code.LOG_FILE, f"{datetime.now():%Y-%m-%d %H:%M:%S} {line}\n")
        if REPORT.letter in self._recipe.switches:
            self._append(REPORT, Code.WRITE_REPORT, cmap.report(source.name, unmatched))

    def _append(self, switch: Switch, code: Code, text: str) -> bool:
        if not self._recipe.switches.get(switch.letter):
            return False
        path = self._locate(self._recipe.switches[switch.letter])
        with file_errors(code, "written", path), path.open("ab") as file:
            file.write(text.encode(errors="replace"))
        return True
