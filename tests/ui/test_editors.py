import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication, QMessageBox

from app.engine import registry
from app.ui.editor.dialogs import NameDialog
from app.ui.editor.editor import Editor
from app.ui.editor.find_bar import FindBar
from app.ui.page import Menu
from app.workspace.editing import drafts
from app.workspace.projects import creation, templates

PATIENCE = 60_000
GRAMMAR = '[Include]\n"parts.syn" .\n[Rules]\nCard = Title .\n'
Key, Button = Qt.Key, QMessageBox.StandardButton


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "p", templates.find("blank"))
    (project.config / "dec.ctl").write_text('"card.syn" : .\n')
    (project.config / "card.syn").write_text(GRAMMAR)
    (project.config / "parts.syn").write_text("[Rules]\nTitle : Title = text() .\n")
    (project.config / "fform.ctl").write_text('OnCard() { output card["Title"]; }\n')
    return project


@pytest.fixture
def page(window, project, monkeypatch):
    assert window.open_project(project.folder)
    window.view.show_page(window.view.files)
    # A test that fails with unsaved text must not wait for an answer.
    monkeypatch.setattr(window.view, "may_close", lambda: True)
    return window.view.files


@pytest.fixture
def editor(qtbot):
    editor = Editor()
    qtbot.addWidget(editor)
    editor.set_language(registry.LANGUAGES["fform"])
    editor.show()
    return editor


def choose(page, title):
    items = [item for menu in Menu for item in page.menu_items().get(menu, ())]
    next(item for item in items if item.text().replace("&", "") == title).trigger()


def append(tab, text):
    tab.editor.moveCursor(QTextCursor.MoveOperation.End)
    tab.editor.insertPlainText(text)


def shown(page, kind):
    return next(dialog for dialog in page.findChildren(kind) if dialog.isVisible())


def test_typing_brings_markers_completion_help_and_definitions(page, qtbot):
    tab, checked = page.tabs.current, []
    editor = tab.editor
    page.session.checked.connect(checked.append)
    assert tab.name == "card.syn"
    append(tab, "Stale = Gone .\n")
    editor.undo()
    append(tab, 'Other = "𝔄𝔄e\u0301" Titel "${Digt}" .\n')
    qtbot.waitUntil(lambda: page.checker.is_idle, timeout=PATIENCE)
    marked = {marker.cursor.selectedText(): marker.diagnostic for marker in editor.markers}
    assert len(marked) == 2
    assert marked["Titel"].hint == 'Did you mean "Title"?'
    assert set(marked.values()) == set(checked[-1])
    assert page.session.unsaved == {str(tab.path): editor.text}

    choose(page, "Next Problem")
    assert editor.word_at_cursor() == "Titel"
    assert "Did you mean" in tab.strip.message.text()
    assert "Did you mean" in editor.hover_text(editor.cursorRect().center())
    assert page.help_topic() == ("dec.md#grammars", "Titel")

    append(tab, "More = ")
    qtbot.keyClicks(editor, "Tit")
    qtbot.keyClick(editor.popup, Key.Key_Return)
    assert editor.text.endswith("More = Title")
    assert "parts.syn, line 2" in editor.hover_text(editor.cursorRect().center())
    choose(page, "Go to Definition")
    assert page.tabs.current.name == "parts.syn"
    assert page.tabs.current.editor.textCursor().blockNumber() == 1

    assert page.session.save_all()
    assert page.session.unsaved == {}
    assert tab.path.read_text(encoding="utf-8").endswith("More = Title")


def test_a_change_on_disk_is_loaded_or_asked_about_and_never_overwritten_unasked(page, qtbot):
    tab = page.tabs.current
    tab.path.write_text("// theirs\n")
    qtbot.waitUntil(lambda: tab.editor.text == "// theirs\n", timeout=PATIENCE)
    append(tab, "// mine\n")
    tab.path.write_text("// theirs again\n")
    assert not page.session.save_all()
    assert tab.path.read_text() == "// theirs again\n"
    tab.question.buttons[1].click()
    assert tab.path.read_text() == "// theirs\n// mine\n"
    assert (page.session.project.folder / "kept/card.syn").read_text() == "// theirs again\n"


def test_a_character_that_does_not_fit_brings_the_offer_of_utf8(page, project):
    (project.config / "towns.tbl").write_bytes("Zürich\r\nKöln\r\nMünchen\r\n".encode("cp1252"))
    page.session.file_wanted.emit("towns.tbl", 2, 3)
    tab = page.tabs.current
    assert tab.strip.place.text().startswith("Line 2, column 3")
    append(tab, "東京\n")
    choose(page, "Save")
    assert tab.is_unsaved
    tab.question.buttons[0].click()
    assert tab.path.read_bytes() == "Zürich\r\nKöln\r\nMünchen\r\n東京\r\n".encode()


def test_unsaved_text_comes_back_after_a_crash(window, page, project, qtbot):
    append(page.tabs.current, "// typed\n")
    qtbot.waitUntil(lambda: bool(list(drafts.listing(project))), timeout=PATIENCE)
    assert window.open_project(project.folder)
    page = window.view.files
    qtbot.waitUntil(page.isVisible)
    tab = page.tabs.current
    restored = tab.editor.text, tab.note.isVisible()
    choose(page, "Close Tab")
    shown(page, QMessageBox).button(Button.Discard).click()
    assert restored == (GRAMMAR + "// typed\n", True)
    assert window.close_project()
    assert list(drafts.listing(project)) == []
    assert (project.config / "card.syn").read_text() == GRAMMAR


def test_a_file_is_made_renamed_and_removed(page, project):
    choose(page, "New File…")
    dialog = shown(page, NameDialog)
    dialog.name.setText("card")
    dialog.accept()
    assert "already" in dialog.message.text()
    dialog.name.setText("maps")
    dialog.accept()
    append(page.tabs.current, "// typed")
    choose(page, "Rename File…")
    dialog = shown(page, NameDialog)
    dialog.name.setText("atlases.syn")
    dialog.accept()
    assert [tab.name for tab in page.tabs.tabs] == ["card.syn", "atlases.syn"]
    choose(page, "Remove File…")
    shown(page, QMessageBox).button(Button.Ok).click()
    assert [tab.name for tab in page.tabs.tabs] == ["card.syn"]
    assert (project.folder / "kept/atlases.syn").read_text().endswith("// typed")


def test_a_long_dictionary_arrives_whole(page, project, qtbot):
    text = "".join(f"Town {number}\n" for number in range(40_000))
    (project.config / "towns.tbl").write_text(text)
    page.session.file_wanted.emit("towns.tbl", 30_001, 1)
    tab = page.tabs.current
    qtbot.waitUntil(lambda: tab.is_settled, timeout=PATIENCE)
    assert not tab.is_unsaved
    qtbot.keyClicks(tab.editor, "New ")
    choose(page, "Save")
    assert tab.path.read_text() == text.replace("Town 30000", "New Town 30000")


def test_lines_are_indented_commented_and_their_brackets_matched(editor, qtbot):
    for line in "f() {", 'x := "}";':
        qtbot.keyClicks(editor, line)
        qtbot.keyClick(editor, Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    qtbot.keyClicks(editor, "}")
    text = 'f() {\n  x := "}";\n}'
    assert editor.text == text
    lit = [each.cursor.selectionStart() for each in editor.extraSelections()[1:]]
    assert lit == [len(text) - 1, 4]
    editor.selectAll()
    editor.toggle_comment()
    assert editor.text == '// f() {\n//   x := "}";\n// }'
    editor.toggle_comment()
    assert editor.text == text


def test_a_table_takes_real_tabs_and_its_own_comments(editor, qtbot):
    editor.set_language(registry.LANGUAGES["conversion"])
    qtbot.keyClicks(editor, "200")
    qtbot.keyClick(editor, Key.Key_Tab)
    qtbot.keyClicks(editor, "245")
    editor.toggle_comment()
    assert editor.text == "* 200\t245"
    editor.toggle_comment()
    assert editor.text == "200\t245"


def test_colours_sit_right_after_wide_characters(editor):
    editor.setPlainText('"𝔄" if')
    editor.grab()
    ranges = editor.document().firstBlock().layout().formats()
    assert [(each.start, each.length) for each in ranges] == [(0, 4), (5, 2)]


def test_find_and_replace_take_the_text_as_it_is(editor, qtbot):
    bar = FindBar(editor)
    qtbot.addWidget(bar)
    editor.setPlainText("𝔄 a.b A.B a.bc axb\xa0")
    bar.begin(replacing=True)
    qtbot.keyClicks(bar.sought, "a.b")
    qtbot.keyClick(bar.sought, Key.Key_Return)
    assert editor.textCursor().selectedText() == "A.B"
    bar.whole_words.click()
    bar.replacement.setText(r"\1")
    bar.replace_all_button.click()
    assert editor.text == "𝔄 \\1 \\1 a.bc axb\xa0"
    editor.undo()
    editor.selectAll()
    editor.copy()
    assert QApplication.clipboard().text() == "𝔄 a.b A.B a.bc axb\xa0"
    QApplication.clipboard().clear()


def test_files_of_displays_and_indexes_are_not_called_unused(open_sample, qtbot):
    view = open_sample("catmarc", executed=False)
    for name in ("OLD.PFT", "spare.syn", "prices.tab"):
        (view.session.project.config / name).write_text("")
    view.show_page(view.files)

    def groups():
        tops = map(view.files.list.topLevelItem, range(view.files.list.topLevelItemCount()))
        return {t.text(0): {t.child(at).text(0) for at in range(t.childCount())} for t in tops}

    qtbot.waitUntil(lambda: "Not used by a stage" in groups(), timeout=PATIENCE)
    assert groups()["Not used by a stage"] == {"spare.syn", "prices.tab"}
    assert {"OLD.PFT", "_entry.pft", "exits.ffl"} <= groups()["Displays"]
    assert {"catmarc.fst", "catmarc.stw", "isisuc.tab"} <= groups()["Indexes and ISIS tables"]
