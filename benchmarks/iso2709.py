"""Reading ISO 2709, against pymarc: records a second, and the most memory held at once.

Run it as `python benchmarks/iso2709.py [FILE]`. Without a file, records are made of syllables.
"""

import random
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import pymarc

from app.engine.marc import iso2709, reading
from app.engine.marc.record import ControlField, DataField, Field, Record

SYLLABLES = ["ka", "lo", "mi", "ner", "tus", "bra", "ve", "sol"] * 6 + ["ü", "é"]
TAGS = ["020", "040", "100", "245", "250", "260", "300", "490", "500", "504", "650", "650", "700"]


def sample(records: int) -> bytes:
    chance = random.Random(1)

    def words() -> str:
        return " ".join("".join(chance.choices(SYLLABLES, k=3)) for _ in range(3))

    def record(number: int) -> bytes:
        fields: list[Field] = [ControlField("001", str(number)), ControlField("008", " " * 40)]
        fields += [DataField(tag, "1 ", [(code, words()) for code in "abc"]) for tag in TAGS]
        return iso2709.encode(Record("00000nam a2200000   4500", fields))

    return b"".join(map(record, range(records)))


def ours(path: Path) -> int:
    return sum(1 for read in reading.read(path) if read.record)


def theirs(path: Path) -> int:
    with path.open("rb") as file:
        return sum(1 for record in pymarc.MARCReader(file, hide_utf8_warnings=True) if record)


def rate(reader: Callable[[Path], int], path: Path) -> float:
    start = time.process_time()
    return reader(path) / (time.process_time() - start)


def main() -> None:
    data = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else sample(1000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records.mrc")
        for megabytes in (3, 12):
            path.write_bytes(data * max(1, megabytes * 1_000_000 // len(data)))
            we, they = (max(rate(reader, path) for _ in range(2)) for reader in (ours, theirs))
            tracemalloc.start()
            records = ours(path)
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print(f"{records:,} records: {we:,.0f} a second in {peak:.1f} MB; pymarc {they:,.0f}")


if __name__ == "__main__":
    main()
