import json
import shutil
from dataclasses import replace

import pytest

from app.cli.main import main
from app.workspace import chain, drawers, execution
from app.workspace.projects import creation, templates
from tests.faults.child import Run

SCRIPT = """OnCard() {
  output "001 " + card["ID"] + "${Newline}200 1 $a" + card["Text"] + "${Newline}$${Newline}";
}"""


@pytest.fixture
def facit(capfdbinary):
    """Runs the command line undisturbed, in this process."""

    def run(*words):
        capfdbinary.readouterr()
        status = main([str(word) for word in words])
        return Run(status, *(text.decode() for text in capfdbinary.readouterr()))

    return run


@pytest.fixture(scope="session")
def add_cards(tmp_path_factory):
    def add_cards(project, name, number):
        file = tmp_path_factory.mktemp("cards") / f"{name}.txt"
        file.write_text("".join(f"{name} {at}\n$\n" for at in range(number)))
        drawers.add(project, [file])
        return file

    return add_cards


@pytest.fixture(scope="session")
def original(tmp_path_factory, add_cards):
    """A short chain, executed on one drawer of 30 cards."""
    stages = [
        ("W2INT", {"c": "library.ctl", "b": "$", "n": "20"}),
        ("FFORM", {"c": "fform.ctl"}),
        ("UMARC", {"c": "umarc.ctl"}),
    ]
    template = replace(templates.find("blank"), dependencies=chain.linked(stages))
    project = creation.create(tmp_path_factory.mktemp("original") / "p", template)
    (project.config / "fform.ctl").write_text(SCRIPT)
    add_cards(project, "Owls", 30)
    execution.execute(project, jobs=1)
    return project


@pytest.fixture
def project(original, tmp_path):
    return type(original).open(shutil.copytree(original.folder, tmp_path / "p"))


@pytest.fixture
def correct(facit, tmp_path):
    def correct(project, card_id, text):
        (tmp_path / "text.txt").write_text(text)
        run = facit("correct", project.folder, card_id, "--text", tmp_path / "text.txt")
        assert run.status == 0, run.err

    return correct


@pytest.fixture
def result(facit):
    """Executes, and gives the cards and the file of records."""

    def result(folder):
        run = facit("run", folder, "--jobs", "1")
        assert run.status == 0, run.err
        cards = [json.loads(line) for line in facit("cards", folder).out.splitlines()]
        return cards, (folder / "output/records.mrc").read_bytes()

    return result
