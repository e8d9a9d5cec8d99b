import random
import shutil
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError
from app.engine.programs.dec.control import Decomposer
from app.models import database
from app.workspace import chain, drawers, execution, export, survey
from app.workspace.index import Index
from app.workspace.lab import experiment
from app.workspace.lab.report import Request
from app.workspace.project import Project
from app.workspace.projects import creation, templates
from app.workspace.review import actions, fields, history, queue, score, trial
from app.workspace.review.fields import Line
from app.workspace.review.history import Action
from app.workspace.review.state import UNTOUCHED, Review
from app.workspace.viewer import provenance

GRAMMAR = """[Rules]
Card = Heading " " Year [ " " Unread ] .
Heading : Heading = Name [ ", " Word ] .
Name : Name = Word .
Word = "${Alpha}" { "${Alpha}" } .
Year : Year = "${Digit}" { "${Digit}" } .
Unread : Unread = text() doubt("Some text was not read.") .
"""
FORMAT = """OnCard() {
  if blank() or failed() then return;
  output "001 " + card["ID"] + "${Newline}200 1 $a" + card["Heading"] + "$b" + card["Name"]
    + "$d" + card["Year"] + "${Newline}";
}"""
CARDS = ["Moor, Ann 1922", "Fen l923", "Heath 1901 Leeds, worn", "Ærø 1850", "Marsh 1777"]
MOOR, FEN, HEATH, ISLAND, MARSH = (f"CARD-00000{number}" for number in range(1, 6))


class Library:
    def __init__(self, folder):
        self.project = creation.create(folder / "project", templates.find("blank"))
        stages = [each for each in self.project.dependencies() if each.command != "VALID"]
        stages[0].switches["n"] = "2"
        self.project.set_dependencies(stages)
        self.save("card.syn", GRAMMAR)
        self.save("dec.ctl", 'Recovery = off . "card.syn" : .')
        self.save("fform.ctl", FORMAT)
        (folder / "cards.txt").write_bytes("\n$\n".join(CARDS).encode("cp1252"))
        drawers.add(self.project, [folder / "cards.txt"], "cp1252")
        self.drawer = drawers.listing(self.project)[0].name
        self.run()

    def save(self, name, text):
        (self.project.config / name).write_text(text, encoding="utf-8")

    def run(self, **options):
        events = []
        self.summary = execution.execute(self.project, jobs=1, listen=events.append, **options)
        self.warnings = " ".join(str(each) for each in events if isinstance(each, Diagnostic))
        with Index(self.project.folder) as index:
            self.outcomes = {each.card.id: each for each in index.outcomes()}
        return {card_id: each.as_json() for card_id, each in self.outcomes.items()}

    def do(self, card_id, act, *args, **options):
        with Index(self.project.folder) as index:
            card = trial.card_as_read(index, card_id)
        review = history.current(self.project, card_id)
        needs_card = act in (actions.correct_text, actions.exclude, actions.release_field)
        subject = card if needs_card else trial.run(self.project, card, review)
        history.add(self.project, card_id, Action.FIELDS, act(subject, review, *args, **options))


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


def test_corrections_survive_every_kind_of_rebuild_and_reach_the_export(library, tmp_path):
    library.do(FEN, actions.correct_text, "Fen 1923")
    library.do(MOOR, actions.set_field, "Year", ["1929"])
    library.do(MARSH, actions.exclude)
    assert not survey.is_up_to_date(library.project)

    def holds(cards):
        assert (cards[FEN]["text"], cards[FEN]["text_as_read"]) == ("Fen 1923", "Fen l923")
        assert (cards[FEN]["status"], cards[FEN]["review"]["text_corrected"]) == ("ok", True)
        assert cards[MOOR]["fields"]["Year"] == ["1929"]
        assert (cards[MARSH]["record"], cards[MARSH]["review"]["verdict"]) == (None, "excluded")
        assert cards[HEATH]["review"] is None
        export.export(library.project, tmp_path / "out.mrc")
        text = (tmp_path / "out.mrc").read_text(encoding="utf-8")
        assert ("d1923" in text, "d1929" in text, "Marsh" in text) == (True, True, False)

    holds(library.run())
    assert survey.is_up_to_date(library.project)
    holds(library.run(force=True))
    shutil.rmtree(library.project.folder / "work")
    holds(library.run())
    library.save(
        "card.syn", GRAMMAR.replace('", " Word ]', '", " First ]') + "First : First = Word ."
    )
    holds(cards := library.run())
    assert cards[MOOR]["fields"]["First"] == ["Ann"]
    drawers.set_encoding(library.project, library.drawer, "cp850")
    holds(library.run())
    assert all(
        provenance.follow(library.project, each).agrees for each in library.outcomes.values()
    )


def test_one_correction_rebuilds_one_file_and_an_approval_none(library):
    library.do(ISLAND, actions.correct_text, "Ærø 1851")
    library.run()
    assert [stage.files_made for stage in library.summary.stages] == [0, 0, 1, 1, 1, 1, 1]
    library.do(HEATH, actions.approve)
    card = library.run()[HEATH]
    assert not any(stage.files_made for stage in library.summary.stages)
    assert (card["status"], {each["weight"] for each in card["problems"]}) == ("ok", {"note"})


def test_only_the_corrected_card_of_a_file_is_decomposed_again(library, monkeypatch):
    seen, process = [], Decomposer.process
    library.do(ISLAND, actions.correct_text, "Ærø 1851")
    monkeypatch.setattr(Decomposer, "process", lambda *on: (seen.append(on[1].id), process(*on)))
    assert library.run()[ISLAND]["fields"]["Year"] == ["1851"]
    assert seen == [ISLAND]
    # Its neighbour's doubt is still counted against the stage.
    assert [stage.doubted for stage in library.summary.stages if stage.command == "DEC"] == [1]


@pytest.mark.parametrize("seed", range(4))
def test_any_changes_taken_one_build_at_a_time_give_what_a_rebuild_gives(library, seed):
    chance = random.Random(seed)
    changes = [
        lambda n: library.do(chance.choice([MOOR, FEN, HEATH]), actions.correct_text, f"Bog 19{n}"),
        lambda n: library.save("ssub.ctl", f'"{chance.choice(["l9", "18", "Ann"])}" = "{n}"\n'),
        lambda n: library.save("card.syn", GRAMMAR.replace("Some text", f"Text {n}")),
    ]
    for _ in range(4):
        for change in chance.sample(changes, chance.randint(1, 2)):
            change(chance.randint(10, 99))
        assert library.run() == library.run(force=True)


def test_a_changed_source_keeps_its_correction_and_is_in_doubt_until_approved(library):
    library.do(ISLAND, actions.correct_text, "Ærø 1851")
    drawers.set_encoding(library.project, library.drawer, "cp850")
    card = library.run()[ISLAND]
    assert (card["status"], card["fields"]["Year"]) == ("review", ["1851"])
    assert card["text_as_read"] != "Ærø 1850"
    assert all(
        text in card["problems"][0]["message"] for text in ("Ærø 1850", card["text_as_read"])
    )
    assert ISLAND in library.warnings
    library.do(ISLAND, actions.approve)
    assert library.run()[ISLAND]["status"] == "ok"
    assert ISLAND not in library.warnings


def test_a_correction_whose_card_is_gone_is_kept_and_told(library):
    library.do(FEN, actions.correct_text, "Fen 1923")
    drawers.remove(library.project, library.drawer)
    assert library.run() == {}
    assert FEN in library.warnings
    assert history.current(library.project, FEN).text == "Fen 1923"


def test_an_approved_card_that_comes_out_differently_is_told_everywhere(library):
    library.do(MOOR, actions.approve)
    library.do(MARSH, actions.set_field, "Year", ["1778"])
    library.do(MARSH, actions.approve)
    edited = GRAMMAR.replace("Name : Name = Word .", 'Name : Name = Word [ ", " Word ] .')
    path = str(library.project.config / "card.syn")
    assert experiment.run(library.project, Request(path), 60).score.changed == ()
    report = experiment.run(library.project, Request(path, {path: edited}, size=1), 60)
    assert report.score.changed == (MOOR,)
    assert MOOR in [row.id for row in report.rows]
    library.save("card.syn", edited)
    found = score.Score.of(score.mark_all(library.project))
    assert found == report.score
    assert (found.fields["Name"], found.fields["Year"]) == (score.Tally(1, 1), score.Tally(1, 1))
    assert found.total.f1 == pytest.approx(4 / 6)
    cards = library.run()
    assert (cards[MOOR]["status"], cards[MARSH]["status"]) == ("review", "ok")
    assert cards[MOOR]["problems"][0]["code"] == Code.CHANGED_SINCE_REVIEW
    assert MOOR in library.warnings
    assert MOOR in queue.draw_up(library.project).ids


def test_the_lab_sees_corrections_before_execute(library):
    library.do(FEN, actions.correct_text, "Fen 1923")
    library.do(FEN, actions.set_field, "Year", ["1924"])
    request = Request(str(library.project.config / "fform.ctl"), chosen=FEN)
    assert "$d1924" in experiment.run(library.project, request, 60).detail.panes[0].text


def test_fields_lift_a_failure_and_only_an_approval_ends_the_doubt(library):
    with pytest.raises(FacitError, match="no record to approve"):
        library.do(FEN, actions.approve)
    for name, value in (("Heading", "Fen"), ("Name", "Fen"), ("Year", "1923")):
        library.do(FEN, actions.add_field, name, value)
    card = library.run()[FEN]
    assert (card["status"], list(card["fields"])) == ("review", ["Heading", "Name", "Year"])
    library.do(FEN, actions.approve)
    assert library.run()[FEN]["status"] == "ok"
    library.do(FEN, actions.set_field, "Year", ["1924"])
    assert library.run()[FEN]["status"] == "review"


@pytest.mark.parametrize(("name", "value"), [("Name", "Moore"), ("Heading", "Moore, Ann")])
def test_a_change_reaches_the_fields_around_and_within(library, name, value):
    library.do(MOOR, actions.set_field, name, [value])
    found = library.run()[MOOR]["fields"]
    assert (found["Heading"], found["Name"]) == (["Moore, Ann"], ["Moore"])
    links = provenance.follow(library.project, library.outcomes[MOOR]).links
    assert all(link.ranges and link.places for link in links.fields)


def test_assigned_text_leaves_the_unread(library):
    library.do(HEATH, actions.add_field, "Place", "Leeds", selection=(11, 17))
    assert library.run()[HEATH]["fields"]["Unread"] == ["worn"]
    library.do(HEATH, actions.add_field, "Note", "worn", selection=(18, 22))
    assert "Unread" not in library.run()[HEATH]["fields"]
    library.do(HEATH, actions.release_field, "unread")
    assert library.run()[HEATH]["fields"]["Unread"] == ["Leeds, worn"]


def test_joined_cards_are_corrected_as_one(library):
    library.save("join.ctl", '[Continues] "Heath" .')
    stages = [(each.command, each.switches) for each in library.project.dependencies()]
    stages.insert(1, ("JOIN", {"c": "join.ctl"}))
    library.do(HEATH, actions.set_field, "Year", ["1902"])
    library.project.set_dependencies(chain.linked(stages))
    assert library.run()[HEATH]["review"]["changed_since"]
    with pytest.raises(FacitError, match="joined to an earlier card"):
        library.do(HEATH, actions.correct_text, "Heath 1902")
    library.do(FEN, actions.correct_text, "Fen 1923")
    card = library.run()[FEN]
    assert (card["fields"]["Year"], "Heath 1901" in card["text_as_read"]) == (["1923"], True)


def test_the_queue_is_right_before_the_next_execute(library):
    assert queue.draw_up(library.project).ids == [FEN, HEATH]
    library.do(HEATH, actions.approve)
    found = queue.draw_up(library.project)
    assert (found.ids, found.awaiting) == ([FEN], {HEATH})
    library.run()
    assert queue.draw_up(library.project).awaiting == set()
    history.add(library.project, HEATH, Action.UNDO, UNTOUCHED)
    assert queue.draw_up(library.project).ids == [FEN, HEATH]
    assert library.run()[HEATH]["status"] == "review"


def test_a_project_from_before_review_opens_whole(library):
    before = library.run()
    old = library.project.folder / "old.db"
    database.upgrade(database.connect(old, create=True), "0001")
    with closing(sqlite3.connect(old)) as db, db:
        db.execute("ATTACH ? AS new", [str(library.project.database_file)])
        tables = [
            name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type='table'")
        ]
        tables.remove("alembic_version")
        for table in tables:
            db.execute(f"INSERT INTO {table} SELECT * FROM new.{table}")
        rows = [db.execute(f"SELECT * FROM {table}").fetchall() for table in tables]
    assert "review" not in tables
    old.replace(library.project.database_file)
    library.project = Project.open(library.project.folder)
    with closing(sqlite3.connect(library.project.database_file)) as db:
        assert [db.execute(f"SELECT * FROM {table}").fetchall() for table in tables] == rows
    assert library.run(force=True) == before
    library.do(FEN, actions.correct_text, "Fen 1923")
    assert library.run()[FEN]["status"] == "ok"


FIELD = st.tuples(st.sampled_from("ABC"), st.sampled_from("xyz"))


@given(
    st.lists(FIELD, max_size=6), st.lists(st.tuples(st.integers(0, 2), st.integers(0, 9), FIELD))
)
def test_fields_come_back_in_the_order_in_which_they_were_left(parsed, changes):
    review = Review()
    for kind, at, (name, value) in changes:
        lines = fields.merged(parsed, review)
        if kind == 0 or not lines:
            lines.insert(at, Line(name, value))
        elif kind == 1:
            del lines[at % len(lines)]
        else:
            lines[at % len(lines)] = Line(name, value, lines[at % len(lines)].origin)
        review = fields.recorded(review, parsed, lines)
        assert [line[:2] for line in fields.merged(parsed, review)] == [line[:2] for line in lines]


@given(
    st.lists(FIELD, max_size=6),
    st.lists(FIELD, max_size=6),
    st.lists(st.sampled_from("pq"), min_size=1),
)
def test_another_grammar_changes_the_other_fields_and_never_those_set(parsed, later, values):
    lines = [*fields.merged(parsed, Review()), *(Line("A", value) for value in values)]
    now = fields.merged(later, fields.recorded(Review(), parsed, lines))
    assert [each.value for each in now if each.name == "A"] == [
        each.value for each in lines if each.name == "A"
    ]
    assert [each[:2] for each in now if each.name != "A"] == [f for f in later if f[0] != "A"]
