import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from app.engine.diagnostics import FacitError
from app.models import database
from app.models.tables import Base
from app.workspace import execution
from app.workspace.project import Project
from app.workspace.projects import creation, home, templates


@pytest.fixture
def project(tmp_path):
    return creation.create(tmp_path / "50% #1", templates.find("blank"), title="Maps")


def test_the_migrations_lead_to_the_models(project):
    with project.reading() as session:
        assert (
            compare_metadata(MigrationContext.configure(session.connection()), Base.metadata) == []
        )
    head = ScriptDirectory.from_config(database.alembic_config()).get_current_head()
    assert head == database.REVISION


def test_a_project_from_a_newer_version_is_refused_untouched(project):
    with closing(sqlite3.connect(project.database_file)) as db, db:
        db.execute("UPDATE alembic_version SET version_num = '9999'")
    before = project.database_file.read_bytes()
    with pytest.raises(FacitError, match="newer version"):
        Project.open(project.folder)
    assert project.database_file.read_bytes() == before


def test_a_damaged_database_is_named(project):
    project.database_file.write_bytes(b"not a database" * 100)
    with pytest.raises(FacitError, match=r"project\.db: ERR-4310"):
        Project.open(project.folder)


def test_two_builds_of_one_project_do_not_run_together(project):
    with project.lock(), pytest.raises(FacitError, match="Another window"):
        execution.execute(Project.open(project.folder))


def test_the_list_of_projects_can_forget_one(project):
    assert [(p.folder, p.title) for p in home.known_projects()] == [(project.folder, "Maps")]
    home.forget(project.folder)
    assert home.known_projects() == []


def test_a_damaged_list_of_projects_keeps_nobody_from_working(project, facit_home):
    (facit_home / "projects.db").write_bytes(b"rubbish" * 100)
    home.remember(project)
    assert home.known_projects() == []
