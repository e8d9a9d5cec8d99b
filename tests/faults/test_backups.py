"""project.db is backed up, and comes back from a backup."""

import shutil
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

import pytest

from app.models import database
from app.workspace import backups, drawers, execution
from app.workspace.project import Project


def numbers(project):
    return [backup.number for backup in backups.listing(project.folder)]


def spoil_table(project, table):
    with closing(sqlite3.connect(project.database_file)) as db:
        query = "SELECT rootpage FROM sqlite_master WHERE name = ?"
        (page,) = db.execute(query, [table]).fetchone()
    with project.database_file.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(bytes(4096))


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_backup_follows_new_ids_at_once_and_other_changes_in_time(
    project, add_cards, correct, monkeypatch
):
    correct(project, "CARD-000001", "Mended")
    execution.execute(project, jobs=1)
    assert numbers(project) == [1]
    add_cards(project, "Larks", 2)
    execution.execute(project, jobs=1)
    assert numbers(project) == [2, 1]
    monkeypatch.setattr(backups, "INTERVAL", timedelta())
    execution.execute(project, jobs=1)
    assert numbers(project) == [2, 1]
    correct(project, "CARD-000002", "Mended")
    execution.execute(project, jobs=1)
    assert numbers(project) == [3, 2, 1]


def test_the_latest_backups_stay_and_the_last_of_some_earlier_days(project):
    first = backups.listing(project.folder)[0].path
    for number in range(2, 22):
        made = datetime(2020, 1, 1) + timedelta(hours=12 * number)
        shutil.copyfile(first, first.with_name(f"{number:04} {made:%Y-%m-%d %H.%M.%S}.db"))
    backups.make(project.folder)
    assert numbers(project) == [22, 21, 20, 19, 17, 15, 13]


def test_a_damaged_database_displaces_no_backup(project, facit, monkeypatch):
    monkeypatch.setattr(backups, "INTERVAL", timedelta())
    before = backups.listing(project.folder)[0].path.read_bytes()
    spoil_table(project, "source_file")
    for _ in range(backups.LATEST_KEPT + 1):
        run = facit("run", project.folder)
        assert (run.is_plain_refusal, "facit restore" in run.err) == (True, True)
    assert [each.path.read_bytes() for each in backups.listing(project.folder)] == [before]


@pytest.mark.parametrize(
    "spoil",
    [lambda data: bytes(len(data)), lambda data: data[:9000], lambda data: b"", None],
    ids=["zeros", "cut short", "emptied", "deleted"],
)
def test_a_damaged_database_is_restored_and_kept(project, correct, facit, result, spoil):
    correct(project, "CARD-000001", "Mended")
    expected, file = result(project.folder), project.database_file
    backups.make(project.folder)
    damaged = [spoil(file.read_bytes())] if spoil else []
    file.write_bytes(*damaged) if damaged else file.unlink()
    run = facit("run", project.folder)
    assert (run.is_plain_refusal, "facit restore" in run.err) == (True, True)
    assert facit("restore", project.folder).status == 0
    assert result(project.folder) == expected
    assert [path.read_bytes() for path in project.folder.glob("kept/*")] == damaged


def test_later_corrections_and_ids_are_saved_from_the_damaged_file(
    project, add_cards, correct, facit, result
):
    add_cards(project, "Larks", 2)
    result(project.folder)
    correct(project, "CARD-000032", "Mended")
    expected = result(project.folder)
    spoil_table(project, "dependency")
    assert "1 later step of review" in facit("restore", project.folder, "--backup", 1).err
    assert result(project.folder) == expected


def test_a_correction_whose_card_lost_its_id_is_said_to_be_lost(
    project, add_cards, correct, facit, result
):
    add_cards(project, "Larks", 2)
    result(project.folder)
    correct(project, "CARD-000032", "Mended")
    spoil_table(project, "card_id")
    told = facit("restore", project.folder, "--backup", 1).err
    assert ("later step" in told, "could not be read" in told) == (False, True)


@pytest.mark.parametrize("is_work_kept", [True, False])
def test_no_id_is_given_twice_after_a_restore(project, add_cards, facit, result, is_work_kept):
    add_cards(project, "Larks", 2)
    added = add_cards(project, "Wrens", 2)
    before = {card["id"]: card["text"] for card in result(project.folder)[0]}
    drawers.remove(project, "2")
    for file in (project.database_file, backups.listing(project.folder)[0].path):
        file.write_bytes(bytes(file.stat().st_size))
    if not is_work_kept:
        shutil.rmtree(project.folder / "work")
    assert "could not be read" in facit("restore", project.folder).err
    assert drawers.add(project, [added]).already_there == 1
    add_cards(project, "Terns", 2)
    after = {card["id"]: card["text"] for card in result(project.folder)[0]}
    assert len(after) == 34
    assert [card_id for card_id in after if card_id in before] == list(before)[:30]
    assert [each.name[5:] for each in drawers.listing(project)] == ["Owls", "Wrens", "Terns"]


def test_nothing_is_restored_without_need_or_without_a_sound_backup(project, facit):
    assert facit("restore", project.folder, "--list").out.startswith("1\t")
    assert "not damaged" in facit("restore", project.folder).err
    assert "no backup numbered 7" in facit("restore", project.folder, "--backup", 7).err
    for file in (project.database_file, backups.listing(project.folder)[0].path):
        file.write_bytes(b"rubbish" * 1000)
    before = snapshot(project.folder)
    assert "no backup that is sound" in facit("restore", project.folder).err
    assert snapshot(project.folder) == before


def test_a_backup_is_made_before_an_upgrade_and_stays(tmp_path, facit):
    file = tmp_path / "project.db"
    database.upgrade(database.connect(file, create=True), "0001")
    Project.open(tmp_path)
    for _ in range(backups.LATEST_KEPT + 1):
        backups.make(tmp_path)
    oldest = backups.listing(tmp_path)[-1]
    assert (oldest.is_before_upgrade, database.revision(oldest.path)) == (True, "0001")
    assert facit("restore", tmp_path, "--backup", oldest.number).status == 0
    assert database.revision(file) == database.REVISION


def test_no_command_touches_a_project_from_a_newer_version(project, facit, tmp_path):
    with closing(sqlite3.connect(project.database_file)) as db, db:
        db.execute("UPDATE alembic_version SET version_num = '9999'")
    folder, before = project.folder, snapshot(project.folder)
    for words in (
        ["run", folder],
        ["cards", folder],
        ["add", folder, __file__],
        ["exclude", folder, "CARD-000001"],
        ["restore", folder, "--backup", 1],
        ["fmake", folder / "project.mak"],
    ):
        run = facit(*words)
        assert (run.is_plain_refusal, "newer version" in run.err) == (True, True), words
    assert snapshot(folder) == before


def test_a_newer_version_s_unfinished_log_is_not_played_into_its_database(project, facit, tmp_path):
    with closing(sqlite3.connect(project.database_file, isolation_level=None)) as db:
        db.executescript("PRAGMA journal_mode = WAL; UPDATE alembic_version SET version_num = '9'")
        folder = shutil.copytree(project.folder, tmp_path / "as a crash left it")
    before = (folder / "project.db").read_bytes()
    assert "newer version" in facit("run", folder).err
    assert (folder / "project.db").read_bytes() == before
