"""The open files. Keeps the session's unsaved texts, and their drafts on disk, up to date."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QTabBar, QTabWidget, QToolButton

from app.engine.diagnostics import FacitError
from app.ui import theme, widgets
from app.ui.editor.tab import FileTab
from app.ui.session import Session
from app.workspace.editing import checking, documents, drafts
from app.workspace.editing.analysis import Insight
from app.workspace.editing.documents import Document

Button = QMessageBox.StandardButton
_DRAFT_DELAY = 700


class FileTabs(QTabWidget):
    text_changed = Signal()
    # A tab has something to say, and must be seen.
    attention_wanted = Signal()
    _draft_failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setDocumentMode(True)
        self.setMovable(True)
        self.setAccessibleName(self.tr("Open files"))
        # One thread, so that drafts are written and removed in order. It waits for the disk.
        self._scribe = ThreadPoolExecutor(1)
        self._drafts_due: set[FileTab] = set()
        self._draft_timer = QTimer(self, singleShot=True, interval=_DRAFT_DELAY)
        self._draft_timer.timeout.connect(self._write_drafts)
        session.keep_wanted.connect(self._write_drafts)
        self._draft_failed.connect(self._tell_of_draft)

    @property
    def tabs(self) -> list[FileTab]:
        pages = map(self.widget, range(self.count()))
        return [page for page in pages if isinstance(page, FileTab)]

    @property
    def current(self) -> FileTab | None:
        page = self.currentWidget()
        return page if isinstance(page, FileTab) else None

    def tab_of(self, path: Path) -> FileTab | None:
        return next((tab for tab in self.tabs if tab.path == path), None)

    def open(self, path: Path) -> FileTab:
        tab = self.tab_of(path) or self._add(documents.read(path))
        self.setCurrentWidget(tab)
        return tab

    def restore_drafts(self) -> list[FileTab]:
        found = drafts.listing(self._session.project)
        return [self._add(draft.document, draft.text) for draft in found]

    def turn(self, step: int) -> None:
        self.setCurrentIndex((self.currentIndex() + step) % max(self.count(), 1))

    def look_at_disk(self) -> None:
        for tab in self.tabs:
            tab.look_at_disk()

    def save(self, tabs: list[FileTab]) -> bool:
        refused = [tab for tab in tabs if tab.is_unsaved and not tab.save()]
        if refused:
            self.setCurrentWidget(refused[0])
            self.attention_wanted.emit()
        return not refused

    def save_all(self) -> bool:
        return self.save(self.tabs)

    def close_tab(self, tab: FileTab) -> None:
        if not tab.is_unsaved:
            self.drop(tab)
            return

        def answer(button: int) -> None:
            if button == Button.Discard or (button == Button.Save and self.save([tab])):
                self.drop(tab)

        box = self._ask_to_save([tab])
        box.finished.connect(answer)
        box.open()

    def may_close(self) -> bool:
        unsaved = [tab for tab in self.tabs if tab.is_unsaved]
        answer = self._ask_to_save(unsaved).exec() if unsaved else Button.Discard
        if answer == Button.Discard:
            for tab in unsaved:
                self.drop(tab)
            return True
        return answer == Button.Save and self.save_all()

    def drop(self, tab: FileTab) -> None:
        """Close it, whatever it holds."""
        tab.blockSignals(True)
        self._set_unsaved(tab, None)
        self.removeTab(self.indexOf(tab))
        tab.deleteLater()
        self.text_changed.emit()

    def shut_down(self) -> None:
        """What is still unsaved stays behind as drafts."""
        self._drafts_due |= {tab for tab in self.tabs if tab.is_unsaved}
        self._write_drafts()
        for tab in self.tabs:
            tab.blockSignals(True)
        self._scribe.shutdown()

    def _add(self, document: Document, draft: str | None = None) -> FileTab:
        tab = FileTab(self._session.project, document, draft)
        language = None if tab.is_work_file else checking.language_by_name(tab.path)
        tab.editor.learn(Insight(language.name if language else ""))
        tab.changed.connect(partial(self._on_change, tab))
        tab.saved.connect(self._session.files_changed)
        tab.editor.place_wanted.connect(self._session.file_wanted)
        index = self.addTab(tab, "")
        self.setTabToolTip(index, widgets.tooltip(str(tab.path)))
        # Fusion's own button is a red cross, which here would be taken for an error's mark.
        closer = QToolButton(autoRaise=True)
        closer.setIcon(theme.icon("close"))
        closer.setFixedSize(18, 18)
        closer.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        closer.setAccessibleName(self.tr("Close {0}").format(tab.name))
        closer.clicked.connect(lambda: self.close_tab(tab))
        self.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, closer)
        self._on_change(tab)
        tab.look_at_disk()
        return tab

    def _on_change(self, tab: FileTab) -> None:
        mark = " •" if tab.is_unsaved else ""
        self.setTabText(self.indexOf(tab), widgets.caption(tab.name) + mark)
        self._set_unsaved(tab, tab.text if tab.is_unsaved else None)
        self.text_changed.emit()

    def _set_unsaved(self, tab: FileTab, text: str | None) -> None:
        session, key = self._session, str(tab.path)
        if session.unsaved.get(key) == text:
            return
        if text is None:
            del session.unsaved[key]
            self._drafts_due.discard(tab)
            self._scribe.submit(drafts.discard, session.project, tab.path)
        else:
            session.unsaved[key] = text
            self._drafts_due.add(tab)
            # Not restarted, or one who types without a pause would never have a draft.
            if not self._draft_timer.isActive():
                self._draft_timer.start()
        session.unsaved_changed.emit()

    def _write_drafts(self) -> None:
        for tab in list(self._drafts_due):
            text = tab.text
            if tab in self._drafts_due:
                self._scribe.submit(self._write_draft, tab.document, text)
        self._drafts_due.clear()
        self._draft_timer.stop()

    def _write_draft(self, document: Document, text: str) -> None:
        try:
            drafts.write(self._session.project, document, text)
        except FacitError as error:
            self._draft_failed.emit(error.diagnostics[0].text)

    def _tell_of_draft(self, cause: str) -> None:
        text = self.tr("No safety copy of your unsaved text could be made. {0}")
        self._session.told.emit(text.format(cause))

    def _ask_to_save(self, tabs: list[FileTab]) -> QMessageBox:
        box = QMessageBox(self)
        box.setIcon(QMessageBox.Icon.Question)
        box.setWindowTitle(self.tr("Unsaved Changes"))
        box.setTextFormat(Qt.TextFormat.PlainText)
        names = ", ".join(tab.name for tab in tabs)
        box.setText(self.tr("Save your changes to {0}?").format(names))
        box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        box.setDefaultButton(Button.Save)
        box.finished.connect(box.deleteLater)
        return box
