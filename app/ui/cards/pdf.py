"""Formatted records as PDF. It is made in a job's process, which has no window."""

import sys
from collections.abc import Iterable
from typing import BinaryIO

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from app.engine.isis import printout
from app.engine.isis.pft.layout import Layout
from app.ui.cards.typesetting import Typesetter

# In the screen's dots: between two records, and for the page number.
_GAP, _FOOT = 11, 32
_PAPER_MARGIN = 20


def write(layouts: Iterable[Layout], out: BinaryIO, title: str, as_cards: bool) -> None:
    _start_qt()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Facit Workbench")
    # At any other resolution, Qt scales a document's tab stops and not its margins.
    writer.setResolution(round(QGuiApplication.primaryScreen().logicalDotsPerInchX()))
    writer.setPageLayout(_paper(as_cards))
    with QPainter(writer) as painter:
        sheets = _Sheets(writer, painter, as_cards)
        for layout in layouts:
            sheets.add(layout)
            out.write(buffer.data().data())
            buffer.buffer().clear()
            buffer.seek(0)
    out.write(buffer.data().data())


def _start_qt() -> None:
    """Fonts need an application. Only on Linux does the usual kind need a screen as well."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["facit", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])


def _paper(as_cards: bool) -> QPageLayout:
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    size = QPageSize(QPageSize.PageSizeId.Letter if is_american else QPageSize.PageSizeId.A4)
    if as_cards:
        card = QSizeF(printout.CARD_WIDTH, printout.CARD_HEIGHT)
        size = QPageSize(card, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
    margins = QMarginsF(*[printout.CARD_MARGIN if as_cards else _PAPER_MARGIN] * 4)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


class _Sheets:
    """Keeps a record on one page if it can. One that is longer goes on, between two lines."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, as_cards: bool) -> None:
        self._writer, self._painter, self._as_cards = writer, painter, as_cards
        self._room = QSizeF(writer.width(), writer.height() - (0 if as_cards else _FOOT))
        self._typesetter = Typesetter(writer.resolution())
        self._font = QFont(QGuiApplication.font().family(), 10)
        self._font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._page, self._used = 1, 0.0
        self._number()

    def add(self, layout: Layout) -> None:
        document = QTextDocument()
        document.documentLayout().setPaintDevice(self._writer)
        document.setDefaultFont(self._font)
        self._typesetter.fill(document, layout)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        document.setTextWidth(self._room.width())
        height = document.size().height()
        breaks = any(paragraph.starts_page for paragraph in layout.paragraphs)
        if self._used and (self._as_cards or breaks or self._used + height > self._room.height()):
            self._turn()
        if breaks or height > self._room.height():
            document.setPageSize(self._room)
        for page in range(document.pageCount()):
            if page:
                self._turn()
            self._draw(document, page * self._room.height())
        last = document.documentLayout().blockBoundingRect(document.lastBlock()).bottom()
        self._used += last - (document.pageCount() - 1) * self._room.height() + _GAP

    def _draw(self, document: QTextDocument, top: float) -> None:
        context = QAbstractTextDocumentLayout.PaintContext()
        page = QRectF(0, top, self._room.width(), self._room.height())
        # A line that only touches the page would be in its text, though not to be seen.
        context.clip = page.adjusted(0, 2, 0, -2)
        context.palette = QPalette(Qt.GlobalColor.white)
        self._painter.save()
        self._painter.translate(0, self._used - top)
        self._painter.setClipRect(page)
        document.documentLayout().draw(self._painter, context)
        self._painter.restore()

    def _turn(self) -> None:
        self._writer.newPage()
        self._page, self._used = self._page + 1, 0
        self._number()

    def _number(self) -> None:
        if not self._as_cards:
            foot = QRectF(0, self._room.height(), self._room.width(), _FOOT)
            place = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
            self._painter.setFont(self._font)
            self._painter.drawText(foot, place, str(self._page))
