import re

import pytest
from PySide6.QtCore import Qt, QUrl

from app import resources
from app.engine import registry
from app.engine.codes import Code
from app.ui.help_window import CONTENTS, HelpWindow, anchor

PAGES = {path.name: path.read_text(encoding="utf-8") for path in resources.DOCS.glob("*.md")}


def links(text):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.DOTALL)
    return re.findall(r"\]\(([^)]+)\)", prose)


def test_the_contents_list_every_page_and_every_program_has_one():
    assert set(links(PAGES[CONTENTS])) == PAGES.keys() - {CONTENTS}
    assert [name for name in registry.PROGRAMS if name not in PAGES[CONTENTS]] == []


@pytest.mark.parametrize("page", sorted(PAGES))
def test_every_link_leads_somewhere(page):
    for link in links(PAGES[page]):
        target, _, heading = link.partition("#")
        assert (resources.DOCS / (target or page)).is_file(), link
        if heading:
            headings = re.findall(r"^#+ (.*)", PAGES[target or page], re.MULTILINE)
            assert heading in map(anchor, headings), link


def test_every_error_code_is_explained():
    assert [code for code in Code if code not in PAGES["errors.md"]] == []


def test_help_follows_links_and_finds_words(window):
    window.show_help("w2int.md")
    manual = window.findChild(HelpWindow)
    manual.browser.anchorClicked.emit(QUrl("projects.md#card-ids"))
    assert manual.browser.textCursor().block().text() == "Card IDs"

    manual.search.setText("DICTLOOKUP")
    (dec,) = manual.contents.findItems("DEC", Qt.MatchFlag.MatchExactly)
    assert not dec.isHidden()
    assert manual.contents.item(0).isHidden()
    manual.contents.setCurrentItem(dec)
    assert manual.browser.textCursor().selectedText() == "dictlookup"
