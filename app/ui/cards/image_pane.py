"""A card's images, linked with its text. The pane is hidden for a card that has none."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import partial, reduce
from pathlib import PurePosixPath

from PySide6.QtCore import QPointF, QRectF, QSize, Signal
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from app.engine.diagnostics import Diagnostic
from app.engine.scan import Line, Scan
from app.engine.trace import Range
from app.ui import widgets
from app.ui.cards.image_view import MOST_ZOOM, STEP, ImageView
from app.ui.session import Session
from app.workspace.viewer import pictures
from app.workspace.viewer.alignment import Alignment, Box
from app.workspace.viewer.pictures import Picture

_MOST_LIT = 50


class ImagePane(QWidget):
    # With the offset in the text of the character under the mouse, and its line's ranges there.
    # They are -1 and none when the mouse is on no line.
    pointed = Signal(int, object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._project, self._lane = session.project, session.new_lane()
        self._scans: Sequence[Scan] = ()
        # The indexes of the scans that have an image, and of the one that is shown.
        self._pictured: list[int] = []
        self.current = 0
        self._is_asked = False
        self._text = ""
        self._alignment: Alignment | None = None
        self._lit: list[Box] = []
        self._at_cursor: list[Box] = []
        self._to_reveal: list[Box] = []
        self.view = ImageView()
        self.view.setAccessibleName(self.tr("Card image"))
        self.caption = widgets.heading()
        self.legend = widgets.label(quiet=True)
        self.legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._make_actions()
        self._lay_out()
        self.view.pointed.connect(self._point)
        self.view.zoomed.connect(self._enable)
        self.hide()

    def _make_actions(self) -> None:
        action, tr, zoom = partial(widgets.action, self), self.tr, self.view.zoom_by
        self.previous_action = action(
            tr("Previous Image"), partial(self._step, -1), "Ctrl+,", "chevron-left"
        )
        self.next_action = action(
            tr("Next Image"), partial(self._step, 1), "Ctrl+.", "chevron-right"
        )
        self.out_action = action(
            tr("Zoom Out"), partial(zoom, 1 / STEP), "Ctrl+-", "magnify-minus-outline"
        )
        self.in_action = action(tr("Zoom In"), partial(zoom, STEP), "", "magnify-plus-outline")
        self.in_action.setShortcuts([QKeySequence(keys) for keys in ("Ctrl++", "Ctrl+=")])
        self.fit_action = action(tr("Fit Image"), self.view.fit, "Ctrl+0", "fit-to-screen-outline")

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.setSpacing(0)
        top.addWidget(self.caption)
        top.addSpacing(12)
        top.addWidget(self.legend, 1)
        self._steppers = [_button(self.previous_action), _button(self.next_action)]
        zooms = map(_button, (self.out_action, self.in_action, self.fit_action))
        for button in (*self._steppers, *zooms):
            top.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.view, 1)

    @property
    def has_image(self) -> bool:
        return bool(self._pictured)

    def show_card(self, scans: Sequence[Scan], text: str) -> None:
        self.set_text(text)
        if scans != self._scans:
            self._scans = scans
            self._pictured = [at for at, scan in enumerate(scans) if scan.path]
            self._turn_to(self._pictured[0] if self._pictured else 0)
            self.setVisible(self.has_image)

    def set_text(self, text: str) -> None:
        """The text into which ranges lead."""
        self._text, self._alignment = text, None
        self._lit, self._at_cursor, self._to_reveal = [], [], []
        self._draw()

    def light(self, ranges: Sequence[Range], *, reveal: bool = True) -> None:
        self._lit = self._boxes(ranges)
        self._draw()
        if reveal:
            self._reveal(self._lit)

    def follow_cursor(self, start: int, end: int) -> None:
        """Frame the selection or, if there is none, the cursor's line."""
        text = self._text
        row = text.rfind("\n", 0, start) + 1, (text + "\n").find("\n", start)
        self._at_cursor = self._boxes([(start, end) if start < end else row])
        self._draw()
        near = self._boxes([(max(start - 3, row[0]), min(start + 3, row[1]))])
        self._reveal(self._at_cursor if start < end else near or self._at_cursor)

    def _aligned(self) -> Alignment:
        self._alignment = self._alignment or Alignment(self._text, self._scans)
        return self._alignment

    def _boxes(self, ranges: Sequence[Range]) -> list[Box]:
        if not ranges or not self.has_image:
            return []
        boxes = self._aligned().boxes(ranges[:_MOST_LIT])
        return [box for box in boxes if box.scan in self._pictured]

    def _here(self, boxes: Sequence[Box]) -> list[QRectF]:
        return [_rect(box) for box in boxes if box.scan == self.current]

    def _draw(self) -> None:
        self.view.lit, self.view.at_cursor = self._here(self._lit), self._here(self._at_cursor)
        self.view.update()

    def _reveal(self, boxes: list[Box]) -> None:
        if boxes and not self._here(boxes):
            self._turn_to(boxes[0].scan)
        self._to_reveal = [] if self.view.has_picture else boxes
        if self.view.has_picture and boxes:
            self.view.reveal(reduce(QRectF.united, self._here(boxes)))

    def _step(self, by: int) -> None:
        at = (self._pictured.index(self.current) + by) % len(self._pictured)
        self._turn_to(self._pictured[at])

    def _turn_to(self, scan: int) -> None:
        self.current, self._is_asked, self._to_reveal = scan, False, []
        self._lane.forget()
        self.view.show_picture(None, self.tr("Opening the image…"))
        self.legend.clear()
        total = len(self._pictured)
        title = self.tr("Image {0} of {1}") if total > 1 else self.tr("Image")
        self.caption.setText(title.format(bisect_right(self._pictured, scan), total))
        for button in self._steppers:
            button.setVisible(total > 1)
        self._draw()
        self._enable()
        self._ask()

    def _enable(self) -> None:
        view = self.view
        self.in_action.setEnabled(view.has_picture and view.zoom < MOST_ZOOM)
        for each in (self.out_action, self.fit_action):
            each.setEnabled(view.has_picture and view.zoom > 1)

    def _ask(self) -> None:
        if self.has_image and self.isVisible() and not self._is_asked:
            self._is_asked = True
            work = partial(pictures.of_scan, self._project, self._scans[self.current])
            self._lane.ask(work, self._show, self._show_failure)

    def _show(self, picture: Picture) -> None:
        self.view.show_picture(picture)
        self.view.unsure = [
            _rect(line)
            for line in self._scans[self.current].lines or ()
            if line.confidence is not None and line.confidence < picture.unsure_below
        ]
        self.legend.setText(self.tr("Wavy line: the OCR is unsure") if self.view.unsure else "")
        self.view.setAccessibleDescription(self.legend.text())
        self._enable()
        self._reveal(self._to_reveal)

    def _show_failure(self, found: Sequence[Diagnostic]) -> None:
        # The file may be back when the pane is next shown.
        self._is_asked = False
        name = PurePosixPath(self._scans[self.current].path).name
        notice = self.tr('"{0}" cannot be shown.\n{1}').format(name, found[0].message)
        self.view.show_picture(None, notice)

    def _point(self, at: QPointF | None) -> None:
        found = None if at is None else self._aligned().at(self.current, at.x(), at.y())
        self.pointed.emit(*((found[0], (found[1],)) if found else (-1, ())))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._ask()


def _rect(box: Box | Line) -> QRectF:
    return QRectF(QPointF(box.left, box.top), QPointF(box.right, box.bottom)).normalized()


def _button(command: QAction) -> QToolButton:
    keys = command.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    command.setToolTip(f"{command.text()} ({keys})")
    button = QToolButton(autoRaise=True)
    button.setDefaultAction(command)
    button.setAccessibleName(command.text())
    button.setIconSize(QSize(18, 18))
    button.setFixedHeight(button.fontMetrics().height() + 5)
    return button
