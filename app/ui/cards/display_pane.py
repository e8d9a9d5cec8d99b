"""The viewer's last pane: the UNIMARC record, or the card as a CDS/ISIS format shows it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QSizePolicy,
    QStackedWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from app.engine.diagnostics import Diagnostic
from app.engine.isis.pft.layout import Layout, Link
from app.ui import preferences, theme, widgets
from app.ui.cards.panes import RecordPane
from app.ui.cards.typesetting import Typesetter, legible
from app.ui.session import Session
from app.workspace.isis.displays import formats, viewing
from app.workspace.outcome import Outcome


class FormattedRecord(QTextBrowser):
    # With a `Link`.
    followed = Signal(object)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(self.tr("Formatted record"))
        self._layout = Layout()
        self._links: list[Link] = []
        self.anchorClicked.connect(self._follow)

    def show_layout(self, layout: Layout, notice: str = "") -> None:
        """The notice stands in for a layout without text."""
        self._layout = layout
        self.setPlaceholderText(notice)
        self._set()

    def _set(self) -> None:
        ink = partial(legible, ground=self.palette().base().color())
        typesetter = Typesetter(self.logicalDpiX(), ink, theme.Tone.ACCENT.colour)
        typesetter.fill(self.document(), self._layout)
        self.document().setDocumentMargin(8)
        self._links = typesetter.links
        self.moveCursor(self.textCursor().MoveOperation.Start)

    def _follow(self, address: QUrl) -> None:
        self.followed.emit(self._links[int(address.toString())])

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._set()


class DisplayPane(QWidget):
    def __init__(self, session: Session, record: RecordPane) -> None:
        super().__init__()
        self._session, self._record = session, record
        self._lane = session.new_lane()
        self._outcome: Outcome | None = None
        # The IDs of the cards that links have led away from.
        self._trail: list[str] = []
        self._setting = f"displays/{session.project.folder.as_uri().replace('/', '|')}"
        record.setAccessibleName(self.tr("UNIMARC"))
        self._title = widgets.heading()
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        # The viewer places it, among its other choices.
        self.choice = QComboBox(self)
        self.choice.setAccessibleName(self.tr("Format in which the record is shown"))
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.formatted = FormattedRecord()
        self.remark = widgets.label(quiet=True, wrap=True)
        self._lay_out()
        self.choice.activated.connect(self._choose)
        self.formatted.followed.connect(self.follow)
        session.files_changed.connect(self._offer)
        session.cards_changed.connect(self._ask)
        self._offer()

    def _lay_out(self) -> None:
        self._views = QStackedWidget()
        self._views.addWidget(self._record)
        self._views.addWidget(self.formatted)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self._title)
        column.addWidget(self._views, 1)
        column.addWidget(self.remark)

    @property
    def format(self) -> str:
        """The name of the format's file, or "" while the UNIMARC record is shown."""
        return str(self.choice.currentData())

    def show_card(self, outcome: Outcome | None) -> None:
        self._outcome = outcome
        self._ask()

    def _offer(self) -> None:
        names = formats.listed(self._session.project)
        self.choice.clear()
        self.choice.addItem(self.tr("UNIMARC"), "")
        for name in names:
            self.choice.addItem(name, name)
        self.choice.setCurrentIndex(max(self.choice.findData(preferences.text(self._setting)), 0))
        self.choice.setVisible(bool(names))
        self._ask()

    def _choose(self) -> None:
        preferences.save(self._setting, self.format)
        self._ask()

    def _say(self, text: str) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))

    def _ask(self) -> None:
        self._lane.forget()
        self._say("")
        self._title.setText(self.choice.currentText())
        self._views.setCurrentWidget(self.formatted if self.format else self._record)
        # The last card's record must not stand beside this card's text.
        self.formatted.show_layout(Layout())
        if self.format and self._outcome and self.isVisible():
            work = partial(viewing.show, self._session.project, self.format, self._outcome)
            self._lane.ask(work, self._show, self._show_failure)

    def _show(self, shown: viewing.Shown | None) -> None:
        if shown is None:
            self.formatted.show_layout(Layout(), self.tr("This card has no record to show."))
            return
        self.formatted.show_layout(
            shown.layout, self.tr("The format gives no text for this record.")
        )
        if shown.is_cut:
            self._say(self.tr("Only the beginning is shown. Print the record to see all of it."))

    def _show_failure(self, found: Sequence[Diagnostic]) -> None:
        text = self.tr("The record cannot be shown in this format.\n\n{0}")
        self.formatted.show_layout(Layout(), text.format(found[0]))

    def follow(self, link: Link) -> None:
        """A link can change the format or the card, and nothing else."""
        if link.format:
            self._change_format(link.format)
        elif link.action == "GOBACK" and self._trail:
            self._session.card_wanted.emit(self._trail.pop())
        elif link.action == "GOBACK":
            self._say(self.tr("No link has led here, so there is no record to go back to."))
        elif link.action in viewing.TO_A_RECORD and self._outcome:
            work = partial(viewing.destination, self._session.project, link, self._outcome)
            self._lane.ask(work, self._go_to, lambda found: self._say(found[0].text))
        else:
            text = self.tr('The link "{0}" does nothing here: links only show formats and records.')
            self._say(text.format(link.command[:200]))

    def _change_format(self, written: str) -> None:
        if name := formats.named(written, formats.listed(self._session.project)):
            self.choice.setCurrentIndex(self.choice.findData(name))
            self._choose()
        else:
            self._say(self.tr('The project has no format named "{0}".').format(written[:200]))

    def _go_to(self, card_id: str) -> None:
        if self._outcome:
            self._trail.append(self._outcome.card.id)
        self._session.card_wanted.emit(card_id)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._ask()
