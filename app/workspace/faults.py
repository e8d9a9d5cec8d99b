"""Errors that nobody foresaw. The user gets a plain message, and the details go to a log."""

import platform
import traceback
from datetime import datetime

from app import __version__
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic
from app.workspace import home


def record(error: BaseException) -> Diagnostic:
    path = home.folder() / "faults.log"
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} {__version__} on {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
        hint = f"Please report it, with the file {path}."
    except OSError:
        hint = f"Please report it as {type(error).__name__}."
    return Diagnostic(Code.INTERNAL, "The workbench met a fault of its own.", hint=hint)
