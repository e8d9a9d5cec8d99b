"""A project's browsable indexes. The records are model-written, and their books invented."""

import pytest

from app.engine.diagnostics import FacitError
from app.workspace import drawers, execution
from app.workspace.index import Index
from app.workspace.isis.indexes import browsing, making
from app.workspace.isis.indexes.lookup import IndexedCatalogue
from app.workspace.isis.indexes.store import Store
from app.workspace.lab import experiment
from app.workspace.lab.report import Change, Ink, Request, Verdict
from app.workspace.projects import creation, templates

TABLE = "books.fst"


def add(project, name, *titles):
    path = project.folder.parent / f"{name}.mrk"
    records = [f"=LDR  00000nam a2200000   4500\n=245  00$a{title}\n" for title in titles]
    path.write_text("\n".join(records), encoding="utf-8")
    drawers.add(project, [path])
    execution.execute(project, jobs=1)


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "project", templates.find("marc-migration"))
    (project.config / TABLE).write_text("/* 1 = Words */\n1 4 v245^a\n2 5 '/TI=/',v245^a\n")
    add(project, "first", "Tides and tides", "Kelp and reeds")
    return project


def listed(project, index=1):
    """Each term with the headings of its cards."""
    shelf, found = browsing.shelf(project, TABLE, index), {}
    with Store(project.folder, TABLE) as store, Index(project.folder) as cards:
        for row in range(len(shelf.terms)):
            term, ids = shelf.term_at(store, row), store.card_ids(shelf.cards_at(store, row))
            assert term.cards == len(ids)
            numbers = list(map(cards.number_of, ids))
            found[term.text] = [cards.rows(numbers)[number].heading for number in numbers]
    return found


def update(project):
    return making.update(project, TABLE, jobs=1).cards


def test_only_the_cards_that_changed_are_indexed_again(project):
    assert browsing.shelf(project, TABLE) is None
    assert (update(project), update(project)) == (2, 0)
    assert list(listed(project)) == ["AND", "KELP", "REEDS", "TIDES"]
    add(project, "second", "Ebb tides")
    assert browsing.shelf(project, TABLE) is None
    assert update(project) == 1
    assert listed(project)["TIDES"] == ["Tides and tides", "Ebb tides"]
    drawers.remove(project, drawers.listing(project)[-1].name)
    execution.execute(project, jobs=1)
    assert update(project) == 0
    assert "EBB" not in listed(project)
    assert listed(project)["TIDES"] == ["Tides and tides"]


def test_a_new_file_of_stop_words_or_letters_outdates_the_indexes(project):
    update(project)
    (project.config / "books.stw").write_text("and")
    assert update(project) == 2
    assert list(listed(project)) == ["KELP", "REEDS", "TIDES"]
    (project.config / "isisac.tab").write_text("101 100 115")
    assert update(project) == 2
    assert list(listed(project)) == ["D", "DES", "E", "EEDS"]


def test_keys_from_other_records_follow_those_records(project):
    (project.config / TABLE).write_text("1 0 ref(mfn+1, v245^a)")
    update(project)
    add(project, "second", "Ebb")
    update(project)
    assert listed(project) == {"EBB": ["Kelp and reeds"], "KELP AND REEDS": ["Tides and tides"]}


@pytest.mark.parametrize(
    ("index", "typed", "term"),
    [
        (1, "", "AND"),
        (1, "ré", "REEDS"),
        (1, "l", "REEDS"),
        (1, "zz'%", "TIDES"),
        (2, "tid", "TI=TIDES AND TIDES"),
        (2, "ti=k", "TI=KELP AND REEDS"),
    ],
)
def test_typing_leads_to_the_nearest_term(project, index, typed, term):
    update(project)
    shelf = browsing.shelf(project, TABLE, index)
    with Store(project.folder, TABLE) as store:
        assert shelf.term_at(store, shelf.row_for(store, typed)).text == term


def test_a_format_that_fails_names_the_card_and_the_line(project):
    (project.config / TABLE).write_text("1 0 v245\n1 0 if mfn=2 then while 1=1 ('xxxxxxxx') fi")
    with pytest.raises(FacitError, match=r"books\.fst:2:\d+: .*Card \S+2: "):
        update(project)
    assert browsing.shelf(project, TABLE) is None


def test_a_format_looks_terms_up_in_all_the_indexes(project):
    with IndexedCatalogue(project) as catalogue:
        lookup = catalogue.context(catalogue.index.outcome(1).card).lookup
        found = [lookup(key) for key in ("TIDES", "AND", "TI=KELP AND REEDS", "EBB")]
    assert found == [[1, 1], [1, 2], [2], []]


def test_the_lab_shows_what_an_edit_does_to_the_keys(project):
    def tried(name, text):
        path = str(project.config / name)
        return experiment.run(project, Request(path, {path: text}), 60)

    report = tried(TABLE, (project.config / TABLE).read_text() + "3 0 if mfn=2 then 'new' fi")
    assert [row.change for row in report.rows] == [Change.SAME, Change.CHANGED]
    [pane] = report.detail.panes
    [(start, end, ink, _)] = pane.stretches
    assert (pane.text[start:end].strip(), ink) == ("3  NEW", Ink.ADDED)
    (project.config / "books.stw").write_text("")
    assert tried("books.stw", "kelp").differences == (("Words", "KELP", None),)
    assert tried(TABLE, "1 0 v100").rows[0].verdict is Verdict.PASSED
    assert tried(TABLE, "1 9 v100").errors
