"""The MARC migration template. Every record here is model-written."""

import json

import pytest

from app.engine.card import Weight
from app.engine.diagnostics import FacitError
from app.engine.marc import iso2709, mrk
from app.engine.marc.record import DataField, Record
from app.workspace import drawers, execution, first_look, rehearsal
from app.workspace.index import Index
from app.workspace.lab import experiment
from app.workspace.lab.report import Change, Request
from app.workspace.outcome import Status
from app.workspace.overview.standing import Standing
from app.workspace.projects import creation, template_fit, templates
from app.workspace.review.state import Review, SetField
from app.workspace.viewer import provenance

NAME = "marc-migration"
SHORT_LABEL = "=LDR  00000nam\n=040  00$eisbd\n=245  00$aSalt\n"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migration")
    values = {"Agency": "Fen Library", "Country": "IE", "CataloguingLanguage": "gle"}
    project = creation.create(folder / "p", templates.find(NAME), values=values, samples=True)
    (folder / "short.mrk").write_text(SHORT_LABEL)
    drawers.add(project, [folder / "short.mrk"])
    execution.execute(project)
    return project


@pytest.fixture(scope="module")
def outcomes(project):
    with Index(project.folder) as index:
        return list(index.outcomes())


def subfields(outcome, tag):
    return [dict(field.subfields) for field in outcome.records[0].fields if field.tag == tag]


def test_marc_21_becomes_unimarc_and_keeps_its_number(outcomes):
    assert [each.status for each in outcomes] == [Status.OK] * 12 + [
        Status.REVIEW,
        Status.OK,
        Status.REVIEW,
    ]
    first = outcomes[0]
    assert first.records[0].identifier == "wm4107"
    assert subfields(first, "200") == [
        {"a": "\x98The \x9csalt pans of Westmere", "e": "a working history", "f": "Ada Norrell"}
    ]
    assert subfields(first, "100")[0]["a"][26:30] == "50  "


def test_unimarc_is_passed_on_unchanged(outcomes):
    assert outcomes[13].records[0].fields == mrk.from_text(outcomes[13].card.raw_text).fields


def test_a_bare_record_gets_the_mandatory_fields_from_its_card_and_the_library(outcomes):
    bare = outcomes[-1]
    assert bare.records[0].identifier == bare.card.id
    general = subfields(bare, "100")[0]["a"]
    assert (general[:8], general[22:25], len(general)) == (bare.card.entered, "gle", 36)
    assert {"a": "IE", "b": "Fen Library", "c": bare.card.entered} in subfields(bare, "801")


def test_the_overview_counts_the_fields_that_had_no_rule(project):
    with Index(project.folder) as index:
        notes = {each.origin.cause: each.cards for each in Standing.of(index).notes}
    assert notes["Field 583 has no rule in the conversion table."] == 1


def test_a_card_run_again_keeps_the_readers_doubts(project, outcomes):
    assert [p.weight for p in rehearsal.as_read(outcomes[-1].card).problems] == [Weight.DOUBT]
    assert provenance.follow(project, outcomes[-1]).agrees


def test_a_line_is_traced_to_the_field_that_it_became(project, outcomes):
    first = outcomes[0]
    links = provenance.follow(project, first).links
    places = links.of_character(first.card.raw_text.index("Harbour Press")).places
    assert "210" in {first.records[0].fields[place.field].tag for place in places}
    assert "200" not in {first.records[0].fields[place.field].tag for place in places}


def test_a_field_set_in_review_reaches_the_record(project, outcomes):
    review = Review(overridden=("245",), fields=(SetField("245", "00$aBrine", None),))
    chain = rehearsal.Rehearsal.of(project.project_file())
    made = chain.passage(rehearsal.as_read(outcomes[0].card), review).outcome
    assert subfields(made, "200") == [{"a": "Brine"}]


def test_the_lab_shows_what_an_edit_changes_and_what_has_no_rule(project, outcomes):
    path, chosen = project.config / "migration.cnv", outcomes[11].card.id
    before = experiment.run(project, Request(str(path), chosen=chosen), 60).detail.panes[0]
    assert [before.text[mark.start : mark.end] for mark in before.stretches] == [
        "\\\\$aRebound$c1994"
    ]
    unsaved = {str(path): path.read_text(encoding="utf-8") + "583$a\t318$a\n"}
    report = experiment.run(project, Request(str(path), unsaved), 60)
    assert (report.chosen, report.count(Change.CHANGED)) == (chosen, 1)
    before, after = report.detail.panes
    assert [before.text[mark.start : mark.end] for mark in before.stretches] == ["$c1994"]
    assert [after.text[m.start : m.end] for m in after.stretches] == ["=318  \\\\$aRebound\n"]


def test_the_lab_shows_the_fields_that_split_makes(project):
    report = experiment.run(project, Request(str(project.config / "split.ctl")), 60)
    assert [node.name for node in report.detail.nodes][:2] == ["LDR", "001"]
    assert report.rows[0].note.startswith("The salt pans of Westmere : a working")


def test_a_table_that_no_stage_reads_is_tried_on_a_card_projects_records(tmp_path):
    project = creation.create(tmp_path / "p", templates.find("blank"), samples=True)
    path = project.config / "own.cnv"
    path.write_text("200\t245\n")
    report = experiment.run(project, Request(str(path)), 60)
    before, after = report.detail.panes
    assert ("=200 " in before.text, "=245 " in after.text, report.caveats) == (True, True, ())


@pytest.mark.parametrize("name", [NAME, "isbd", "blank"])
def test_the_wizard_chooses_it_for_records_and_not_for_cards(name):
    sample = first_look.look(templates.find(name).samples, "$").sample[:4]
    best = max(templates.available()[0], key=lambda each: template_fit.fit(each, sample).rank)
    assert (best.name == NAME) == (name == NAME)


def test_a_drawer_of_records_can_be_given_one_of_marcs_character_sets(tmp_path):
    record = Record("00000nam  2200000   4500", [DataField("245", "00", [("a", "Caf?e")])])
    (tmp_path / "old.mrc").write_bytes(iso2709.encode(record).replace(b"?", b"\xc2"))
    (tmp_path / "cards.txt").write_text("Salt")
    project = creation.create(tmp_path / "p", templates.find(NAME))
    (added,) = drawers.add(project, [tmp_path / "old.mrc"], "ISO 5426").drawers
    assert "Café" in first_look.excerpt(project, added.name, added.encoding)
    with pytest.raises(FacitError):
        drawers.add(project, [tmp_path / "cards.txt"], "marc-8")


def test_every_real_record_gives_a_card(convert, real_data):
    folder = real_data / "marc"
    counts = json.loads((folder / "record-counts.json").read_text())
    sloppy = {name: count for name, count in counts.items() if "sloppy" in name}
    found = convert(NAME, *(folder / name for name in sloppy))
    assert len(found) >= sum(sloppy.values()) > 0
    assert all((card["record"] is None) == (card["status"] == "failed") for card in found)
