"""How the file is read: what was detected, and what the user chooses instead."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QLabel, QWidget

from app.engine.marc import charsets
from app.engine.marc.formats import READABLE
from app.ui import widgets
from app.ui.lane import Lane
from app.workspace.reader import source
from app.workspace.reader.source import Description, ProfileName, Source

_FLAVOURS = {"unimarc": "UNIMARC", "marc21": "MARC 21"}


class Choices(QWidget):
    changed = Signal()

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self._lane = Lane(self)
        self._profiles: list[ProfileName | None] = [None]
        self._chosen = 0
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        self.format = self._box(row, self.tr("F&ormat:"), self.tr("Automatic"), 22)
        self.encoding = self._box(row, self.tr("Character s&et:"), self.tr("Automatic"), 22)
        self.profile = self._box(row, self.tr("&Profile:"), self.tr("None"), 14)
        self.flavour = widgets.label(quiet=True)
        row.addWidget(self.flavour, 1)
        for known in READABLE.values():
            self.format.addItem(known.title, known.name)
        for name, title in charsets.CHOICES:
            self.encoding.addItem(title, name)
        self.profile.addItem(self.tr("From a file…"))
        self._offer(source.profiles_in())
        self.format.activated.connect(self.changed)
        self.encoding.activated.connect(self.changed)
        self.profile.activated.connect(self._choose_profile)

    def _box(self, row: QHBoxLayout, title: str, first: str, letters: int) -> QComboBox:
        box, caption = QComboBox(), QLabel(title)
        box.setAccessibleName(title.replace("&", "").rstrip(":"))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(letters)
        box.addItem(first, "")
        caption.setBuddy(box)
        row.addWidget(caption)
        row.addWidget(box)
        row.addSpacing(10)
        return box

    @property
    def source(self) -> Source:
        profile = self._profiles[self._chosen]
        return Source(self._path, self.format.currentData(), self.encoding.currentData(), profile)

    def show_detected(self, found: Description | None) -> None:
        titles = (READABLE[found.format].title, found.charset) if found else ("", "")
        for box, title in zip((self.format, self.encoding), titles, strict=True):
            is_known = title and not box.currentIndex()
            text = self.tr("Automatic: {0}").format(title) if is_known else self.tr("Automatic")
            box.setItemText(0, text)
        self.flavour.setText(_FLAVOURS.get(found.flavour, "") if found else "")

    def add_profiles(self, file: Path) -> None:
        """Chooses the first of them."""

        def offer(names: Sequence[ProfileName]) -> None:
            self._offer(names)
            self._choose_profile(len(self._profiles) - len(names))

        title = self.tr("The profiles could not be read.")
        failed = partial(widgets.show_errors, self, title)
        self._lane.ask(partial(source.profiles_in, file), offer, failed)

    def _offer(self, names: Sequence[ProfileName]) -> None:
        self.profile.insertItems(len(self._profiles), [one.name for one in names])
        self._profiles += names

    def _choose_profile(self, at: int) -> None:
        is_profile = at < len(self._profiles)
        self._chosen = at if is_profile else self._chosen
        self.profile.setCurrentIndex(self._chosen)
        if is_profile:
            self.changed.emit()
            return
        filters = self.tr("Profiles (*.prf);;All files (*)")
        if name := QFileDialog.getOpenFileName(self, self.tr("Profiles"), filter=filters)[0]:
            self.add_profiles(Path(name))

    def shut_down(self) -> None:
        self._lane.close()
