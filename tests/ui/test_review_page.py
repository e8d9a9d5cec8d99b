import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor

from app.ui import offsets
from app.ui.lab.panel import LabPanel
from app.ui.review.dialogs import FieldDialog, HistoryDialog
from app.workspace import drawers, execution
from app.workspace.index import Query
from app.workspace.projects import creation, templates
from app.workspace.review import history
from app.workspace.review.state import Verdict

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier
GRAMMAR = """[Rules]
Card = Title " " Year .
Title : Title = "${Alpha}" { "${Alpha}" } .
Year : Year = "${Digit}" { "${Digit}" } .
"""
FEN, HEATH, SMUDGE = "CARD-000002", "CARD-000003", "CARD-000004"


@pytest.fixture
def project(window, qtbot, tmp_path):
    project = creation.create(tmp_path / "project", templates.find("blank"))
    (project.config / "card.syn").write_text(GRAMMAR, encoding="utf-8")
    (project.config / "dec.ctl").write_text('Recovery = off . "card.syn" : .', encoding="utf-8")
    cards = "Moor 1922\n$\nFen\n$\n𝔄 Heath, Leeds\n$\n###\n"
    (tmp_path / "cards.txt").write_text(cards, encoding="utf-8")
    drawers.add(project, [tmp_path / "cards.txt"])
    execution.execute(project, jobs=1)
    assert window.open_project(project.folder)
    with qtbot.waitActive(window):
        window.activateWindow()
    return project


def shown(qtbot, page, card_id):
    desk = page.desk
    qtbot.waitUntil(lambda: bool(desk.trial and desk.card.id == card_id), timeout=60_000)


def test_a_queue_is_worked_through_by_keyboard(window, qtbot, project, finish):
    page = window.view.review
    window.view.show_page(page)
    text = page.sheet.text
    shown(qtbot, page, FEN)
    assert page.count.text() == "Card 1 of 3"
    qtbot.keyClick(text, Key.Key_F9)
    assert "no record to approve" in page.sheet.note.text()

    text.moveCursor(QTextCursor.MoveOperation.End)
    top = page.views.y()
    qtbot.keyClicks(text, " 1923")
    qtbot.keyClick(text, Key.Key_F9)
    shown(qtbot, page, HEATH)
    assert "1 card" in page.awaiting.text()
    assert page.views.y() == top
    assert history.current(project, FEN).approved_fields == (("Title", "Fen"), ("Year", "1923"))

    text.setTextCursor(offsets.cursor_over(text.document(), text.text, 2, 7))
    qtbot.keyClick(text, Key.Key_F4)
    dialog = page.findChild(FieldDialog)
    qtbot.keyClicks(dialog.name, "two words")
    qtbot.keyClick(dialog.value, Key.Key_Return)
    assert "cannot be the name" in dialog.remark.text()
    dialog.name.setEditText("Title")
    qtbot.keyClick(dialog.value, Key.Key_Return)
    shown(qtbot, page, HEATH)
    assert "Heath" in page.sheet.record.text
    with qtbot.waitActive(window):
        window.activateWindow()
    qtbot.keyClick(text, Key.Key_PageDown)
    qtbot.keyClick(text, Key.Key_F7)
    assert page.views.currentWidget() is page.finished
    assert "3 cards" in page.awaiting.text()

    page.undo_stack.undo()
    assert (page.desk.card.id, history.current(project, SMUDGE).verdict) == (SMUDGE, Verdict.NONE)
    qtbot.keyClick(text, Key.Key_Z, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert [step.action for step in history.of_card(project, SMUDGE)] == ["exclude", "undo", "redo"]

    page.restart_action.trigger()
    shown(qtbot, page, HEATH)
    assert page.queue.ids == [HEATH]
    window.session.execute()
    finish()
    qtbot.waitUntil(lambda: "Execute" not in page.awaiting.text(), timeout=60_000)
    assert page.desk.card.id == HEATH


def test_the_lab_names_an_approved_card_that_an_edit_would_change(window, qtbot, project):
    page, path = window.view.review, str(project.config / "card.syn")
    window.session.review_wanted.emit(Query(), "CARD-000001")
    shown(qtbot, page, "CARD-000001")
    page.approve_action.trigger()
    lab = LabPanel(window.session)
    qtbot.addWidget(lab)
    window.session.unsaved[path] = GRAMMAR.replace("Year : Year", "Date : Year")
    lab.follow(path)
    with qtbot.waitSignal(lab.reported, timeout=60_000):
        lab.show()
    assert "CARD-000001" in lab.notices.text
    assert lab.score.summary.text() == "Approved cards (1): F1 0.500"


def test_typing_is_kept_unasked_and_any_state_can_be_restored(window, qtbot, project):
    view, page, first = window.view, window.view.review, "CARD-000001"
    qtbot.waitUntil(lambda: window.session.current_card == first, timeout=60_000)
    view.cards.review_action.trigger()
    shown(qtbot, page, first)
    text = page.sheet.text
    qtbot.keyClicks(text, "X")
    view.show_page(view.cards)
    assert history.current(project, first).text == "XMoor 1922"

    view.show_page(page)
    shown(qtbot, page, first)
    page.sheet.fields.setFocus()
    page.sheet.fields.setCurrentIndex(page.sheet.fields.model().index(1, 0))
    qtbot.keyClick(page.sheet.fields, Key.Key_Delete)
    shown(qtbot, page, first)
    assert page.desk.trial.outcome.card.fields == [("Title", "XMoor")]

    page.history_action.trigger()
    dialog = page.findChild(HistoryDialog)
    dialog.steps.setCurrentRow(2)
    dialog.restore.click()
    assert text.text == "Moor 1922"
    qtbot.keyClick(text, Key.Key_Z, CONTROL)
    assert text.text == "XMoor 1922"
    qtbot.keyClicks(text, "Y")
    assert window.close_project()
    assert history.current(project, first).text == "YXMoor 1922"
