"""Two copies of the workbench on one project."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from app.engine.diagnostics import FacitError
from app.workspace.editing import documents
from app.workspace.project import Project
from app.workspace.projects import housekeeping, restoring
from tests.faults import child


@child.on_linux
def test_commands_that_run_at_once_finish_or_are_refused_and_lose_nothing(
    project, add_cards, facit, result, tmp_path
):
    add_cards(project, "Larks", 200)
    calm = shutil.copytree(project.folder, tmp_path / "one after another")
    ids = [f"CARD-00000{number}" for number in (1, 2, 3)]
    builds = [child.Child("run", project.folder, "--jobs", 1, "--force") for _ in range(3)]
    reviews = [child.Child("exclude", project.folder, card_id) for card_id in ids]
    builds, reviews = ([each.wait() for each in group] for group in (builds, reviews))
    assert [run.status for run in reviews] == [0, 0, 0], reviews
    assert all(run.status == 0 or "Another window" in run.err for run in builds), builds
    assert any(run.status == 0 for run in builds)
    assert facit("exclude", calm, *ids).status == 0
    assert result(project.folder) == result(calm)
    assert not restoring.is_damaged(project.folder)


def test_a_change_to_the_chain_does_not_silently_undo_another(project):
    other, seen = Project.open(project.folder), project.dependencies()
    other.set_dependencies(seen[:2], replacing=seen)
    with pytest.raises(FacitError, match="changed in another window"):
        project.set_dependencies(seen[:1], replacing=seen)
    assert project.dependencies() == seen[:2]


def test_a_control_file_saved_twice_loses_neither_text(project):
    mine = theirs = documents.read(project.config / "umarc.ctl")
    documents.save(Project.open(project.folder), theirs, "// theirs\n")
    with pytest.raises(documents.ChangedOnDiskError):
        documents.save(project, mine, "// mine\n")
    documents.save(project, mine, "// mine\n", overwrite=True)
    assert [path.read_text() for path in project.folder.glob("kept/*")] == ["// theirs\n"]


def test_an_open_project_is_not_written_once_a_newer_version_has_upgraded_it(project):
    with closing(sqlite3.connect(project.database_file)) as db, db:
        db.execute("UPDATE alembic_version SET version_num = '9999'")
    before = project.database_file.read_bytes()
    with pytest.raises(FacitError, match="newer version"):
        housekeeping.rename(project, "Maps")
    assert project.database_file.read_bytes() == before
