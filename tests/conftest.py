import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
