"""How soon the MARC reader shows a large file, and what indexing it costs.

python benchmarks/reader.py [RECORDS]
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

import psutil
from PySide6.QtWidgets import QApplication
from window import until, watch

from app.engine.marc import iso2709
from app.engine.marc.record import ControlField, DataField, Record
from app.ui import application
from app.ui.main_window import MainWindow
from app.workspace.reader import shelf


def generate(path, count):
    chance = random.Random(1)
    letters = "aaeeiioubcdfghklmnprstvw" * 4 + "éü"
    words = ["".join(chance.choices(letters, k=chance.randint(3, 9))) for _ in range(50_000)]

    def field(tag, indicators, **lengths):
        texts = [(code, " ".join(chance.choices(words, k=n))) for code, n in lengths.items()]
        return DataField(tag, indicators, texts)

    def record():
        fields = [
            ControlField("001", "@@@@@@@@@"),
            DataField("100", "  ", [("a", "20200101d1970    u  y0engy50      ba")]),
            DataField("101", "0 ", [("a", "eng")]),
            field("200", "1 ", a=5, e=4, f=3),
            field("210", "  ", a=1, c=2, d=1),
            field("215", "  ", a=2, d=2),
            field("300", "  ", a=10),
            *(field("606", "  ", a=2, x=1) for _ in range(2)),
            field("700", " 1", a=1, b=1),
            field("801", " 0", a=1, b=1),
        ]
        return iso2709.encode(Record("00000nam0 2200000   450 ", fields))

    kinds = [record() for _ in range(min(count, 20_000))]
    with path.open("wb") as file:
        for number in range(count):
            file.write(kinds[number % len(kinds)].replace(b"@@@@@@@@@", b"R%08d" % number))
    return words[0]


def measure(title, steps):
    began = time.perf_counter()
    stall = watch(steps, 10)
    print(f"{title:28} {time.perf_counter() - began:7.2f} s   longest stall {stall:4.0f} ms")


def main(folder, count):
    os.environ["FACIT_HOME"] = str(folder / "home")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    word = generate(path := folder / "records.mrc", count)
    print(f"{count:,} records, {path.stat().st_size / 1e6:.0f} MB")
    application.prepare(QApplication([]))
    window, me, memory = MainWindow(), psutil.Process(), [0]
    window.show()
    watch(range(20))

    def opening():
        reader = window.readers.open(path)
        yield from until(lambda: reader.list.number)

    def indexing():
        (worker,) = me.children()
        while reader.file.is_reading:
            if reader.file.records < count:
                memory[0] = max(memory[0], worker.memory_info().rss)
            yield

    def searching(words, tag):
        reader.search.words.setText(words)
        reader.search.field.setText(tag)
        yield from until(lambda: reader.file.searches.is_busy)
        yield from until(lambda: not reader.file.searches.is_busy)

    def leafing():
        reader.search.show_field()
        for number in range(count, 0, -max(count // 50, 1)):
            yield reader.list.choose(number)

    def closing():
        yield reader.close()
        yield from until(lambda: not any(shelf.folder().iterdir()))

    measure("First records", opening())
    (reader,) = window.readers.windows
    measure("The rest", indexing())
    size = sum(file.stat().st_size for file in shelf.folder().glob("*/*"))
    print(f"Worker {memory[0] / 1e6:.0f} MB, window {me.memory_info().rss / 1e6:.0f} MB, ", end="")
    print(f"index {size / 1e6:.0f} MB")
    for words, tag in ((word, ""), (word, "200"), ("", "606$x"), ("a", ""), ("a", "700")):
        measure(f'Search "{words}" {tag}', searching(words, tag))
    measure("Fifty jumps", leafing())
    measure("Close", closing())
    print(f"Processes left: {len(me.children())}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 500_000)
