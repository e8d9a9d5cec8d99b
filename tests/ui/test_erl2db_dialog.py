import pytest
from PySide6.QtWidgets import QMessageBox

from app.ui.erl.dialog import Erl2dbDialog
from app.ui.erl.profile_dialog import ProfileDialog

PATIENCE = 60_000
RECORD = "TI: Silt\nAD: Fen Inst, Dept Bot, Ely\n\n"


@pytest.fixture
def dialog(window, tmp_path):
    window.erl2db_action.trigger()
    dialog = window.findChild(Erl2dbDialog)
    assert not dialog.go.isEnabled()
    (tmp_path / "in.txt").write_text(RECORD * 2)
    dialog.add([tmp_path / "in.txt"])
    dialog.profile.edit.setText(str(tmp_path / "my.pro"))
    dialog.output.edit.setText(str(tmp_path / "out.txt"))
    yield dialog
    dialog.done(0)


def press_convert(dialog, qtbot):
    dialog.go.click()
    qtbot.waitUntil(lambda: dialog.job is None, timeout=PATIENCE)


def use_profile(dialog, text):
    dialog.profile.path.write_text(text)
    dialog.add([])


def test_an_address_is_shortened_once_for_all_its_records(dialog, qtbot):
    use_profile(dialog, '[Output] Address = "20, 2"')
    press_convert(dialog, qtbot)
    pane = dialog.addresses
    assert (dialog.pages.currentWidget(), pane.list.count()) == (pane, 1)
    assert "Only the first 2" in pane.verdict.text()
    pane.text.setPlainText("Fen Inst\nEly")
    assert pane.verdict.text() == "It fits."
    press_convert(dialog, qtbot)
    assert dialog.output.path.read_text() == '"Fen Inst","Ely"\n' * 2
    assert "2 addresses edited" in dialog.report.toPlainText()


def test_a_broken_profile_is_reported_and_nothing_is_written(dialog, qtbot):
    use_profile(dialog, "[Outpt]")
    press_convert(dialog, qtbot)
    assert "my.pro:1:2" in dialog.findChild(QMessageBox).text()
    assert not dialog.output.path.exists()


def test_a_new_profile_begins_as_an_example_and_has_live_markers(dialog, qtbot):
    dialog.edit_profile()
    profile = dialog.findChild(ProfileDialog)
    profile.editor.appendPlainText("Titel")
    qtbot.waitUntil(lambda: bool(profile.editor.markers), timeout=PATIENCE)
    assert ['"Title"' in marker.diagnostic.hint for marker in profile.editor.markers] == [True]
    profile.editor.undo()
    profile.accept()
    press_convert(dialog, qtbot)
    assert "2 records processed" in dialog.report.toPlainText()
