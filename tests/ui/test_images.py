"""The card's image in the viewer, in review and in the wizard."""

import pytest
from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QTextCursor, QWheelEvent
from PySide6.QtWidgets import QApplication, QWizard

from app.engine.scan import Line, Scan
from app.ui.dialogs.new_project import NewProjectWizard
from app.workspace import drawers, execution
from app.workspace.outcome import Status
from app.workspace.projects import creation, templates

NO_BUTTON, NO_KEY = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier


@pytest.fixture
def wait(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


def hover(view, at):
    move = QMouseEvent(QEvent.Type.MouseMove, at, at, NO_BUTTON, NO_BUTTON, NO_KEY)
    QApplication.sendEvent(view, move)


def roll(view, at, notches):
    turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        view, QWheelEvent(at, at, QPoint(), turn, NO_BUTTON, NO_KEY, phase, False)
    )


def test_the_sample_shows_an_image_that_is_linked_with_its_fields(open_sample, qtbot, wait):
    page = open_sample().cards
    viewer = page.viewer
    pane, view = viewer.image, viewer.image.view
    wait(lambda: viewer.provenance and view.has_picture)
    card = viewer.outcome.card
    names = [name for name, _ in card.fields]
    viewer.fields.line_pointed.emit(names.index("Publisher"))
    [box] = view.lit
    line = next(line for line in card.scans[0].lines if card.values("Publisher")[0] in line.text)
    assert box.top() == line.top
    assert line.left < box.left() < box.right() < line.right

    viewer.fields.line_pointed.emit(-1)
    at = view.place_of(box).center()
    hover(view, at)
    assert names.index("Publisher") in viewer.fields.lit
    roll(view, at, 7)
    assert view.zoom > 4
    assert (view.place_of(box).center() - at).manhattanLength() < 1
    qtbot.keyClick(view, Qt.Key.Key_Left)
    assert view.place_of(box).center().x() > at.x() + 10
    viewer.fields.line_pointed.emit(names.index("Shelfmark"))
    assert QRectF(view.rect()).contains(view.place_of(view.lit[0]).topLeft())
    qtbot.keyClick(view, "0")
    assert view.zoom == 1

    unsure = Line("Gift of a friend", 0.1, 0.1, 0.5, 0.2, 0.4)
    joined = (Scan("sources/gone.png", lines=()), replace(card.scans[0], lines=(unsure,)))
    pane.show_card(joined, unsure.text)
    wait(lambda: "missing" in view.notice)
    pane.light([(0, 4)])
    wait(lambda: view.has_picture)
    assert (pane.caption.text(), len(view.lit), len(view.unsure)) == ("Image 2 of 2", 1, 1)
    assert "unsure" in pane.legend.text()
    pane.next_action.trigger()
    assert (pane.caption.text(), view.has_picture) == ("Image 1 of 2", False)

    page.table.choose(page.model.rowCount() - 1)
    assert pane.isHidden()


def test_review_follows_the_cursor_and_an_unread_card_can_be_typed(window, qtbot, wait, tmp_path):
    project = creation.create(tmp_path / "project", templates.find("blank"))
    (tmp_path / "torn.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    samples = templates.find("isbd").folder / "samples"
    drawers.add(project, [tmp_path / "torn.png", *samples.glob("card-4.*")])
    execution.execute(project, jobs=1)
    assert window.open_project(project.folder)
    page = window.view.review
    text, view = page.sheet.text, page.sheet.image.view
    window.view.show_page(page)
    wait(lambda: page.desk.trial and "cannot be shown" in view.notice)
    assert page.desk.trial.outcome.status is Status.FAILED
    qtbot.keyClicks(text, "Vane, H. The salt marshes. 1922.")
    wait(lambda: page.desk.trial)
    assert "salt marshes" in page.sheet.record.text

    page.review_cards(None, "CARD-000002")
    wait(lambda: view.has_picture)
    last = page.desk.card.scans[0].lines[-1]
    text.moveCursor(QTextCursor.MoveOperation.End)
    qtbot.keyClicks(text, " II.")
    [frame] = view.at_cursor
    assert frame.topLeft() == QPointF(last.left, last.top)
    text.moveCursor(QTextCursor.MoveOperation.StartOfBlock)
    text.find("English")
    assert view.at_cursor[0].width() == pytest.approx(frame.width() * 7 / len(last.text))


def test_the_wizard_shows_an_image_and_says_when_it_cannot_judge(window, wait, tmp_path):
    Image.new("L", (200, 120), 255).save(tmp_path / "back.png")
    window.desk.new_action.trigger()
    wizard = window.findChild(NewProjectWizard)
    wizard.setCurrentId(1)
    onward = wizard.button(QWizard.WizardButton.NextButton)
    wizard.cards.add([tmp_path / "back.png"])
    wait(onward.isEnabled)
    assert wizard.cards.verdict.text() == "1 card in 1 file. OCR will read 1 image."
    assert wizard.cards.picture.isVisible()
    onward.click()
    wait(onward.isEnabled)
    assert "cannot be judged" in wizard.choice.remark.text()
    wizard.reject()
