"""Reads a card with the program Tesseract, where that is installed."""

import io
import os
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from PIL.Image import Image

from app.engine.codes import Code
from app.engine.diagnostics import FacitError, cause_of
from app.engine.ocr import picture
from app.engine.ocr.reading import Reading
from app.engine.scan import Line

_SECONDS = 120
# A card that is read this surely stands upright, and need not be tried on its other sides.
_UPRIGHT = 0.7
# What is read less surely than this is a rule, the punch hole or dirt.
_NOISE = 0.25
_WORD_LEVEL, _COLUMNS = "5", 12


def check(languages: Sequence[str]) -> None:
    if _program() is None:
        hint = 'Install the program Tesseract, or set Engine = "rapidocr" in the OCR settings.'
        raise FacitError.of(Code.NOT_INSTALLED, "Tesseract is not installed.", hint=hint)
    _, installed = _installed()
    if missing := [name for name in languages if name not in installed]:
        message = f'Tesseract has no data for the language "{missing[0]}".'
        hint = f"Install {missing[0]}.traineddata, or choose from: {', '.join(installed)}."
        raise FacitError.of(Code.NOT_INSTALLED, message, hint=hint)


@cache
def version(languages: tuple[str, ...]) -> str:
    """Of the program and its data; "" where there is none. The data's sizes tell its editions."""
    try:
        check(languages)
        files = [_installed()[0] / f"{name}.traineddata" for name in languages]
        sizes = [str(file.stat().st_size) for file in files if file.is_file()]
        return " ".join([_run("--version").partition("\n")[0].strip(), *sizes])
    except FacitError:
        return ""


def read(grey: Image, languages: Sequence[str]) -> Reading:
    readings = []
    for turn in (0, 180, 90, 270):
        upright = picture.turned(grey, turn)
        file = io.BytesIO()
        upright.save(file, "PPM")
        options = ("-l", "+".join(languages), "--psm", "6", "-c", "tessedit_create_tsv=1")
        table = _run("stdin", "stdout", *options, given=file.getvalue())
        lines = tuple(_lines(table, *upright.size))
        readings.append(Reading(turn, upright.width / upright.height, lines))
        if _sure_letters(readings[-1]) > sum(len(line.text) for line in lines) / 2:
            return readings[-1]
    # Handwriting is unsure on every side, and is then best left as it was scanned.
    best = max(readings, key=_sure_letters)
    return best if _sure_letters(best) > 2 * _sure_letters(readings[0]) + 10 else readings[0]


def _sure_letters(reading: Reading) -> int:
    return sum(len(line.text) for line in reading.lines if (line.confidence or 0) >= _UPRIGHT)


def _lines(table: str, width: int, height: int) -> Iterator[Line]:
    pieces: dict[tuple[str, ...], list[list[Line]]] = defaultdict(list)
    for row in table.split("\n"):
        cells = row.rstrip("\r").split("\t")
        if len(cells) != _COLUMNS or cells[0] != _WORD_LEVEL or not cells[11].strip():
            continue
        left, top, across, down, percent = map(float, cells[6:11])
        word = Line(cells[11].strip(), left, top, left + across, top + down, percent / 100)
        line = pieces[tuple(cells[1:5])]
        if not line or left - line[-1][-1].right > 3 * down:
            line.append([])
        line[-1].append(word)
    for words in (piece for line in pieces.values() for piece in line):
        letters = sum(len(word.text) for word in words)
        confidence = sum((word.confidence or 0) * len(word.text) for word in words) / letters
        if confidence >= _NOISE:
            yield Line(
                " ".join(word.text for word in words),
                round(min(word.left for word in words) / width, 4),
                round(min(word.top for word in words) / height, 4),
                round(max(word.right for word in words) / width, 4),
                round(max(word.bottom for word in words) / height, 4),
                round(confidence, 3),
            )


def _installed() -> tuple[Path, list[str]]:
    """The folder of the language data, and the languages in it."""
    heading, *names = _run("--list-langs").splitlines() or [""]
    folder = Path(heading.partition('"')[2].rpartition('"')[0])
    return folder, [name.strip().replace("\\", "/") for name in names if name.strip() != "osd"]


def _program() -> str | None:
    # Windows also looks in the current folder, which may be a stranger's project.
    if (found := shutil.which("tesseract")) and Path(found).is_absolute():
        return found
    # Its installer for Windows does not put it on the PATH.
    usual = Path(os.environ.get("PROGRAMFILES", ""), "Tesseract-OCR", "tesseract.exe")
    return str(usual) if usual.is_absolute() and usual.is_file() else None


def _run(*arguments: str, given: bytes = b"") -> str:
    if (program := _program()) is None:
        raise FacitError.of(Code.NOT_INSTALLED, "Tesseract is not installed.")
    try:
        done = subprocess.run(
            [program, *arguments],
            input=given,
            capture_output=True,
            timeout=_SECONDS,
            # There is a worker process for each core already.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except subprocess.TimeoutExpired:
        message = f"Tesseract had not finished after {_SECONDS} seconds."
        raise FacitError.of(Code.PROGRAM_FAILED, message) from None
    except OSError as error:
        message = f"Tesseract could not be started: {cause_of(error)}."
        raise FacitError.of(Code.SPAWN, message) from error
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[:300]
        raise FacitError.of(Code.PROGRAM_FAILED, f"Tesseract failed: {said or 'it gave no cause.'}")
    return done.stdout.decode(errors="replace")
