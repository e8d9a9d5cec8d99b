"""Running a command as a user would, with its time and the memory of all its processes."""

import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    # What it wrote to standard error.
    messages: str


def python(*arguments):
    start, most = time.perf_counter(), 0
    words = [sys.executable, *map(str, arguments)]
    with psutil.Popen(words, stderr=subprocess.PIPE, encoding="utf-8") as process:
        messages = None
        while messages is None:
            with suppress(subprocess.TimeoutExpired):
                messages = process.communicate(timeout=0.2)[1]
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                most = max(most, sum(member.memory_info().rss for member in family))
    if process.returncode:
        sys.exit(messages)
    return Cost(time.perf_counter() - start, most / 1e6, messages)


def facit(*arguments):
    return python("-m", "app.cli", *arguments)


def new_project(folder, cards):
    facit("new", folder, "--template", "isbd")
    facit("add", folder, cards)
    return folder
