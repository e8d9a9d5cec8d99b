from collections import Counter

import pymarc
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from app.ui.dialogs.export import ExportDialog
from app.workspace.projects import creation, templates

CARD = """    Quill, Ada.
        Ferries of the <b>north</b> / Ada Quill. -- Hull : Keel Press, 1979.
        88 p. ; 21 cm.
"""


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(400, 400), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(400, 400), *rest))


def test_from_an_empty_project_to_the_exported_file(window, finish, tmp_path, qtbot, qtmodeltester):
    project = creation.create(tmp_path / "Ferries", templates.find("isbd"))
    drop(window, project.folder)
    assert window.windowTitle().startswith("Ferries")

    (tmp_path / "card.txt").write_text(CARD)
    drop(window, tmp_path / "card.txt")
    finish()
    window.commands.execute.trigger()
    finish()
    assert window.status.message.text() == "1 card: 1 ok."
    cards = window.view.cards
    qtbot.waitUntil(lambda: cards.viewer.outcome is not None)
    qtmodeltester.check(cards.model)
    for pane in (cards.viewer.text, cards.viewer.fields, cards.viewer.record):
        assert "Ferries of the <b>north</b>" in pane.text

    window.export_action.trigger()
    window.findChild(ExportDialog).buttons.buttons()[0].click()
    finish()
    (record,) = pymarc.MARCReader((tmp_path / "Ferries.mrc").read_bytes(), force_utf8=True)
    assert record["210"]["c"] == "Keel Press"


def test_a_cancelled_build_can_be_run_again(window, open_sample, finish, qtbot):
    view = open_sample("blank", executed=False)
    window.commands.execute.trigger()
    assert not window.commands.execute.isEnabled()
    window.status.cancel_button.click()
    finish()
    assert "cancelled" in window.status.message.text()
    window.commands.execute.trigger()
    finish()
    qtbot.waitUntil(lambda: view.cards.model.rowCount() >= 12)


def test_a_broken_control_file_is_left_to_the_problems_panel(window, open_sample, finish):
    view = open_sample("blank", executed=False)
    (view.session.project.config / "ssub.ctl").write_text('"a" = =')
    found = []
    view.session.build_failed.connect(found.extend)
    window.commands.execute.trigger()
    finish()
    assert "ssub.ctl:1:7" in str(found[0])
    assert view.messages.isVisible()
    assert "Execute could not be finished" in window.status.message.text()
    assert not window.findChild(QMessageBox)


def test_the_first_execute_says_that_it_is_at_work_and_on_what(window, open_sample, finish, qtbot):
    view, said = open_sample("blank", executed=False), []
    view.session.news.connect(lambda _: said.append(window.status.message.text()))
    qtbot.waitUntil(lambda: not view.cards.finder.is_busy)
    assert not view.cards.converting.isVisible()
    window.commands.execute.trigger()
    assert view.cards.converting.isVisible()
    finish()
    assert not view.cards.converting.isVisible()
    assert any(text.startswith("Find the fields (DEC)") for text in said)


def test_a_folder_that_is_no_project_leaves_the_open_one_open(window, open_sample, tmp_path):
    view = open_sample("blank", executed=False)
    assert not window.open_project(tmp_path)
    assert "not a project" in window.findChild(QMessageBox).text()
    assert window.view is view


def test_no_key_has_two_commands_on_any_page(window, open_sample):
    view = open_sample("blank", executed=False)
    for page in view.pages:
        view.show_page(page)
        items = [item for menu in window.menus.menus.values() for item in menu.actions()]
        keys = Counter(key.toString() for item in items for key in item.shortcuts())
        assert [key for key, uses in keys.items() if key and uses > 1] == []
