"""The start page, the wizard, and the commands that manage a project."""

import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMessageBox, QWizard

from app.ui import preferences
from app.ui.dialogs.new_project import NewProjectWizard
from app.ui.projects import dialogs
from app.ui.projects.drawers_dialog import DrawersDialog
from app.ui.projects.errand import Errand
from app.workspace import drawers
from app.workspace.index import Facet
from app.workspace.projects import creation, home, library, templates

CARD = """    Müller, Jürgen.
        Über die Fähren der Küste / Jürgen Müller. -- Köln : Kiel Verlag, 1979.
        88 p. ; 21 cm.
"""


@pytest.fixture(autouse=True)
def _place(tmp_path, facit_home):
    preferences.save("projects/place", str(tmp_path))


@pytest.fixture
def wait(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


@pytest.fixture
def shown(window):
    def shown(kind):
        return next((one for one in window.findChildren(kind) if one.isVisible()), None)

    return shown


def cards_in(window):
    return sum(window.session.index.counts(Facet.STATUS).values()) if window.view else 0


def test_the_wizard_leads_from_a_file_of_cards_to_records(window, wait, shown, tmp_path):
    (tmp_path / "cards.txt").write_bytes(f"{CARD}***\n{CARD}".encode("cp850"))
    window.desk.new_action.trigger()
    wizard = shown(NewProjectWizard)
    onward = wizard.button(QWizard.WizardButton.NextButton)
    wizard.naming.form.name.setText("cards.txt")
    assert not onward.isEnabled()
    wizard.naming.form.name.setText("Ferries")
    onward.click()

    wizard.cards.add([tmp_path / "cards.txt"])
    wait(onward.isEnabled)
    assert "1 card in 1 file. The encoding is guessed" in wizard.cards.verdict.text()
    wizard.cards.boundary.setText("***")
    wizard.cards.encoding.choose("cp850")
    wait(onward.isEnabled)
    assert "2 cards" in wizard.cards.verdict.text()
    assert wizard.cards.first_card.toPlainText() == CARD.rstrip()
    onward.click()

    wait(onward.isEnabled)
    assert wizard.choice.template.name == "isbd"
    onward.click()

    finish = wizard.button(QWizard.WizardButton.FinishButton)
    assert wizard.focusWidget() is wizard.library.form.edits["Country"]
    wizard.library.form.edits["Country"].setText("Germany")
    assert not finish.isEnabled()
    wizard.library.form.edits["Country"].setText("DE")
    finish.click()
    wait(lambda: window.view and not window.session.job)
    outcomes = list(window.session.index.outcomes())
    assert [outcome.card.raw_text for outcome in outcomes] == [CARD.rstrip()] * 2
    assert b"\x1faDE" in outcomes[0].marc

    window.close_project()
    window.desk.start_page.templates.chosen.emit(templates.names().index("dissertations"))
    wizard = shown(NewProjectWizard)
    for _ in range(3):
        wizard.next()
    assert wizard.choice.template.name == "dissertations"
    assert wizard.library.form.values["Country"] == "DE"
    wizard.reject()


def test_one_click_shows_the_sample_and_overwrites_nothing(window, wait, tmp_path):
    (tmp_path / "Facit sample").mkdir()
    window.desk.sample_action.trigger()
    wait(lambda: window.view and not window.session.job)
    assert window.session.project.folder.name == "Facit sample 2"
    assert cards_in(window) > 5


def test_the_start_page_manages_recent_projects(window, wait, shown, qtbot, tmp_path):
    for name in ("maps", "gone"):
        creation.create(tmp_path / name, templates.find("blank"))
    shutil.rmtree(tmp_path / "gone")
    page = window.desk.start_page
    page.refresh()
    assert page.recent.tiles[0].aside == "Not found"
    assert not page.rename_action.isEnabled()
    page.forget_action.trigger()

    page.rename_action.trigger()
    shown(dialogs.RenameDialog).name.setText("<b>Maps</b> & plans")
    shown(dialogs.RenameDialog).ok.click()
    page.duplicate_action.trigger()
    shown(dialogs.PlaceDialog).form.name.setText("Trial")
    shown(dialogs.PlaceDialog).ok.click()
    wait(lambda: not shown(Errand))
    assert [tile.title for tile in page.recent.tiles] == ["Trial", "<b>Maps</b> & plans"]

    qtbot.keyClick(page.recent, Qt.Key.Key_Return)
    assert window.windowTitle().startswith("Trial")
    window.desk.recent_menu.aboutToShow.emit()
    window.desk.recent_menu.actions()[1].trigger()
    assert window.windowTitle().startswith("<b>Maps")


def test_a_cancelled_duplicate_leaves_nothing(window, open_sample, wait, shown, tmp_path):
    open_sample("blank", executed=False)
    window.desk.duplicate_action.trigger()
    shown(dialogs.PlaceDialog).ok.click()
    shown(Errand).reject()
    wait(lambda: not shown(QDialog))
    assert [path.name for path in tmp_path.iterdir()] == ["sample"]
    assert len(home.known_projects()) == 1


def test_the_open_project_is_managed_by_menu(window, open_sample, wait, shown, qtbot, tmp_path):
    session = open_sample("blank", executed=False).session
    window.desk.library_action.trigger()
    shown(dialogs.LibraryDialog).form.edits["Agency"].setText('The "Old" Library')
    with qtbot.waitSignal(session.files_changed):
        shown(dialogs.LibraryDialog).ok.click()
    assert library.read(session.project.config)["Agency"].value == 'The "Old" Library'

    window.desk.rename_action.trigger()
    shown(dialogs.RenameDialog).name.setText("Maps")
    shown(dialogs.RenameDialog).ok.click()
    assert window.windowTitle().startswith("Maps")

    window.desk.template_action.trigger()
    shown(dialogs.TemplateDialog).ok.click()
    wait(lambda: not shown(Errand))
    assert templates.find("maps").is_own
    window.desk.template_action.trigger()
    assert not shown(dialogs.TemplateDialog).ok.isEnabled()
    shown(dialogs.TemplateDialog).reject()

    (tmp_path / "old.txt").write_bytes("Война и мир".encode("cp866"))
    drawers.add(session.project, [tmp_path / "old.txt"], "cp1252")
    window.desk.drawers_action.trigger()
    dialog = shown(DrawersDialog)
    qtbot.keyClick(dialog.list, Qt.Key.Key_End)
    dialog.encoding.choose("cp866")
    wait(lambda: dialog.preview.toPlainText() == "Война и мир")
    with qtbot.waitSignal(session.drawers_changed):
        dialog.set_button.click()
    assert drawers.listing(session.project)[-1].encoding == "cp866"
    dialog.remove_button.click()
    assert len(drawers.listing(session.project)) == 2
    next(one for one in shown(QMessageBox).buttons() if one.text() == "Remove").click()
    assert len(drawers.listing(session.project)) == dialog.list.topLevelItemCount() == 1
    dialog.reject()


def test_an_old_project_is_imported_with_its_notes(window, wait, shown, tmp_path):
    (tmp_path / "OLD").mkdir()
    (tmp_path / "OLD/w.ctl").write_text("M1, 1")
    (tmp_path / "OLD/project.mak").write_text(
        'Dep="1", "1", "IN", "TXT", "W", "W2I", "W2INT", "-cW.CTL", "", "", "", ""\n'
    )
    window.desk.import_project(tmp_path / "OLD/project.mak")
    shown(dialogs.PlaceDialog).ok.click()
    wait(lambda: window.view)
    assert "no files in IN" in shown(QMessageBox).text()
    assert [step.command for step in window.session.project.dependencies()] == ["W2INT"]


def test_the_wizard_does_not_call_records_in_marc8_unicode(window, wait, shown, tmp_path):
    record = b"00044nam  2200037   4500245000600000\x1e  \x1fa\xb2\x1e\x1d"
    (tmp_path / "old.mrc").write_bytes(record)
    window.desk.new_action.trigger()
    wizard = shown(NewProjectWizard)
    wizard.next()
    wizard.cards.add([tmp_path / "old.mrc"])
    wait(lambda: "1 card" in wizard.cards.verdict.text())
    assert "Unicode" not in wizard.cards.verdict.text()
    assert "records" in wizard.cards.verdict.text()
    wizard.reject()
