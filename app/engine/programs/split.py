"""SPLIT: makes a field of each tagged line of a card that holds a record."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.language import settings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc.repair import quoted
from app.engine.program import Kind, Program
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Range, Trace

_LINE = re.compile(r"^[ \t]*(?:=(\S+)(?:  ?|\t|$))?(.*)", re.MULTILINE)
_TAG_PATTERN = re.compile(r"[0-9A-Za-z?]{3,5}")
_USUAL_TAG = re.compile(r"[0-9]{3,5}|[0-9A-Za-z]{3}")
_LABEL = Symbol("LDR", "field", "The record's label. Every other field is named by its tag too.")
_IGNORE = Symbol(
    "ignore", "keyword", 'The tags that give no field, as in "CAT 9??". A ? is any character.'
)
_NO_RECORD = 'This card is not a record: it does not begin with a tag, such as "=LDR" or "=245".'
_NO_TAG = "A line has no tag, and was joined to the field before it."


@dataclass(frozen=True)
class Splitter(CardStage):
    ignored: Sequence[str] = ()

    def process(self, card: Card, trace: Trace | None = None) -> None:
        if card.has_failed or not card.text.strip():
            return
        text = card.text
        entries: list[tuple[str, list[Range]]] = []
        for line in _LINE.finditer(text):
            if line[1]:
                entries.append((line[1], [line.span(2)]))
            elif line[2].strip() and not entries:
                card.problems.append(Problem(Code.NO_MATCH, _NO_RECORD, cause=_NO_RECORD))
                return
            elif line[2].strip():
                entries[-1][1].append(line.span(2))
                message = f"{_NO_TAG} It reads {quoted(line[2])}."
                card.problems.append(Problem(Code.DOUBT, message, Weight.DOUBT, _NO_TAG))
        for tag, pieces in entries:
            if any(fnmatchcase(tag.upper(), pattern) for pattern in self.ignored):
                continue
            if trace:
                trace.derived(len(card.fields), TEXT, pieces)
            card.fields.append((tag, " ".join([text[start:end] for start, end in pieces])))


def may_set(name: str, fields: Sequence[Symbol]) -> bool:
    """Whether SPLIT is among the stages that set these fields, and a record may have this one."""
    return _LABEL in fields and bool(_USUAL_TAG.fullmatch(name))


def translate(source: Source, compilation: Compilation) -> Splitter:
    compilation.fields_set.append(_LABEL)
    ignored: list[str] = []
    for name, setting in settings.translate(source, compilation).items():
        if name.casefold() != _IGNORE.name:
            compilation.undefined(source, setting.name_token, "setting", name, [_IGNORE.name])
            continue
        for tag in setting.value.replace(",", " ").split():
            if not _TAG_PATTERN.fullmatch(tag):
                message, hint = f'"{tag}" is not a tag.', 'Write tags as in "005 CAT 9??".'
                compilation.error(source, setting.value_token, Code.INVALID_VALUE, message, hint)
            ignored.append(tag.upper())
    return Splitter(ignored)


LANGUAGE = Language("split", "SPLIT control file", translate, (_IGNORE,))
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    name="SPLIT",
    title="Split records",
    summary="Makes a field of each tagged line, on cards that came from a file of records.",
    reads=Kind.CARDS,
    writes=Kind.CARDS,
    extension="spl",
    language=LANGUAGE,
)
