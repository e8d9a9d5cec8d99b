"""The menu bar. The window has items of its own, and the open project's pages add theirs."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QMenuBar, QPlainTextEdit, QTextEdit

from app.ui import preferences, theme, widgets
from app.ui.page import Menu, Page
from app.ui.theme import Appearance

Key = QKeySequence.StandardKey
# Groups of items, to be parted by separators.
Groups = Sequence[Sequence[QAction]]


class MenuBar(QMenuBar):
    def __init__(self, current_page: Callable[[], Page | None]) -> None:
        super().__init__()
        self._current_page = current_page
        titles = self.tr("&File"), self.tr("&Edit"), self.tr("&View"), self.tr("&Project")
        self.menus = dict(zip(Menu, map(self.addMenu, (*titles, self.tr("&Help"))), strict=True))
        self._first: dict[Menu, Groups] = {Menu.EDIT: self._editing()}
        self._last: dict[Menu, Groups] = {Menu.VIEW: [[self._appearances()]]}

    def set_own(self, first: Mapping[Menu, Groups], last: Mapping[Menu, Groups]) -> None:
        """The window's items, which stand before and after those of the pages."""
        self._first |= first
        self._last |= last

    def fill(self, from_pages: Callable[[Menu], Groups]) -> None:
        for kind, menu in self.menus.items():
            menu.clear()
            for group in (*self._first.get(kind, ()), *from_pages(kind), *self._last.get(kind, ())):
                menu.addSeparator()
                menu.addActions(list(group))

    def _editing(self) -> Groups:
        def item(text: str, method: str, key: Key) -> QAction:
            return widgets.action(self, text, partial(self._edit, method), key)

        return [
            [item(self.tr("&Undo"), "undo", Key.Undo), item(self.tr("&Redo"), "redo", Key.Redo)],
            [
                item(self.tr("Cu&t"), "cut", Key.Cut),
                item(self.tr("&Copy"), "copy", Key.Copy),
                item(self.tr("&Paste"), "paste", Key.Paste),
                item(self.tr("Select &All"), "selectAll", Key.SelectAll),
            ],
        ]

    def _edit(self, method: str) -> None:
        """Text that is being typed has its own undo; otherwise the page's is meant."""
        focus, page = QApplication.focusWidget(), self._current_page()
        is_text = isinstance(focus, QLineEdit | QPlainTextEdit | QTextEdit)
        is_typed_in = is_text and focus is not None and not focus.property("readOnly")
        target = (
            page.undo_stack if page and method in ("undo", "redo") and not is_typed_in else focus
        )
        if (is_typed_in or method not in ("cut", "paste")) and hasattr(target, method):
            getattr(target, method)()

    def _appearances(self) -> QAction:
        menu, group = QMenu(self.tr("&Appearance"), self), QActionGroup(self)
        titles = self.tr("As the &System"), self.tr("&Light"), self.tr("&Dark")
        for appearance, title in zip(Appearance, titles, strict=True):
            item = widgets.action(group, title, partial(_choose, appearance))
            item.setCheckable(True)
            item.setChecked(appearance is preferences.appearance())
            menu.addAction(item)
        return menu.menuAction()


def _choose(appearance: Appearance) -> None:
    preferences.save("appearance", appearance.value)
    theme.apply(appearance)
