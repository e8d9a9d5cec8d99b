import pytest
from PySide6.QtCore import Qt

from app.ui import application, offsets
from app.ui.lab.panel import LabPanel
from app.ui.session import Session
from app.workspace import drawers
from app.workspace.projects import creation, templates

GRAMMAR = """[Rules]
Card = Name " " Year .
Name : Name = "${Alpha}" { "${Alpha}" } .
Year : Year = "${Digit}" { "${Digit}" } .
"""
FILES = {
    "card.syn": GRAMMAR,
    "dec.ctl": 'Recovery = off . "card.syn" : .',
    "ssub.ctl": "",
    "bdec.ctl": "",
}


@pytest.fixture
def session(qapp, tmp_path):
    application.prepare(qapp)
    project = creation.create(tmp_path / "project", templates.find("blank"))
    for name, text in FILES.items():
        (project.config / name).write_text(text, encoding="utf-8")
    cards = tmp_path / "cards.txt"
    cards.write_text("𐐀oor 1922\n$\nHeath, 1901\n$\n<b>𐐀 1850\n$\n", encoding="utf-8")
    drawers.add(project, [cards])
    session = Session(project)
    yield session
    session.close()


@pytest.fixture
def lab(session, qtbot):
    lab = LabPanel(session)
    qtbot.addWidget(lab)
    lab.resize(440, 700)
    return lab


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


def type_in(session, name, text):
    session.unsaved[str(session.project.config / name)] = text
    session.unsaved_changed.emit()


def lit(text):
    return [each.cursor.selectedText() for each in text.view.extraSelections()]


def test_a_grammar_is_tried_as_it_is_typed(lab, session, qtbot, qtmodeltester, until):
    path, card = str(session.project.config / "card.syn"), lab.card
    lab.follow(path)
    lab.show()
    until(lambda: lab.summary.text() == "1 of 3 cards match")
    qtmodeltester.check(lab.cards.model)
    assert lit(card.texts[0]) == ["𐐀oor", "1922"]
    card.texts[0].view.pointed.emit(5)
    assert card.texts[0].pointer.text() == "Year"

    card.tree.setCurrentItem(card.tree.topLevelItem(0).child(0))
    assert lit(card.texts[0]) == ["𐐀oor", "1922", "𐐀oor"]
    with qtbot.waitSignal(session.file_wanted) as wanted:
        card.tree.itemActivated.emit(card.tree.currentItem(), 0)
    assert wanted.args[:2] == [path, 3]

    type_in(session, "card.syn", GRAMMAR.replace('" "', '", "'))
    until(lambda: "1 gained, 1 lost" in lab.effect.text())
    lab.cards.filter.setCurrentText("Gained (1)")
    assert [lab.cards.model.index(0, at).data() for at in (1, 2)] == ["Match", "Gained"]
    until(lambda: lit(card.texts[0]) == ["Heath", "1901"])
    assert card.changes.topLevelItem(0).text(2) == "Heath"

    type_in(session, "card.syn", GRAMMAR.replace('" " Year', '" " Yaer'))
    until(lab.veil.isVisible)
    assert "card.syn, line 2" in lab.notices.text
    assert "1 gained, 1 lost" in lab.effect.text()
    with qtbot.waitSignal(session.file_wanted) as wanted:
        qtbot.mouseClick(lab.notices.lines[0].button, Qt.MouseButton.LeftButton)
    assert wanted.args == [path, 2, 17]

    type_in(session, "card.syn", GRAMMAR)
    until(lambda: not lab.veil.isVisible())
    qtbot.keyClicks(lab.cards.id_field, "1/cards.txt#3\r")
    until(lambda: 'found "<b>' in card.remarks.text)

    view = card.texts[0].view
    view.setTextCursor(offsets.cursor_over(view.document(), view.text, 5, 9))
    qtbot.keyClicks(card.rule, "Y")
    until(lambda: card.remarks.text == 'Year matches "1850".')
    qtbot.mouseClick(card.trying, Qt.MouseButton.LeftButton)
    until(lambda: "expected" in card.remarks.text)

    qtbot.keyClicks(lab.cards.id_field, "nowhere\r")
    until(lambda: 'No card has the ID "nowhere"' in lab.notices.text)
    assert lab.report.chosen == "1/cards.txt#3"


def test_the_lab_rests_while_hidden_and_follows_other_kinds_of_file(lab, session, until):
    lab.follow(str(session.project.config / "ssub.ctl"))
    type_in(session, "ssub.ctl", '"Heath" = "Health"')
    until(lambda: not lab._timer.isActive())
    assert not session._lanes

    session.current_card = "1/cards.txt#2"
    lab.show()
    until(lambda: lab.summary.text() == "1 of 3 cards are altered")
    assert [lit(text) for text in lab.card.texts] == [["Heath"], ["Health"]]

    lab.follow(str(session.project.config / "fform.ctl"))
    until(lambda: lab.report and lab.report.command == "FFORM")
    assert lab.card.texts[1].isHidden()
    assert "expected" in lab.card.remarks.text

    lab.follow(str(session.project.config / "stray.tbl"))
    until(lambda: lab.empty.accessibleName() == "No stage reads this file")
    assert lab.results.isHidden()
