"""Faults, as the window meets them."""

import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from app.ui import application
from app.ui.dialogs.restore import Keeper, RestoreDialog
from app.ui.fault_guard import FaultGuard
from app.ui.main_window import MainWindow
from app.workspace import backups
from app.workspace.editing import drafts
from app.workspace.review import history

PATIENCE = 60_000
CARD = "CARD-000002"


@pytest.fixture
def window(qapp, qtbot):
    application.prepare(qapp)
    window = MainWindow()
    window.show()
    yield window
    if window.view:
        window.view.shut_down()
        window.view = None
    window.close()
    window.deleteLater()


def shown(window, kind):
    return [dialog for dialog in window.findChildren(kind) if dialog.isVisible()]


def type_in_review(window, qtbot, text):
    page = window.view.review
    if page.desk.card is None:
        window.session.review_wanted.emit(None, CARD)
        qtbot.waitUntil(lambda: page.desk.card is not None, timeout=PATIENCE)
    page.sheet.text.selectAll()
    page.sheet.text.insertPlainText(text)


@pytest.mark.qt_no_exception_capture
def test_an_unforeseen_error_is_told_once_and_logged_and_typing_survives(
    window, qtbot, project, facit_home, monkeypatch
):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    FaultGuard(window).install()
    assert window.open_project(project.folder)
    window.session.file_wanted.emit("umarc.ctl", 1, 1)
    type_in_review(window, qtbot, "")
    tabs = window.view.files.tabs
    tabs.current.editor.insertPlainText("// typed\n")
    type_in_review(window, qtbot, "Owls, mended")
    for _ in range(3):
        QTimer.singleShot(0, lambda: {}["<b>a bug</b>"])
    qtbot.waitUntil(lambda: bool(shown(window, QMessageBox)))
    assert history.current(project, CARD).text == "Owls, mended"
    qtbot.waitUntil(lambda: bool(list(drafts.listing(project))))
    assert next(drafts.listing(project)).text == tabs.current.editor.text
    assert "// typed" in tabs.current.editor.text
    (box,) = shown(window, QMessageBox)
    assert ("faults.log" in box.text(), "KeyError" in box.text()) == (True, False)
    assert "KeyError: '<b>a bug</b>'" in (facit_home / "faults.log").read_text()


def restore(window, qtbot):
    qtbot.waitUntil(lambda: bool(shown(window, RestoreDialog)), timeout=PATIENCE)
    shown(window, RestoreDialog)[0].ok.click()
    qtbot.waitUntil(lambda: bool(shown(window, QMessageBox)), timeout=PATIENCE)
    assert "is in place" in shown(window, QMessageBox)[0].text()


def test_opening_a_damaged_project_offers_its_backup(window, qtbot, project):
    project.database_file.write_bytes(b"rubbish" * 1000)
    assert not window.open_project(project.folder)
    restore(window, qtbot)
    qtbot.waitUntil(lambda: window.session.job is None, timeout=PATIENCE)
    assert window.session.index.number_of(CARD)


def test_damage_to_an_open_project_is_noticed_and_typing_survives_the_restore(
    window, qtbot, project
):
    assert window.open_project(project.folder)
    type_in_review(window, qtbot, "Owls, mended")
    project.database_file.write_bytes(b"rubbish" * 1000)
    backups.listing(project.folder)[0].path.rename(
        project.folder / "backups/0001 2020-01-01 12.00.00.db"
    )
    assert not window.view.review.desk.flush()
    window.findChild(Keeper).look()
    restore(window, qtbot)
    assert history.current(project, CARD).text == "Owls, mended"


def test_what_was_changed_elsewhere_is_not_replaced_in_silence(window, qtbot, project, correct):
    assert window.open_project(project.folder)
    type_in_review(window, qtbot, "Mine")
    correct(project, CARD, "Theirs")
    with qtbot.waitSignal(window.session.told) as told:
        assert window.view.review.desk.flush()
    assert "changed elsewhere" in told.args[0]
    assert [entry.review.text for entry in history.of_card(project, CARD)] == ["Theirs", "Mine"]

    chain, stages = window.view.chain.history, project.dependencies()
    project.set_dependencies(stages[:2])
    chain.change("Remove Stage", stages[:1], "1", "1")
    assert "another window" in shown(window, QMessageBox)[0].text()
    qtbot.waitUntil(lambda: chain.stages == stages[:2])
    assert project.dependencies() == stages[:2]
