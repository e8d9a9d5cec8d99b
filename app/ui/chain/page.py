"""The Chain page."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QMenu,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QToolBar,
    QToolButton,
    QVBoxLayout,
)

from app.engine import registry
from app.engine.make.dependency import Dependency
from app.ui import theme, widgets
from app.ui.chain.diagram import Diagram
from app.ui.chain.form import StageForm
from app.ui.chain.history import History
from app.ui.chain.watch import Watch
from app.ui.page import Commands, Menu, Page
from app.ui.session import Session
from app.workspace import chain, chain_checks, relinking
from app.workspace.relinking import Where


class ChainPage(Page):
    icon = "source-commit"
    help_page = "chain.md"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Chain")
        self.history = History(session, self)
        self.watch = Watch(session, self)
        self.diagram = Diagram()
        self.form = StageForm(session, self.history)
        self._make_actions()
        self._lay_out(commands)
        self.history.changed.connect(self._show)
        self.watch.changed.connect(self._draw)
        self.diagram.currentRowChanged.connect(lambda _: self._show_form())
        session.chain_changed.connect(self._reload)
        session.files_changed.connect(self._show_form)
        session.job_started.connect(self._enable)
        session.job_ended.connect(self._enable)
        self._show("")

    def _make_actions(self) -> None:
        action, tr = widgets.action, self.tr
        self.add_menu = QMenu(tr("&Add Stage"), self)
        self.add_menu.setIcon(theme.icon("plus"))
        titles = {
            Where.AFTER: tr("&After This Stage"),
            Where.BEFORE: tr("&Before This Stage"),
            Where.BRANCH: tr("As a B&ranch from This Stage"),
        }
        self.additions: dict[tuple[Where, str], QAction] = {}
        for where, title in titles.items():
            menu = self.add_menu.addMenu(title)
            for name, program in registry.PROGRAMS.items():
                add = partial(self._add, where, name)
                self.additions[where, name] = action(menu, f"{program.title} ({name})", add)
                menu.addAction(self.additions[where, name])
        self.up = action(self, tr("Move &Up"), partial(self._move, -1), "Alt+Up", "arrow-up")
        self.down = action(self, tr("Move &Down"), partial(self._move, 1), "Alt+Down", "arrow-down")
        self.remove = action(self, tr("Re&move Stage"), self._remove, "Del", "delete-outline")
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.undo = action(self, tr("Undo"), self.history.stack.undo, icon="undo")
        self.redo = action(self, tr("Redo"), self.history.stack.redo, icon="redo")
        self.history.stack.canUndoChanged.connect(self._enable)
        self.history.stack.canRedoChanged.connect(self._enable)
        self.execute_up_to = action(
            self, tr("Execute up to &Here"), self._execute_up_to, "F6", "skip-next"
        )
        self.rebuild = action(
            self, tr("Rebuild"), partial(self.session.execute, force=True), icon="refresh"
        )
        self._editing = [self.add_menu.menuAction(), self.up, self.down, self.remove]

    def _lay_out(self, commands: Commands) -> None:
        execute_all = widgets.action(
            self, self.tr("Execute All"), commands.execute.trigger, icon="play"
        )
        self._executing = [execute_all, self.execute_up_to, self.rebuild]
        bar = QToolBar(self.tr("Chain"))
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in (self._executing, self._editing, [self.undo, self.redo]):
            if bar.actions():
                bar.addSeparator()
            bar.addActions(group)
        for button in bar.findChildren(QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.diagram.addActions([self.execute_up_to, *self._editing])
        self.diagram.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setAccessibleName(self.tr("The chosen stage"))
        scroller.setWidget(self.form)
        advice = self.tr("Choose Add Stage, and begin with Read cards (W2INT).")
        self._side = QStackedWidget()
        self._side.addWidget(scroller)
        self._side.addWidget(widgets.EmptyView(self.icon, self.tr("No stages"), advice))
        body = QSplitter(childrenCollapsible=False)
        body.addWidget(self.diagram)
        body.addWidget(self._side)
        body.setSizes([1000, 1000])
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 4, 8, 8)
        column.addWidget(bar)
        column.addWidget(body, 1)

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        return {Menu.EDIT: [*self._editing, self.execute_up_to]}

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowActivate and self.isVisible():
            self._catch_up()
        return super().event(event)

    def _catch_up(self) -> None:
        """Another program may have changed the project meanwhile."""
        self.history.reload()
        self._show(self.diagram.chosen)
        self.watch.refresh()

    def _reload(self) -> None:
        if self.history.reload():
            self._show(self.diagram.chosen)

    @property
    def stage(self) -> Dependency | None:
        chosen = self.diagram.chosen
        return next((stage for stage in self.history.stages if stage.id == chosen), None)

    def _show(self, chosen: str) -> None:
        self.diagram.draw(self.watch.stations(self.history.stages), chosen)
        self._show_form()

    def _draw(self) -> None:
        """Leaves the form's values alone, since the user may be typing there."""
        self.diagram.draw(self.watch.stations(self.history.stages), self.diagram.chosen)
        self.form.show_errors(self.watch.errors_of(self.diagram.chosen))

    def _show_form(self) -> None:
        if stage := self.stage:
            self.form.show_stage(stage)
            self.form.show_errors(self.watch.errors_of(stage.id))
        self._side.setCurrentIndex(0 if stage else 1)
        self._enable()

    def _enable(self) -> None:
        # A running job may hold project.db, and saving would then keep the window waiting.
        is_free, stage, stack = self.session.job is None, self.stage, self.history.stack
        self.undo_stack = stack if is_free else None
        self.form.setEnabled(is_free)
        for command in (*self._executing, self.add_menu.menuAction()):
            command.setEnabled(is_free)
        for command, is_possible in (
            (self.execute_up_to, stage),
            (self.remove, stage),
            (self.up, self._pair(-1)),
            (self.down, self._pair(1)),
            (self.undo, stack.canUndo()),
            (self.redo, stack.canRedo()),
        ):
            command.setEnabled(is_free and bool(is_possible))
        for (where, name), command in self.additions.items():
            given = relinking.kind_at(self.history.stages, where, stage)
            command.setEnabled(is_free and given in (None, registry.PROGRAMS[name].reads))

    def _pair(self, direction: int) -> tuple[Dependency, Dependency] | None:
        """The chosen stage and its neighbour on the same line, the upper one first."""
        places = chain.places(self.history.stages)
        for lower in places:
            upper = places[lower.reads - 1]
            moved = lower if direction < 0 else upper
            if lower.reads and upper.depth == lower.depth and moved.stage.id == self.diagram.chosen:
                return upper.stage, lower.stage
        return None

    def _add(self, where: Where, command: str) -> None:
        files = chain_checks.file_names(self.history.plan)
        stages, new = relinking.added(self.history.stages, command, where, self.stage, files)
        self.history.change(self.tr("Add Stage"), stages, self.diagram.chosen, new.id)

    def _move(self, direction: int) -> None:
        if pair := self._pair(direction):
            stages, chosen = relinking.swapped(self.history.stages, *pair), self.diagram.chosen
            self.history.change(self.tr("Move Stage"), stages, chosen, chosen)

    def _remove(self) -> None:
        if stage := self.stage:
            stages = relinking.removed(self.history.stages, stage)
            above = self.diagram.stations[self.diagram.currentRow() - 1].stage
            self.history.change(self.tr("Remove Stage"), stages, stage.id, above)

    def _execute_up_to(self) -> None:
        # The drawers stand in row 0, so a stage's row is its number.
        self.session.execute(upto=str(self.diagram.currentRow()))
