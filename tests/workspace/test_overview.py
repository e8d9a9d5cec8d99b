from collections import Counter
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.card import Card, Problem, Weight
from app.engine.diagnostics import FacitError
from app.workspace.index import Facet, Index, Part, Query
from app.workspace.outcome import judge
from app.workspace.overview import dictionaries, mending, misreadings, proposal, report, values
from app.workspace.overview.standing import Standing, share
from app.workspace.projects import creation, templates


@pytest.fixture
def project(tmp_path):
    project = creation.create(tmp_path / "project", templates.find("blank"), title="<i>Ours</i>")
    (project.config / "ssub.ctl").write_bytes(b"")
    return project


def store(project, cards, part="part"):
    with Index(project.folder) as index:
        index.store(part, repr(cards), Part.of(judge(card, None) for card in cards))


def store_texts(project, times):
    texts = Counter(times).elements()
    store(project, [Card(f"C{number}", text) for number, text in enumerate(texts)])


def proposed(project):
    return [{c.wrong: c.right for c in each.changes} for each in misreadings.propose(project)]


def problem(cause, weight=Weight.DOUBT, line=3):
    return Problem("ERR-8050", f"{cause} Here.", weight, cause, "card.syn", line)


def test_every_doubt_of_a_card_is_counted_once_and_notes_apart(project):
    several = [problem("No year."), problem("No year.", line=9), problem("Torn.", Weight.FAILURE)]
    noted = [problem("No year.", line=9), problem("Repaired.", Weight.NOTE)]
    store(project, [Card("A", "a", problems=several), Card("B", "b", problems=noted)])
    with Index(project.folder) as index:
        standing = Standing.of(index)
        assert len(index.find(Query(cause="No year."))) == 2
    assert [(c.origin.cause, c.cards, c.rule) for c in standing.problems] == [
        ("No year.", 2, "card.syn:9"),
        ("Torn.", 1, "card.syn:3"),
    ]
    assert [cause.origin.cause for cause in standing.notes] == ["Repaired."]


@given(st.lists(st.tuples(st.sampled_from("pq"), st.lists(st.text("xyz", max_size=3), max_size=3))))
def test_the_counts_agree_with_the_lists_however_parts_are_replaced(project, stores):
    for part, cards in stores[:4]:
        store(project, [Card("A", "a", problems=list(map(problem, c))) for c in cards], part)
    with Index(project.folder) as index:
        found = {cause: len(index.find(Query(cause=cause))) for cause in "xyz"}
        assert index.counts(Facet.CAUSE) == {cause: n for cause, n in found.items() if n}


def test_a_share_is_never_rounded_to_none_or_all():
    assert [share(n, 1000) for n in (0, 1, 500, 999, 1000)] == ["0%", "<1%", "50%", ">99%", "100%"]


def test_in_a_report_the_users_text_stays_text(project, tmp_path):
    markup = '<script src="x">&amp;</script>'
    store(project, [Card(markup, markup, fields=[("<img>", "")], problems=[problem(markup)])])
    report.save(project, tmp_path / "report.html")
    tags, texts, reader = set(), [], HTMLParser()
    reader.handle_starttag = lambda tag, attributes: tags.add(tag)
    reader.handle_data = texts.append
    reader.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert not tags & {"script", "img", "i", "link"}
    assert texts.count(markup) == 4
    assert "<i>Ours</i>" in texts


def test_a_report_replaces_no_other_kind_of_file(project):
    store_texts(project, ["a"])
    with pytest.raises(FacitError, match="must end in"):
        report.save(project, project.database_file)


def test_values_are_listed_by_frequency_and_lead_to_exactly_their_cards(project):
    places = [["Umeå", "Umeå"], ["Umeå"], ["Umeå stad"], ["Hull?"]]
    cards = [Card("A", "a", fields=[("Place", value) for value in each]) for each in places]
    store(project, [*cards, Card("B", "b", fields=[("Title", "Umeå"), ("Note", "Place")])])
    assert values.of_field(project.folder, "Place", "UMEA").listed == [
        ("Umeå", 2),
        ("Umeå stad", 1),
    ]
    assert values.of_field(project.folder, "Place", "?").listed == [("Hull?", 1)]
    with Index(project.folder) as index:
        assert len(index.find(Query(with_field="Place", field_value=("Place", "Umeå")))) == 2
    store(project, cards[:1])
    assert values.of_field(project.folder, "Place").listed == [("Umeå", 1)]


def test_a_dictionary_keeps_its_form_and_gets_each_value_once_on_one_line(project):
    path = project.config / "towns.tbl"
    path.write_bytes("\ufeffHull\r\nUmeå".encode("utf-16-le"))
    added = dictionaries.add(project, path, ["Umeå", "Bad\n  Ems", "Bad Ems", "// no", " "])
    assert path.read_bytes() == "\ufeffHull\r\nUmeå\r\nBad Ems\r\n".encode("utf-16-le")
    assert (added.new, added.known, added.unfit) == (1, 1, 2)


def test_an_accepted_word_is_mended_though_the_file_ends_under_other_fields(project):
    path = project.config / "ssub.ctl"
    path.write_bytes(b'[Place]\r\n"a" = "b" // [Text]')
    store_texts(project, {"in Leipzig, 1920": 40, "in Lelpzig, 1920": 3})
    (found,) = misreadings.propose(project)
    assert (found.wrong, found.right, found.times) == ("Lelpzig", "Leipzig", 3)
    assert found.changes[0].passages[0].after == ", 1920"
    proposal.accept(project, found)
    assert mending.mender(project.project_file())("Lelpzig") == "Leipzig"
    assert path.read_bytes().endswith(b'\r\nword "Lelpzig" = "Leipzig"\r\n')
    assert proposed(project) == []


def test_inflections_and_words_with_another_vowel_are_not_taken_for_slips(project):
    store_texts(project, {"Letters Harold painting": 60, "Letter Harald paintings": 4})
    assert proposed(project) == []


def test_what_was_dismissed_is_not_proposed_again(project):
    store_texts(project, {"Leipzig": 40, "Lelpzig": 3})
    assert proposed(project) == [{"Lelpzig": "Leipzig"}]
    proposal.dismiss(project, ["Lelpzig"])
    assert proposed(project) == []


@pytest.mark.parametrize(("spared", "left"), [((), "1907"), (("l907",), "l907")])
def test_a_letter_in_years_is_one_series_and_an_unticked_word_is_spared(project, spared, left):
    store_texts(project, ["l923", "l888", "l907", "l23", "1950"])
    (years,) = misreadings.propose(project)
    proposal.accept(project, years, spared)
    assert mending.mender(project.project_file())("l923 l907 l23") == f"1923 {left} l23"
    assert proposed(project) == []


def test_a_pattern_lists_every_word_that_it_changes(project):
    store_texts(project, {"nation station edition": 30, "natlon statlon editlon lotlon": 1})
    first = misreadings.propose(project)[0]
    assert (first.wrong, first.right, len(first.changes)) == ("tlo", "tio", 4)
    proposal.accept(project, first)
    assert mending.mender(project.project_file())("ratlon, title") == "ration, title"


def test_a_slip_gets_no_pattern_where_sound_words_have_the_same_letters(project):
    store_texts(project, {"nation station edition outlook": 30, "natlon statlon editlon": 1})
    (series,) = misreadings.propose(project)
    assert (series.wrong, series.pattern, len(series.changes)) == ("l", "", 3)


def test_a_broken_control_file_is_left_as_it_is(project):
    path = project.config / "ssub.ctl"
    path.write_bytes(b'"a" =')
    with pytest.raises(FacitError, match=r"ssub\.ctl:1"):
        mending.add_rules(project, ['"b" = "c"'])
    assert path.read_bytes() == b'"a" ='
