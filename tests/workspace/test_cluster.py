"""A real Dask scheduler and workers, all on the loopback address."""

import json
import os
import socket
import subprocess
import sys
import time
from functools import partial

import pytest
from PIL import Image, ImageDraw, ImageFont

from app.engine import cluster
from app.engine.crew import Crew, Task
from app.engine.diagnostics import FacitError
from app.engine.events import Progress
from app.engine.workers import WorkerEndedError
from app.workspace import drawers, execution
from app.workspace.projects import creation, housekeeping, templates

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def until(condition):
    deadline = time.monotonic() + 90
    while True:
        try:
            if found := condition():
                return found
        except (OSError, ValueError, FacitError):
            pass
        assert time.monotonic() < deadline
        time.sleep(0.2)


class Dask:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *words, **variables):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)} | variables
        with (self.folder / "log").open("ab") as log:
            process = subprocess.Popen(
                command, cwd=self.folder, env=environment, stdout=log, stderr=log
            )
        self.processes.append(process)
        return process

    def worker(self, threads=1, **variables):
        words = "worker", self.address, "--no-nanny", "--nthreads", str(threads)
        return self.start(*words, **variables)


@pytest.fixture
def dask(tmp_path_factory):
    dask = Dask(tmp_path_factory.mktemp("dask"))
    try:
        file = dask.folder / "scheduler.json"
        dask.start("scheduler", "--port", "0", "--scheduler-file", str(file))
        dask.address = until(lambda: json.loads(file.read_text())["address"])
        yield dask
    finally:
        for process in dask.processes:
            process.kill()
            process.wait()


def made_files(project):
    files = (*project.folder.glob("work/*/**/*.*"), *project.folder.glob("output/*"))
    return {file.relative_to(project.folder): file.read_bytes() for file in files}


def test_a_cluster_that_loses_a_worker_makes_the_same_bytes_as_one_computer(dask, tmp_path):
    doomed, _ = dask.worker(), dask.worker(threads=2)
    (tmp_path / "cards.txt").write_text("".join(f"Title {n}\nNote\n$\n" for n in range(2200)))
    (tmp_path / "scans").mkdir()
    for number in range(5):
        image = Image.new("L", (400, 200), "white")
        ImageDraw.Draw(image).text((30, 50), f"Atlas {number}", "black", ImageFont.load_default(30))
        image.save(tmp_path / "scans" / f"{number}.png")
    local = creation.create(tmp_path / "local", templates.find("blank"))
    drawers.add(local, [tmp_path / "cards.txt", tmp_path / "scans"])
    execution.execute(local, jobs=1)
    remote = housekeeping.duplicate(local, tmp_path / "remote", "Remote")
    (remote.folder / "ocr.db").unlink()
    until(lambda: "2 workers with 3 threads" in cluster.describe(dask.address))

    def kill(event):
        if isinstance(event, Progress) and event.counts_cards and event.done == 1:
            doomed.kill()

    execution.execute(remote, scheduler=dask.address, listen=kill)
    assert doomed.poll() is not None
    assert b"Atlas 4" in (remote.folder / "output" / "records.mrc").read_bytes()
    assert made_files(remote) == made_files(local)

    with Crew(scheduler=dask.address) as crew:
        ((_, crashed),) = crew.as_finished([Task("", partial(os._exit, 9))])
        with pytest.raises(WorkerEndedError):
            crashed()
        ((_, process),) = crew.run([Task("", os.getpid)])
        assert process != os.getpid()


def test_a_cluster_that_is_unfit_or_breaks_down_is_refused_in_words(dask, tmp_path, monkeypatch):
    with pytest.raises(FacitError, match="has no workers"):
        cluster.describe(dask.address)

    (tmp_path / "app.py").write_text("")
    stranger = dask.worker(PYTHONPATH=str(tmp_path))
    with pytest.raises(FacitError, match="lacks Facit Workbench"):
        Crew(scheduler=dask.address)
    stranger.kill()
    stranger.wait()

    worker = dask.worker()
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "_version", lambda: "another")
        with pytest.raises(FacitError, match="another version"):
            Crew(scheduler=dask.address)

    monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 2)
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 2)
    with Crew(scheduler=dask.address) as first, Crew(scheduler=dask.address) as second:
        worker.kill()
        with pytest.raises(FacitError, match="has no workers"):
            list(first.run([Task("", os.getpid)]))
        dask.processes[0].kill()
        dask.processes[0].wait()
        with pytest.raises(FacitError, match="does not answer"):
            list(second.run([Task("", os.getpid)]))


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(FacitError, match=f"{address} does not answer"):
            Crew(scheduler=address)


@pytest.mark.parametrize("address", ["", "server", "inproc://a:1", "server:99999", "a b:1"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(FacitError, match="not the address"):
        cluster.check_address(address)
