"""Every language that takes regular expressions refuses those that would fill the memory."""

import pytest

from app.engine import registry
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source

USES = {
    "ssub": 'pattern "{}" = ""',
    "fform": 'OnCard {{ output match("a", "{}"); }}',
    "conversion": '200 245 cnv_extract "{}"',
}


def errors(name, pattern):
    compilation = Compilation()
    registry.LANGUAGES[name].check(Source("a.ctl", USES[name].format(pattern)), compilation)
    return [found.message for found in compilation.diagnostics if found.is_error]


@pytest.mark.parametrize("name", USES)
@pytest.mark.parametrize(
    ("pattern", "said"),
    [
        ("(a{300}){300}", "repeats too much"),
        ("a{00000000000000099999}", "repeats too much"),
        ("(a{300}[)]){300}", "repeats too much"),
        ("(a{300})(?#x){300}", "repeats too much"),
        ("(?x)(a{300}) {3 00}", "repeats too much"),
        ("(" * 16 + "a" + ")+" * 16, "repeats too much"),
        ("(" * 16 + "a" + "){1,2}" * 16, "repeats too much"),
        ("(" * 10 + "a" + "){2}" * 10, "repeats too much"),
        ("(?R)", "cannot call itself"),
        ("((?1))", "cannot call itself"),
    ],
)
def test_a_pattern_that_multiplies_is_refused(name, pattern, said):
    [message] = errors(name, pattern)
    assert said in message


@pytest.mark.parametrize("name", USES)
@pytest.mark.parametrize(
    "pattern", [".{1,99999}", ".{2000}", r"((\w+ )++,)+?", r"\(?1\)", "[(?R)]", "(?x) a+ # a run"]
)
def test_an_ordinary_pattern_is_taken(name, pattern):
    assert errors(name, pattern) == []
