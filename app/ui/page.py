"""What the main window asks of each page of a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QUndoStack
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

    # Asks to be brought to the front.
    wanted = Signal()
    offer_changed = Signal()

    title: str
    icon: str
    help_page = "workbench.md"
    # Whether this project has a use for the page.
    is_offered = True
    # What Edit > Undo acts on, unless text is being typed.
    undo_stack: QUndoStack | None = None

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def menu_items(self) -> Mapping[Menu, Sequence[QAction]]:
        """Those for the Project menu are always there; the others, while this page is in front."""
        return {}

    def help_topic(self) -> tuple[str, str]:
        """The page that F1 opens, and a word to find in it."""
        return self.help_page, ""

    def may_close(self) -> bool:
        """The moment to ask about unsaved work."""
        return True

    def shut_down(self) -> None:
        """End every thread and process."""
