import pytest

from app.ui import application
from app.ui.main_window import MainWindow
from app.workspace import execution
from app.workspace.projects import creation, templates

PATIENCE = 60_000


@pytest.fixture
def window(qapp, qtbot):
    application.prepare(qapp)
    window = MainWindow()
    qtbot.addWidget(window)
    window.show()
    yield window
    if window.view:
        window.view.shut_down()
        window.view = None


@pytest.fixture
def finish(window, qtbot):
    """Waits until the running job has ended."""
    return lambda: qtbot.waitUntil(lambda: window.session.job is None, timeout=PATIENCE)


@pytest.fixture
def open_sample(window, tmp_path):
    """Opens a new project with a template's sample cards, and gives its view."""

    def open_sample(template="isbd", *, executed=True):
        project = creation.create(tmp_path / "sample", templates.find(template), samples=True)
        if executed:
            execution.execute(project)
        assert window.open_project(project.folder)
        return window.view

    return open_sample
