"""A formatted record as plain data, for HTML and PDF. Lengths are twips: 1,440 to the inch."""

from dataclasses import dataclass
from typing import Literal

Alignment = Literal["left", "centre", "right", "justify"]
# The width that a column of plain text is taken to have.
TWIPS_A_COLUMN = 120


@dataclass(frozen=True, slots=True)
class Link:
    """Data only: whoever shows the record decides whether to follow it."""

    # As the format wrote it, trimmed, such as "FORMAT brief".
    command: str

    @property
    def action(self) -> str:
        """The command's first word in capitals."""
        return "".join(self.command.split()[:1]).upper()

    @property
    def argument(self) -> str:
        return "".join(self.command.split(maxsplit=1)[1:])

    @property
    def format(self) -> str:
        """The name of the format in which it asks to see the same record, or ""."""
        shows = self.action == "FORMAT" or (
            self.action.startswith("TEXTBOX") and self.action.endswith("LOAD")
        )
        return self.argument if shows else ""

    @property
    def only_changes_view(self) -> bool:
        """The text of such a link is a button's, and says nothing of the record."""
        return bool(self.format) or self.action in ("GOBACK", "BROWSE")


@dataclass(frozen=True, slots=True)
class Style:
    # A font's name and its family ("roman", "swiss", "modern"...); "" for the reader's own.
    font: str = ""
    family: str = ""
    # In points; 0 for the reader's own.
    size: float = 0
    # As "#rrggbb"; "" for the reader's own.
    colour: str = ""
    bold: bool = False
    italic: bool = False
    underline: bool = False
    link: Link | None = None


@dataclass(frozen=True, slots=True)
class Run:
    # Blanks count. It has no line end; "\t" goes on to the paragraph's next tab stop.
    text: str
    style: Style = Style()


@dataclass(frozen=True, slots=True)
class Tab:
    # From the left edge of the page's text, not from the paragraph's margin.
    position: int
    alignment: Alignment = "left"


@dataclass(frozen=True, slots=True)
class Paragraph:
    # No runs: an empty line.
    runs: tuple[Run, ...] = ()
    margin: int = 0
    # Of the first line, from the margin. Below 0, it hangs.
    indent: int = 0
    # In order of position.
    tabs: tuple[Tab, ...] = ()
    alignment: Alignment = "left"
    boxed: bool = False
    starts_page: bool = False

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass(frozen=True, slots=True)
class Layout:
    paragraphs: tuple[Paragraph, ...] = ()
    title: str = ""
