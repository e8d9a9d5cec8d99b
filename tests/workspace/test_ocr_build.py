"""OCR as a stage of the build, on small images that are drawn here."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from functools import partial

import pytest
from PIL import Image, ImageDraw, ImageFont

from app.cli.main import main
from app.engine import cardfile
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.events import Pace, Progress
from app.engine.make.transcribing import Transcriber
from app.engine.make.transcripts import FILE, Transcripts
from app.engine.ocr.reader import Reader
from app.engine.ocr.reading import Reading
from app.workspace import drawers, execution, rehearsal
from app.workspace.index import Index
from app.workspace.projects import creation, housekeeping, templates


def draw(path, text):
    image = Image.new("L", (500, 300), "white")
    ImageDraw.Draw(image).text((40, 60), text, "black", ImageFont.load_default(30))
    image.save(path)


def outcomes(project):
    with Index(project.folder) as index:
        return list(index.outcomes())


def images_read(project, **options):
    events = []
    execution.execute(project, jobs=1, listen=events.append, **options)
    told = [event for event in events if isinstance(event, Progress) and event.counts_cards]
    return told[-1].done - told[0].done if told else 0


@pytest.fixture
def project(tmp_path):
    scans = tmp_path / "scans"
    scans.mkdir()
    for name, text in (("1", "Winter gardens"), ("2", "River trade"), ("3", "")):
        draw(scans / f"{name}.png", text)
    (scans / "4.png").write_bytes((scans / "1.png").read_bytes()[:200])
    project = creation.create(tmp_path / "project", templates.find("blank"))
    drawers.add(project, [scans])
    return project


def test_images_become_cards_and_an_unreadable_one_can_be_typed_in(project, tmp_path):
    summary = execution.execute(project, jobs=1)
    assert [stage.failed for stage in summary.stages[:2]] == [0, 1]
    cards = outcomes(project)
    assert [each.card.raw_text.strip() for each in cards] == [
        "Winter gardens",
        "River trade",
        "",
        "",
    ]
    assert [each.status for each in cards[2:]] == ["blank", "failed"]
    broken = cards[3].card
    assert "damaged" in rehearsal.as_read(broken).problems[0].message
    assert rehearsal.as_read(cards[0].card).scans[0].lines

    (tmp_path / "typed").write_text("Salt roads")
    assert main(["correct", str(project.folder), broken.id, "--text", str(tmp_path / "typed")]) == 0
    execution.execute(project, jobs=1)
    typed = outcomes(project)[3]
    assert b"Salt roads" in typed.marc
    assert rehearsal.uncorrected(typed.card).has_failed


def test_a_stopped_run_resumes_and_no_image_is_ever_read_twice(project, tmp_path):
    next(project.folder.glob("sources/*/4.png")).unlink()

    def stop(event):
        if isinstance(event, Progress) and event.seconds_left is not None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        execution.execute(project, jobs=1, listen=stop)
    assert images_read(project) == 2
    shutil.rmtree(project.folder / "work")
    assert images_read(project, force=True) == 0

    copy = housekeeping.duplicate(project, tmp_path / "copy", "Copy")
    (copy.config / "ocr.ctl").write_text('ReviewBelow = "100%"\n')
    assert images_read(copy) == 0
    assert outcomes(copy)[0].card.raw_text.strip() == "Winter gardens"


def test_an_image_that_kills_its_worker_fails_alone(project, monkeypatch):
    readings = Transcriber._readings

    def deadly(self, wanted):
        for at, task in enumerate(readings(self, wanted)):
            yield task if at else replace(task, work=partial(os._exit, 9))

    monkeypatch.setattr(Transcriber, "_readings", deadly)
    execution.execute(project, jobs=1)
    first, second, *_ = outcomes(project)
    assert first.status == "failed"
    assert "broke down" in first.card.problems[0].message
    assert second.card.raw_text.strip() == "River trade"


def test_a_missing_engine_stops_the_build(project, monkeypatch):
    def lacking(self):
        raise FacitError.of(Code.NOT_INSTALLED, "Install it.")

    monkeypatch.setattr(Reader, "check", lacking)
    with pytest.raises(FacitError, match="Install it"):
        execution.execute(project, jobs=1)


def test_no_image_is_read_outside_the_project(project, tmp_path):
    execution.execute(project, upto="W2INT")
    (file,) = (project.folder / "work" / "w2int").iterdir()
    file.write_text(file.read_text().replace('"path":"sources/', '"path":"../'))
    execution.execute(project, jobs=1)
    messages = {each.card.problems[0].message for each in outcomes(project)}
    assert messages == {"The image lies outside the project's folder."}


def test_a_project_of_text_loads_no_engine_no_dask_and_opens_no_socket(tmp_path):
    (tmp_path / "cards.txt").write_text("A title\n$\n" * 1600)
    script = """
import sys, facit
used = []
sys.addaudithook(lambda event, _: event in ("socket.bind", "socket.connect") and used.append(event))
project = facit.Project.create("p", template="blank")
project.add("cards.txt")
assert sum(project.execute(jobs=2).values()) == 1600
print(used, {"onnxruntime", "rapidocr", "numpy", "cv2", "dask", "distributed"} & set(sys.modules))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert run.stdout.strip() == b"[] set()", run.stderr
    assert not (tmp_path / "p" / FILE).exists()


def test_ocr_runs_on_its_own(project, monkeypatch):
    execution.execute(project, upto="W2INT")
    monkeypatch.chdir(project.folder)
    (file,) = (project.folder / "work" / "w2int").iterdir()
    assert main(["ocr", str(file), "out.ocr", "-cconfig/ocr.ctl"]) == 0
    cards = cardfile.decode_file((project.folder / "out.ocr").read_bytes(), "")
    assert [card.has_failed for card in cards] == [False, False, False, True]
    assert cards[1].text.strip() == "River trade"


@pytest.mark.parametrize("start", [0, 30_000])
def test_a_damaged_store_is_set_aside_and_what_is_sound_in_it_is_saved(tmp_path, start):
    reading, told = Reading(0, 1.5, ()), []
    with closing(Transcripts(tmp_path, "reader", told.append)) as store:
        for page in range(2000):
            store.put(("digest", page), reading)
    with (tmp_path / FILE).open("r+b") as file:
        file.seek(start)
        file.write(b"\xff" * 20_000)
    with closing(Transcripts(tmp_path, "reader", told.append)) as store:
        assert store.get(("digest", 0)) == (reading if start else None)
        store.put(("new", 0), reading)
    assert [type(each) for each in told] == [Diagnostic]
    assert list((tmp_path / "kept").glob(f"*{FILE}"))


def test_a_newer_store_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE)) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(FacitError, match="newer"):
        Transcripts(tmp_path, "reader", print)


def test_the_time_left_follows_the_work_that_was_done():
    pace = Pace(iter([0, 2, 4]).__next__)
    assert pace.seconds_for(10) is None
    pace.tick()
    pace.tick()
    progress = Progress("OCR", 9000, 12_000, "", True, pace.seconds_for(3000))
    assert progress.detail == "9,000 of 12,000 cards, about 1 h 40 min left"
