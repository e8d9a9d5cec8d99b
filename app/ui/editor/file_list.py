"""The project's control files, under the stages that read them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from app.engine import paths, registry
from app.engine.isis import alphabet
from app.engine.isis.pft.neighbours import EXITS
from app.engine.make import projectfile
from app.ui import theme, widgets
from app.workspace.editing import config_files
from app.workspace.editing.analysis import Survey
from app.workspace.project import Project

_PATH = Qt.ItemDataRole.UserRole


class FileList(QTreeWidget):
    chosen = Signal(object)

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._survey: Survey | None = None
        self._groups: list[tuple[str, list[Path]]] = []
        self._items: list[QTreeWidgetItem] = []
        self.setAccessibleName(self.tr("Control files"))
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setIndentation(8)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    @property
    def path(self) -> Path | None:
        item = self.currentItem()
        return Path(item.data(0, _PATH)) if item and item.data(0, _PATH) else None

    def select(self, path: Path | None) -> None:
        if path != self.path:
            found = [item for item in self._items if item.data(0, _PATH) == str(path)]
            self.setCurrentIndex(self.indexFromItem(found[0]) if found else self.rootIndex())

    def refresh(self, survey: Survey | None = None) -> None:
        self._survey = survey or self._survey
        groups = [(title, files) for title, files in self._grouped() if files]
        if groups != self._groups:
            chosen, scrolled = self.path, self.verticalScrollBar().value()
            self._groups, self._items = groups, []
            self.clear()
            for title, files in groups:
                self._add_group(title, files)
            self.expandAll()
            self.verticalScrollBar().setValue(scrolled)
            self.select(chosen)
        self._mark()

    def _grouped(self) -> list[tuple[str, list[Path]]]:
        files = config_files.listed(self._project)
        groups = []
        for dependency, read in self._survey.stages if self._survey else ():
            program = registry.PROGRAMS[dependency.command]
            control = [path for path in files if [str(path)] == list(read[:1])]
            others = [path for path in files if str(path) in read[1:]]
            groups.append((f"{program.title} ({program.name})", control + others))
        used = {path for _, group in groups for path in group}
        for title, belongs in (
            (self.tr("Displays"), _serves_displays),
            (self.tr("Indexes and ISIS tables"), _serves_indexes),
        ):
            groups.append((title, [path for path in files if belongs(path) and path not in used]))
        used = {path for _, group in groups for path in group}
        title = self.tr("Not used by a stage") if self._survey else self.tr("Control files")
        groups.append((title, [path for path in files if path not in used]))
        plan = self._project.folder / projectfile.NAME
        return [*groups, (self.tr("Written by Execute"), [plan] if plan.is_file() else [])]

    def _add_group(self, title: str, files: Sequence[Path]) -> None:
        group = QTreeWidgetItem(self, [title])
        group.setFlags(Qt.ItemFlag.ItemIsEnabled)
        line = self.fontMetrics().height()
        group.setSizeHint(0, QSize(0, line + 12))
        group.setFont(0, theme.heading_font())
        group.setToolTip(0, widgets.tooltip(title))
        for path in files:
            config = self._project.config
            name = path.relative_to(config if path.is_relative_to(config) else path.parent)
            item = QTreeWidgetItem(group, [paths.readable(str(name))])
            item.setData(0, _PATH, str(path))
            item.setSizeHint(0, QSize(0, line + 6))
            self._items.append(item)

    def _mark(self) -> None:
        found = self._survey.diagnostics if self._survey else ()
        counts = Counter((each.file, each.is_error) for each in found)
        plain = theme.icon("file-outline", theme.Tone.QUIET)
        broken = theme.icon("close-circle", theme.Tone.BAD)
        doubtful = theme.icon("alert", theme.Tone.DOUBT)
        for item in self._items:
            errors, warnings = (counts[item.data(0, _PATH), grave] for grave in (True, False))
            item.setIcon(0, broken if errors else doubtful if warnings else plain)
            state = self.tr("Errors: {0}. Warnings: {1}.").format(errors, warnings)
            state = state if errors or warnings else ""
            item.setToolTip(0, widgets.tooltip(f"{item.text(0)}\n{state}".strip()))
            item.setData(0, Qt.ItemDataRole.AccessibleDescriptionRole, state)

    def _choose(self) -> None:
        if self.path:
            self.chosen.emit(self.path)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._mark()


def _serves_displays(path: Path) -> bool:
    return path.suffix.lower() == ".pft" or path.name.lower() == EXITS


def _serves_indexes(path: Path) -> bool:
    is_alphabet = alphabet.language_of(path.name) is not None
    return is_alphabet or path.suffix.lower() in (".fst", ".stw", ".fdt")
