import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QToolButton

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.marc.record import ControlField, DataField, Record
from app.ui import offsets
from app.ui.cards.panes import RecordPane
from app.workspace import drawers, execution
from app.workspace.index import Index, Query
from app.workspace.outcome import judge
from app.workspace.projects import creation, templates
from app.workspace.viewer import provenance
from app.workspace.viewer.provenance import Counterparts, Place

PATIENCE = 60_000
Key = Qt.Key
CARDS = ["𝔄 tbe ferry / Hull", "Boats of Tromsø / Oslo", "no stroke", "Axles / Leith / 1931"]
FILES = {
    "dec.ctl": 'Recovery = off . "card.syn" : .',
    "ssub.ctl": 'word "tbe" = "the very old"',
    "card.syn": """[Rules]
        Card = Title " / " Imprint .
        Title : Title = upto(" / ") .
        Imprint : Imprint = Place [ " / " Year ] .
        Place : Place = upto(" / " | end()) .
        Year : Year = text() .
    """,
    "fform.ctl": """OnCard() {
        if blank() or failed() then return;
        output record(field("200", "1 ", subfield("a", card["Title"]))
          + field("210", "  ", subfield("a", card["Place"]) + subfield("d", card["Year"])));
    }""",
}


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "project", templates.find("blank"))
    project.set_dependencies([each for each in project.dependencies() if each.command != "VALID"])
    for name, text in FILES.items():
        (project.config / name).write_text(text, encoding="utf-8")
    (tmp_path / "cards.txt").write_text("\n$\n".join(CARDS), encoding="utf-8")
    drawers.add(project, [tmp_path / "cards.txt"])
    execution.execute(project)
    return project


@pytest.fixture
def page(window, project, qtbot):
    assert window.open_project(project.folder)
    window.activateWindow()
    qtbot.waitUntil(lambda: window.isActiveWindow() and window.view.cards.model.rowCount() > 0)
    return window.view.cards


def follow(project, row):
    with Index(project.folder) as index:
        return provenance.follow(project, list(index.outcomes())[row])


def choose(box, text):
    box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchStartsWith))
    box.activated.emit(box.currentIndex())


def listed(page):
    return tuple(int(page.model.card_at(row).id[-1]) for row in range(page.model.rowCount()))


def lit(viewer):
    """What is lit in each pane."""
    return (
        [mark.cursor.selectedText() for mark in viewer.text.extraSelections()],
        [viewer.fields.lines[row].cells[0] for row in sorted(viewer.fields.lit)],
        [viewer.record.lines[row].cells[-1] for row in sorted(viewer.record.lit)],
    )


def test_a_field_that_holds_others_stands_for_them(project):
    links = follow(project, 3).links
    assert links.of_field(1).places == {Place(0, 1, 0), Place(0, 1, 1)}
    assert links.of_place(Place(0, 1)).fields == {2, 3}
    assert links.of_character(CARDS[3].index("1931")).places == {Place(0, 1, 1)}
    assert links.of_character(CARDS[3].index("/")) == Counterparts()


def test_what_now_comes_out_differently_is_not_linked(project):
    (project.config / "fform.ctl").write_text(FILES["fform.ctl"].replace("Place", "Title"))
    found = follow(project, 0)
    assert not found.agrees
    assert found.links.of_field(0) == Counterparts(((0, 11),), frozenset({0}))
    (project.config / "ssub.ctl").write_text("")
    assert follow(project, 0).links.of_field(0) == Counterparts()


def test_pointing_in_any_pane_lights_the_others_at_any_stage(page, qtbot):
    viewer = page.viewer
    assert viewer.text.text == CARDS[0]
    qtbot.waitUntil(lambda: viewer.provenance is not None, timeout=PATIENCE)
    assert "Title proper" in viewer.record.text
    title = ["𝔄 tbe ferry"], ["Title"], ["𝔄 the very old ferry"]
    place = ["Hull"], ["Place"], ["Hull"]

    at = CARDS[0].index("ull")
    cursor = offsets.cursor_over(viewer.text.document(), CARDS[0], at, at)
    qtbot.mouseMove(viewer.text.viewport(), viewer.text.cursorRect(cursor).center())
    assert lit(viewer) == place
    qtbot.mouseMove(viewer.record.viewport(), QPoint(9, viewer.record.rowViewportPosition(2) + 5))
    assert lit(viewer) == title
    viewer.fields.setFocus()
    qtbot.keyClick(viewer.fields, Key.Key_End, Qt.KeyboardModifier.ControlModifier)
    assert lit(viewer) == place
    viewer.fields.copy()
    assert QApplication.clipboard().text() == "Hull"

    choose(viewer.stages, "After SSUB")
    assert (viewer.text.text, viewer.fields.text) == ("𝔄 the very old ferry / Hull", "")
    choose(viewer.stages, "After FFORM")
    assert "$aHull" in viewer.record.text
    qtbot.mouseMove(viewer.fields.viewport(), QPoint(9, 5))
    assert lit(viewer) == (["𝔄 the very old ferry"], ["Title"], [])
    choose(viewer.stages, "The result")

    config = page.session.project.config
    for text, note in (("", "another result"), ('"a" = =', "ssub.ctl:1:7")):
        (config / "ssub.ctl").write_text(text)
        page.session.files_changed.emit()
        qtbot.waitUntil(lambda note=note: note in viewer.note.text(), timeout=PATIENCE)
        viewer.text.pointed.emit(3)
        assert lit(viewer) == ([], [], [])

    page.session.card_wanted.emit("card-000003")
    assert "failed" in viewer.record.notice
    shown = [label.text() for label in viewer.problems.findChildren(QLabel)]
    assert viewer.outcome.card.problems[0].message in shown
    with qtbot.waitSignal(page.session.file_wanted) as wanted:
        viewer.problems.findChild(QToolButton).click()
    assert wanted.args[0] == str(config / "card.syn")


def test_the_list_is_searched_filtered_sorted_and_walked(page, window, qtbot, qtmodeltester):
    def shows(*numbers):
        qtbot.waitUntil(lambda: not page.finder.is_busy and listed(page) == numbers)

    qtmodeltester.check(page.model)
    header = page.table.horizontalHeader()
    for order in ((1, 4, 2, 3), (3, 2, 4, 1), (1, 2, 3, 4)):
        at = QPoint(header.sectionViewportPosition(2) + 20, 5)
        qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=at)
        shows(*order)
        assert page.session.current_card == "CARD-000001"

    qtbot.keyClick(window, Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(QApplication.focusWidget(), Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    assert page.viewer.text.text == CARDS[1]
    qtbot.keyClicks(QApplication.focusWidget(), "TROMSO bo")
    shows(2)
    choose(page.filters.boxes["status"], "Failed (1)")
    shows()
    assert page.nothing_fits.isVisible()
    page.nothing_fits.findChild(QPushButton).click()
    shows(1, 2, 3, 4)
    choose(page.filters.boxes["without_field"], "Lacks Year (3)")
    shows(1, 2, 3)

    qtbot.keyClick(window, Key.Key_G, Qt.KeyboardModifier.ControlModifier)
    with qtbot.waitSignal(page.session.told):
        qtbot.keyClicks(page.id_box, "card-00000\r")
    qtbot.keyClicks(QApplication.focusWidget(), "4\r")
    shows(1, 2, 3, 4)
    assert page.session.current_card == "CARD-000004"

    query = Query(with_field="Title", grammar="card.syn", sort="id", descending=True)
    with qtbot.waitSignal(page.wanted):
        page.session.cards_wanted.emit(query)
    shows(4, 2, 1)
    assert page.query == query


def test_the_selection_and_filters_outlast_new_cards_and_a_rebuild(page, project, tmp_path, qtbot):
    query = Query(status="ok", sort="id", descending=True)
    page.show_cards(query)
    qtbot.waitUntil(lambda: page.model.rowCount() == 3)
    page.table.choose(1, [range(2)])
    assert not page.execute_bar.isVisible()

    (tmp_path / "more.txt").write_text("Keels / Bergen")
    drawers.add(project, [tmp_path / "more.txt"])
    page.session.drawers_changed.emit()
    qtbot.waitUntil(page.execute_bar.isVisible)
    (project.config / "ssub.ctl").write_text('"Oslo" = "Bodø"', encoding="utf-8")
    page.execute_bar.findChild(QPushButton).click()
    qtbot.waitUntil(lambda: page.model.rowCount() == 4, timeout=PATIENCE)

    selected = page.session.index.outcomes(page.selected_numbers)
    assert [outcome.card.id for outcome in selected] == ["CARD-000002", "CARD-000004"]
    assert "Bodø" in page.viewer.record.text
    assert page.query == query
    assert not page.execute_bar.isVisible()


def test_a_card_that_was_set_aside_says_why_it_has_no_record(page):
    reason = Problem(Code.SET_ASIDE, "It is a cross-reference.", Weight.NOTE)
    page.viewer.show_card(judge(Card("X-1", "Twain see Clemens", problems=[reason]), b""))
    assert not page.viewer.record.lines
    assert "set aside" in page.viewer.record.notice
    assert reason.message in page.viewer.record.notice


def test_a_plain_record_shows_its_blanks_and_non_sorting_marks(qtbot):
    pane = RecordPane()
    qtbot.addWidget(pane)
    pane.set_definitions(provenance.field_definitions())
    fields = [
        ControlField("001", "A 1"),
        DataField("105", "  ", [("a", "a   z")]),
        DataField("200", "1 ", [("a", "\x98The \x9cferry")]),
        DataField("999", "  ", [("x", "<b>own</b> " * 99)]),
    ]
    pane.show_record(Record("", fields))
    assert pane.lines[3].cells[-1] == "a␣␣␣z"
    assert pane.lines[4].cells == ("200 1#", "Title and responsibility")
    assert pane.lines[5].cells[1:] == ("Title proper", "≪The ≫ferry")
    assert pane.value_at(5) == "\x98The \x9cferry"
    assert pane.rowHeight(7) > 3 * pane.rowHeight(5)


def test_a_name_of_many_words_leaves_most_of_the_pane_to_the_values(open_sample):
    fields = open_sample("blank", executed=False).cards.viewer.fields
    fields.resize(300, 300)
    fields.show_fields([("245", "Kites")], "", {"245": "Title and all the words that go with it"})
    assert fields.label_widths() == [fields.width() // 3]
