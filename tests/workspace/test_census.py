import shutil

import pytest

from app.engine.codes import Code
from app.workspace import census, drawers, execution, survey
from app.workspace.index import Index
from app.workspace.projects import creation, templates
from app.workspace.rehearsal import Rehearsal, as_read

MANIFEST = """
title = "Titles"
common = ["marc.ffl", "valid.ctl", "record-checks.ctl"]
stage = [
  { program = "W2INT", switches = { c = "library.ctl", b = "$" } },
  { program = "FFORM", switches = { c = "fform.ctl" } },
  { program = "UMARC", switches = { c = "umarc.ctl" } },
  { program = "VALID", switches = { c = "valid.ctl" } },
]
"""
SCRIPT = """
include "marc.ffl";
OnCard {
  output record(MandatoryFields("", "eng") + field("200", "1 ", subfield("a", card["Text"])));
}
"""
DOUBT = 'A word may have been misread. "Harnburg" occurs once, and "Hamburg" 9 times.'


@pytest.fixture
def project(tmp_path):
    template = tmp_path / "template"
    shutil.copytree(templates.find("blank").config, template / "config")
    (template / "config" / "valid.ctl").unlink(missing_ok=True)
    (template / "config" / "fform.ctl").write_text(SCRIPT)
    (template / "template.toml").write_text(MANIFEST)
    project = creation.create(tmp_path / "project", templates.load(template))
    add(project, "old", ["Tides at Harnburg"])
    add(project, "new", [f"Hamburg in 190{year}" for year in range(9)])
    return project


def add(project, name, cards):
    path = project.folder.parent / f"{name}.txt"
    path.write_text("\n$\n".join(cards))
    drawers.add(project, [path])


def outcomes(project):
    with Index(project.folder) as index:
        return list(index.outcomes())


def doubts(project, jobs=1):
    execution.execute(project, jobs=jobs)
    problems = [problem for outcome in outcomes(project) for problem in outcome.card.problems]
    assert all(problem.code == Code.RARE_WORD for problem in problems)
    return [problem.message for problem in problems]


def test_the_first_execute_doubts_a_rare_word_and_the_viewer_agrees(project):
    add(project, "third", ["Harbour dues"])
    assert doubts(project, jobs=2) == [DOUBT]
    assert survey.is_up_to_date(project)
    rehearsal = Rehearsal.of(project.project_file())
    for stored in outcomes(project):
        assert rehearsal.outcome(as_read(stored.card)).card.problems == stored.card.problems


def test_with_nothing_changed_nothing_is_counted_or_written(project, monkeypatch):
    doubts(project)
    listed = project.folder / "work" / "rare-words.txt"
    written = listed.stat().st_mtime_ns
    monkeypatch.delattr(census, "_count")
    assert doubts(project) == [DOUBT]
    assert listed.stat().st_mtime_ns == written


def test_the_verdict_follows_the_drawers_and_is_the_same_from_scratch(project, monkeypatch):
    monkeypatch.setattr(census, "_MOST_WORDS_HELD", 1)
    assert doubts(project) == [DOUBT]
    add(project, "more", ["Harnburg again", "Harnburg once more"])
    assert doubts(project) == []
    drawers.remove(project, drawers.listing(project)[-1].name)
    assert doubts(project) == [DOUBT]
    shutil.rmtree(project.folder / "work")
    assert doubts(project) == [DOUBT]


@pytest.mark.parametrize("name", ["rare-words.txt", "census.db"])
def test_a_damaged_census_is_made_again(project, name):
    doubts(project)
    (project.folder / "work" / name).write_bytes(b"\xff nonsense" * 200)
    assert doubts(project) == [DOUBT]


@pytest.mark.parametrize("line", ['accept "HARNBURG"', 'accept file "words.tbl"'])
def test_an_accepted_word_is_not_doubted(project, line):
    (project.config / "words.tbl").write_text("// Villages\nHarnburg\n")
    (project.config / "valid.ctl").write_text(f"200 $a spelling\n{line}\n")
    assert doubts(project) == []


def test_no_census_is_taken_unless_a_check_asks(project):
    (project.config / "valid.ctl").write_text("200 $a present\n")
    assert doubts(project) == []
    assert not (project.folder / "work" / "census.db").exists()


def test_new_field_definitions_make_the_stage_stale(project):
    doubts(project)
    (project.config / "unimarc.def").write_text('extends unimarc\nfield 990 "Gift" mandatory\n')
    assert not survey.is_up_to_date(project)
    assert execution.execute(project, jobs=1).statuses == {"review": 10}
