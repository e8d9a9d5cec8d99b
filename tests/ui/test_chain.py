import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity
from app.engine.events import Printed, Progress
from app.ui.messages import log
from app.workspace import drawers
from app.workspace.projects import creation
from app.workspace.relinking import Where

PATIENCE = 60_000


@pytest.fixture
def view(window, tmp_path, plain_template):
    project = creation.create(tmp_path / "project", plain_template)
    (tmp_path / "cards.txt").write_text("Owls\n$\nLarks\n$\n1914\n$\n")
    drawers.add(project, [tmp_path / "cards.txt"])
    (project.config / "card.syn").write_text('[Rules] Card : Title = { "${Alpha}" } .')
    (project.config / "dec.ctl").write_text('"card.syn" : .  Recovery = off .')
    assert window.open_project(project.folder)
    window.view.show_page(window.view.chain)
    return window.view


def commands(view):
    return [station.subtitle.split()[0] for station in view.chain.diagram.stations if station.stage]


def retype(qtbot, line, text):
    line.selectAll()
    qtbot.keyClicks(line, text)


def test_the_stages_show_how_they_stand_as_the_project_is_built(view, qtbot, finish):
    page, session = view.chain, view.session

    def wait_for(*states):
        def check():
            assert [s.state for s in page.diagram.stations if s.stage] == list(states)

        qtbot.waitUntil(check, timeout=PATIENCE)

    wait_for(*["Stale"] * 6)
    session.news.emit(Progress("SSUB", 1, 4, "2"))
    wait_for("Stale", "Running 25%", *["Stale"] * 4)
    page.diagram.setCurrentRow(4)
    page.execute_up_to.trigger()
    assert not page.form.isEnabled()
    finish()
    wait_for(*["Fresh"] * 4, "Stale", "Stale")
    qtbot.waitUntil(lambda: "3 cards · 1 failed" in page.diagram.item(4).text(), timeout=PATIENCE)
    assert page.diagram.stations[-1].state == "Out of date"

    (session.project.config / "bdec.ctl").write_text("[[[")
    session.files_changed.emit()
    wait_for("Fresh", "Fresh", "Failed", *["Stale"] * 3)


def test_stages_are_added_moved_and_removed_and_each_change_is_saved_and_undone(view, qtbot):
    page, project = view.chain, view.session.project
    original = project.dependencies()
    page.diagram.setCurrentRow(2)
    with qtbot.waitSignal(view.session.chain_changed):
        page.down.trigger()
    assert commands(view)[:4] == ["W2INT", "BDEC", "SSUB", "DEC"]
    page.remove.trigger()
    page.diagram.setCurrentRow(3)
    assert not page.additions[Where.BRANCH, "UMARC"].isEnabled()
    page.additions[Where.BRANCH, "FFORM"].trigger()
    assert commands(view) == ["W2INT", "BDEC", "DEC", "FFORM", "FFORM", "UMARC"]
    assert [(s.depth, s.reads) for s in page.diagram.stations[4:6]] == [(1, 3), (0, 3)]
    assert project.dependencies() == page.history.stages

    field = page.form.fields["c"]
    assert "There is no file" in field.note.fault
    with qtbot.waitSignal(view.session.file_wanted) as wanted:
        field.open_button.click()
    assert wanted.args[0] == str(project.config / "fform-2.ctl")
    assert (field.note.fault, field.open_button.text()) == ("", "Edit")

    page.diagram.setCurrentRow(6)
    page.up.trigger()
    assert page.form.note.fault == "UMARC reads text, but DEC writes cards."
    for _ in range(4):
        page.undo.trigger()
    assert project.dependencies() == original
    page.redo.trigger()
    assert [stage.command for stage in project.dependencies()][1:3] == ["BDEC", "SSUB"]


def test_switches_and_folders_are_checked_as_they_are_typed(view, qtbot):
    page, form, project = view.chain, view.chain.form, view.session.project
    original = project.dependencies()

    def add_switch(letter):
        next(a for a in form.switch_menu.actions() if f"(-{letter})" in a.text()).trigger()
        return form.fields[letter]

    page.form.fields["n"].remove_button.click()
    assert "n" not in project.dependencies()[0].switches
    field = add_switch("n")
    qtbot.keyClicks(field.line, "25x")
    assert "whole number" in field.note.fault
    qtbot.keyClick(field.line, Qt.Key.Key_Backspace)
    assert (field.note.fault, project.dependencies()[0].switches["n"]) == ("", "25")
    page.undo_stack.undo()
    assert field.line.text() == ""
    page.undo_stack.setIndex(0)
    assert project.dependencies() == original

    choice = add_switch("e").choice
    choice.setCurrentIndex(choice.findText("Nordic (DOS 865)"))
    assert project.dependencies()[0].switches["e"] == "cp865"

    form.disclosure.click()
    source, _, target, _ = form.places
    retype(qtbot, target, "config")
    assert "may not write" in form.layout_note.fault
    assert (target.text(), project.dependencies()[0].target) == ("config", original[0].target)
    retype(qtbot, target, "work/read")
    first, second, *_ = project.dependencies()
    assert first.target.folder == second.source.folder == "work/read"
    retype(qtbot, source, "work/dec")
    retype(qtbot, form.places[1], "dec")
    assert "cycle" in form.layout_note.fault


def test_a_failed_build_opens_the_problems_whose_rows_lead_to_the_file_and_the_card(
    view, window, qtbot, finish, qtmodeltester
):
    panel, session = view.messages, view.session
    table, control = panel.problems, session.project.config / "ssub.ctl"
    control.write_text('\n"a" = = "b"\n')
    assert panel.isHidden()
    session.execute()
    finish()
    assert table.isVisible()
    assert not window.findChildren(QMessageBox)
    session.checked.emit(list(table.problems.diagnostics))
    assert panel.toggles[0].text() == "&Problems (1)"
    with qtbot.waitSignal(session.file_wanted) as wanted:
        table.activated.emit(table.currentIndex())
    assert wanted.args == [str(control), 2, 7]
    session.checked.emit([])
    assert table.problems.rowCount() == 0

    control.write_text("")
    session.execute()
    finish()
    qtbot.waitUntil(lambda: bool(table.problems.cards), timeout=PATIENCE)
    qtmodeltester.check(table.problems)
    with qtbot.waitSignal(session.card_wanted) as wanted:
        table.activated.emit(table.problems.index(len(table.problems.diagnostics), 0))
    assert wanted.args[0].endswith("3")
    panel.toggles[1].trigger()
    qtbot.waitUntil(lambda: "DEC: 3 cards" in panel.log.toPlainText())
    assert [toggle.isChecked() for toggle in panel.toggles] == [False, True]


def test_the_log_keeps_the_end_of_a_flood_and_a_warning_opens_the_panel_once(view):
    panel, news = view.messages, view.session.news
    news.emit(Printed("".join(f"<b>{number}\n" for number in range(100_000))))
    panel.toggles[1].trigger()
    panel.copy_log.trigger()
    lines = QApplication.clipboard().text().split("\n")
    assert (len(lines), lines[-1][8:]) == (log.MOST_LINES, "  <b>99999")
    panel.clear_log.trigger()
    panel.copy_log.trigger()
    assert QApplication.clipboard().text() == ""
    QApplication.clipboard().clear()

    panel.toggles[1].trigger()
    warning = Diagnostic(Code.PROJECT, "Mind this.", severity=Severity.WARNING)
    news.emit(warning)
    assert panel.problems.isVisible()
    panel.toggles[0].trigger()
    news.emit(warning)
    assert panel.isHidden()
