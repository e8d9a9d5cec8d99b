"""What a release stored opens whole. Each folder in stored/ is frozen: add one, and change none."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import facit
from app.engine import cardfile

RELEASES = sorted((Path(__file__).parent / "stored").iterdir())


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_stored_project_keeps_its_ids_encoding_corrections_and_verdicts(release, tmp_path):
    folder = shutil.copytree(release, tmp_path / "project")
    with closing(sqlite3.connect(folder / "project.db")) as db:
        db.executescript((release / "project.sql").read_text(encoding="utf-8"))
    (tmp_path / "new.txt").write_text("Dunes, 1960")
    project = facit.Project(folder)
    project.add(tmp_path / "new.txt")
    project.execute(jobs=1)
    assert [
        (card["id"], *card["fields"]["Title"], *card["fields"]["Year"], verdict, status)
        for card in project.cards()
        for verdict, status in [((card["review"] or {}).get("verdict"), card["status"])]
    ] == [
        ("CARD-000001", "Kites", "1922", "approved", "ok"),
        ("CARD-000002", "Reeds", "1901", None, "ok"),
        ("CARD-000003", "Ærø ferries", "1850", None, "ok"),
        ("CARD-000004", "Guide card", "A", "excluded", "ok"),
        ("CARD-000005", "Moors", "1777", None, "ok"),
        ("CARD-000006", "Dunes", "1960", None, "ok"),
    ]
    assert project.export(tmp_path / "out.mrc") == 5


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_stored_card_file_is_read(release):
    first, second = cardfile.decode_file((release / "cards.dec").read_bytes(), "cards.dec")
    assert (first.id, first.entered, first.values("year")) == ("CARD-000001", "20261221", ["1922"])
    assert [problem.weight for problem in second.problems] == ["note"]
