import csv

import pymarc
import pytest

from app.engine.diagnostics import FacitError
from app.workspace import creation, drawers, execution, templates
from app.workspace.export import Selection, export
from app.workspace.index import Query

SCRIPT = """OnCard() {
  declare text := card["Text"];
  if contains(text, " see ") then crossreference(before(text, " see "), after(text, " see "));
  if startswith(text, "=") then fail("It is no title.");
  if contains(text, "?") then doubt("It asks.");
  output record(field("200", "1 ", subfield("a", text)) + label(6, "e") + label(18, " "));
}"""


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "p", templates.find("blank"), values={"FirstID": "C1"})
    project.set_dependencies([s for s in project.dependencies() if s.command != "VALID"])
    (project.config / "fform.ctl").write_text(SCRIPT)
    cards = ["Orkney", "Zetland see Shetland", "=1+1", "", "Skye?"]
    (tmp_path / "a.txt").write_text("\n$\n".join(cards))
    drawers.add(project, [tmp_path / "a.txt"])
    return project


def titles(path):
    return [record["200"]["a"] for record in pymarc.MARCReader(path.read_bytes())]


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))[1:]


def test_every_card_is_in_the_file_or_on_a_list(project, tmp_path):
    result = export(project, tmp_path / "maps.mrc", execute=True)
    assert titles(tmp_path / "maps.mrc") == ["Orkney", "Skye?"]
    assert rows(tmp_path / "maps.references.csv") == [
        ["C2", "a.txt", "Zetland", "Shetland", "ok", "Zetland see Shetland"]
    ]
    assert rows(tmp_path / "maps.left-out.csv") == [
        ["C3", "a.txt", "failed", "It is no title.", "'=1+1"],
        ["C4", "a.txt", "blank", "", ""],
    ]
    assert "review among them: 1" in str(result)
    assert "1 failed, 1 blank" in str(result)


def test_a_selection_is_exported_alone_and_leaves_no_old_list(project, tmp_path):
    path = tmp_path / "maps.mrc"
    export(project, path, execute=True, selection=Selection(Query(status="ok")))
    assert titles(path) == ["Orkney"]
    assert not (tmp_path / "maps.left-out.csv").exists()

    result = export(project, path, selection=Selection(ids=["c5"]))
    assert (titles(path), result.not_selected) == (["Skye?"], 4)
    assert rows(tmp_path / "maps.references.csv") == []


@pytest.mark.parametrize("selection", [Selection(ids=["C9"]), Selection(Query(drawer="0001-b"))])
def test_a_selection_that_names_nothing_is_refused(project, tmp_path, selection):
    execution.execute(project)
    with pytest.raises(FacitError, match=r"There (is|are) no card"):
        export(project, tmp_path / "maps.mrc", selection=selection)
    assert not (tmp_path / "maps.mrc").exists()


def test_a_record_can_set_its_own_label(project, tmp_path):
    export(project, tmp_path / "maps.mrc", execute=True)
    label = (tmp_path / "maps.mrc").read_bytes()[:24]
    assert (label[5:10], label[17:]) == (b"nem  ", b"1  450 ")
