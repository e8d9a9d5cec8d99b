"""A formatted record as a Qt document. It is built from parts, so no text is read as markup."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextOption,
)

from app.engine.isis import printout
from app.engine.isis.pft.layout import Layout, Link, Paragraph, Style

_ALIGNMENTS = {
    "left": Qt.AlignmentFlag.AlignLeft,
    "centre": Qt.AlignmentFlag.AlignHCenter,
    "right": Qt.AlignmentFlag.AlignRight,
    "justify": Qt.AlignmentFlag.AlignJustify,
}
_TABS = {"centre": QTextOption.TabType.CenterTab, "right": QTextOption.TabType.RightTab}
_HINTS = {
    "serif": QFont.StyleHint.Serif,
    "sans-serif": QFont.StyleHint.SansSerif,
    "monospace": QFont.StyleHint.Monospace,
    "cursive": QFont.StyleHint.Cursive,
}
_TWIPS_AN_INCH = 1440
# What WCAG asks of text.
_LEAST_CONTRAST = 4.5


def contrast(one: QColor, other: QColor) -> float:
    def luminance(colour: QColor) -> float:
        parts = colour.redF(), colour.greenF(), colour.blueF()
        red, green, blue = (
            part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts
        )
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    darker, lighter = sorted([luminance(one), luminance(other)])
    return lighter / darker


def legible(colour: QColor, ground: QColor) -> QColor:
    """A format's colours were chosen for paper. This one keeps its hue, and can be read here."""
    hue, saturation, lightness = colour.hslHueF(), colour.hslSaturationF(), colour.lightnessF()
    is_dark = ground.lightnessF() < 0.5
    if is_dark and lightness < 0.5:
        lightness = min(1 - lightness, 0.9)
        colour = QColor.fromHslF(hue, saturation, lightness)
    while (contrast(colour, ground) < _LEAST_CONTRAST and 0 < lightness < 1) or colour == ground:
        lightness = min(max(lightness + (0.05 if is_dark else -0.05), 0), 1)
        colour = QColor.fromHslF(hue, saturation, lightness)
    return colour


class Typesetter:
    def __init__(
        self,
        dots_an_inch: float,
        ink: Callable[[QColor], QColor] = lambda colour: colour,
        link_colour: QColor | None = None,
    ) -> None:
        """Without `link_colour`, a link is set as its text alone."""
        self._scale = dots_an_inch / _TWIPS_AN_INCH
        self._ink, self._link_colour = ink, link_colour
        # An anchor's address is a number in this list, and never the format's own words.
        self.links: list[Link] = []
        self._letters: dict[Style, QTextCharFormat] = {}

    def fill(self, document: QTextDocument, layout: Layout) -> None:
        document.clear()
        document.setUndoRedoEnabled(False)
        options = document.defaultTextOption()
        options.setTabStopDistance(printout.TAB_STEP * self._scale)
        options.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        document.setDefaultTextOption(options)
        cursor, is_vacant = QTextCursor(document), True
        cursor.beginEditBlock()
        for paragraph in printout.trimmed(layout):
            if paragraph.boxed:
                _hide(cursor, is_vacant)
                cursor.insertFrame(self._box())
            elif not is_vacant:
                cursor.insertBlock()
            cursor.setBlockFormat(self._block(paragraph))
            cursor.setBlockCharFormat(QTextCharFormat())
            for run in paragraph.runs:
                cursor.insertText(printout.printable(run.text), self._letter(run.style))
            is_vacant = paragraph.boxed
            cursor.movePosition(QTextCursor.MoveOperation.End)
        cursor.endEditBlock()

    def _box(self) -> QTextFrameFormat:
        box = QTextFrameFormat()
        box.setBorder(1)
        box.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        box.setBorderBrush(QColor("#808080"))
        box.setPadding(3)
        return box

    def _block(self, paragraph: Paragraph) -> QTextBlockFormat:
        block, margin = QTextBlockFormat(), max(paragraph.margin, 0)
        block.setAlignment(_ALIGNMENTS[paragraph.alignment])
        block.setLeftMargin(margin * self._scale)
        block.setTextIndent(max(paragraph.indent, -margin) * self._scale)
        block.setTabPositions(
            [
                QTextOption.Tab(
                    tab.position * self._scale,
                    _TABS.get(tab.alignment, QTextOption.TabType.LeftTab),
                )
                for tab in printout.stops(paragraph)
            ]
        )
        if paragraph.starts_page:
            block.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
        return block

    def _letter(self, style: Style) -> QTextCharFormat:
        if style in self._letters:
            return self._letters[style]
        letter = self._letters[style] = QTextCharFormat()
        generic = printout.generic_family(style)
        if families := [name for name in (style.font, generic) if name]:
            letter.setFontFamilies(families)
            letter.setFontStyleHint(_HINTS.get(generic, QFont.StyleHint.AnyStyle))
        if style.size:
            letter.setFontPointSize(style.size)
        if style.colour:
            letter.setForeground(self._ink(QColor(style.colour)))
        letter.setFontWeight(QFont.Weight.Bold if style.bold else QFont.Weight.Normal)
        letter.setFontItalic(style.italic)
        letter.setFontUnderline(style.underline)
        if style.link and self._link_colour:
            letter.setAnchor(True)
            letter.setAnchorHref(str(len(self.links)))
            letter.setFontUnderline(True)
            letter.setForeground(self._link_colour)
            self.links.append(style.link)
        return letter


def _hide(cursor: QTextCursor, is_vacant: bool) -> None:
    """Qt keeps a block before every frame. An empty one would show as an empty line."""
    if is_vacant:
        block = QTextBlockFormat()
        block.setLineHeight(0, QTextBlockFormat.LineHeightTypes.FixedHeight.value)
        cursor.setBlockFormat(block)
