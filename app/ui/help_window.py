"""The manual, as docs/ has it."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSplitter,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from app import resources
from app.ui import theme, widgets

CONTENTS = "index.md"
_LINK = re.compile(r"\[([^\]]+)\]\(([\w-]+\.md)\)")
_PICTURE_WIDTH = 680


def anchor(heading: str) -> str:
    """As a link in Markdown names a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).strip().replace(" ", "-")


def _read(page: str) -> str:
    return (resources.DOCS / page).read_text(encoding="utf-8")


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(self.tr("Help"))
        self.resize(1040, 720)
        self.page = CONTENTS
        self.search = QLineEdit(
            placeholderText=self.tr("Search the manual"), clearButtonEnabled=True
        )
        self.search.setAccessibleName(self.search.placeholderText())
        self.contents = QListWidget()
        self.contents.setAccessibleName(self.tr("Contents"))
        self.contents.setSpacing(2)
        self._items: dict[str, QListWidgetItem] = {}
        for title, page in [(self.tr("Contents"), CONTENTS), *_LINK.findall(_read(CONTENTS))]:
            self._items[page] = QListWidgetItem(title, self.contents)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName(self.tr("Help"))
        self.browser.document().setDocumentMargin(20)
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.search)
        column.addWidget(self.contents)
        panes = QSplitter(childrenCollapsible=False)
        panes.addWidget(side)
        panes.addWidget(self.browser)
        panes.setSizes([240, 800])
        QVBoxLayout(self).addWidget(panes)
        self.contents.currentRowChanged.connect(self._follow_contents)
        self.browser.anchorClicked.connect(self._follow_link)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        self.addAction(
            widgets.action(self, "", self.search.setFocus, QKeySequence.StandardKey.Find)
        )
        self.addAction(widgets.action(self, "", self.close, "Esc"))

    def show_topic(self, topic: str, word: str = "") -> None:
        """`topic` is a page, with or without `#heading`. `word` is sought in it."""
        page, _, heading = topic.partition("#")
        self.page = page if page in self._items else self.page
        self._load(self.page)
        self.contents.setCurrentItem(self._items[self.page])
        blocks = _blocks(self.browser.document())
        headings = (block for block in blocks if block.blockFormat().headingLevel())
        if found := next((block for block in headings if anchor(block.text()) == heading), None):
            # Coming from below puts the heading at the top of the view.
            self.browser.moveCursor(QTextCursor.MoveOperation.End)
            self.browser.setTextCursor(QTextCursor(found))
        if word:
            self.browser.find(word, QTextDocument.FindFlag.FindWholeWords)

    def _load(self, page: str) -> None:
        text, document = _read(page), self.browser.document()
        self.browser.setMarkdown("")
        for name in re.findall(r"!\[[^\]]*\]\(([^)]+)\)", text):
            picture = self._fitted(resources.DOCS / name)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        self.browser.setMarkdown(text)
        self._dress(document)
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)

    def _fitted(self, path: Path) -> QImage:
        ratio, picture = self.devicePixelRatioF(), QImage(path)
        picture = picture.scaledToWidth(
            round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(ratio)
        return picture

    def _dress(self, document: QTextDocument) -> None:
        """Qt's Markdown is cramped, and draws its tables and code in no particular way."""
        editing = QTextCursor(document)
        editing.beginEditBlock()
        # In a table a bar is written with a backslash, which Qt leaves standing within code.
        found = document.find("\\|")
        while not found.isNull():
            if found.currentTable():
                found.insertText("|")
            found = document.find("\\|", found)
        for block in _blocks(document):
            look = block.blockFormat()
            if look.headingLevel():
                look.setTopMargin(18 if block.blockNumber() else 0)
                look.setBottomMargin(6)
            elif look.hasProperty(QTextFormat.Property.BlockCodeLanguage):
                look.setBackground(self.palette().window())
                look.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(look)
            _set_code_font(block)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                rules = table.format()
                rules.setBorderCollapse(True)
                rules.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                rules.setBorderBrush(self.palette().mid())
                rules.setCellSpacing(0)
                rules.setCellPadding(5)
                rules.setTopMargin(6)
                rules.setBottomMargin(6)
                table.setFormat(rules)
        editing.endEditBlock()

    def _follow_contents(self, row: int) -> None:
        if row >= 0 and (page := list(self._items)[row]) != self.page:
            self.show_topic(page)
            self._find_next()

    def _follow_link(self, url: QUrl) -> None:
        self.show_topic(url.toString())

    def _narrow(self, words: str) -> None:
        for page, item in self._items.items():
            item.setHidden(words.casefold() not in _read(page).casefold())

    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.browser.find(words):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(words)


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


def _set_code_font(block: QTextBlock) -> None:
    is_code = block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)
    for stretch in block.textFormats():
        if is_code or stretch.format.fontFixedPitch():
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + stretch.start)
            cursor.setPosition(cursor.position() + stretch.length, QTextCursor.MoveMode.KeepAnchor)
            look = stretch.format
            look.setFont(theme.fixed_font())
            cursor.setCharFormat(look)
