"""Telling a download's lines apart: heads, labels, wrapped text, and what belongs to no field."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise

from app.engine.erl import labels

_SAMPLE = 2000
_USUAL_WIDTHS = range(38, 136)
_NAME = r"[A-Z][A-Za-z0-9]*(?:(?:[ /-]| [&-] )[A-Za-z0-9]+){0,7}(?:(?<=\w{5}) ?\([^():]{1,40}\))?"
_SHAPES = (
    ("-", re.compile(r"([A-Z][A-Z0-9]{1,4}?)(?:[ \t]+|(?<=\w{4}))-(?:\s+|$)")),
    (":", re.compile(rf"({_NAME}) *:(?:\s+|$|(?<=^\w\w:))")),
    ("  ", re.compile(rf"({_NAME})(?:\s\s+|\t|$)")),
    (" ", re.compile(r"([A-Z]{2,4}) ")),
)
_OPENERS = ("TI", "AU", "AN")
_IS_SHORT = re.compile(r"[A-Z][A-Z0-9]{1,4}").fullmatch
_HEAD = re.compile(r"(?i:record):? +#?\d+ +of +\d+(?: *[-:] *| +in +|\s\s+|$)(.*)")
# An abstract may have a line of such a shape too, so these count only after a gap.
_BARE_HEAD = re.compile(
    r"(?i:record):? *#?\d+\.?(?: +- +(.*))?$|<\d+>$|(?:(.{1,80}?\S)\s\s+)?\d+ of \d+$"
)
_RULE = re.compile(r"[-=_*~]{4,}|ER +-")
_PART_OF_AN_ABSTRACT = re.compile(
    r"(?i)(?:background|objective|purpose|aim|method|material|design|setting|patient|participant"
    r"|intervention|result|finding|conclusion|discussion|introduction|main (?:outcome|result)"
    r"|measurement|study|data s|interpretation)|subjects(?: and .*)?$"
)
_BROKEN_AT_A_HYPHEN = re.compile(r"(?<=\S-)\n(?!(?:and|or|to) )")


@dataclass(slots=True)
class Piece:
    """Lines that belong together."""

    # Counted from 1.
    line: int
    after_gap: bool
    lines: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(_BROKEN_AT_A_HYPHEN.sub("", "\n".join(self.lines)).split())


@dataclass(slots=True)
class Head(Piece):
    """Such as "Record 1 of 20 - MEDLINE"."""

    database: str = ""


@dataclass(slots=True)
class Field(Piece):
    # The short label if it is known, and else the label as written, in capitals.
    label: str = ""


@dataclass(frozen=True, slots=True)
class _Label:
    written: str
    separator: str
    indent: int
    # Where the text begins in the line.
    end: int

    @property
    def name(self) -> str:
        return labels.short(self.written) or self.written.upper()

    @property
    def style(self) -> tuple[str, bool]:
        return self.separator, self.written.isupper()


def _label_in(line: str) -> _Label | None:
    text = line.lstrip()
    indent = len(line) - len(text)
    first = None
    for separator, shape in _SHAPES:
        if found := shape.match(text[:120]):
            label = _Label(found[1], separator, indent, indent + found.end())
            if labels.short(label.written):
                return label
            first = first or label
    return first


def _wrap_width(sample: list[str]) -> int:
    """The width at which text is wrapped with no indentation; 0 if it is not."""
    widths, in_field = [], False
    for before, line in pairwise(["", *sample]):
        label = _label_in(line)
        if not line or _HEAD.match(line):
            in_field = False
        elif label and (labels.short(label.written) or label.separator in ":-"):
            in_field = True
        elif in_field and not line[0].isspace() and len(before) in _USUAL_WIDTHS:
            widths.append(len(before))
    return max(widths, default=0)


class _Judge:
    """Decides whether a line that looks like a label is one, or is wrapped text."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._last: _Label | None = None
        self._met: set[str] = set()

    def label(self, before: str, line: str, following: str, is_open: bool) -> _Label | None:
        """`is_open` says that the line before belongs to a field."""
        label = _label_in(line)
        if label is None or not self._has_the_shape(label, line, following):
            return None
        if is_open and self._goes_on(label, before, line):
            return None
        self._last = label
        self._met.add(label.name)
        return label

    def _has_the_shape(self, label: _Label, line: str, following: str) -> bool:
        last, is_known = self._last, bool(labels.short(label.written))
        as_before = last is not None and last.style == label.style
        if label.separator == " ":
            return as_before or (label.written in _OPENERS and last is None)
        if label.separator == "  " and label.end == len(line):
            is_over_text = len(following) - len(following.lstrip()) > label.indent
            return is_over_text or (is_known and (as_before or label.written == label.name))
        if is_known or (label.separator != "  " and _IS_SHORT(label.written)):
            return True
        if last is None:
            return label.style == (":", True)
        is_alike = bool(_IS_SHORT(label.written) and _IS_SHORT(last.written))
        return as_before and (label.separator == ":" or is_alike)

    def _goes_on(self, label: _Label, before: str, line: str) -> bool:
        last = self._last
        assert last
        is_known = bool(labels.short(label.written)) or label.name in self._met
        # Labels may be set flush right, so that their texts begin in one column.
        is_aligned = is_known and label.end == last.end and label.style == last.style
        if label.indent > last.indent + (is_known and last.indent > 0) and not is_aligned:
            return True
        if last.name == "AB" and _PART_OF_AN_ABSTRACT.match(label.written):
            return True
        is_short = bool(_IS_SHORT(label.written))
        is_alike = label.style == last.style and (is_short or len(last.written) > 3)
        if is_known and (is_alike or (is_short and label.separator == ":")):
            return False
        if label.separator == " " and not is_known:
            return len(label.written) > 2 or self._is_full(before, line)
        is_prose = last.name in ("TI", "AB") and not before.endswith(".")
        return self._is_full(before, line) and (is_prose or not is_alike or not label.style[1])

    def _is_full(self, before: str, line: str) -> bool:
        return 0 < self._width < len(before) + 1 + len(line.split()[0])


def pieces(lines: Iterable[str]) -> Iterator[Piece]:
    """Every line with text is in one piece. A plain `Piece` is neither a head nor a field."""
    rest = (line.replace("\f", "").replace("\0", "").rstrip() for line in lines)
    sample = list(islice(rest, _SAMPLE))
    judge = _Judge(_wrap_width(sample))
    piece: Piece | None = None
    before = ""
    for number, (line, following) in enumerate(pairwise(chain(sample, rest, [""])), 1):
        text, gap = line.lstrip(), not before
        if not text or _RULE.fullmatch(text):
            before = ""
            continue
        new: Piece | None = None
        is_open = isinstance(piece, Field) and not (gap and piece.lines)
        if head := _HEAD.match(text) or (not is_open and _BARE_HEAD.match(text)):
            new = Head(number, gap, [text], next(filter(None, head.groups()), ""))
        elif label := judge.label(before, line, following, is_open and not gap):
            new = Field(number, gap, _first_lines(label, line, following), label.name)
        elif piece is None or isinstance(piece, Head) or (gap and not is_open):
            new = Piece(number, gap, [line])
        else:
            piece.lines.append(text)
        if new:
            if piece:
                yield piece
            piece = new
        before = line
    if piece:
        yield piece


def _first_lines(label: _Label, line: str, following: str) -> list[str]:
    text = line[label.end :]
    # "TI: Title" over an indented text gives both labels.
    is_label_too = following[:1].isspace() and labels.short(text) == label.name
    return [text] if text and not is_label_too else []
