"""Looking at cards, choosing a template, and copying projects."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.diagnostics import FacitError
from app.workspace import chain, execution, first_look
from app.workspace.index import Index
from app.workspace.projects import creation, home, housekeeping, library, template_fit, templates


@pytest.fixture
def project(tmp_path):
    return creation.create(tmp_path / "maps", templates.find("blank"), samples=True)


def best_for(*paths):
    sample = first_look.look(paths, "$").sample
    offered, _ = templates.available()
    return max(offered, key=lambda template: template_fit.fit(template, sample).rank).name


def test_the_sample_is_spread_over_all_the_cards(tmp_path):
    (tmp_path / "cards.txt").write_text("".join(f"{number}\n#\n" for number in range(1000)))
    look = first_look.look([tmp_path], "#")
    assert (look.files, look.cards, look.first_card) == (1, 1000, "0")
    assert [int(card.text) // 100 for card in look.sample[1::4]] == list(range(10))
    assert first_look.look([tmp_path], "$").cards == 1


@pytest.mark.parametrize("name", ["isbd", "dissertations"])
def test_a_template_fits_its_own_samples_better_than_one_that_accepts_anything(name):
    assert best_for(*templates.find(name).samples) == name


def test_the_right_template_is_chosen_for_real_cards(real_data):
    assert best_for(real_data / "isbd" / "cards.txt") == "isbd"
    assert best_for(real_data / "basel" / "text") == "dissertations"


def test_a_duplicate_has_the_same_cards_and_ids_but_no_work(project, tmp_path):
    def cards(project):
        execution.execute(project, jobs=1)
        with Index(project.folder) as index:
            return [outcome.as_json() for outcome in index.outcomes()]

    before = cards(project)
    library.change(project, {"FirstID": "OTHER-1"})
    copy = housekeeping.duplicate(project, tmp_path / "copy", "Trial")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["copy", "maps"]
    assert not (copy.folder / "work").exists()
    assert [known.title for known in home.known_projects()] == ["Trial", "maps"]
    assert cards(copy) == before


def test_a_duplicate_goes_neither_into_its_original_nor_over_other_files(project, tmp_path):
    with pytest.raises(FacitError, match="cannot lie within"):
        housekeeping.duplicate(project, project.folder / "copy", "Trial")
    with pytest.raises(FacitError, match="already something here"):
        housekeeping.duplicate(project, tmp_path, "Trial")


def test_a_saved_template_gives_the_same_chain_and_files(project, tmp_path):
    steps = project.dependencies()
    branch = chain.new_stage("FFORM", {"c": "fform.ctl"}, steps[1].target, steps)
    project.set_dependencies([*steps, branch])
    (project.config / "towns.tbl").write_text("Oslo")
    housekeeping.save_as_template(project, "Our Maps")
    made = creation.create(tmp_path / "new", templates.find("our-maps"))

    def links(project):
        steps = project.dependencies()
        return sorted(
            (step.command, [*step.switches.items()], [m.command for m in steps if m.feeds(step)])
            for step in steps
        )

    assert links(made) == links(project)
    assert (made.config / "towns.tbl").read_text() == "Oslo"


def test_a_template_is_replaced_only_on_request_and_the_old_one_is_kept(project, facit_home):
    housekeeping.save_as_template(project, "Maps", "first")
    with pytest.raises(FacitError, match="already have"):
        housekeeping.save_as_template(project, "MAPS", "second")
    with pytest.raises(FacitError, match="comes with"):
        housekeeping.save_as_template(project, "Blank", replace=True)
    housekeeping.save_as_template(project, "Maps", "second", replace=True)
    assert templates.find("maps").description == "second"
    (kept,) = (facit_home / "kept").iterdir()
    assert templates.load(kept).description == "first"


def test_a_broken_template_does_not_hide_the_others(project):
    (housekeeping.save_as_template(project, "Bad").folder / "template.toml").write_text("title =")
    housekeeping.save_as_template(project, "Good")
    usable, (fault,) = templates.available()
    assert {"blank", "good"} <= {template.name for template in usable}
    assert "bad" in fault.file


@given(st.text())
def test_any_text_survives_in_a_manifest(text):
    manifest = tomllib.loads(
        templates.manifest_of(text, "", chain.linked([("W2INT", {"b": text})]))
    )
    assert (manifest["title"], manifest["stage"][0]["switches"]) == (text.strip(), {"b": text})


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("Country", "CH", "Switzerland"),
        ("Agency", 'The "Old" Library', " "),
        ("CataloguingLanguage", "ger", "de"),
        ("FirstID", "MAP-001", "MAP"),
        ("Anything", "", "a\tb"),
    ],
)
def test_library_values_are_checked(name, good, bad):
    assert not library.fault(name, good)
    assert library.fault(name, bad)
