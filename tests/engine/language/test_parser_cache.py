import hashlib
import os
import pickle

import pytest
import regex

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


def long_pattern(word, flags=0):
    return parser_cache.pattern_for(f"(?#{'-' * parser_cache.LONG_PATTERN})(?P<w>{word})+", flags)


def test_a_long_pattern_is_compiled_once_for_each_set_of_flags(monkeypatch):
    assert long_pattern("oak", regex.IGNORECASE).match("OAK")
    assert not long_pattern("oak").match("OAK")
    monkeypatch.delattr(regex, "compile")
    assert long_pattern("oak").match("oakoak").spans("w") == [(0, 3), (3, 6)]


def test_the_files_used_longest_ago_make_room(monkeypatch):
    monkeypatch.setattr(parser_cache, "MOST_FILES", 2)
    long_pattern("oak")
    long_pattern("ash")
    for file in parser_cache.folder().iterdir():
        os.utime(file, (1, 1))
    long_pattern("oak")
    long_pattern("elm")
    monkeypatch.delattr(regex, "compile")
    assert long_pattern("oak").match("oak")
    assert len(list(parser_cache.folder().iterdir())) == 2
