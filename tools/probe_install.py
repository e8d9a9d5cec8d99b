"""The part of check_install.py that runs within the new environment.

Its arguments are executed projects in the working folder. Any failure ends it with a traceback.
"""

import importlib
import pkgutil
import re
import sys
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QEventLoop, qInstallMessageHandler
from PySide6.QtGui import QAction, QImage
from PySide6.QtWidgets import QApplication

import app
import facit
from app import resources
from app.ui import application
from app.ui.help_window import HelpWindow
from app.ui.main_window import MainWindow

CHECKOUT = Path(__file__).resolve().parents[1]
# What only the extra [ocr] brings.
OPTIONAL = {"cv2", "numpy", "onnxruntime", "rapidocr"}


def check_files() -> None:
    assert Path(app.__file__).is_relative_to(sys.prefix), f"{app.__file__} is not installed"
    for ours, installed in (
        ("app/resources", resources.FOLDER),
        ("projects_template", resources.TEMPLATES),
        ("docs", resources.DOCS),
    ):
        for file in (CHECKOUT / ours).rglob("*.*"):
            name = file.relative_to(CHECKOUT / ours)
            assert file.suffix == ".pyc" or (installed / name).exists(), f"{file} is not shipped"


def check_imports() -> None:
    for module in pkgutil.walk_packages(app.__path__, "app."):
        try:
            importlib.import_module(module.name)
        except ModuleNotFoundError as error:
            if error.name not in OPTIONAL or not module.name.startswith("app.engine.ocr."):
                raise


def check_licences() -> None:
    for package in metadata.distributions():
        facts = package.metadata
        named = facts.get_all("License-Expression") or facts.get_all("License") or []
        listed = [each for each in facts.get_all("Classifier") or [] if each.startswith("License")]
        choices = [part for each in (*named, *listed) for part in each[:200].split(" OR ")]
        is_gpl = [bool(re.search(r"\bA?GPL|GNU (Affero )?General", each)) for each in choices]
        assert not (is_gpl and all(is_gpl)), f"{package.name} is under the GPL"


def check_api(template: str) -> None:
    project = facit.Project.create("made by the API", template=template, samples=True)
    assert sum(project.execute(jobs=2).values()) == len(list(project.cards())) > 0
    assert project.export("made by the API.mrc") > 0


def check_project(window: MainWindow, folder: Path) -> None:
    assert window.open_project(folder), f"{folder} does not open"
    assert window.view
    loop = QEventLoop()
    window.session.job_ended.connect(loop.quit)
    failures: list[object] = []
    window.session.build_failed.connect(failures.append)
    window.session.execute()
    loop.exec()
    assert not failures, failures
    for page in window.view.pages:
        window.view.show_page(page)
        QApplication.processEvents()
        assert not window.grab().isNull()


def check_icons(window: MainWindow) -> None:
    actions = [action for action in window.findChildren(QAction) if not action.icon().isNull()]
    assert actions, "there are no icons"
    for action in actions:
        image = action.icon().pixmap(24).toImage()
        shades = {image.pixel(x, y) for x in range(image.width()) for y in range(image.height())}
        assert len(shades) > 1, f'the icon of "{action.text()}" is empty'


def check_help(window: MainWindow) -> None:
    window.show_help()
    manual = window.findChild(HelpWindow)
    assert manual
    for page in resources.DOCS.glob("*.md"):
        manual.show_topic(page.name)
        assert manual.page == page.name, f"{page.name} is not in the contents"
        assert manual.browser.toPlainText(), f"{page.name} is empty"
    assert not any(QImage(picture).isNull() for picture in resources.DOCS.glob("images/*"))


def check_window(projects: list[str]) -> None:
    complaints: list[str] = []
    qInstallMessageHandler(lambda kind, context, text: complaints.append(text))
    application.prepare(QApplication([]))
    window = MainWindow()
    window.show()
    try:
        for name in projects:
            check_project(window, Path(name))
        check_icons(window)
        check_help(window)
    finally:
        window.close()
        qInstallMessageHandler(None)
    # The offscreen platform says this of every window.
    unexpected = [text for text in complaints if not text.startswith("This plugin does not")]
    assert not unexpected, unexpected


if __name__ == "__main__":
    check_files()
    check_imports()
    check_licences()
    check_api(sys.argv[1])
    check_window(sys.argv[1:])
    print("The API, the window, its icons and its help work.")
