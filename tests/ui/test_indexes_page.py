import pytest
from PySide6.QtCore import Qt

from app.workspace import execution


@pytest.fixture
def wait(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


def test_a_typed_term_leads_to_its_cards_and_to_the_viewer(open_sample, qtbot, qtmodeltester, wait):
    view = open_sample("catmarc")
    page, browser = view.indexes, view.indexes.browser
    view.show_page(page)
    wait(lambda: browser.terms.current_cells)
    assert page.indexes.currentText() == "Authors (100)"
    page.indexes.setCurrentIndex(page.indexes.findData(246))
    page.indexes.activated.emit(page.indexes.currentIndex())
    wait(lambda: browser.terms.current_cells[:1] == ("1995",))
    qtbot.keyClicks(browser.terms, "h")
    qtbot.keyClicks(browser.jump, "ist")
    assert browser.terms.current_cells == ("HISTORIA", "2")
    qtmodeltester.check(browser.terms.rows)
    qtmodeltester.check(browser.cards.rows)
    qtbot.keyClick(browser.jump, Qt.Key.Key_Return)
    qtbot.keyClick(browser.cards, Qt.Key.Key_Down)
    card_id, heading, _ = browser.cards.current_cells
    assert "vall de Riucorb" in heading
    qtbot.keyClick(browser.cards, Qt.Key.Key_Return)
    assert view.page is view.cards
    wait(lambda: view.cards.viewer.outcome and view.cards.viewer.outcome.card.id == card_id)


def test_the_page_follows_the_projects_table(open_sample, wait):
    view = open_sample("isbd", executed=False)
    page, session = view.indexes, view.session
    table = session.project.config / "books.fst"

    def save(text):
        table.write_text(text)
        session.files_changed.emit()

    assert not page.is_offered
    save("1 0 'first'")
    assert page.is_offered
    view.show_page(page)
    assert page.notice_title == "Nothing to index yet"
    execution.execute(session.project, jobs=1)
    session.cards_changed.emit()
    wait(lambda: session.job)
    session.cancel()
    wait(lambda: page.notice_title == "The indexes are out of date")
    page.make.trigger()
    wait(lambda: page.browser.terms.current_cells[:1] == ("FIRST",))
    save("1 0 '<b>second'")
    wait(lambda: page.browser.terms.current_cells[:1] == ("<B>SECOND",))
    save("1 0 v1\n1 0 (v1")
    wait(lambda: page.notice_title == "The indexes cannot be made")
    table.unlink()
    session.files_changed.emit()
    assert view.page is view.cards
