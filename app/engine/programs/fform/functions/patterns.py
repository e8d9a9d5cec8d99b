"""Regular expressions, with bounds on their size and time."""

import re
from functools import lru_cache
from typing import Annotated

import regex

from app.engine.codes import Code
from app.engine.language import pattern_size
from app.engine.language.foresight import Foresight
from app.engine.programs.fform import budget
from app.engine.programs.fform.faults import ScriptError, invalid
from app.engine.programs.fform.functions.registry import builtin
from app.engine.programs.fform.run import Run

_LARGEST_PATTERN = 50_000
_MOST_REPEATS = 2_000
_REFERENCE = re.compile(r"\\([0-9\\])")


@lru_cache(maxsize=512)
def _compiled(pattern: str) -> "regex.Pattern[str]":
    if len(pattern) > _LARGEST_PATTERN:
        raise invalid("This pattern is too long.", pattern)
    if objection := pattern_size.objection(str(pattern), _MOST_REPEATS):
        raise invalid(objection, pattern)
    try:
        return regex.compile(str(pattern), cache_pattern=False)
    except (regex.error, ValueError, KeyError, OverflowError, RecursionError) as error:
        raise ScriptError(
            Code.INVALID_VALUE, "This pattern cannot be understood:", f"{error}."
        ) from error


Pattern = Annotated[str, _compiled]


@lru_cache(maxsize=512)
def _foreseen(pattern: str) -> "tuple[regex.Pattern[str], re.Pattern[str] | None, int]":
    """The pattern, its screen, and the length of text from which a search needs a timeout."""
    compiled = _compiled(pattern)
    foresight = Foresight(compiled)
    return compiled, foresight.screen, foresight.quick_search


def _search(pattern: str, text: str) -> "regex.Match[str] | None":
    compiled, screen, quick = _foreseen(pattern)
    if screen and not screen.search(text):
        return None
    if len(text) < quick:
        # Letting other threads run would cost more than so short a search.
        return compiled.search(text, None, None, False)
    return compiled.search(text, timeout=budget.PATTERN_SECONDS)


def _group(found: "regex.Match[str]", text: str, group: int | None) -> str:
    start, end = found.span(min(found.re.groups, 1) if group is None else group)
    return text[start:end]


def _check_group(pattern: "regex.Pattern[str]", group: int) -> None:
    if not 0 <= group <= pattern.groups:
        raise invalid(f"The pattern has no group {group}.")


@builtin
def match(run: Run, text: str, pattern: Pattern) -> bool:
    """Whether the pattern is found anywhere in the text."""
    run.budget.step()
    return bool(_search(pattern, text))


@builtin
def extract(run: Run, text: str, pattern: Pattern, group: int | None = None) -> str:
    """The first match, or its group (group 1 if the pattern has groups); `""` without one."""
    run.budget.step()
    _check_group(_compiled(pattern), group or 0)
    found = _search(pattern, text)
    return _group(found, text, group) if found else ""


@builtin
def extract_all(run: Run, text: str, pattern: Pattern) -> list[str]:
    """For `for each`: what `extract` gives for every match, trimmed, less the empty ones."""
    run.budget.step()
    pieces, length = [], 0
    for found in _compiled(pattern).finditer(text, timeout=budget.PATTERN_SECONDS):
        if piece := _group(found, text, None).strip():
            length += len(piece)
            budget.check_length(length)
            pieces.append(piece)
    return pieces


@builtin
def substitute(run: Run, text: str, pattern: Pattern, replacement: str) -> str:
    r"""The text with every match replaced. In the replacement, `\1` is group 1 and `\\` is `\`."""
    run.budget.step()
    compiled, _, quick = _foreseen(pattern)
    template = _template(pattern, replacement)
    timeout = None if len(text) < quick else budget.PATTERN_SECONDS
    pieces: list[str] = []
    done = length = 0
    for found in compiled.finditer(text, timeout=timeout):
        pieces.append(text[done : found.start()])
        for item in template:
            pieces.append(item if isinstance(item, str) else _group(found, text, item))
            length += len(pieces[-1]) or 1
            budget.check_length(length)
        done = found.end()
    return run.concatenate(*pieces, text[done:]) if pieces else text


@lru_cache(maxsize=128)
def _template(pattern: str, replacement: str) -> tuple[str | int, ...]:
    """A replacement as its texts and the numbers of its groups."""
    items: list[str | int] = []
    for at, piece in enumerate(_REFERENCE.split(str(replacement))):
        if at % 2 and piece != "\\":
            _check_group(_compiled(pattern), int(piece))
            items.append(int(piece))
        elif piece:
            items.append(piece)
    return tuple(items)
