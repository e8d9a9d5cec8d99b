"""Errors that nobody foresaw. The user gets a plain message, and the details go to a log."""

import platform
import traceback
from datetime import datetime

from app import __version__
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, FacitError, cause_of
from app.workspace import layout

Explanation = tuple[Diagnostic, ...]

_LONGEST_LOG = 1_000_000


def explain(error: BaseException) -> Explanation:
    """What to tell the user about any error."""
    if isinstance(error, FacitError):
        return error.diagnostics
    if isinstance(error, OSError):
        message = f"Reading or writing failed: {cause_of(error)}."
        return (Diagnostic(Code.IO, message, str(error.filename or "")),)
    if isinstance(error, MemoryError):
        return (Diagnostic(Code.MEMORY, "There was not enough memory."),)
    return (_record(error),)


def _record(error: BaseException) -> Diagnostic:
    path = layout.home() / "faults.log"
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} {__version__} on {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file() and path.stat().st_size > _LONGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
        hint = f"Please report it, with the file {path}."
    except OSError:
        hint = f"Please report it as {type(error).__name__}."
    return Diagnostic(Code.INTERNAL, "The workbench met a fault of its own.", hint=hint)
