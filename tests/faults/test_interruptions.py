"""Whatever stops a build, the next one gives what an undisturbed one would have."""

import os
import random
import shutil
import signal
from functools import partial
from pathlib import Path

import pytest

from app.workspace import backups, execution
from app.workspace.editing import documents
from app.workspace.index import Index
from app.workspace.projects import restoring
from tests.faults import child

MENDED = "Owls, mended"


@pytest.fixture
def undisturbed(project, add_cards, correct, result, tmp_path):
    """Leaves `project` with a correction and a new drawer to carry out, and gives the result."""
    correct(project, "CARD-000003", MENDED)
    add_cards(project, "Larks", 70)
    cards, records = result(shutil.copytree(project.folder, tmp_path / "undisturbed"))
    assert (len({card["id"] for card in cards}), MENDED.encode() in records) == (100, True)
    return cards, records


def run(folder, fault, jobs=1):
    return child.run("run", folder, "--jobs", jobs, fault=fault)


@child.on_linux
def test_a_build_may_be_killed_at_any_moment(project, undisturbed, result, tmp_path):
    counted = shutil.copytree(project.folder, tmp_path / "counted")
    moments = len(run(counted, partial(child.killed_at, counted, None)).out)
    count = int(os.environ.get("FACIT_TEST_KILLS", "6"))
    chance, count = random.Random(8), min(count, moments)
    for share in range(count):
        moment = chance.randrange(moments * share // count, moments * (share + 1) // count)
        folder = shutil.copytree(project.folder, tmp_path / f"killed at {moment}")
        assert run(folder, partial(child.killed_at, folder, moment)).status == -signal.SIGKILL
        assert result(folder) == undisturbed
        assert not (folder / "kept").exists()
        assert not restoring.is_damaged(folder)


@child.on_linux
def test_a_killed_worker_is_replaced(project, add_cards, result, facit, tmp_path):
    add_cards(project, "Larks", 300)
    expected = result(shutil.copytree(project.folder, tmp_path / "undisturbed"))[1]
    done = run(project.folder, partial(child.first_workers_killed, 1), jobs=2)
    assert (done.status, done.out) == (0, ".")
    assert (project.folder / "output/records.mrc").read_bytes() == expected


@child.on_linux
@pytest.mark.parametrize(
    "fault",
    [
        partial(child.files_at_most, 1000),
        partial(child.files_at_most, 50_000),
        partial(child.files_at_most, 150_000),
        partial(child.database_full, "project.db"),
        partial(child.database_full, "index.db"),
    ],
)
def test_a_full_disk_is_named_and_costs_nothing(project, undisturbed, result, fault):
    (project.folder / "work/index.db").unlink()
    stopped = run(project.folder, fault)
    assert (stopped.is_plain_refusal, "the disk is full" in stopped.err) == (True, True), (
        stopped.err
    )
    assert result(project.folder) == undisturbed
    assert not list(project.folder.rglob("*.facit-draft"))


@child.on_linux
def test_a_full_disk_leaves_an_earlier_export_as_it_was(project, tmp_path):
    (out := tmp_path / "out.xml").write_text("earlier")
    with Index(project.folder):
        fault = partial(child.files_at_most, 2000)
        stopped = child.run("export", project.folder, out, fault=fault)
    assert (stopped.is_plain_refusal, out.read_text()) == (True, "earlier"), stopped.err
    stopped = child.run("cards", project.folder, fault=child.output_to_a_full_device)
    assert (stopped.is_plain_refusal, "the disk is full" in stopped.err) == (True, True), stopped


@child.on_linux
@pytest.mark.parametrize("name", [".", "work", "work/fform", "output"])
def test_a_read_only_folder_is_named_and_costs_nothing(project, undisturbed, result, name):
    folder = project.folder / name
    modes = {path: path.stat().st_mode for path in (folder, *folder.rglob("*"))}
    for path, mode in modes.items():
        path.chmod(mode & ~0o222)
    stopped = run(project.folder, child.unprivileged)
    for path in (folder, *folder.rglob("*")):
        path.chmod(modes.get(path, 0o644))
    assert stopped.is_plain_refusal, stopped.err
    assert "permission" in stopped.err or "read-only" in stopped.err
    assert result(project.folder) == undisturbed


@child.on_linux
def test_a_backup_that_cannot_be_written_is_only_a_warning(project, correct):
    shutil.rmtree(project.folder / "backups")
    (project.folder / "backups").mkdir(mode=0o555)
    done = run(project.folder, child.unprivileged)
    assert (done.status, "Warning: No backup was made" in done.err) == (0, True), done.err


def at_a_record_end(data):
    ends = (b"\x1d", b"\n$\n", b"}\n")
    end = next((end for end in ends if end in data), b"\0")
    return data[: data.rindex(end, 0, len(data) * 2 // 3) + len(end)]


SPOILINGS = {
    "emptied": lambda data: b"",
    "cut anywhere": lambda data: data[: len(data) * 3 // 5],
    "cut between records": at_a_record_end,
    "zeros": lambda data: bytes(len(data)),
    "zeros at the end": lambda data: data[: len(data) // 2].ljust(len(data), b"\0"),
}


@pytest.mark.parametrize("spoil", SPOILINGS.values(), ids=SPOILINGS)
def test_a_file_that_a_power_cut_has_spoiled_is_made_again(project, result, tmp_path, spoil):
    expected = result(project.folder)
    made = [*project.folder.glob("work/*/*Owls.*"), *project.folder.glob("work/*.db")]
    assert len(made) >= 3
    for at, file in enumerate([*made, project.folder / "output/records.mrc"]):
        folder = shutil.copytree(project.folder, tmp_path / str(at))
        (folder / file.relative_to(project.folder)).write_bytes(spoil(file.read_bytes()))
        assert result(folder) == expected, file


def test_damage_deep_in_the_index_is_mended_by_the_next_execute(project, result, facit):
    expected, index = result(project.folder), project.folder / "work/index.db"
    data = index.read_bytes()
    size = int.from_bytes(data[16:18])
    pages = [data[at : at + size] for at in range(0, len(data), size)]
    index.write_bytes(b"".join(bytes(size) if b"Owls 1" in page else page for page in pages))
    refused = facit("cards", project.folder)
    assert (refused.is_plain_refusal, "Execute makes it again" in refused.err) == (True, True)
    with Index(project.folder) as in_a_window:
        assert result(project.folder) == expected
        assert len(list(in_a_window.outcomes())) == len(expected[0])


def test_an_edit_that_shortens_a_stage_file_is_not_taken_for_damage(project, result):
    file = project.folder / "work/fform/0001-Owls.frm"
    file.write_bytes(file.read_bytes().replace(b"Owls 7", b"Emu").rstrip())
    assert b"Emu" in result(project.folder)[1]


@child.on_linux
def test_what_cannot_be_made_again_is_on_the_disk_before_it_counts(project, add_cards, monkeypatch):
    synced, fsync = [], os.fsync

    def note(handle):
        fsync(handle)
        synced.append(os.fstat(handle).st_ino)

    monkeypatch.setattr(os, "fsync", note)
    add_cards(project, "Larks", 3)
    document = documents.read(project.config / "umarc.ctl")
    documents.save(project, document, document.text + "\n")
    execution.execute(project, jobs=1)
    newest = backups.listing(project.folder)[0].path
    names = "sources/0002-Larks/Larks.txt", "config/umarc.ctl", "backups/next-ids.json", newest
    for path in (Path(project.folder, name) for name in names):
        assert path.parent.stat().st_ino in synced[synced.index(path.stat().st_ino) :], path
    with project.writing() as session:
        extra = 3
        assert session.connection().exec_driver_sql("PRAGMA synchronous").scalar() == extra
