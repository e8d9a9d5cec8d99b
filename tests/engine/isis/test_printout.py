from html.parser import HTMLParser

from hypothesis import given
from hypothesis import strategies as st

from app.engine.isis import printout
from app.engine.isis.pft.layout import Layout, Link, Paragraph, Run, Style, Tab


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(attributes)

    def handle_data(self, data):
        self.text += data


WORDS = st.lists(st.sampled_from([*"<>&\"';:() aç", "<b>", "&amp;", "url(x)"])).map("".join)


@given(WORDS, WORDS)
def test_text_stays_text_and_a_style_stays_a_style(text, word):
    style = Style(font=word, family=word, colour=word, link=Link(word))
    page = Page(printout.entry(Layout((Paragraph((Run(f"[{text}]", style),)),))))
    assert page.text.strip() == f"[{text}]"
    assert page.tags <= {"article", "p", "span"}
    for name, value in page.attributes:
        assert name == "style"
        assert not set(value) & set(";()")


def test_a_hanging_label_is_as_wide_as_the_way_to_its_tab_stop():
    runs = Run("By\t", Style(bold=True, colour="#aa0000", size=9.5)), Run("Wren\t1901")
    html = printout.entry(Layout((Paragraph(runs, 1000, -1000, (Tab(4000, "right"),)),)))
    assert "margin-left: 50pt; text-indent: -50pt" in html
    assert 'min-width: 50pt"><span style="font-size: 9.5pt; color: #aa0000; font-weight: b' in html
    assert 'min-width: 150pt">Wren<span style="float: right">1901' in html


def test_a_page_for_cards_has_their_size_and_its_title_is_text():
    html = printout.beginning("<i>Kites</i>", as_cards=True) + printout.END
    assert "size: 125mm 75mm" in html
    assert "i" not in Page(html).tags
