"""Formats in the viewer and in print. The records are model-written, and their books invented."""

import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.engine.isis.pft.layout import Layout, Link, Paragraph, Run
from app.ui.cards import pdf
from app.ui.cards.typesetting import contrast, legible
from app.ui.dialogs.printing import PrintDialog
from app.workspace import drawers, execution
from app.workspace.projects import creation, templates

TITLES = ["Kites <b>& wind</b>", "Almanac"]


@pytest.fixture
def wait(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


@pytest.fixture
def project(window, tmp_path, wait):
    project = creation.create(tmp_path / "project", templates.find("marc-migration"))
    records = [f"=LDR  00000nam a2200000   4500\n=245  00$a{title}\n" for title in TITLES]
    (tmp_path / "books.mrk").write_text("\n".join(records))
    (project.config / "full.pft").write_text("{b, v245^a}/ link(('Short'),'FORMAT SHORT')")
    (project.config / "short.pft").write_text("v245^a.5")
    (project.config / "wrong.pft").write_text("v245^a, if")
    drawers.add(project, [tmp_path / "books.mrk"])
    execution.execute(project, jobs=1)
    assert window.open_project(project.folder)
    wait(lambda: window.view.cards.viewer.outcome)
    return project


def test_the_viewer_shows_a_format_follows_its_links_and_remembers_it(window, project, qtbot, wait):
    pane = window.view.cards.viewer.display
    text = pane.formatted.toPlainText
    qtbot.keyClick(pane.choice, Qt.Key.Key_Down)
    wait(lambda: text() == f"{TITLES[0]}\nShort")
    assert pane.formatted.document().find("Kites").charFormat().font().bold()
    pane.formatted.focusNextPrevChild(True)
    qtbot.keyClick(pane.formatted, Qt.Key.Key_Return)
    wait(lambda: text() == "Kites")
    pane.follow(Link("GOTO 2"))
    wait(lambda: text() == "Alman")
    pane.follow(Link("GOBACK"))
    wait(lambda: text() == "Kites")
    pane.follow(Link("OPENFILE notes.txt"))
    assert "does nothing" in pane.remark.text()
    pane.follow(Link("FORMAT wrong"))
    wait(lambda: "wrong.pft:1:" in pane.formatted.placeholderText())
    assert window.open_project(project.folder)
    assert window.view.cards.viewer.display.format == "wrong.pft"


def test_sorted_cards_are_printed_as_pdf(window, project, finish, tmp_path):
    window.print_action.trigger()
    dialog = window.findChild(PrintDialog)
    dialog.sort.setCurrentIndex(dialog.sort.findData("short.pft"))
    dialog.shape.setCurrentIndex(dialog.shape.findData(True))
    dialog.file.edit.setText(str(tmp_path / "cards.doc"))
    button = dialog.buttons.button(dialog.buttons.StandardButton.Ok)
    assert not button.isEnabled()
    dialog.file.edit.setText(str(tmp_path / "cards.pdf"))
    button.click()
    finish()
    sheets = read(tmp_path / "cards.pdf")
    assert [" ".join(words) for words, _ in sheets] == TITLES[::-1]
    assert {size for _, size in sheets} == {(125, 75)}


def read(path):
    with pypdfium2.PdfDocument(path) as document:
        return [
            (
                page.get_textpage().get_text_bounded().split(),
                tuple(round(points / 72 * 25.4) for points in page.get_size()),
            )
            for page in document
        ]


@pytest.mark.parametrize("as_cards", [True, False])
def test_a_long_record_goes_on_and_every_line_is_printed_once(qapp, tmp_path, as_cards):
    lines = [f"line{number}" for number in range(130)]
    layouts = [
        Layout(tuple(Paragraph((Run(line),)) for line in part))
        for part in (lines[:3], lines[3:125], lines[125:])
    ]
    with (tmp_path / "out.pdf").open("wb") as out:
        pdf.write(layouts, out, "Kites", as_cards)
    sheets = read(tmp_path / "out.pdf")
    # A reader of PDF guesses where the blanks are, from the gaps between letters.
    printed = [words if as_cards else words[1:] for words, _ in sheets]
    assert "".join(word for words in printed for word in words) == "".join(lines)
    assert len(sheets) > 2


def test_a_hanging_paragraph_goes_on_at_its_margin_on_paper(qapp, tmp_path):
    entry = Paragraph((Run("By\t" + "word " * 30),), margin=1440, indent=-1440)
    with (tmp_path / "out.pdf").open("wb") as out:
        pdf.write([Layout((entry,))], out, "Kites", True)
    with pypdfium2.PdfDocument(tmp_path / "out.pdf") as document:
        text = document[0].get_textpage()
        letters = enumerate(text.get_text_range())
        leftmost = min(text.get_charbox(at)[0] for at, letter in letters if letter == "w")
    assert leftmost == pytest.approx(72 + 5 / 25.4 * 72, abs=2)


@given(st.integers(0, 0xFFFFFF), st.sampled_from(["#ffffff", "#1a1c20"]))
def test_any_colour_can_be_read_in_either_theme(rgb, ground):
    assert contrast(legible(QColor(rgb), QColor(ground)), QColor(ground)) >= 4.5
