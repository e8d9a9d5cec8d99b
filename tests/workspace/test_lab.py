import pickle
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.programs.dec.control import Decomposer
from app.engine.programs.ssub.substitution import Substituter
from app.workspace import chain, drawers, execution
from app.workspace.lab import comparison, experiment, sample
from app.workspace.lab.report import Caveat, Change, Ink, Obstacle, Request, Trial, Verdict
from app.workspace.projects import creation, templates

CARDS = ["Moor 1922", "Lonclon 1850", "Heath, 1901", "Fen l923", ""]
WORDS = '[Rules]\nWord = "${Alpha}" { "${Alpha}" } .\nYear : Year = "${Digit}" { "${Digit}" } .\n'
GRAMMAR = '[Include] "words.syn" .\n[Rules]\nCard = Name " " Year .\nName : Name = Word .\n'
FORMAT = 'OnCard() { output "001 " + card["ID"] + "${Newline}200 1 $a" + card["Name"]; }'


class Lab:
    def __init__(self, folder):
        self.project = creation.create(folder / "project", templates.find("blank"))
        self.save("words.syn", WORDS)
        self.save("card.syn", GRAMMAR)
        self.save("dec.ctl", '"card.syn" : .')
        self.save("ssub.ctl", "")
        self.save("bdec.ctl", "")

    def path(self, name):
        return str(self.project.config / name)

    def save(self, name, text):
        (self.project.config / name).write_text(text, encoding="utf-8")

    def add(self, cards, name="cards.txt"):
        file = self.project.folder.parent / name
        file.write_text("".join(f"{card}\n$\n" for card in cards), encoding="utf-8")
        drawers.add(self.project, [file])

    def run(self, name, text=None, seconds=60, **options):
        unsaved = {} if text is None else {self.path(name): text}
        request = Request(self.path(name), unsaved, **options)
        return pickle.loads(pickle.dumps(experiment.run(self.project, request, seconds)))


@pytest.fixture
def lab(tmp_path):
    lab = Lab(tmp_path)
    lab.add(CARDS)
    return lab


def card(number):
    return f"1/cards.txt#{number}"


def marked(pane):
    return [(pane.text[each.start : each.end], each.field or each.ink) for each in pane.stretches]


def test_a_grammar_is_tried_before_any_execute_and_though_a_later_stage_is_broken(lab):
    lab.save("fform.ctl", "OnCard( {")
    report = lab.run("card.syn")
    assert (report.hits, report.tried, report.errors) == (2, 4, ())
    assert marked(report.detail.panes[0]) == [("Moor", "Name"), ("1922", "Year")]
    tree = [(n.name, n.depth, n.place.file, n.place.line) for n in report.detail.nodes]
    assert (("Name", 1, lab.path("card.syn"), 4)) in tree
    assert (("Word", 2, lab.path("words.syn"), 2)) in tree


def test_an_edit_gains_loses_and_changes_cards(lab):
    edited = GRAMMAR.replace('Name " "', 'notahead("L") Name [","] " "').replace(
        "Name :", "Place :"
    )
    report = lab.run("card.syn", edited, chosen=card(1))
    changes = [row.change for row in report.rows]
    assert changes == [Change.CHANGED, Change.LOST, Change.GAINED, Change.SAME, Change.SAME]
    assert report.rows[0].note == "Place, Name"
    assert report.differences == (("Place", None, "Moor"), ("Name", "Moor", None))
    assert lab.run("card.syn", edited).chosen == card(2)


def test_a_failure_shows_the_point_reached_and_what_was_expected(lab):
    detail = lab.run("card.syn", chosen=card(4)).detail
    assert marked(detail.panes[0]) == [("Fen ", Ink.REACHED), ("l", Ink.STUCK)]
    assert "expected" in detail.remarks[0].text
    assert '"l923"' in detail.remarks[0].text


def test_a_repaired_card_is_shown_as_such_and_not_counted_as_a_match(lab):
    report = lab.run("card.syn", chosen=card(4))
    assert not report.rows[3].verdict.is_hit
    assert [remark.text for remark in report.detail.remarks[1:]] == [
        "The card matches card.syn only when repaired.",
        'Read "l923" as "1923".',
    ]
    assert "1923" in repr([node for node in report.detail.nodes if node.name == "Year"])


def test_one_rule_is_tried_on_a_selection(lab):
    detail = lab.run("card.syn", chosen=card(4), trial=Trial("Year", 5, 8)).detail
    assert marked(detail.panes[0]) == [("923", "Year")]
    detail = lab.run("card.syn", chosen=card(4), trial=Trial("Year", 4, 8)).detail
    assert detail.remarks[0].text.startswith('Year does not match "l923".')


def test_included_files_and_dictionaries_are_followed_to_their_stage(lab):
    assert lab.run("words.syn", WORDS.replace('= "${Digit}"', '= ("l" | "1")')).hits == 3
    lab.save("names.tbl", "Moor\n")
    listed = GRAMMAR.replace("= Word", "= dictlookup(Names)")
    lab.save("card.syn", listed + '[Dictionaries] Names = "names.tbl" .')
    assert lab.run("names.tbl", "Moor\nLonclon\n").count(Change.GAINED) == 1
    assert lab.run("library.ctl").command == lab.run("marc.ffl").command == "FFORM"


def test_a_grammar_that_nothing_names_is_tried_on_every_card(lab):
    lab.save("new.syn", '[Rules] Card = "Fen" text() .')
    report = lab.run("new.syn")
    assert (report.hits, report.tried, report.caveats) == (1, 4, (Caveat.NOT_NAMED,))
    assert "no rule" in lab.run("empty.syn", "").errors[0].message


def test_the_lab_says_why_it_has_nothing_to_show(tmp_path):
    lab = Lab(tmp_path)
    assert lab.run("card.syn").obstacle is Obstacle.NO_CARDS
    assert lab.run("stray.tbl", "Moor").obstacle is Obstacle.NOT_READ
    lab.project.set_dependencies(chain.linked([("W2INT", {"c": "library.ctl"})]))
    assert lab.run("library.ctl").obstacle is Obstacle.NO_PREVIEW


def test_errors_keep_the_last_good_version_at_work(lab):
    assert lab.run("card.syn", GRAMMAR.replace('" "', '[","] " "')).hits == 3
    report = lab.run("card.syn", GRAMMAR.replace("Year", "Yaer"), chosen=card(3))
    assert '"Yaer"' in report.errors[0].message
    assert report.hits == 3
    assert marked(report.detail.panes[0])[0] == ("Heath", "Name")


def test_a_broken_saved_file_leaves_nothing_to_compare_with(lab):
    lab.save("card.syn", "[Rules] Card = ")
    report = lab.run("card.syn", GRAMMAR)
    assert (report.hits, report.is_compared, report.count(Change.GAINED)) == (2, False, 0)


def test_only_the_edited_stage_runs_again(lab, monkeypatch):
    lab.run("card.syn")
    ran = []
    for stage in (Substituter, Decomposer):

        def process(self, card, trace=None, real=stage.process):
            ran.append(type(self))
            real(self, card, trace)

        monkeypatch.setattr(stage, "process", process)
    for edit in ("// one", "// two"):
        ran.clear()
        lab.run("card.syn", GRAMMAR + edit)
        # Once for each card, and once more for the chosen one.
        assert ran == [Decomposer] * (len(CARDS) + 1)


def test_a_change_to_an_earlier_stage_reaches_the_grammar(lab):
    assert lab.run("card.syn").hits == 2
    lab.save("ssub.ctl", '"l923" = "1923"')
    assert lab.run("card.syn").hits == 3


def test_slow_work_goes_on_where_it_stopped(lab):
    waiting = [lab.run("card.syn", seconds=0).waiting for _ in range(4)]
    assert waiting == [3, 2, 1, 0]


def test_ssub_shows_before_and_after(lab):
    report = lab.run("ssub.ctl", '"Lonclon" = "London"')
    assert (report.hits, report.chosen) == (1, card(2))
    before, after = map(marked, report.detail.panes)
    assert (before, after) == ([("Lonclon", Ink.REMOVED)], [("London", Ink.ADDED)])


def test_bdec_shows_the_words_that_each_rule_takes(lab):
    detail = lab.run("bdec.ctl", "[Far]\ncol > 50\n[Mark]\ncol > 1\n", chosen=card(1)).detail
    assert marked(detail.panes[0]) == [("1922", "Mark")]
    assert detail.nodes[0].place.line == 3


def test_fform_marks_changed_lines_and_umarc_shows_the_label(lab):
    lab.save("fform.ctl", FORMAT)
    report = lab.run("fform.ctl", FORMAT.replace('"Name"', '"Year"'), chosen=card(1))
    assert marked(report.detail.panes[0]) == [("200 1 $a1922", Ink.ADDED)]
    assert report.differences == (("200", "1 $aMoor", "1 $a1922"),)
    lab.save("dec.ctl", '"card.syn" : . Recovery = off .')
    assert lab.run("fform.ctl", chosen=card(4)).detail.remarks[0].verdict is Verdict.FAILED
    label = 'recordtype = "b"\nbibliographiclevel = "s"\ndescriptionlevel = "i"\n'
    pane = lab.run("umarc.ctl", label, chosen=card(1)).detail.panes[0]
    assert [text for text, _ in marked(pane)] == ["b", "s", "i"]


def test_the_sample_is_spread_over_executed_and_new_drawers(tmp_path):
    lab = Lab(tmp_path)
    lab.add([f"Old {number}" for number in range(60)])
    execution.execute(lab.project, jobs=1)
    lab.add([f"New {number}" for number in range(40)], "more.txt")
    notes = [row.note for row in lab.run("card.syn", size=5).rows]
    assert notes == ["Old 10", "Old 30", "Old 50", "New 10", "New 30"]

    first = lab.run("card.syn", size=1000).rows[0].id
    report = lab.run("card.syn", size=5, extra=(first.lower(), "nowhere"))
    assert (report.rows[-1].note, report.unknown) == ("Old 0", ("nowhere",))
    drawers.remove(lab.project, "1")
    assert {row.note[:3] for row in lab.run("card.syn", size=5).rows} == {"New"}


@given(st.integers(0, 500), st.integers(1, 60))
def test_a_spread_has_even_gaps(count, size):
    chosen = sample.spread(range(count), size)
    gaps = [b - a for a, b in pairwise(chosen)] or [1]
    assert len(set(chosen)) == min(count, size)
    assert max(gaps) - min(gaps) <= 1


@given(st.text("ab \n𝔄."), st.text("ab \n𝔄."))
def test_the_marked_changes_turn_one_text_into_the_other(old, new):
    for compare in (comparison.changed_words, comparison.changed_lines):
        text = old
        for (a, b), (c, d) in reversed(compare(old, new)):
            text = text[:a] + new[c:d] + text[b:]
        assert text == new
