import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from app.workspace import chain, drawers, execution
from app.workspace.index import Index
from app.workspace.projects import creation, templates

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")


@pytest.fixture(autouse=True, scope="session")
def _home_of_shared_fixtures(tmp_path_factory):
    os.environ["FACIT_HOME"] = str(tmp_path_factory.mktemp("home"))


@pytest.fixture(autouse=True)
def facit_home(tmp_path_factory, monkeypatch):
    """Keeps every test away from the user's own list of projects."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("FACIT_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def real_data():
    """Other people's cards, which are not part of this project."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("FACIT_TEST_DATA", default))
    if not folder.is_dir():
        pytest.skip("the real cards are absent; FACIT_TEST_DATA names their folder")
    return folder


@pytest.fixture(scope="session")
def convert(tmp_path_factory):
    """Runs cards (texts, or paths) through a new project, and gives what `facit cards` would."""

    def convert(template, *cards):
        folder = tmp_path_factory.mktemp("convert")
        paths = [card for card in cards if isinstance(card, Path)]
        if texts := [card for card in cards if isinstance(card, str)]:
            paths.append(folder / "cards.txt")
            paths[-1].write_text("\n$\n".join(texts) + "\n$\n", encoding="utf-8")
        project = creation.create(folder / "project", templates.find(template))
        drawers.add(project, paths)
        execution.execute(project)
        with Index(project.folder) as index:
            return [outcome.as_json() for outcome in index.outcomes()]

    return convert


@pytest.fixture(scope="session")
def plain_template():
    """The blank template's files, with a chain that stays the same when the template's grows."""
    blank = templates.find("blank")
    switches = {stage.command: stage.switches for stage in blank.dependencies}
    commands = ("W2INT", "SSUB", "BDEC", "DEC", "FFORM", "UMARC")
    return replace(blank, dependencies=chain.linked((name, switches[name]) for name in commands))
