"""Blanks, empty lines and new line ends."""

import re
from dataclasses import dataclass

from app.engine.programs.tidy.phrases import Gaps
from app.engine.programs.tidy.sheet import Change, Instruction, Sheet

_BLANKS = re.compile(r"[ \t]{2,}|\t|^ | $", re.MULTILINE)
_EMPTY_LINES = re.compile(r"\A\s*\n|\n(?:[^\S\n]*+(?:\n|\Z))++")


class SqueezeBlanks(Instruction):
    def apply(self, sheet: Sheet) -> None:
        text = sheet.text
        framed = f" {text} ".replace("\n", " ")
        if "  " not in framed and "\t" not in text:
            return
        changes: list[Change] = []
        for found in _BLANKS.finditer(text):
            start, end = found.span()
            at_edge = text[start - 1 : start] in ("", "\n") or text[end : end + 1] in ("", "\n")
            changes.append((start, end, "" if at_edge else " "))
        sheet.change(changes)


class DropEmptyLines(Instruction):
    def apply(self, sheet: Sheet) -> None:
        spans = (found.span() for found in _EMPTY_LINES.finditer(sheet.text))
        last = len(sheet.text)
        sheet.change([(start, end, "\n" if start and end < last else "") for start, end in spans])


@dataclass(frozen=True)
class BreakLines(Instruction):
    blanks: Gaps

    def apply(self, sheet: Sheet) -> None:
        text, after = sheet.text, self.blanks.context.after
        if not (places := self.blanks.find(text, sheet.budget)):
            return
        changes: list[Change] = []
        line_start = 0
        for at in places:
            # A line that this instruction has just begun is a line like any other.
            if after and line_start and text.find("\n", line_start, at) < 0:
                line = "\n" + text[line_start:at]
                if not after.fit(line, len(line), sheet.budget):
                    continue
            changes.append((at, at + 1, "\n"))
            line_start = at + 1
        sheet.change(changes)
