"""What the main window asks of each page of a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.ui.session import Session


class Menu(Enum):
    FILE = auto()
    EDIT = auto()
    VIEW = auto()
    PROJECT = auto()
    HELP = auto()


@dataclass(frozen=True)
class Commands:
    """The window's own commands that a page may offer as buttons."""

    add_files: QAction
    add_folder: QAction
    execute: QAction


class Page(QWidget):
    """Made when a project is opened, and deleted with it."""

    title: str
    icon: str
    # The page of docs/ that F1 opens.
    help_page = "workbench.md"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        """Choosing one of these brings the page to the front."""
        return {}

    def may_close(self) -> bool:
        """The moment to ask about unsaved work."""
        return True

    def shut_down(self) -> None:
        """End every thread and process."""
