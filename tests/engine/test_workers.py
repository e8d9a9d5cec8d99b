import operator
import os
import threading
import time
from functools import partial
from pathlib import Path

import pytest

from app.engine import textfile, workers
from app.engine.crew import Crew, Task
from app.engine.diagnostics import FacitError
from app.engine.workers import Pool, Worker, WorkerEndedError, WorkerFaultError


@pytest.fixture
def worker():
    worker = Worker()
    yield worker
    worker.stop()


def test_a_worker_gives_results_events_and_errors(worker):
    events = []
    assert worker.call(os.getpid) != os.getpid()
    worker.call(print, "noise on standard output")
    worker.call(workers.emit, "news", on_event=events.append)
    assert events == ["news"]
    with pytest.raises(FacitError, match="ERR-4010"):
        worker.call(textfile.detect_file, Path("absent"))
    with pytest.raises(WorkerFaultError, match="ZeroDivisionError"):
        worker.call(operator.truediv, 1, 0)


def test_a_busy_worker_can_be_interrupted_and_used_again(worker):
    first = worker.call(os.getpid)
    threading.Timer(0.1, worker.interrupt).start()
    with pytest.raises(WorkerEndedError):
        worker.call(time.sleep, 600)
    assert worker.call(os.getpid) != first


def test_a_pool_replaces_a_worker_that_dies(tmp_path):
    die_once = f"import os\nif not os.path.exists({str(tmp_path / 'x')!r}):\n"
    die_once += f"    os.mkdir({str(tmp_path / 'x')!r}); os._exit(9)"
    with Pool(1) as pool:
        assert pool.submit(exec, die_once, {}).result() is None
        with pytest.raises(WorkerEndedError):
            pool.submit(os._exit, 9).result()


def test_a_crew_gives_results_in_the_order_of_its_tasks():
    tasks = [Task(n, partial(operator.mul, n, n), here=n == 7) for n in range(20)]
    with Crew(2) as crew:
        assert list(crew.run(tasks)) == [(n, n * n) for n in range(20)]
