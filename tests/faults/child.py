"""The real command line in a process of its own, where a fault can strike it.

The processes are forked from one that has the imports behind it, so each starts at once.
"""

import ctypes
import itertools
import multiprocessing
import os
import signal
import sqlite3
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pytest

from app.cli.main import main

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="these faults are made Linux's way")
_PRELOAD = ["pytest", "app.cli.main", "app.cli.projects", "app.cli.review"]


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def is_plain_refusal(self):
        unforeseen = "Traceback" in self.err or "ERR-1000" in self.err
        return self.status == 1 and "ERR-" in self.err and not unforeseen


class Child:
    """`fault` is called in the new process, before the command."""

    def __init__(self, *words, fault=None):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_PRELOAD)
        self._folder = tempfile.TemporaryDirectory()
        given = [str(word) for word in words], fault, self._folder.name, dict(os.environ)
        self._process = context.Process(target=_serve, args=given)
        self._process.start()

    def wait(self):
        self._process.join(120)
        self._process.kill()
        with self._folder as folder:
            out, err = (Path(folder, name).read_text(encoding="utf-8") for name in "12")
        return Run(self._process.exitcode, out, err)


def run(*words, fault=None):
    return Child(*words, fault=fault).wait()


def _serve(words, fault, folder, environment):
    os.environ.update(environment)
    for stream in (1, 2):
        os.dup2(os.open(f"{folder}/{stream}", os.O_WRONLY | os.O_CREAT), stream)
    if fault:
        fault()
    sys.exit(main(words))


def _on_connecting(act):
    connect = sqlite3.connect

    def connect_and_act(path, *arguments, **options):
        db = connect(path, *arguments, **options)
        act(db, str(path))
        return db

    sqlite3.connect = connect_and_act


def killed_at(folder, moment):
    """A moment is the opening or renaming of a draft, or a commit. With None, prints each."""
    moments = itertools.count()

    def tick():
        if next(moments) == moment:
            os.kill(os.getpid(), signal.SIGKILL)
        if moment is None:
            os.write(1, b".")

    def hear(event, arguments):
        # Caches elsewhere are written by one run and not by the next.
        path = str(arguments[0]) if event in ("open", "os.rename") else ""
        if path.startswith(str(folder)) and "facit-draft" in path:
            tick()

    sys.addaudithook(hear)
    _on_connecting(lambda db, _: db.set_trace_callback(lambda sql: sql == "COMMIT" and tick()))


def first_workers_killed(number):
    """Each once it has worked for a moment. Prints a dot for each."""

    def hunt():
        killed = set()
        while len(killed) < number:
            for listing in Path("/proc/self/task").glob("*/children"):
                with suppress(OSError):
                    for pid in set(listing.read_text().split()) - killed:
                        written = Path(f"/proc/{pid}/io").read_text().split()[3]
                        if int(written) > 1000 and len(killed) < number:
                            os.kill(int(pid), signal.SIGKILL)
                            killed.add(pid)
                            os.write(1, b".")
            time.sleep(0.002)

    threading.Thread(target=hunt, daemon=True).start()


def files_at_most(size):
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def database_full(name):
    """SQLite gives the same error for its own limit on pages as for a full disk."""
    _on_connecting(lambda db, path: name in path and db.execute("PRAGMA max_page_count = 1"))


def output_to_a_full_device():
    os.dup2(os.open("/dev/full", os.O_WRONLY), 1)


def more_memory_at_most(megabytes):
    import resource

    taken = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (taken + megabytes * 2**20,) * 2)
    # Processor time, which a busy machine does not use up.
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def unprivileged():
    """Without its capabilities, root is held to a file's permissions like anyone."""
    header, nothing = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
    assert ctypes.CDLL(None).capset(header, nothing) == 0
