"""Cards that are records, in the list, the review and the checks. All are model-written."""

import pytest

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.marc.record import Record
from app.workspace import chain, drawers, first_look
from app.workspace.editing import checking
from app.workspace.index import part
from app.workspace.overview import mending
from app.workspace.projects import creation, templates
from app.workspace.reader.checks import Checks
from app.workspace.review import effects
from app.workspace.review.state import Review

LABEL = "=LDR  000000000000000000004500\n"


@pytest.fixture
def project(tmp_path):
    return creation.create(tmp_path / "project", templates.find("marc-migration"))


def test_records_that_are_added_to_a_project_for_cards_draw_a_warning(project, tmp_path):
    (file := tmp_path / "old.mrk").write_text(LABEL + "=245  00$aKites\n")
    assert drawers.add(project, [file]).warnings == []
    for_cards = creation.create(tmp_path / "cards", templates.find("isbd"))
    (warning,) = drawers.add(for_cards, [file]).warnings
    assert (warning.file, "marc-migration" in warning.hint) == (str(file), True)


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        (LABEL + "=245  12$aA {dollar}5 kite /$cIda Wren.", "A $5 kite / Ida Wren."),
        (LABEL + "=200  1\\$a\x98The \x9ckite", "The kite"),
        (
            LABEL + "=MFN  7\n=044  {none}Papers on wind and weather\n=005  AB\n"
            "=024  {none}Kites of the north coast\n=026  {none}$aHull$bReed",
            "Kites of the north coast",
        ),
        (LABEL + "=245  10$a<L'>estel", "L'estel"),
        (LABEL + "=001  17\n=002  Paper\\kites", "Paper kites"),
        ("Wren, Ida.\n  Kites.", "Wren, Ida. Kites."),
    ],
)
def test_a_record_is_listed_under_its_title(text, heading):
    assert part.heading(Card("A1", text)) == heading


def test_correcting_an_unreadable_record_lifts_its_failure():
    card = Card("A1", "0001x", problems=[Problem(Code.READ_INPUT, "Unreadable.", Weight.FAILURE)])
    effects.correct_text(card, Review(text=LABEL + "=245  00$aKites"))
    assert not card.has_failed


def test_a_substitution_after_split_is_not_the_one_that_mends_the_text(project):
    switches = {stage.command: stage.switches for stage in project.dependencies()}
    project.set_dependencies(chain.linked((n, switches[n]) for n in ("W2INT", "SPLIT", "SSUB")))
    assert mending.stage_of(project.project_file()) is None


def test_fform_may_read_any_tag_after_split_but_no_other_name(project):
    script = project.config / "own.ffl"
    script.write_text('OnCard() { output card["245"] + card["LDR"] + card["Title"]; }')
    switches = {stage.command: stage.switches for stage in project.dependencies()}
    switches["FFORM"] = {"c": "own.ffl"}

    def warned(*commands):
        project.set_dependencies(chain.linked((name, switches[name]) for name in commands))
        return [found.message.split('"')[1] for found in checking.check(script)]

    assert warned("W2INT", "SPLIT", "FFORM") == ["Title"]
    assert warned("W2INT", "FFORM") == ["245", "LDR", "Title"]


def test_a_drawer_of_records_is_told_from_one_of_cards(project, tmp_path):
    files = [tmp_path / "old.mrk", tmp_path / "cards.txt"]
    for file, text in zip(files, [LABEL + "=245  00$aKites\n", "Kites\n"], strict=True):
        file.write_text(text)
        drawers.add(project, [file])
    found = [first_look.glance(project, each.name, "")[1] for each in drawers.listing(project)]
    assert found == [first_look.look([file], "$").are_records for file in files] == [True, False]


def test_the_reader_judges_a_marc_21_label_by_marc_21():
    record = Record("00000ntm a22000007i 4500", [])
    assert Checks("marc21", {}).findings(record) == []
    assert {found.tag for found in Checks("unimarc", {}).findings(record)} == {"LDR"}
