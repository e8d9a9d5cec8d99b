import pymarc
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from app.ui.dialogs.export import ExportDialog
from app.ui.dialogs.new_project import NewProjectDialog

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


def test_from_new_project_to_the_exported_file(window, finish, tmp_path, qtmodeltester):
    window.new_action.trigger()
    dialog = window.findChild(NewProjectDialog)
    dialog.name.setText("Ferries")
    dialog.place.edit.setText(str(tmp_path))
    dialog.template.setCurrentIndex(dialog.template.findText("ISBD", Qt.MatchFlag.MatchContains))
    dialog.buttons.buttons()[0].click()
    assert window.windowTitle().startswith("Ferries")

    (tmp_path / "card.txt").write_text(CARD)
    drop(window, tmp_path / "card.txt")
    finish()
    window.commands.execute.trigger()
    finish()
    assert window.status.message.text() == "1 card: 1 ok."
    cards = window.view.cards
    qtmodeltester.check(cards.model)
    for pane in (cards.viewer.text, cards.viewer.fields, cards.viewer.record):
        assert "Ferries of the <b>north</b>" in pane.toPlainText()

    window.export_action.trigger()
    window.findChild(ExportDialog).buttons.buttons()[0].click()
    finish()
    (record,) = pymarc.MARCReader((tmp_path / "Ferries.mrc").read_bytes(), force_utf8=True)
    assert record["210"]["c"] == "Keel Press"


def test_a_cancelled_build_can_be_run_again(window, open_sample, finish):
    view = open_sample("blank", executed=False)
    window.commands.execute.trigger()
    assert not window.commands.execute.isEnabled()
    window.status.cancel_button.click()
    finish()
    assert "cancelled" in window.status.message.text()
    window.commands.execute.trigger()
    finish()
    assert view.cards.model.rowCount() >= 12


def test_a_broken_control_file_is_shown_with_its_place(window, open_sample, finish):
    view = open_sample("blank", executed=False)
    (view.session.project.config / "ssub.ctl").write_text('"a" = =')
    window.commands.execute.trigger()
    finish()
    assert "ssub.ctl:1:7" in window.findChild(QMessageBox).text()


def test_a_folder_that_is_no_project_leaves_the_open_one_open(window, open_sample, tmp_path):
    view = open_sample("blank", executed=False)
    assert not window.open_project(tmp_path)
    assert "not a project" in window.findChild(QMessageBox).text()
    assert window.view is view
