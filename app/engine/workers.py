"""Processes that run functions for us, and that can be ended at any moment.

`multiprocessing` is not used: its pools cannot end a busy worker and go on, and its children import
the caller's main script again. A worker leaves as soon as its standard input closes, so none
outlives its parent, however the parent ends.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor
from concurrent.futures import wait as wait_for
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, ParamSpec, TypeVar, cast

from app.engine import alarm
from app.engine.codes import Code
from app.engine.diagnostics import FacitError

Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")

_ATTEMPTS = 3
_to_parent: IO[bytes] | None = None


class WorkerEndedError(FacitError):
    """The process was stopped, or died, before it answered."""


class WorkerFaultError(Exception):
    """A bug, met in a worker. Its text is the traceback."""


class Worker:
    """One process, started at the first call. One thread calls; any thread may `stop`."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = False
        self._lock = threading.Lock()

    def call(
        self,
        function: Callable[..., Result],
        *arguments: object,
        on_event: Callable[[Any], object] = lambda event: None,
    ) -> Result:
        """Run a module-level function. `on_event` gets whatever it passes to `emit`."""
        request = pickle.dumps((function, arguments))
        process = self._running()
        while True:
            kind, value = self._exchange(process, request)
            request = b""
            if kind == "result":
                return cast(Result, value)
            if kind == "error":
                raise value
            on_event(value)

    def persist(self, work: Callable[[], Result]) -> Result:
        """Run what may safely be run again, in a new process if this one dies."""
        for _ in range(_ATTEMPTS - 1):
            with suppress(WorkerEndedError):
                return self.call(work)
        return self.call(work)

    def _exchange(self, process: subprocess.Popen[bytes], request: bytes) -> tuple[str, Any]:
        assert process.stdin
        assert process.stdout
        try:
            if request:
                process.stdin.write(request)
                process.stdin.flush()
            return cast(tuple[str, Any], pickle.load(process.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            self.interrupt()
            raise _ended() from error

    def _running(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._stopped:
                raise _ended()
            self._process = self._process or _spawn()
            return self._process

    def interrupt(self) -> None:
        """End the process. The next call starts another."""
        with self._lock:
            process, self._process = self._process, None
        if process:
            process.kill()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    cast(IO[bytes], pipe).close()
            process.wait()

    def stop(self) -> None:
        """End the process for good."""
        self._stopped = True
        self.interrupt()


class Pool(Executor):
    """Runs functions that may safely be run again: a worker that dies is replaced."""

    def __init__(self, size: int) -> None:
        self._threads = ThreadPoolExecutor(size)
        self._workers = [Worker() for _ in range(size)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        return self._threads.submit(self._run, fn, args, kwargs)

    def _run(
        self, function: Callable[..., Result], args: tuple[object, ...], kwargs: dict[str, object]
    ) -> Result:
        worker, work = self._idle.get(), partial(function, *args, **kwargs)
        try:
            return worker.persist(work)
        finally:
            self._idle.put(worker)

    def size(self) -> int:
        return len(self._workers)

    def wait(self, futures: Collection[Future[Any]]) -> None:
        wait_for(futures, return_when=FIRST_COMPLETED)

    def result(self, future: Future[Result]) -> Result:
        return future.result()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends the workers at once, busy or not."""
        for worker in self._workers:
            worker.stop()
        self._threads.shutdown(wait, cancel_futures=True)


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def collect_seldom() -> None:
    """For a process of our own. By default, a tenth of a build goes on looking for garbage."""
    gc.set_threshold(20_000)


def emit(event: object) -> None:
    """In a worker: pass news to the caller's `on_event`."""
    _send("event", event)


def _ended() -> WorkerEndedError:
    message = "A worker process ended before its work was done."
    return WorkerEndedError.of(Code.PROGRAM_FAILED, message, hint="Memory may have run out.")


def _spawn() -> subprocess.Popen[bytes]:
    # -P keeps the working folder, which may be a stranger's project, off the import path.
    root = str(Path(__file__).parents[2])
    code = f"import sys; sys.path.append({root!r}); import {__name__} as w; w.serve()"
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        message = f"A worker process could not be started: {error}."
        raise FacitError.of(Code.SPAWN, message) from error


def _send(kind: str, value: object) -> None:
    if _to_parent:
        message = pickle.dumps((kind, value))
        try:
            _to_parent.write(message)
            _to_parent.flush()
        except OSError:
            os._exit(0)


def _listen(stream: IO[bytes], requests: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            requests.put(pickle.load(stream))
    except (EOFError, pickle.UnpicklingError):
        pass
    except Exception:
        _send("error", WorkerFaultError(traceback.format_exc()))
    finally:
        os._exit(0)


def serve() -> None:
    """The worker's main program."""
    global _to_parent
    collect_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    alarm.install()
    # The pipes move out of the way, so that a library that prints cannot garble them.
    from_parent, _to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, requests), daemon=True).start()
    while True:
        function, arguments = requests.get()
        try:
            _send("result", function(*arguments))
        except FacitError as error:
            _send("error", error)
        except MemoryError:
            _send("error", FacitError.of(Code.MEMORY, "There was not enough memory."))
        except Exception:
            _send("error", WorkerFaultError(traceback.format_exc()))
