"""An open project: its pages, and the bar that leads to them."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSplitter, QStackedWidget, QToolBar, QWidget

from app.ui import widgets
from app.ui.cards.page import CardsPage
from app.ui.chain.page import ChainPage
from app.ui.editor.page import FilesPage
from app.ui.indexes.page import IndexesPage
from app.ui.messages.panel import MessagePanel
from app.ui.overview.page import OverviewPage
from app.ui.page import Commands, Menu, Page
from app.ui.review.page import ReviewPage
from app.ui.session import Session


class ProjectView(QWidget):
    page_changed = Signal()

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self.session = session
        self.cards = CardsPage(session, commands)
        self.files = FilesPage(session, commands)
        self.chain = ChainPage(session, commands)
        self.overview = OverviewPage(session, commands)
        self.review = ReviewPage(session, commands)
        self.pages: list[Page] = [self.cards, self.files, self.chain, self.overview, self.review]
        self.indexes = IndexesPage(session, commands)
        self.pages.append(self.indexes)
        self.messages = MessagePanel(session)
        self._stack = QStackedWidget()
        self._choices: dict[Page, QAction] = {}
        bar = QToolBar(self.tr("Pages"))
        bar.setOrientation(Qt.Orientation.Vertical)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        bar.setIconSize(QSize(26, 26))
        group = QActionGroup(self)
        for number, page in enumerate(self.pages, 1):
            show = partial(self.show_page, page)
            choice = widgets.action(group, page.title, show, f"Ctrl+{number}", page.icon)
            choice.setCheckable(True)
            bar.addAction(choice)
            self._choices[page] = choice
            self._stack.addWidget(page)
            page.wanted.connect(show)
            page.offer_changed.connect(partial(self._offer, page))
            self._offer(page)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        bar.addWidget(gap)
        bar.addActions(self.messages.toggles)
        for command in (*self._choices.values(), *self.messages.toggles):
            bar.widgetForAction(command).setMinimumSize(72, 58)
        body = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        body.addWidget(self._stack)
        body.addWidget(self.messages)
        body.setStretchFactor(0, 1)
        body.setSizes([520, 180])
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(bar)
        row.addWidget(body, 1)
        self.show_page(self.cards)

    @property
    def page(self) -> Page:
        return self.pages[self._stack.currentIndex()]

    def show_page(self, page: Page) -> None:
        self._choices[page].setChecked(True)
        self._stack.setCurrentWidget(page)
        self.page_changed.emit()

    def _offer(self, page: Page) -> None:
        self._choices[page].setVisible(page.is_offered)
        if page is self.page and not page.is_offered:
            self.show_page(self.cards)

    def menu_items(self, menu: Menu) -> list[list[QAction]]:
        """In groups, to be parted by separators."""
        groups = [list(self._choices.values()), self.messages.toggles] if menu is Menu.VIEW else []
        pages = self.pages if menu is Menu.PROJECT else [self.page]
        groups += [list(page.menu_items().get(menu, ())) for page in pages]
        return [group for group in groups if group]

    def may_close(self) -> bool:
        return all(page.may_close() for page in self.pages)

    def shut_down(self) -> None:
        for page in self.pages:
            page.shut_down()
        self.session.close()
