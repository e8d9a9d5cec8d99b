"""Where a format writes: plain lines of a given width, or paragraphs with styles."""

from abc import ABC, abstractmethod
from dataclasses import replace
from itertools import chain, groupby
from typing import Any

from app.engine.isis.pft.layout import TWIPS_A_COLUMN, Layout, Paragraph, Run, Style, Tab

Indent = tuple[int, int]
NO_INDENT = (0, 0)


class Page(ABC):
    def __init__(self, width: int = 0) -> None:
        self.width = width
        # How many characters the current line has.
        self.column = 0
        # Of plain text.
        self.line_end = "\n"

    @abstractmethod
    def write(self, text: str, indent: Indent = NO_INDENT, unwritten: str = "") -> None:
        """Lines break as if `unwritten` followed the text."""

    @abstractmethod
    def new_line(self) -> None: ...

    @abstractmethod
    def drop_empty_lines(self) -> None: ...

    @abstractmethod
    def tab(self, stop: Tab | None) -> None: ...

    def set_width(self, width: int) -> None:
        self.width = max(width, 0)

    def indentation(self, blanks: int) -> int:
        """One that would leave no room for text is taken as half the line."""
        return self.width // 2 if blanks >= self.width > 0 else blanks

    def end_line(self) -> None:
        if self.column:
            self.new_line()

    def skip(self, blanks: int) -> None:
        if self.width and self.column + blanks + 1 >= self.width:
            self.new_line()
        else:
            self.write(" " * blanks)

    def go_to(self, column: int) -> None:
        if column > 0 and (not self.width or column <= self.width):
            if self.column >= column:
                self.new_line()
            self.write(" " * (column - 1 - self.column))


class PlainPage(Page):
    def __init__(self, width: int = 0) -> None:
        super().__init__(width)
        # Each finished line with its end, and the pieces of the current one.
        self._lines: list[tuple[str, str]] = []
        self._pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(chain(*self._lines, self._pieces))

    def write(self, text: str, indent: Indent = NO_INDENT, unwritten: str = "") -> None:
        *ended, last = text.split("\n")
        for line in ended:
            self._wrap(line, indent, "")
            self._finish_line("\n")
        self._wrap(last, indent, unwritten if last else "")

    def _wrap(self, text: str, indent: Indent, unwritten: str) -> None:
        at, whole = 0, text + unwritten
        while at < len(whole):
            if self.width and self.column >= self.width - 1:
                self.end_line()
            is_fresh = not self.column
            if is_fresh:
                self._put(" " * self.indentation(indent[1] if at else indent[0]))
            room = self.width - self.column
            if not self.width or len(whole) - at < room:
                self._put(text[at:])
                return
            end = at + _fitting(whole[at : at + room + 1], room, may_cut=is_fresh)
            self._put(text[at:end])
            if end < len(whole) or not unwritten:
                self.new_line()
            at = end

    def _put(self, text: str) -> None:
        if text:
            self._pieces.append(text)
            self.column += len(text)

    def new_line(self) -> None:
        self._finish_line(self.line_end)

    def _finish_line(self, end: str) -> None:
        self._lines.append(("".join(self._pieces), end))
        self._pieces, self.column = [], 0

    def drop_empty_lines(self) -> None:
        while not self.column and self._lines and not self._lines[-1][0]:
            self._lines.pop()

    def tab(self, stop: Tab | None) -> None:
        if self.column and not self._pieces[-1].endswith(" "):
            self.write(" ")


def _fitting(text: str, room: int, *, may_cut: bool) -> int:
    """How much of the text goes on a line, the blank at which it breaks included."""
    line = text[:room]
    # The two blanks that end a field in data mode are not parted: their word moves with them.
    if text[room - 1 :] == "  ":
        line = line.rstrip(" ") or line
    return line.rfind(" ", 1) + 1 or (len(line) if may_cut else 0)


class RichPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self.style = Style()
        self.fonts: list[tuple[str, str]] = []
        self.colours: list[str] = []
        # The margins and alignment in force, and those of the paragraph that is being written.
        self._shape = self._taken = Paragraph()
        self._outer: list[tuple[Style, Paragraph]] = []
        self._paragraphs: list[Paragraph] = []
        self._runs: list[Run] = []
        self._tabs: dict[int, Tab] = {}
        # What holds for the current paragraph alone.
        self.once: dict[str, Any] = {}

    @property
    def layout(self) -> Layout:
        self.end_line()
        return Layout(tuple(self._paragraphs), self.title)

    def set_width(self, width: int) -> None:
        """Whoever shows the paragraphs breaks their lines."""

    def restyle(self, **changes: Any) -> None:
        self.style = replace(self.style, **changes)

    def reshape(self, **changes: Any) -> None:
        self._shape = replace(self._shape, **changes)

    def open_braces(self) -> None:
        self._outer.append((self.style, self._shape))

    def close_braces(self) -> None:
        if self._outer:
            self.style, self._shape = self._outer.pop()

    def write(self, text: str, indent: Indent = NO_INDENT, unwritten: str = "") -> None:
        for number, line in enumerate(text.replace("\r", "").split("\n")):
            if number:
                self.new_line()
            if not line:
                continue
            if indent != NO_INDENT and "margin" not in self.once:
                first, rest = (columns * TWIPS_A_COLUMN for columns in indent)
                self.once.update(margin=rest, indent=(0 if self.column else first) - rest)
            self._runs.append(Run(line, self.style))
            self._taken = self._shape
            self.column += len(line)

    def new_line(self) -> None:
        alike = groupby(self._runs, lambda run: run.style)
        runs = tuple(Run("".join(run.text for run in group), style) for style, group in alike)
        tabs = tuple(self._tabs[position] for position in sorted(self._tabs))
        self._paragraphs.append(replace(self._taken, runs=runs, tabs=tabs, **self.once))
        self._runs, self._tabs, self.once, self.column = [], {}, {}, 0

    def drop_empty_lines(self) -> None:
        while not self.column and self._paragraphs and not self._paragraphs[-1].runs:
            self._paragraphs.pop()

    def tab(self, stop: Tab | None) -> None:
        if stop:
            self._tabs[stop.position] = stop
        self.write("\t")
