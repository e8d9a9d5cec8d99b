from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.language import settings
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source

TEXT = '// Our library\nCountry = "DK"  // Two letters\nAgency = "Town"'


def read(text):
    return settings.LANGUAGE.compile(Source("library.ctl", text))


def test_a_setting_has_its_value_and_its_comment_as_help():
    found = [(name, each.value, each.symbol.help) for name, each in read(TEXT).items()]
    assert found == [("Country", "DK", "Two letters"), ("Agency", "Town", "")]


def test_each_faulty_line_is_reported():
    compilation = Compilation()
    settings.LANGUAGE.check(Source("a", 'A = "1"\nA = "2"\nB = 3\n= "4"\nC ='), compilation)
    assert sorted((found.span.line, found.code) for found in compilation.diagnostics) == [
        (2, Code.DUPLICATE),
        (3, Code.SYNTAX),
        (4, Code.SYNTAX),
        (5, Code.SYNTAX),
    ]


@given(st.text('a"“”„${}/\\\n ü'))
def test_any_value_can_be_set_and_the_rest_of_the_file_stays(value):
    changed = settings.with_value(TEXT, read(TEXT)["Country"], value)
    assert read(changed)["Country"].value == value
    assert changed.startswith("// Our library\nCountry = ")
    assert changed.endswith('  // Two letters\nAgency = "Town"')
