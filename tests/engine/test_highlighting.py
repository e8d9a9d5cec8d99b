import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.token import Comment, Keyword, Name, String, Text

from app.engine import registry
from app.engine.language import highlighting
from app.engine.language.compilation import Language, Symbol


def kinds(language, line):
    language = registry.LANGUAGES.get(language, language)
    return {line[start:end]: kind for start, end, kind in highlighting.stretches(language, line)}


@given(
    st.sampled_from(list(registry.LANGUAGES.values())),
    st.text(st.sampled_from('ab1 \t"“”„/${}[]:=&\xa0\u2028\r𝔄')),
)
def test_the_tokens_cover_a_line_exactly(language, line):
    end = 0
    for start, following, _ in highlighting.stretches(language, line):
        assert start == end
        end = following
    assert end == len(line)


@pytest.mark.parametrize(
    "name", [n for n, it in registry.LANGUAGES.items() if n != "dictionary" and it.comment == "//"]
)
def test_slashes_begin_a_comment_only_outside_a_string(name):
    found = kinds(name, '"a//b${Tab}" // "c"')
    assert (found['"a//b'], found["${Tab}"], found['// "c"']) == (String, String.Escape, Comment)


def test_a_dictionary_has_only_whole_lines_of_comment():
    assert kinds("dictionary", 'St. "Ives" // x') == {'St. "Ives" // x': Text}
    assert kinds("dictionary", "  // x") == {"  // x": Comment}


def test_in_a_table_only_an_asterisk_that_begins_the_line_is_a_comment():
    assert kinds("conversion", "* 200 245") == {"* 200 245": Comment}
    found = kinds("conversion", '200\t245(*)\tcnv_cat\t"// *"')
    assert (found["cnv_cat"], found['"// *"']) == (Name.Builtin, String)
    assert Comment not in found.values()


def test_a_new_language_is_coloured_by_its_vocabulary():
    language = Language("new", "New", lambda *_: None, (Symbol("shelve", "keyword"),))
    found = kinds(language, "SHELVE shelves")
    assert (found["SHELVE"], found["shelves"]) == (Keyword, Name)
