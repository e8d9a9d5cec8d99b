import shutil
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine import registry
from app.engine.diagnostics import Diagnostic, FacitError, UsageError
from app.engine.make import steps
from app.engine.make.dependency import FileSet, in_order
from app.engine.make.targets import Counts
from app.workspace import chain, chain_checks, drawers, execution, export, relinking, survey
from app.workspace.editing import switch_files
from app.workspace.index import Index
from app.workspace.projects import creation
from app.workspace.relinking import Where
from app.workspace.survey import Why


@pytest.fixture
def project(tmp_path, plain_template):
    made = creation.create(tmp_path / "project", plain_template)
    (tmp_path / "cards.txt").write_text("Owls\n$\nLarks\n$\n1914\n$\n")
    drawers.add(made, [tmp_path / "cards.txt"])
    (made.config / "dec.ctl").write_text('"card.syn" : .  Recovery = off .')
    return made


def reasons(project):
    return [standing.why for standing in survey.survey(project).stages.values()]


def execute(project, **options):
    return execution.execute(project, jobs=1, **options)


def contents(project):
    return {path: path.read_bytes() for path in project.folder.rglob("*") if path.is_file()}


def test_a_survey_changes_nothing_and_does_not_wait_for_the_lock(project):
    for expected in (Why.NEVER_RUN, None):
        with project.lock():
            before = contents(project)
            assert set(reasons(project)) == {expected}
            assert contents(project) == before
        execute(project)


def test_a_survey_says_why_a_stage_is_stale_and_the_build_agrees(project):
    execute(project)
    (project.config / "card.syn").write_text('[Rules] Card : Title = { "${Alpha}" } .')
    assert reasons(project) == [None] * 3 + [Why.FILES] + [Why.EARLIER_STAGE] * 2
    assert survey.survey(project).stages["4"].changed == ("card.syn",)
    assert [done.files_made for done in execute(project).stages] == [0, 0, 0, 1, 1, 1]
    execute(project)
    found = survey.survey(project)
    assert found.is_up_to_date
    assert (found.stages["4"].counts, found.stages["5"].counts) == (Counts(3, 1), Counts(3))
    assert found.stages["4"].seconds > 0

    shutil.rmtree(project.folder / "work" / "umarc")
    assert reasons(project)[-2:] == [None, Why.INPUT]
    first, *rest = project.dependencies()
    project.set_dependencies([replace(first, switches={**first.switches, "b": "#"}), *rest])
    assert reasons(project)[0] is Why.SWITCHES


def test_a_removed_drawer_and_a_lost_index_each_leave_the_project_out_of_date(project):
    execute(project)
    (project.folder / "work" / "index.db").unlink()
    assert not survey.is_up_to_date(project)
    execute(project)
    drawers.remove(project, drawers.listing(project)[0].name)
    assert not survey.is_up_to_date(project)


def test_executing_up_to_a_stage_leaves_the_card_list_whole_and_export_warns(project, tmp_path):
    def cards():
        with Index(project.folder) as index:
            return [outcome.as_json() for outcome in index.outcomes()]

    def warnings():
        heard = []
        export.export(project, tmp_path / "out.mrc", listen=heard.append)
        return [event.message for event in heard if isinstance(event, Diagnostic)]

    execute(project)
    before = cards()
    assert warnings() == []
    (project.config / "ssub.ctl").write_text('"Owls" = "Bats"')
    (project.config / "fform.ctl").write_text("broken, and not needed")
    summary = execute(project, upto="dec")
    assert [done.command for done in summary.stages] == ["W2INT", "SSUB", "BDEC", "DEC"]
    assert "up to DEC" in str(summary)
    assert cards() == before
    assert warnings() == ["The project has changed since these records were made."]


def test_a_stage_is_named_by_its_number_where_its_program_is_ambiguous():
    stages = chain.linked([("W2INT", {}), ("SSUB", {}), ("SSUB", {})])
    assert chain.up_to(stages, "2") == stages[:2]
    with pytest.raises(UsageError, match=r"more than one.*2 \(SSUB\) or 3 \(SSUB\)"):
        chain.up_to(stages, "ssub")
    with pytest.raises(UsageError, match='no stage "9"'):
        chain.up_to(stages, "9")


def test_a_chain_that_makes_no_records_leaves_none_behind(project):
    execute(project)
    project.set_dependencies(project.dependencies()[:-1])
    execute(project)
    assert not (project.folder / "output" / "records.mrc").exists()


@pytest.mark.parametrize("folder", ["sources", "CONFIG\\x", "work/../sources/a", ".", "work", ".."])
def test_no_stage_writes_among_the_files_that_cannot_be_made_again(project, folder):
    stages = project.dependencies()
    bad = replace(stages[-1], target=FileSet(folder, "txt"))
    project.set_dependencies(relinking.changed(stages, bad))
    assert "target" in chain_checks.faults(bad, project.project_file())
    with pytest.raises(FacitError, match=r"may not write|of its own|outside"):
        execute(project)


def test_no_log_is_written_into_a_control_file(project):
    first, *rest = project.dependencies()
    bad = replace(first, switches={**first.switches, "L": "config/card.syn", "n": "x", "c": "no"})
    project.set_dependencies([replace(first, switches={**first.switches, "L": "config/a"}), *rest])
    assert set(chain_checks.faults(bad, project.project_file())) == {"L", "n", "c"}
    with pytest.raises(FacitError, match="may not write"):
        execute(project)


@pytest.mark.parametrize("command", registry.PROGRAMS)
def test_the_control_file_that_is_created_for_a_new_stage_compiles(project, command):
    files = chain_checks.file_names(project.project_file())
    stages, new = relinking.added([], command, Where.AFTER, None, files)
    project.set_dependencies(stages)
    assert switch_files.create(project, new, "c").name not in files
    assert steps.ready(new, project.project_file(), pytest.fail).stage is not None
    with pytest.raises(FacitError, match="already"):
        switch_files.create(project, new, "c")


@given(st.lists(st.tuples(st.sampled_from([*Where, "remove", "up"]), st.integers(0, 20))))
def test_any_run_of_changes_leaves_every_stage_linked_and_drawn_below_its_source(changes):
    stages = chain.linked([("W2INT", {}), ("SSUB", {}), ("DEC", {})])
    for change, at in changes:
        stage = stages[at % len(stages)] if stages else None
        if isinstance(change, Where):
            stages, _ = relinking.added(stages, "SSUB", change, stage, [])
        elif stage and change == "remove":
            stages = relinking.removed(stages, stage)
        elif stage and (upper := chain.maker(stages, stage)):
            stages = relinking.swapped(stages, upper, stage)
    places = chain.places(stages)
    assert len(in_order(stages)) == len({place.stage.id for place in places}) == len(stages)
    for place in places:
        assert place.reads < place.number
        source = places[place.reads - 1].stage.target if place.reads else chain.SOURCES
        assert place.stage.source == source
