"""How time and memory grow with ten times the cards, and how the window does with that many.

python benchmarks/million.py [CARDS]

A million cards need about 12 GB in the temporary folder.
"""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import catalogue
from command import facit, new_project, python

SEARCHES = ("history bercor", "includes index", "1975 ulven")


def execute(folder, count):
    cards = catalogue.write(folder / "cards.txt", count)
    shutil.rmtree(folder / "project", ignore_errors=True)
    cost = facit("run", new_project(folder / "project", cards), "--jobs", 2)
    print(f"{count:>9,} cards: {cost.seconds:6.1f} s, {cost.megabytes:4.0f} MB", flush=True)
    return cost


def browse(project, started):
    """In a process of its own, so that the start of Python and of Qt counts too."""
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from app.ui import application
    from app.ui.main_window import MainWindow

    def wait_for(condition):
        while not condition():
            QApplication.processEvents()
            time.sleep(0.002)

    application.prepare(QApplication([]))
    window = MainWindow()
    window.show()
    window.open_project(project)
    cards = window.view.cards
    wait_for(lambda: cards.viewer.outcome)
    print(f"From the command to the first card in the window: {time.time() - started:.1f} s")
    times = []
    for words in SEARCHES:
        for character in words:
            start = time.perf_counter()
            QTest.keyClicks(cards.filters.search, character)
            cards.refresh()
            wait_for(lambda: not cards.finder.is_busy)
            times.append(1000 * (time.perf_counter() - start))
        cards.filters.search.clear()
    print(f"From a search to its list: median {median(times):.0f} ms, at most {max(times):.0f} ms")
    window.close()


def main(count, folder):
    os.environ["FACIT_HOME"] = str(folder / "home")
    few, many = execute(folder, count // 10), execute(folder, count)
    print(f"Time grows {many.seconds / few.seconds:.1f}-fold,", end=" ")
    print(f"and memory {many.megabytes / few.megabytes:.2f}-fold")
    size = sum(file.stat().st_size for file in (folder / "project").rglob("*"))
    print(f"The project takes {size / 1e9:.1f} GB")
    print(f"With nothing changed: {facit('run', folder / 'project').seconds:.1f} s", flush=True)
    python(__file__, "--browse", folder / "project", time.time())


if __name__ == "__main__":
    if sys.argv[1:2] == ["--browse"]:
        browse(Path(sys.argv[2]), float(sys.argv[3]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000, Path(scratch))
