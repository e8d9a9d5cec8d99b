"""Every template gives the same cards, however its files and its samples were saved."""

import re
import unicodedata
from functools import partial

import pytest

from app.engine.codes import Code
from app.engine.drawer import Drawer
from app.engine.make import steps
from app.workspace.projects import creation, templates
from app.workspace.rehearsal import Rehearsal

NBSP, ZWSP, SHY = "\N{NO-BREAK SPACE}", "\N{ZERO WIDTH SPACE}", "\N{SOFT HYPHEN}"
NAMES = templates.names()


def windows(text):
    return unicodedata.normalize("NFD", text).replace("\n", "\r\n").encode("utf-16")


def macintosh(text):
    return unicodedata.normalize("NFD", text).replace("\n", "\r").encode("utf-8-sig")


def pasted(text):
    """Indented with no-break spaces, and with more of the kind at the ends of its lines."""
    text = re.sub(r"(?m)^ +", lambda indent: NBSP * len(indent[0]), text)
    return text.replace("\n", f"{ZWSP}{NBSP}\t\n").encode()


SAVED = {
    "UTF-16, CRLF, decomposed": windows,
    "BOM, CR, decomposed": macintosh,
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "DOS end mark": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "marks of direction": lambda text: text.replace("\n", "\n\N{LEFT-TO-RIGHT MARK}").encode(),
}
TYPED = {
    "no-break spaces": lambda text: text.replace(" ", NBSP),
    "French punctuation": partial(re.sub, " (?=[:;])", "\N{NARROW NO-BREAK SPACE}"),
    "spaces of no width": partial(re.sub, r"(?<=\S)(?=\s)", ZWSP),
    "soft hyphens": partial(re.sub, r"(?<=\b[A-Za-z]{3})(?=[a-z]{3})", SHY),
    "empty lines at the end": lambda text: text.rstrip("$\n") + f"\n\n {NBSP}\n",
    "trailing blanks": lambda text: text.replace("\n", f" {NBSP}\t\n"),
}


class Trial:
    def __init__(self, name, folder):
        self.template, self.folder = templates.find(name), folder
        self.samples = [file for file in self.template.samples if file.suffix in (".txt", ".mrk")]
        self.chain = Rehearsal.of(self.template.project_file())
        self.clean = self.results(self.samples)
        assert any(record for *_, record in self.clean)

    def outcomes(self, files, chain=None):
        for card in Drawer(files, self.template.boundary).cards():
            card.id, card.entered = "X-1", "20200101"
            yield (chain or self.chain).outcome(card)

    def results(self, files, chain=None):
        found = (outcome.as_json() for outcome in self.outcomes(files, chain))
        return [(card["status"], card["fields"], card["record"]) for card in found]

    def resaved(self, save):
        for file in self.samples:
            (self.folder / file.name).write_bytes(save(file.read_text(encoding="utf-8")))
        return [self.folder / file.name for file in self.samples]


@pytest.fixture(scope="module")
def trials():
    return {}


@pytest.fixture
def trial(name, trials, tmp_path_factory):
    if name not in trials:
        trials[name] = Trial(name, tmp_path_factory.mktemp("samples"))
    return trials[name]


def reads_cards(name):
    return all(file.suffix != ".mrk" for file in templates.find(name).samples)


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("name", NAMES)
def test_samples_give_the_same_records_however_they_are_saved(trial, form):
    assert trial.results(trial.resaved(SAVED[form])) == trial.clean


@pytest.mark.parametrize("form", TYPED)
@pytest.mark.parametrize("name", list(filter(reads_cards, NAMES)))
def test_what_cannot_be_seen_on_a_card_makes_no_difference(trial, form):
    assert trial.results(trial.resaved(lambda text: TYPED[form](text).encode())) == trial.clean


@pytest.mark.parametrize("name", ["blank", "isbd", "dissertations"])
def test_the_text_as_read_keeps_its_no_break_spaces(trial):
    files = trial.resaved(lambda text: text.replace(" ", NBSP).encode())
    written = files[0].read_text(encoding="utf-8")
    texts = [outcome.card.raw_text for outcome in trial.outcomes(files)]
    assert NBSP in texts[0]
    assert all(text in written for text in texts)


@pytest.mark.parametrize("name", NAMES)
def test_control_files_mean_the_same_however_they_are_saved(trial, tmp_path):
    """The forms are put on top of each other, since each compilation takes a second."""
    project = creation.create(tmp_path / "project", trial.template)
    for number, file in enumerate(sorted(project.config.iterdir())):
        text = pasted(file.read_text(encoding="utf-8")).decode()
        file.write_bytes((windows, macintosh)[number % 2](text))
    assert trial.results(trial.samples, Rehearsal.of(project.project_file())) == trial.clean


def test_a_build_names_each_file_whose_code_page_it_guessed(tmp_path):
    project = creation.create(tmp_path / "project", templates.find("blank"))
    (project.config / "ssub.ctl").write_bytes('// für\n"Zurich" = "Zürich"'.encode("cp850"))
    told = []
    steps.prepare(project.project_file(), told.append)
    [warning] = told
    assert (warning.code, warning.span.line, warning.is_error) == (Code.ENCODING, 2, False)
    assert warning.file.endswith("ssub.ctl")
    assert 'read as "ü"' in warning.text


@pytest.mark.parametrize("name", NAMES)
def test_a_manifest_may_be_saved_in_any_form(name, tmp_path):
    clean = templates.find(name)
    (tmp_path / "config").mkdir()
    text = (clean.folder / templates.MANIFEST).read_text(encoding="utf-8")
    for save in (*SAVED.values(), lambda text: text.replace(" ", NBSP).encode()):
        (tmp_path / templates.MANIFEST).write_bytes(save(text))
        loaded = templates.load(tmp_path)
        assert (loaded.description, loaded.dependencies) == (clean.description, clean.dependencies)
