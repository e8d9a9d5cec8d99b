import pytest

from app.engine.card import Card
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.dec import PROGRAM, grammar_file


class Folder:
    """A configuration folder, with `main.syn` as its default grammar."""

    def __init__(self, path):
        self.path = path

    def write(self, name, text):
        path = self.path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return Source(str(path), text)

    def stage(self, control='"main.syn" : . Recovery = off .'):
        return PROGRAM.language.compile(self.write("dec.ctl", control))

    def grammar(self, text):
        return grammar_file.LANGUAGE.compile(self.write("main.syn", text))

    def run(self, grammar, text):
        self.write("main.syn", grammar if grammar.startswith("[") else f"[Rules]\n{grammar}")
        card = Card("C-1", text)
        self.stage().process(card)
        return card

    def fields(self, grammar, text):
        """The card's fields, or None if it does not match."""
        card = self.run(grammar, text)
        return None if card.has_failed else card.fields

    def compilation(self, text, name="main.syn"):
        compilation = Compilation()
        language = grammar_file.LANGUAGE if name.endswith(".syn") else PROGRAM.language
        language.check(self.write(name, text), compilation)
        return compilation

    def faults(self, text, name="main.syn"):
        found = self.compilation(text, name).diagnostics
        return sorted((each.span.line, each.code.value, each.text) for each in found)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
