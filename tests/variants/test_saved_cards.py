"""Cards and records as people save them, under the names that people give them."""

import json
import os
import subprocess
import sys
import unicodedata
from pathlib import PureWindowsPath

import pytest

from app.engine.drawer import Drawer
from app.engine.marc import reading
from app.workspace.projects import creation, templates

NBSP, ZWSP = "\N{NO-BREAK SPACE}", "\N{ZERO WIDTH SPACE}"
CARD = "Müller, Änne\nÜber Brücken.\nKöln, 1981."
RECORDS = {
    "mrk": "=LDR  00000nam\\\\2200000\\\\\\4500\n=001  {0}\n=245  10$aBrücken\n\n",
    "aleph": "00000000{0} LDR   L 00000nam^^2200000^^^4500\n00000000{0} 24510 L $$aBrücken\n",
    "jsonl": '{{"leader": "00000nam  2200000   4500", "fields": [{{"001": "ü{0}"}}]}}\n',
}
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse these names")


def texts(tmp_path, text, boundary="$"):
    (tmp_path / "cards.txt").write_bytes(text.encode())
    return [card.text for card in Drawer([tmp_path / "cards.txt"], boundary).cards()]


def records(tmp_path, data):
    (tmp_path / "records").write_bytes(data)
    return [(read.record, read.warnings) for read in reading.read(tmp_path / "records")]


def cards(facit, project):
    facit("run", project, "--jobs", "1")
    return [json.loads(line) for line in facit("cards", project).out.splitlines()]


@pytest.mark.parametrize("beside", [NBSP, ZWSP, "\t", "\N{LEFT-TO-RIGHT MARK}", "\u3000"])
@pytest.mark.parametrize("form_feed", ["", "\f"])
def test_a_boundary_is_found_whatever_unseen_stands_beside_it(tmp_path, beside, form_feed):
    text = f"one\n{beside}${beside}\n{form_feed}two\n${beside}\n{beside}"
    assert texts(tmp_path, text) == ["one", "two"]


def test_a_boundary_of_several_words_may_have_no_break_spaces(tmp_path):
    assert texts(tmp_path, f"one\n*{NBSP}*\ntwo", "* *") == ["one", "two"]


def test_the_separators_of_unicode_end_lines(tmp_path):
    assert texts(tmp_path, "a\u2028b\u2029$\u2029c") == ["a\nb", "c"]


@pytest.mark.parametrize("format", RECORDS)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]
)
def test_files_of_records_may_be_appended_to_each_other(tmp_path, format, encoding, end):
    parts = [RECORDS[format].format(number) for number in (1, 2)]
    clean = records(tmp_path, "".join(parts).encode())
    saved = b"".join(part.replace("\n", end).encode(encoding) for part in parts)
    assert len(clean) == 2
    assert records(tmp_path, saved) == clean


@pytest.mark.parametrize("gap", [NBSP * 2, f"{NBSP} ", f" {NBSP}"])
def test_mrk_may_be_pasted_from_a_web_page(tmp_path, gap):
    text = "".join(RECORDS["mrk"].format(number) for number in (1, 2))
    pasted = text.replace("  ", gap).replace("\n\n", f"\n{NBSP}\n")
    assert records(tmp_path, pasted.encode()) == records(tmp_path, text.encode())


def test_french_punctuation_is_taken_off_a_migrated_record(tmp_path, convert):
    text = RECORDS["mrk"].format(1).replace("Brücken", f"Les ponts{NBSP}:$bessai\u202f/$cA. Roy.")
    (tmp_path / "records.mrk").write_bytes(text.encode())
    [card] = convert("marc-migration", tmp_path / "records.mrk")
    [title] = (field["200"] for field in card["record"]["fields"] if "200" in field)
    assert title["subfields"][:2] == [{"a": "Les ponts"}, {"e": "essai"}]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_corrected_text_may_be_in_any_form_of_unicode(facit, tmp_path, encoding):
    project = tmp_path / "project"
    facit("new", project, "--template", "blank", "--samples")
    first = cards(facit, project)[0]["id"]
    text = unicodedata.normalize("NFD", CARD + "\n").replace("\n", "\r\n")
    (tmp_path / "text").write_bytes(text.encode(encoding))
    facit("correct", project, first, "--text", tmp_path / "text")
    assert cards(facit, project)[0]["text"] == CARD


@pytest.mark.parametrize(
    "name",
    [
        "~Bü cher #1 100%41 [a] (b) 'c' {0}",
        pytest.param('a\\b "c" ?d=1', marks=linux_only),
        pytest.param("B\udcfccher", marks=linux_only, id="code page"),
    ],
)
def test_folders_and_files_may_have_any_name(facit, tmp_path, name):
    project = tmp_path / name
    (tmp_path / f"{name}.txt").write_bytes(CARD.encode())
    facit("new", project, "--template", "blank")
    facit("add", project, tmp_path / f"{name}.txt")
    assert [card["status"] for card in cards(facit, project)] == ["ok"]
    facit("check", project / "config" / "dec.ctl")
    facit("export", project, tmp_path / f"{name}.mrc")
    assert "Müller".encode() in (tmp_path / f"{name}.mrc").read_bytes()


@linux_only
def test_a_project_can_move_to_windows_whatever_its_sources_are_called(facit, tmp_path):
    names = ["A.txt", "a.txt", "a:b?.txt", "CON.txt", "end."]
    (tmp_path / "drawer").mkdir()
    for name in names:
        (tmp_path / "drawer" / name).write_bytes(f"{CARD} {name}".encode())
    project = tmp_path / "project"
    facit("new", project, "--template", "blank")
    facit("add", project, tmp_path / "drawer")
    copies = [file.name for file in project.glob("sources/*/*")]
    assert len({name.casefold() for name in copies}) == len(names)
    assert not set("".join(copies)) & set(":?")
    assert not any(PureWindowsPath(name).is_reserved() or name.endswith(".") for name in copies)
    assert {card["source"] for card in cards(facit, project)} == {*names, "a+.txt"} - {"a.txt"}
    assert "Nothing was added" in "".join(facit("add", project, tmp_path / "drawer"))


def test_a_title_never_gives_a_folder_that_windows_takes_for_a_device():
    assert not PureWindowsPath(creation.folder_name("Aux")).is_reserved()


@linux_only
def test_accented_names_are_found_decomposed_and_in_the_c_locale(tmp_path):
    project = creation.create(tmp_path / "Bücher", templates.find("blank"))
    (project.config / unicodedata.normalize("NFD", "wörter.syn")).write_bytes(
        b'[Rules] Card = "a".'
    )
    (project.config / "dec.ctl").write_bytes('"Wörter.syn" : .'.encode())
    command = [sys.executable, "-m", "app.cli", "check", project.config / "dec.ctl"]
    done = subprocess.run(command, env=os.environ | {"LC_ALL": "C"}, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
