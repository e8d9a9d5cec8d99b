"""WinISIS's commands for fonts, colours and paragraphs. Plain text ignores them."""

import re
from collections.abc import Callable

from app.engine.isis.pft.layout import Alignment, Link, Tab
from app.engine.isis.pft.machine import Command, Machine, Number
from app.engine.isis.pft.pages import RichPage

# For a colour's number that `cols` does not list. All can be read on white paper.
_STANDARD_COLOURS = (
    *("#000000", "#800000", "#006400", "#6b6b00", "#000080", "#800080", "#006b6b", "#696969"),
    *("#404040", "#d00000", "#008000", "#8b6508", "#0000ff", "#b000b0", "#007a99", "#000000"),
)
_STANDARD_FONTS = [("modern", ""), ("roman", ""), ("swiss", "")]
_ALIGNMENTS: dict[str, Alignment] = {"ql": "left", "qc": "centre", "qr": "right", "qj": "justify"}
_EMPHASES = {"b": "bold", "i": "italic", "ul": "underline"}
TABS: dict[str, Alignment] = {"tab": "left", "tqc": "centre", "tqr": "right"}
_LARGEST_HALF_POINTS = 400
_FARTHEST_TWIPS = 30_000
_RTF_WORD = re.compile(r"\\(ul|b|i|q[lcrj]|tab|par|(?:fs|f)[0-9]{1,4}|title|isisbgbmp)(?: |\b)")


def rich(change: Callable[[RichPage], object]) -> Command:
    def run(machine: Machine) -> None:
        if isinstance(machine.page, RichPage):
            change(machine.page)

    return run


def word(name: str) -> Command | None:
    """The command that a word such as `b` or `fs24` is, if it is one of these."""
    if name in _EMPHASES:
        return rich(lambda page: page.restyle(**{_EMPHASES[name]: True}))
    if name in _ALIGNMENTS:
        return rich(lambda page: page.reshape(alignment=_ALIGNMENTS[name]))
    if name == "box":
        return rich(lambda page: page.once.update(boxed=True))
    if name == "np":
        return _new_page
    if name == "tab":
        return lambda machine: machine.page.tab(None)
    if not (numbered := re.fullmatch(r"(fs|f|cl)([0-9]+)", name)):
        return None
    change = {"fs": _set_size, "f": _set_font, "cl": _set_colour}[numbered[1]]
    return rich(lambda page: change(page, int(numbered[2])))


def _new_page(machine: Machine) -> None:
    if machine.page.column:
        machine.new_line()
    if isinstance(machine.page, RichPage):
        machine.page.once.update(starts_page=True)


def _set_size(page: RichPage, half_points: int) -> None:
    page.restyle(size=min(half_points, _LARGEST_HALF_POINTS) / 2)


def _set_font(page: RichPage, number: int) -> None:
    fonts = page.fonts or _STANDARD_FONTS
    family, font = fonts[number] if number < len(fonts) else ("", "")
    page.restyle(font=font, family=family)


def _set_colour(page: RichPage, number: int) -> None:
    colours = page.colours if number < len(page.colours) else _STANDARD_COLOURS
    page.restyle(colour=colours[number % len(colours)])


def table(written: str) -> Command:
    """`fonts(...)` or `cols(...)`. A `ValueError` says what is wrong with it."""
    entries = re.findall(r"\(([^()]*)\)", written.partition("(")[2])
    rows = [[cell.strip() for cell in entry.split(",")] for entry in entries]
    if written.lower().startswith("fonts"):
        if any(len(row) != 2 for row in rows):
            raise ValueError("Each font needs a family and a name, such as (swiss,Arial).")
        fonts = [(family.lower(), font) for family, font in rows]
        return rich(lambda page: setattr(page, "fonts", fonts))
    if not all(len(row) == 3 and all(map(_is_intensity, row)) for row in rows):
        raise ValueError("Each colour needs three numbers from 0 to 255: red, green and blue.")
    colours = ["#" + bytes(map(int, row)).hex() for row in rows]
    return rich(lambda page: setattr(page, "colours", colours))


def _is_intensity(text: str) -> bool:
    return text.isdecimal() and len(text) <= 3 and int(text) <= 255


def _twips(length: float) -> int:
    return max(-_FARTHEST_TWIPS, min(int(length), _FARTHEST_TWIPS))


def tab(name: str, position: Number) -> Command:
    return lambda machine: machine.page.tab(Tab(max(_twips(position(machine)), 0), TABS[name]))


def margins(margin: Number, indent: Number) -> Command:
    def run(machine: Machine) -> None:
        if isinstance(machine.page, RichPage):
            left, first = max(_twips(margin(machine)), 0), _twips(indent(machine))
            machine.page.reshape(margin=left, indent=max(first, -left))

    return run


def link(text: Command, target: Command) -> Command:
    def run(machine: Machine) -> None:
        page = machine.page
        if machine.context.on_paper and Link(machine.captured(target)).only_changes_view:
            return
        if not isinstance(page, RichPage):
            text(machine)
            return
        outer = page.style.link
        # A mode in capitals is meant for the text, and would spoil a name or an address.
        capitals, machine.capitals = machine.capitals, False
        page.restyle(link=Link(machine.captured(target).strip()))
        machine.capitals = capitals
        try:
            text(machine)
        finally:
            page.restyle(link=outer)

    return run


def leading_rtf(literal: str) -> tuple[list[Command], str]:
    """The commands for the RTF words that start a literal, and the text that is left to write."""
    commands: list[Command] = []
    at = 0
    while found := _RTF_WORD.match(literal, at):
        name, at = found[1], found.end()
        if name == "isisbgbmp":
            return commands, ""
        if name == "title":
            title = literal[at:].strip()
            return [*commands, rich(lambda page: setattr(page, "title", title))], ""  # noqa: B023
        commands.append(word(name) or Machine.new_line)
    return commands, literal[at:]
