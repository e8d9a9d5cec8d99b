"""How long the window's event loop ever stalls, and how soon Cancel and Close take effect.

python benchmarks/window.py [CARDS]
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

import catalogue
import psutil
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.engine.events import Progress
from app.ui import application
from app.ui.main_window import MainWindow
from app.workspace import drawers
from app.workspace.projects import creation, templates


def watch(steps, pause=30):
    """Take one step every `pause` ms. Gives the longest gap between turns of the loop, in ms."""
    loop, turns, steps = QEventLoop(), [time.perf_counter()], iter(steps)
    pulse = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    pulse.timeout.connect(lambda: turns.append(time.perf_counter()))
    driver = QTimer(interval=pause)
    driver.timeout.connect(lambda: next(steps, loop) is loop and loop.quit())
    pulse.start()
    driver.start()
    loop.exec()
    pulse.stop()
    driver.stop()
    return 1000 * max(map(float.__sub__, turns[1:], turns))


def until(condition):
    while not condition():
        yield


def executing(window):
    window.commands.execute.trigger()
    yield from until(lambda: window.session.job is None)
    yield from until(lambda: window.view.cards.model.rowCount())


def scrolling(cards):
    bar, chance = cards.table.verticalScrollBar(), random.Random(1)
    for _ in range(100):
        yield bar.setValue(chance.randrange(bar.maximum()))
        yield QTest.keyClick(cards.table, Qt.Key.Key_Down)


def searching(cards):
    for words in ("history bercor", "includes index"):
        for character in words:
            yield QTest.keyClicks(cards.filters.search, character)
        yield from until(lambda: not cards.finder.is_busy)
        yield cards.filters.search.clear()
    yield from until(lambda: not cards.finder.is_busy)


def typing(view):
    yield view.show_page(view.files)
    editor = view.files.tabs.current.editor
    yield QTest.keyClick(editor, Qt.Key.Key_End, Qt.KeyboardModifier.ControlModifier)
    for character in 'Gift : Gift = "Gift of " upto(Newline) doubt("A gift.") .':
        yield QTest.keyClicks(editor, character)
    view.files.tabs.save_all()


def seconds_to_stop(window, stop):
    """From the request, in the middle of DEC's work, until the build's processes are gone."""
    before, heard = set(psutil.Process().children(recursive=True)), []
    window.session.news.connect(heard.append)
    window.rebuild_action.trigger()
    watch(
        until(lambda: any(isinstance(e, Progress) and e.title == "DEC" and e.done for e in heard))
    )
    working = set(psutil.Process().children(recursive=True)) - before
    start = time.perf_counter()
    stop()
    watch(until(lambda: not any(map(is_alive, working))), pause=5)
    return time.perf_counter() - start


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def main(count, folder):
    os.environ["FACIT_HOME"] = str(folder / "home")
    project = creation.create(folder / "project", templates.find("isbd"))
    drawers.add(project, [catalogue.write(folder / "cards.txt", count)])
    application.prepare(QApplication([]))
    window = MainWindow()
    window.show()
    window.open_project(project.folder)
    print(f"{count:,} cards. The longest stall while")
    print(f"  executing {watch(executing(window)):6.0f} ms")
    print(f"  scrolling {watch(scrolling(window.view.cards)):6.0f} ms")
    print(f"  searching {watch(searching(window.view.cards), 120):6.0f} ms")
    print(f"  typing    {watch(typing(window.view), 200):6.0f} ms")
    print(f"Cancel takes {seconds_to_stop(window, window.cancel_action.trigger):.2f} s")
    watch(until(lambda: window.session.job is None))
    print(f"Closing takes {seconds_to_stop(window, window.close):.2f} s")
    left = [child for child in psutil.Process().children(recursive=True) if is_alive(child)]
    print(f"Processes left behind: {len(left)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(scratch))
