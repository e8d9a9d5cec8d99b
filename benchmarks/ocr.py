"""Compares Facit's reading of scans with a plain loop over rapidocr with its defaults.

    python benchmarks/ocr.py SCANS [--cards N] [--jobs N] [--texts FOLDER]

Both sides may use every core, and both times include loading the models. With --texts, each side's
reading of each card is written to FOLDER/plain and FOLDER/facit, laid out alike, so that the two
can be added to projects and scored. The exit code is 1 if Facit is not 1.5 times as fast.
"""

import argparse
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from PIL import Image

from app.engine.line_layout import lay_out
from app.engine.ocr.reader import Reader
from app.engine.scan import Line

GOAL = 1.5
SUFFIXES = (".jpg", ".jpeg", ".png", ".tif", ".tiff")


def plain_loop(scans: Sequence[Path]) -> list[str]:
    from rapidocr import RapidOCR

    engine = RapidOCR(params={"Global.log_level": "error"})
    texts = []
    for scan in scans:
        result = engine(str(scan))
        lines, aspect = [], 1.0
        if result.txts:
            height, width = result.img.shape[:2]
            aspect = width / height
            for text, corners in zip(result.txts, result.boxes / (width, height), strict=True):
                lines.append(Line(text, *corners.min(axis=0), *corners.max(axis=0)))
        texts.append(lay_out(lines, aspect)[0])
    return texts


def read(scan: Path) -> str:
    with Image.open(scan) as image:
        reading = Reader().read(image)
    return lay_out(reading.lines, reading.aspect)[0]


def facit(scans: Sequence[Path], jobs: int | None) -> list[str]:
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(read, scans))


def measure(
    name: str, side: Callable[[], list[str]], scans: Sequence[Path], folder: Path | None
) -> float:
    start, before = time.perf_counter(), sum(os.times()[:4])
    texts = side()
    rate = len(scans) / (time.perf_counter() - start)
    # Windows does not count the time of child processes.
    work = (sum(os.times()[:4]) - before) / len(scans)
    print(f"{name}: {rate:.2f} cards a second, {work:.2f} s of processor time a card", flush=True)
    if folder:
        (folder / name).mkdir(parents=True, exist_ok=True)
        for scan, text in zip(scans, texts, strict=True):
            (folder / name / f"{scan.stem}.txt").write_text(text + "\n", encoding="utf-8")
    return rate


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scans", type=Path, help="a folder of images, one card each")
    parser.add_argument("--cards", type=int, help="take only so many, evenly spread")
    parser.add_argument(
        "--jobs", type=int, help="Facit's processes; one for each core if not given"
    )
    parser.add_argument("--texts", type=Path, help="where to write what was read")
    args = parser.parse_args()
    scans = sorted(path for path in args.scans.glob("*") if path.suffix.lower() in SUFFIXES)
    if not scans:
        parser.error(f"there are no images in {args.scans}")
    if args.cards and 0 < args.cards < len(scans):
        scans = [scans[at * len(scans) // args.cards] for at in range(args.cards)]
    print(f"{len(scans)} cards, {os.cpu_count()} cores")
    ours = measure("facit", lambda: facit(scans, args.jobs), scans, args.texts)
    plain = measure("plain", lambda: plain_loop(scans), scans, args.texts)
    print(f"Facit is {ours / plain:.2f} times as fast; the goal is {GOAL}.")
    return 0 if ours / plain >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
