"""`facit-workbench [PATH]`: the window alone, for a shortcut. On Windows it has no console."""

import ctypes
import sys
from pathlib import Path

from app.ui import display
from app.workspace import layout

_ERROR_ICON = 0x10


def start() -> int:
    """Whatever is wrong with PATH is said by the window, since nobody may see standard error."""
    if obstacle := display.obstacle():
        if sys.platform == "win32":
            ctypes.windll.user32.MessageBoxW(None, obstacle, "Facit Workbench", _ERROR_ICON)
        else:
            print(obstacle, file=sys.stderr)
        return 1
    from app.ui import application

    path = Path(sys.argv[1]) if sys.argv[1:] else None
    if path and path.is_file() and path.name != layout.DATABASE:
        return application.run(None, records=path)
    return application.run(path)
