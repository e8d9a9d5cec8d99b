"""Formatted records for print: the measures of a card, and a web page that has no script."""

import re
from collections.abc import Iterator, Sequence
from html import escape

from app.engine.isis.pft.layout import Layout, Paragraph, Run, Style, Tab

# A catalogue card, in millimetres.
CARD_WIDTH, CARD_HEIGHT, CARD_MARGIN = 125, 75, 5
# In twips: the distance between the tab stops that a format has not set.
TAB_STEP = 720
TWIPS_A_POINT = 20
END = "</body>\n</html>\n"

_GENERIC = {"roman": "serif", "swiss": "sans-serif", "modern": "monospace", "script": "cursive"}
_CSS_ALIGNMENT = {"left": "left", "centre": "center", "right": "right", "justify": "justify"}
_COLOUR = re.compile("#[0-9a-fA-F]{6}")
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]")
_SHEET = """\
body { font: 10pt sans-serif; color: #000; background: #fff; }
p { margin: 0; white-space: pre-wrap; overflow-wrap: break-word; }
.cell { display: inline-block; text-indent: 0; }
.boxed { border: 1px solid; padding: 2pt; }
"""
_LIST_SHEET = """\
body { max-width: 170mm; margin: 2em auto; }
article { margin-bottom: 8pt; break-inside: avoid; }
"""
_CARD_SHEET = f"""\
@page {{ size: {CARD_WIDTH}mm {CARD_HEIGHT}mm; margin: {CARD_MARGIN}mm; }}
article {{ width: {CARD_WIDTH - 2 * CARD_MARGIN}mm; }}
@media screen {{ article {{ min-height: {CARD_HEIGHT - 2 * CARD_MARGIN}mm; margin: 4mm auto;
  padding: {CARD_MARGIN}mm; border: 1px solid #999; }} }}
@media print {{ body {{ margin: 0; }} article + article {{ break-before: page; }} }}
"""


def printable(text: str) -> str:
    """Without control characters, such as UNIMARC's marks round words that do not file."""
    return _UNPRINTABLE.sub("", text)


def trimmed(layout: Layout) -> Sequence[Paragraph]:
    """Without empty lines at the end, which could run over onto a card of their own."""
    paragraphs = list(layout.paragraphs)
    while paragraphs and not paragraphs[-1].text.strip():
        paragraphs.pop()
    return paragraphs


def generic_family(style: Style) -> str:
    """The kind of font that stands in for one that is not installed; "" if it is not known."""
    return _GENERIC.get(style.family, "")


def stops(paragraph: Paragraph) -> list[Tab]:
    """Those beyond the start of the first line. A hanging paragraph has one at its margin."""
    tabs = {tab.position: tab for tab in (Tab(paragraph.margin), *paragraph.tabs)}
    start = max(paragraph.margin + paragraph.indent, 0)
    return [tabs[position] for position in sorted(tabs) if position > start]


def beginning(title: str, *, as_cards: bool = False) -> str:
    """Entries follow it, and then `END`."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        f"<title>{escape(printable(title))}</title>\n"
        f"<style>\n{_SHEET}{_CARD_SHEET if as_cards else _LIST_SHEET}</style>\n</head>\n<body>\n"
    )


def entry(layout: Layout) -> str:
    """A link is written as its text alone."""
    return f"<article>\n{''.join(map(_paragraph, trimmed(layout)))}</article>\n"


def _length(twips: int) -> str:
    return f"{twips / TWIPS_A_POINT:g}pt"


def _styled(rules: dict[str, object]) -> str:
    """The attribute, with the rules that hold."""
    held = "; ".join(rule for rule, holds in rules.items() if holds)
    return f' style="{escape(held)}"' if held else ""


def _paragraph(paragraph: Paragraph) -> str:
    margin = max(paragraph.margin, 0)
    indent = max(paragraph.indent, -margin)
    rules: dict[str, object] = {
        f"margin-left: {_length(margin)}": margin,
        f"text-indent: {_length(indent)}": indent,
        f"text-align: {_CSS_ALIGNMENT[paragraph.alignment]}": paragraph.alignment != "left",
        "break-before: page": paragraph.starts_page,
    }
    box = ' class="boxed"' if paragraph.boxed else ""
    return f"<p{box}{_styled(rules)}>{''.join(_cells(paragraph, margin + indent)) or '<br>'}</p>\n"


def _cells(paragraph: Paragraph, at: int) -> Iterator[str]:
    """HTML has no tab stops, so what stands between two tabs is made as wide as their distance."""
    pieces = [""]
    for run in paragraph.runs:
        first, *rest = (_run(Run(text, run.style)) for text in run.text.split("\t"))
        pieces[-1] += first
        pieces += rest
    waiting, held = stops(paragraph), pieces[0]
    for piece in pieces[1:]:
        waiting = [tab for tab in waiting if tab.position > at]
        stop = waiting[0] if waiting else Tab((at // TAB_STEP + 1) * TAB_STEP)
        cell = f'<span class="cell" style="min-width: {_length(stop.position - at)}">{held}'
        if stop.alignment == "left":
            yield f"{cell}</span>"
            held = piece
        else:
            shift = "; transform: translateX(50%)" if stop.alignment == "centre" else ""
            yield f'{cell}<span style="float: right{shift}">{piece}</span></span>'
            held = ""
        at = stop.position
    yield held


def _run(run: Run) -> str:
    style, text = run.style, escape(printable(run.text), quote=False)
    # A font's name comes from the format, and must not be able to end its own rule.
    name = re.sub(r"[^\w -]", "", style.font).strip()
    fonts = ", ".join(filter(None, [name and f"'{name}'", generic_family(style)]))
    rules: dict[str, object] = {
        f"font-family: {fonts}": fonts,
        f"font-size: {style.size:g}pt": style.size,
        f"color: {style.colour}": _COLOUR.fullmatch(style.colour),
        "font-weight: bold": style.bold,
        "font-style: italic": style.italic,
        "text-decoration: underline": style.underline,
    }
    attribute = _styled(rules)
    return f"<span{attribute}>{text}</span>" if attribute and text else text
