"""OCR's settings, and what the stage makes of a reading."""

import pickle
import subprocess
import sys

import pytest

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.ocr.reader import Engine, Reader
from app.engine.ocr.reading import Reading
from app.engine.programs.ocr import LANGUAGE
from app.engine.scan import Line, Scan


def stage(text=""):
    return LANGUAGE.compile(Source("ocr.ctl", text))


def line(text, row, confidence):
    return Line(text, 0.1, row / 10, 0.1 + len(text) / 50, row / 10 + 0.09, confidence)


def test_settings_ignore_case_and_make_a_reader_that_can_be_sent_to_a_worker():
    ocr = stage('engine = "Tesseract"\nLanguages = "deu+fra, script/Fraktur"\nReviewBelow = "55 %"')
    expected = Reader(Engine.TESSERACT, ("deu", "fra", "script/Fraktur"))
    assert (pickle.loads(pickle.dumps(ocr.reader)), ocr.review_below) == (expected, 0.55)


def test_only_what_affects_the_reading_changes_the_key():
    assert stage('ReviewBelow = "5%"\nLanguages = "deu"').reader.key == stage().reader.key
    readers = (Reader(), Reader(Engine.TESSERACT, ("eng",)), Reader(Engine.TESSERACT, ("deu",)))
    assert len({reader.key for reader in readers}) == 3


def test_every_error_is_reported_with_its_place():
    text = 'Engine = "abbyy"\nLanguages = "eng --psm ../x"\nReviewBelow = "0.9"\nEngin = ""\n'
    compilation = Compilation()
    assert LANGUAGE.check(Source("ocr.ctl", text + 'ENGINE = ""'), compilation) is None
    assert sorted((found.span.line, found.code) for found in compilation.diagnostics) == [
        (1, Code.INVALID_VALUE),
        (2, Code.INVALID_VALUE),
        (2, Code.INVALID_VALUE),
        (3, Code.INVALID_VALUE),
        (4, Code.UNDEFINED),
        (5, Code.DUPLICATE),
    ]


def test_without_the_engine_settings_compile_and_the_check_says_what_to_install():
    script = """
import sys
sys.modules.update(dict.fromkeys(["rapidocr", "onnxruntime", "cv2", "numpy"]))
from app.engine.language.source import Source
from app.engine.programs.ocr import LANGUAGE
reader = LANGUAGE.compile(Source("ocr.ctl", "")).reader
print(reader.key)
reader.check()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "rapidocr" in done.stdout
    assert Code.NOT_INSTALLED in done.stderr
    assert 'pip install ".[ocr]"' in done.stderr


def test_a_reading_gives_the_card_its_text_and_the_scan_its_lines():
    card = Card("1", "", problems=[Problem(Code.UNREAD_IMAGE, "")], scans=(Scan("a.png"),))
    lines = (line("Amrein, Johann", 1, 0.99), line("Sehnenwunden", 2, 0.98))
    stage().apply(card, Reading(90, 1.6, lines[::-1]))
    assert card == Card(
        "1", "Amrein, Johann\nSehnenwunden", scans=(Scan("a.png", turn=90, lines=lines),)
    )


@pytest.mark.parametrize(
    ("text", "confidence", "doubts"),
    [("Bonn 1871", 0.79, 1), ("Bonn 1871", 0.8, 0), ("Bonn 1871", None, 0), ("x;", 0.1, 0)],
)
def test_an_unsure_line_sends_its_card_to_review_once(text, confidence, doubts):
    card = Card("1", "As it came", scans=(Scan(lines=(line(text, 1, confidence),)),))
    for _ in range(2):
        stage('\nReviewBelow = "80%"').apply(card, None)
    assert card.text == "As it came"
    assert [(p.message, p.weight, p.file, p.line) for p in card.problems] == doubts * [
        ('The OCR is only 79% sure of "Bonn 1871".', Weight.DOUBT, "ocr.ctl", 2)
    ]
