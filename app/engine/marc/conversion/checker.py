"""The front end of conversion tables."""

from dataclasses import dataclass, field, replace

from app.engine import limits
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc.charsets import Flavour
from app.engine.marc.conversion import lookup, shelf
from app.engine.marc.conversion.columns import COMMENT, Column, columns, lines
from app.engine.marc.conversion.notation import (
    ANY,
    LABEL_TAG,
    Address,
    NotationError,
    source_address,
    target_address,
)
from app.engine.marc.conversion.routines import ROUTINES, Routine
from app.engine.marc.conversion.routines.registry import Pattern
from app.engine.marc.conversion.rule import Placing, Rule
from app.engine.marc.conversion.table import Table
from app.engine.marc.record import is_control_tag

_KEYWORDS = {
    "DEFAULT": "The rule for all that has none. Alone, it leaves such fields out.",
    "INCLUDE": "Takes in another table, whose lines this one may replace.",
    "EXPECTS": "The records that the table is for: UNIMARC or MARC21.",
    "PRODUCES": "The records that the table makes: UNIMARC or MARC21.",
}
_ROUTINE_SYMBOLS = {
    name: Symbol(name, "function", f"{entry.signature}\n{entry.help}")
    for name, entry in ROUTINES.items()
}
_EVERY_FIELD = Address(ANY * 3)


@dataclass(frozen=True, slots=True)
class _Line:
    """A rule whose routines wait until all lookup tables are known."""

    file: Source
    first: Column
    source: Address | None
    target: Address
    routines: list[Column]

    def replaces(self, other: "_Line") -> bool:
        if self.source is None or other.source is None:
            return self.source is other.source and self.target == other.target
        if self.source == Address(other.source.tag) and self.target.is_whole_field:
            return True
        return self.source == other.source


@dataclass
class _Reader:
    compilation: Compilation
    lookups: dict[str, lookup.Lookup] = field(default_factory=dict)
    default: _Line | None = None
    kinds: dict[str, Flavour] = field(default_factory=dict)
    _being_read: list[str] = field(default_factory=list)
    _seen: set[str] = field(default_factory=set)

    def read(self, file: Source) -> list[_Line]:
        self._being_read.append(file.path)
        self._seen.add(file.path)
        tables = lookup.Reader(file, self.compilation)
        rows = [
            columns(line, file, self.compilation) for line in lines(file) if not tables.takes(line)
        ]
        included: list[_Line] = []
        own: list[_Line] = []
        for row in rows:
            if row and row[0].keyword == "INCLUDE":
                included = _overridden(included, self._include(file, row))
        for row in rows:
            if not row or row[0].keyword == "INCLUDE":
                continue
            if row[0].keyword in ("EXPECTS", "PRODUCES"):
                self._kind(file, row)
            elif (line := self._line(file, row)) and row[0].keyword == "DEFAULT":
                self._set_default(line)
            elif line:
                own.append(line)
        self.lookups |= tables.tables
        self._being_read.pop()
        return _overridden(included, own)

    def _include(self, file: Source, row: list[Column]) -> list[_Line]:
        if len(row) != 2:
            message, hint = "INCLUDE takes one name.", "Put a name with blanks in quotes."
            self.compilation.error(file, row[0].at, Code.SYNTAX, message, hint)
            return []
        name = row[1]
        other = shelf.named(name.text, shelf.TABLE_ENDINGS, file, name.at, self.compilation)
        if other is None:
            return []
        if other.path in self._being_read:
            self.compilation.error(file, name.at, Code.CYCLE, f'"{name.text}" includes itself.')
        elif len(self._being_read) >= limits.NESTING:
            message = f"Tables include each other more than {limits.NESTING} deep."
            self.compilation.error(file, name.at, Code.LIMIT, message)
        elif other.path.lower().endswith(shelf.LOOKUP):
            self.lookups |= lookup.translate(other, self.compilation)
        elif other.path not in self._seen:
            return self.read(other)
        return []

    def _kind(self, file: Source, row: list[Column]) -> None:
        kind = "".join(column.text for column in row[1:]).upper()
        if kind in Flavour.__members__:
            self.kinds[row[0].keyword] = Flavour[kind]
        else:
            message = f"{row[0].keyword} is followed by UNIMARC or MARC21."
            hint = did_you_mean(kind, Flavour.__members__)
            self.compilation.error(file, row[-1].at, Code.INVALID_VALUE, message, hint)

    def _set_default(self, line: _Line) -> None:
        if self.default and self.default.file is line.file:
            message = "This table has a DEFAULT line already."
            self.compilation.error(line.file, line.first.at, Code.DUPLICATE, message)
        self.default = line

    def _line(self, file: Source, row: list[Column]) -> _Line | None:
        first, *rest = row
        written, at = first.text.removeprefix("+"), first
        is_default = first.keyword == "DEFAULT"
        try:
            source = _EVERY_FIELD if is_default else None
            if not is_default and written != "-":
                source = source_address(written)
            if not rest and not is_default:
                raise NotationError("This line has neither a target nor a routine.")
            if rest and not _is_routine(rest[0]):
                at = rest.pop(0)
            if at is not first and at.keyword not in ("-", "DEFAULT"):
                target = target_address(at.text)
            elif source:
                target = _same_place(source)
            else:
                raise NotationError("A line with no source needs a target.")
            if ANY in target.tag and (source is None or source.tag == LABEL_TAG):
                raise NotationError('"?" in a target takes a character of the source field\'s tag.')
        except NotationError as error:
            hint = did_you_mean(at.text, [*_KEYWORDS, *ROUTINES]) or error.hint
            self.compilation.error(file, at.at, Code.SYNTAX, str(error), hint)
            return None
        if at is not first and at.keyword == "-" and not rest:
            rest = [Column("cnv_delete", at.at)]
        elif is_default and at is not first and not rest:
            message = "With no routine, DEFAULT leaves out all that has no rule."
            hint = "To keep it, add cnv_copy."
            self.compilation.warn(file, at.at, Code.UNUSED, message, hint)
        return _Line(file, first, source, target, rest)

    def rule(self, line: _Line) -> Rule:
        file = line.file
        rule = Rule(line.source, line.target, f"{file.name}, line {file.span(line.first.at).line}")
        calls: list[list[Column]] = []
        for column in line.routines:
            if not calls or _is_routine(column):
                calls.append([])
            calls[-1].append(column)
        is_sound = [self._call(rule, file, name, given) for name, *given in calls]
        if line is self.default and not calls:
            rule.placing = Placing.DELETE
        rule.settle()
        target = line.target
        needs_value = not target.is_whole_field or is_control_tag(target.tag)
        if line.source is None and needs_value and not rule.is_constant and all(is_sound):
            message, hint = "This line has no value to write.", "Add cnv_const or cnv_default."
            self.compilation.error(file, line.first.at, Code.ARGUMENTS, message, hint)
        elif line.source is None and not needs_value and rule.is_constant:
            message, hint = "This text needs a subfield to go to.", f"Write {target.tag}$a."
            self.compilation.error(file, line.first.at, Code.ARGUMENTS, message, hint)
        return rule

    def _call(self, rule: Rule, file: Source, name: Column, given: list[Column]) -> bool:
        routine = ROUTINES.get(name.text.lower())
        if routine is None:
            self.compilation.undefined(file, name.at, "routine", name.text, ROUTINES)
            return False
        self.compilation.mention(file, name.at, _ROUTINE_SYMBOLS[routine.name])
        if not self._has_parameters(routine, file, name, given):
            return False
        at, arguments = name, []
        try:
            for parameter, at in zip(routine.parameters, given, strict=False):
                arguments.append(self._argument(parameter.kind, at, file))
            if None in arguments:
                return False
            routine.prepare(rule, *arguments)
        except NotationError as error:
            self.compilation.error(file, at.at, Code.INVALID_VALUE, str(error), error.hint)
            return False
        return True

    def _has_parameters(
        self, routine: Routine, file: Source, name: Column, given: list[Column]
    ) -> bool:
        usage = f"It is written: {routine.signature}"
        if extra := given[len(routine.parameters) :]:
            message = f'"{extra[0].text}" is one parameter too many for {routine.name}.'
            hint = f"A parameter with blanks goes in double quotes. {usage}"
            self.compilation.error(file, extra[0].at, Code.ARGUMENTS, message, hint)
            return False
        if missing := [p for p in routine.parameters[len(given) :] if not p.is_optional]:
            message = f"{routine.name} lacks its parameter {missing[0].name}."
            self.compilation.error(file, name.at, Code.ARGUMENTS, message, usage)
        return not missing

    def _argument(self, kind: type, column: Column, file: Source) -> object:
        text = column.text
        if kind is int:
            if not (text.isdecimal() and len(text) <= 3):
                raise NotationError(f'A number below 1000 is needed here, and not "{text}".')
            return int(text)
        if kind is lookup.Lookup:
            return self._lookup(column, file)
        return (
            source_address(text) if kind is Address else Pattern(text) if kind is Pattern else text
        )

    def _lookup(self, name: Column, file: Source) -> lookup.Lookup | None:
        compilation, key = self.compilation, name.text.casefold()
        if key not in self.lookups:
            written = shelf.locate(name.text, [shelf.LOOKUP], compilation.files, file.path)
            other = compilation.load(file, name.at, written, "lookup") if written else None
            found = lookup.translate(other, compilation) if other else {}
            if key in found or len(found) == 1:
                self.lookups[key] = found.get(key) or next(iter(found.values()))
        if table := self.lookups.get(key):
            compilation.mention(file, name.at, table.symbol)
        else:
            known = [other.symbol.name for other in self.lookups.values()]
            compilation.undefined(file, name.at, "lookup table", name.text, known)
        return table


def _is_routine(column: Column) -> bool:
    return column.keyword.startswith("CNV_")


def _same_place(source: Address) -> Address:
    if source == Address(LABEL_TAG):
        return target_address(LABEL_TAG)
    return replace(source, repetition=None, indicators="", code_repetition=None)


def _overridden(earlier: list[_Line], later: list[_Line]) -> list[_Line]:
    """A line takes the place of the first that it replaces, since the order of lines matters."""
    waiting = [line for line in later if not line.first.text.startswith("+")]
    merged: dict[int, _Line] = {}
    for old in earlier:
        merged |= {id(line): line for line in [n for n in waiting if n.replaces(old)] or [old]}
    return list((merged | {id(line): line for line in later}).values())


def translate(source: Source, compilation: Compilation) -> Table:
    reader = _Reader(compilation)
    rules = [reader.rule(line) for line in reader.read(source)]
    default = reader.rule(reader.default) if reader.default else None
    return Table(rules, default, reader.kinds.get("EXPECTS"), reader.kinds.get("PRODUCES"))


LANGUAGE = Language(
    "conversion",
    "Conversion table",
    translate,
    (
        *(Symbol(word, "keyword", help) for word, help in _KEYWORDS.items()),
        Symbol(LABEL_TAG, "variable", "The record's label, as in LDR/06."),
        *lookup.VOCABULARY,
        *_ROUTINE_SYMBOLS.values(),
    ),
    (shelf.TABLE,),
    comment=COMMENT,
    has_columns=True,
)
