import pytest

from app.engine.card import Card
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.programs.fform import LANGUAGE


class Screen:
    def __init__(self):
        self.shown = ""
        self.answers = []

    def print(self, text):
        self.shown += text

    def input(self):
        return self.answers.pop(0) if self.answers else None


class Fform:
    """Runs control files that stand in a folder of their own."""

    def __init__(self, folder):
        self.folder = folder
        self.screen = Screen()

    def source(self, text):
        return Source(str(self.folder / "books.ctl"), text)

    def check(self, text, language=LANGUAGE):
        compilation = Compilation()
        language.check(self.source(text), compilation)
        return compilation

    def stage(self, text):
        stage = LANGUAGE.compile(self.source(text))
        stage.start(self.screen)
        return stage

    def file(self, text, *cards):
        stage = LANGUAGE.compile(self.source(text))
        return "".join([stage.start(self.screen), *map(stage.format, cards), stage.finish()])

    def card(self, *fields, text="A card."):
        return Card("K-1", text, "drawer.txt", "20240229", list(fields))

    def output(self, statements, *fields, definitions=""):
        card = self.card(*fields)
        text = self.file(f"{definitions} OnCard() {{ {statements} }}", card)
        assert card.problems == []
        return text

    def value(self, expression, x=""):
        """In the expression, x is a variable that holds the given text."""
        return self.output(f'declare x := card["X"]; output {expression};', ("X", x))

    def failure(self, statements, *fields, definitions=""):
        card = self.card(*fields)
        assert self.file(f'{definitions} OnCard() {{ output "lost"; {statements} }}', card) == ""
        (problem,) = card.problems
        return problem


@pytest.fixture
def fform(tmp_path):
    return Fform(tmp_path)
