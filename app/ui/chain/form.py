"""The form for one stage. What it holds comes from the registry of programs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.engine import registry
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.make.dependency import Dependency, FileSet
from app.engine.program import Switch, Takes
from app.ui import theme, widgets
from app.ui.chain.fields import Note, SwitchField
from app.ui.chain.history import History
from app.ui.chain.watch import title_of
from app.ui.session import Session
from app.workspace import chain_checks, relinking
from app.workspace.chain_checks import PROGRAM, SOURCE, TARGET
from app.workspace.editing import switch_files


class StageForm(QWidget):
    def __init__(self, session: Session, history: History) -> None:
        super().__init__()
        self._session, self._history = session, history
        self._stage: Dependency | None = None
        self._has_faults = False
        self._is_taking_back = False
        self.fields: dict[str, SwitchField] = {}
        self._title = widgets.heading(scale=1.3)
        self._summary = widgets.label(quiet=True, wrap=True)
        self.note, self._errors = Note(), Note()
        self._rows = QVBoxLayout()
        self._rows.setSpacing(14)
        self.add_button = QPushButton(theme.icon("plus"), self.tr("Add Switch"))
        self.switch_menu = QMenu(self.add_button, toolTipsVisible=True)
        self.add_button.setMenu(self.switch_menu)
        self.disclosure = QToolButton(autoRaise=True)
        self.disclosure.setCheckable(True)
        self.disclosure.setText(self.tr("Advanced"))
        self.disclosure.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.disclosure.toggled.connect(self._disclose)
        self._advanced = self._make_advanced()
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 12, 20, 12)
        for part in (self._title, self._summary, self.note, self._errors):
            column.addWidget(part)
        column.addSpacing(4)
        column.addLayout(self._rows)
        column.addSpacing(8)
        column.addWidget(self.add_button, 0, Qt.AlignmentFlag.AlignLeft)
        column.addSpacing(8)
        column.addWidget(self.disclosure)
        column.addWidget(self._advanced)
        column.addStretch(1)
        self._disclose(False)

    def _make_advanced(self) -> QWidget:
        pane, tr = QWidget(), self.tr
        titles = [tr("Source folder"), tr("Source extension")]
        titles += [tr("Target folder"), tr("Target extension")]
        self.places = [QLineEdit() for _ in titles]
        self.layout_note = Note(tr("The stages that read the target follow it to its new place."))
        grid = QGridLayout(pane)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 1)
        for at, (title, line) in enumerate(zip(titles, self.places, strict=True)):
            grid.addWidget(widgets.titled(title, line), *divmod(at, 2))
            line.textEdited.connect(partial(self._edit_places, at))
        grid.addWidget(self.layout_note, 2, 0, 1, 2)
        return pane

    def _disclose(self, is_open: bool) -> None:
        self._advanced.setVisible(is_open)
        self.disclosure.setIcon(theme.icon("chevron-down" if is_open else "chevron-right"))

    @property
    def stage(self) -> Dependency:
        """The form is hidden while there is none."""
        assert self._stage
        return self._stage

    def show_stage(self, stage: Dependency) -> None:
        old, self._stage = self._stage, stage
        program = registry.PROGRAMS.get(stage.command)
        switches = program.switches if program else {}
        # A switch that the program lacks is shown too, or it could not be removed.
        shown = {k: v for k, v in switches.items() if v.required or k in stage.switches}
        shown |= {
            letter: Switch(letter, self.tr("Unknown switch"), Takes.TEXT, "")
            for letter in stage.switches
            if letter not in switches
        }
        self._title.setText(f"{title_of(stage)} ({stage.command})")
        self._summary.setText(program.summary if program else "")
        if not old or old.id != stage.id or shown != {k: f.switch for k, f in self.fields.items()}:
            self._make_fields(list(shown.values()))
            self._offer([switch for letter, switch in switches.items() if letter not in shown])
        for letter, field in self.fields.items():
            field.show_value(stage.switches.get(letter, ""))
        source, target = stage.source, stage.target
        values = (source.folder, source.extension, target.folder, target.extension)
        for line, value in zip(self.places, values, strict=True):
            if line.text() != value and not self._is_taking_back:
                line.setText(value)
        self._check()

    def show_errors(self, errors: Sequence[Diagnostic]) -> None:
        """Those of its control files, or of its last run."""
        told = "" if self._has_faults or not errors else errors[0].text
        if told and errors[0].span:
            name = Path(errors[0].file).name
            told = self.tr("{0}, line {1}: {2}").format(name, errors[0].span.line, told)
        self._errors.show_fault(told)

    def _make_fields(self, switches: Sequence[Switch]) -> None:
        for field in self.fields.values():
            field.hide()
            field.deleteLater()
        self.fields = {switch.letter: SwitchField(switch) for switch in switches}
        for letter, field in self.fields.items():
            field.edited.connect(partial(self._set_switch, letter))
            field.open_wanted.connect(partial(self._open_file, letter))
            field.removal_wanted.connect(partial(self._remove_switch, letter))
            self._rows.addWidget(field)
        order: list[QWidget] = []
        for field in self.fields.values():
            order += [field.choice or field.line, field.open_button, field.remove_button]
        for first, second in pairwise([*order, self.add_button, self.disclosure, *self.places]):
            self.setTabOrder(first, second)

    def _offer(self, switches: Sequence[Switch]) -> None:
        for item in self.switch_menu.actions():
            self.switch_menu.removeAction(item)
            item.deleteLater()
        for switch in switches:
            add = partial(self._add_switch, switch.letter)
            item = widgets.action(self, f"{switch.title} (-{switch.letter})", add)
            item.setToolTip(widgets.tooltip(switch.help))
            self.switch_menu.addAction(item)
        self.add_button.setEnabled(bool(switches))

    def _check(self) -> None:
        plan, stage = self._history.plan, self.stage
        faults = {part: fault.text for part, fault in chain_checks.faults(stage, plan).items()}
        self._has_faults = bool(faults)
        self.note.show_fault(faults.get(SOURCE) or faults.get(TARGET) or faults.get(PROGRAM, ""))
        self.layout_note.show_fault("")
        files = chain_checks.file_names(plan)
        for letter, field in self.fields.items():
            field.note.show_fault(faults.get(letter, ""))
            if field.switch.takes is Takes.FILE:
                field.offer(files)
                field.show_file(exists=bool(chain_checks.find_file(field.value, stage, plan)))

    def _change(self, title: str, stage: Dependency, typed_in: str = "") -> None:
        stages = relinking.changed(self._history.stages, stage)
        self._history.change(
            title, stages, stage.id, stage.id, typed_in and f"{stage.id} {typed_in}"
        )

    def _set_switch(self, letter: str, value: str) -> None:
        stage = replace(self.stage, switches={**self.stage.switches, letter: value})
        self._change(self.tr("Change Switch"), stage, typed_in=f"-{letter}")

    def _add_switch(self, letter: str) -> None:
        stage = replace(self.stage, switches={**self.stage.switches, letter: ""})
        self._change(self.tr("Add Switch"), stage)
        if letter in self.fields:
            self.fields[letter].setFocus()

    def _remove_switch(self, letter: str) -> None:
        rest = {other: value for other, value in self.stage.switches.items() if other != letter}
        self._change(self.tr("Remove Switch"), replace(self.stage, switches=rest))
        self.add_button.setFocus()

    def _edit_places(self, at: int, _: str) -> None:
        texts = [line.text() for line in self.places]
        stage = replace(self.stage, source=FileSet(*texts[:2]), target=FileSet(*texts[2:]))
        stages = relinking.changed(self._history.stages, stage)
        try:
            chain_checks.check_layout(stage, replace(self._history.plan, dependencies=stages))
        except FacitError as error:
            # The rest of the workbench cannot use such a chain. Nor may "confi" stay saved,
            # from the way to "config".
            self._is_taking_back = True
            self._history.take_back(f"{stage.id} {at}")
            self._is_taking_back = False
            told = self.tr("Not saved. {0}").format(error.diagnostics[0].text)
            self.layout_note.show_fault(told)
        else:
            self.layout_note.show_fault("")
            self._change(self.tr("Change Folders"), stage, typed_in=str(at))

    def _open_file(self, letter: str) -> None:
        stage, field = self.stage, self.fields[letter]
        path = chain_checks.find_file(field.value, stage, self._history.plan)
        if path is None:
            try:
                path = switch_files.create(self._session.project, stage, letter)
            except FacitError as error:
                field.note.show_fault(error.diagnostics[0].text)
                return
            self._session.files_changed.emit()
        self._session.file_wanted.emit(str(path), 1, 1)
