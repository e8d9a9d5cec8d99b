import pytest

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.language.characters import LANGUAGE
from app.engine.language.source import Source


def test_a_number_is_defined_by_a_number_or_by_a_character():
    text = '// Ours\n600 = &153\n\n&259 = "ø" // o with a stroke\n602 = 34\n603 = "${Tab}"'
    assert LANGUAGE.compile(Source("a.chr", text)) == {600: 0x153, 601: 0xF8, 602: 34, 603: 9}


def test_an_empty_file_defines_nothing():
    assert LANGUAGE.compile(Source("a.chr", "")) == {}


def test_every_fault_is_reported_once():
    text = '1 = "ab"\n1 = 65\n0 = 65\n2 = &D800\n3 = 0\n4 65\n5 = "${Nope}"\n6 = "${Digit}"'
    with pytest.raises(FacitError) as raised:
        LANGUAGE.compile(Source("a.chr", text))
    assert sorted((found.span.line, found.code) for found in raised.value.diagnostics) == [
        (1, Code.INVALID_VALUE),
        (2, Code.DUPLICATE),
        (3, Code.INVALID_VALUE),
        (4, Code.INVALID_VALUE),
        (5, Code.INVALID_VALUE),
        (6, Code.SYNTAX),
        (7, Code.UNDEFINED),
        (8, Code.INVALID_VALUE),
    ]
