import hashlib
import pickle

import pytest

from app.engine.language import parser_cache

GRAMMAR = 'start: WORD ("," WORD)*\nunreadable: "?"\nWORD: /[a-z]+/'


def words(grammar=GRAMMAR, text="oak,ash"):
    return parser_cache.parser_for(grammar).parse(text, start="start").children


def test_a_parser_is_built_once_for_each_grammar(monkeypatch):
    assert words() == words(GRAMMAR.replace(",", ";"), "oak;ash") == ["oak", "ash"]
    monkeypatch.delattr(parser_cache.Lark, "__init__")
    assert words() == ["oak", "ash"]


@pytest.mark.parametrize("kept", [0, 10, 200])
def test_a_damaged_cache_is_mended(kept):
    words()
    (file,) = parser_cache.folder().iterdir()
    file.write_bytes(file.read_bytes()[:kept])
    assert words() == ["oak", "ash"]
    assert file.stat().st_size > 200


def test_a_cache_that_cannot_be_written_is_done_without(facit_home):
    (facit_home / "cache").write_text("a file, where the folder should be")
    assert words() == ["oak", "ash"]


def test_nothing_that_a_cached_file_names_is_called(capsys):
    class Printing:
        def __reduce__(self):
            return print, ("called",)

    words()
    (file,) = parser_cache.folder().iterdir()
    tables = pickle.dumps(Printing())
    file.write_bytes(hashlib.sha256(tables).digest() + tables)
    assert words() == ["oak", "ash"]
    assert capsys.readouterr().out == ""
