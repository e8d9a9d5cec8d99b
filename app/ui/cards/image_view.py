"""An image that can be zoomed and moved, with boxes drawn over it."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame

from app.ui.theme import Tone
from app.workspace.viewer.pictures import Picture

Key = Qt.Key
STEP, MOST_ZOOM = 1.25, 12.0
_FORMATS = {1: QImage.Format.Format_Grayscale8, 3: QImage.Format.Format_RGB888}
_ARROWS = {Key.Key_Left: (1, 0), Key.Key_Right: (-1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}
# In pixels.
_ARROW_STEP, _MARGIN = 40, 16
# These lie on the card's paper, which is pale whatever the window's palette.
_LIT, _LIT_EDGE = QColor(255, 200, 0, 80), QColor(Tone.DOUBT.value[0])
_CURSOR, _UNSURE = QColor(Tone.ACCENT.value[0]), QColor(Tone.BAD.value[0])


class ImageView(QFrame):
    """Boxes and points are in fractions of the image's width and height."""

    # With the point under the mouse, or None.
    pointed = Signal(object)
    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        # Says why there is no image.
        self.notice = ""
        # 1 is the size that fits the view.
        self.zoom = 1.0
        self.lit: Sequence[QRectF] = ()
        self.at_cursor: Sequence[QRectF] = ()
        self.unsure: Sequence[QRectF] = ()
        self._sizes: list[QImage] = []
        self._centre = QPointF(0.5, 0.5)
        self._held: QPointF | None = None

    @property
    def has_picture(self) -> bool:
        return bool(self._sizes)

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 90)

    def show_picture(self, picture: Picture | None, notice: str = "") -> None:
        """The zoom and the place stay, since one card is laid out much like the next."""
        self._sizes = [
            QImage(one.data, one.width, one.height, one.width * one.depth, _FORMATS[one.depth])
            for one in (picture.sizes if picture else ())
        ]
        # A QImage does not own these bytes.
        self._picture = picture
        self.notice = notice
        self.setAccessibleDescription(notice)
        self.update()

    def place_of(self, box: QRectF) -> QRectF:
        """In the view's pixels."""
        whole = self._whole()
        width, height = whole.width(), whole.height()
        corner = whole.topLeft() + QPointF(box.x() * width, box.y() * height)
        return QRectF(corner, QSizeF(box.width() * width, box.height() * height))

    def _whole(self) -> QRectF:
        view = QRectF(self.contentsRect())
        shape = QSizeF(self._sizes[0].size()) if self._sizes else view.size()
        size = shape.scaled(view.size(), Qt.AspectRatioMode.KeepAspectRatio) * self.zoom
        size = size.expandedTo(QSizeF(1, 1))
        x = _start(view.width(), size.width(), self._centre.x())
        y = _start(view.height(), size.height(), self._centre.y())
        return QRectF(view.topLeft() + QPointF(x, y), size)

    def _fraction(self, at: QPointF) -> QPointF:
        whole = self._whole()
        return QPointF((at.x() - whole.x()) / whole.width(), (at.y() - whole.y()) / whole.height())

    def _pan(self, by: QPointF) -> None:
        self._centre = self._fraction(QRectF(self.contentsRect()).center() - by)
        self.update()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        around = QRectF(self.contentsRect()).center() if around is None else around
        fixed = self._fraction(around)
        self.zoom = min(max(self.zoom * factor, 1.0), MOST_ZOOM)
        self._pan(around - self.place_of(QRectF(fixed, QSizeF(0, 0))).topLeft())
        self.setCursor(
            Qt.CursorShape.OpenHandCursor if self.zoom > 1 else Qt.CursorShape.ArrowCursor
        )
        self.zoomed.emit()

    def fit(self) -> None:
        self.zoom_by(0)

    def reveal(self, box: QRectF) -> None:
        """Move no further than is needed. Of a box that is too large, the beginning is shown."""
        place = self.place_of(box).adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
        view = QRectF(self.contentsRect())
        x = max(min(0, view.right() - place.right()), view.left() - place.left())
        y = max(min(0, view.bottom() - place.bottom()), view.top() - place.top())
        self._pan(QPointF(x, y))

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self.contentsRect()
        with QPainter(self) as painter:
            painter.setClipRect(view)
            painter.fillRect(view, self.palette().midlight())
            if self._sizes:
                self._paint_image(painter)
                self._paint_boxes(painter)
            else:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(16, 8, -16, -8), flags, self.notice)
            if self.hasFocus():
                painter.setPen(Tone.ACCENT.colour)
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(view).adjusted(0.5, 0.5, -0.5, -0.5))
        super().paintEvent(event)

    def _paint_image(self, painter: QPainter) -> None:
        whole = self._whole()
        needed = whole.width() * self.devicePixelRatioF()
        image = next((one for one in self._sizes[::-1] if one.width() >= needed), self._sizes[0])
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(whole, image)

    def _paint_boxes(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for boxes, pen, fill in (
            (self.lit, QPen(_LIT_EDGE, 1), _LIT),
            (self.at_cursor, QPen(_CURSOR, 2), QColor(Qt.GlobalColor.transparent)),
        ):
            painter.setPen(pen)
            painter.setBrush(fill)
            for box in boxes:
                painter.drawRoundedRect(self.place_of(box).adjusted(-2, -1, 2, 1), 2, 2)
        painter.setPen(QPen(_UNSURE, 1.2))
        for box in self.unsure:
            place = self.place_of(box).intersected(QRectF(self.rect()).adjusted(-9, -9, 9, 9))
            xs = range(int(place.left()), int(place.right()), 3)
            wave = [QPointF(x, place.bottom() + at % 2 * 2.5 - 1) for at, x in enumerate(xs)]
            painter.drawPolyline(QPolygonF(wave))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(STEP ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom_by(0 if self.zoom > 1 else 2.5, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            self._pan(event.position() - self._held)
            self._held = event.position()
        elif self._sizes:
            self.pointed.emit(self._fraction(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.pointed.emit(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        factors = {"+": STEP, "=": STEP, "-": 1 / STEP, "0": 0}
        arrow = next((way for key, way in _ARROWS.items() if key == event.key()), None)
        if arrow:
            self._pan(QPointF(*arrow) * _ARROW_STEP)
        elif event.text() in factors:
            self.zoom_by(factors[event.text()])
        else:
            super().keyPressEvent(event)


def _start(view: float, size: float, centre: float) -> float:
    """Along one side: in the middle if the image fits, and else with no gap at either end."""
    return (view - size) / 2 if size <= view else min(max(view / 2 - centre * size, view - size), 0)
