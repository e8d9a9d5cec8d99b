"""VALID's control file."""

import unicodedata
from collections.abc import Hashable
from contextlib import suppress
from typing import cast

from lark import Token

from app.engine import slips
from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import either
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.marc import definitions
from app.engine.marc.record import is_control_tag
from app.engine.programs.dec.dictionary import Dictionary
from app.engine.programs.ssub.patterns import read_pattern
from app.engine.programs.valid import checks, rare_words
from app.engine.programs.valid.checks import Check, Consequence, Place, Presence, Range
from app.engine.programs.valid.stage import RecordChecker

_SYNTAX = Syntax(
    r"""
    start: (check | include | breach | accept | accept_file | broken | _NL)*
    check: place+ _test otherwise? _NL
    place: NUMBER CODE*
    _test: year | number | length | matches | never | present | spelling | unknown
    year: "year" range ("in" STRING)?
    number: "number" range ("in" STRING)?
    length: "length" range
    matches: "matches" STRING
    never: "never" STRING
    present: "present"
    spelling: "spelling"
    unknown: NAME (NAME | NUMBER | STRING)*
    range: low "to" high | "from" low ("to" high)? | "up" "to" high
    low: NUMBER
    high: NUMBER | ENTERED
    otherwise: "else" (DOUBT | NOTE | FAIL | IGNORE) STRING?
    include: "include" STRING _NL
    breach: "definitions" otherwise _NL
    accept: "accept" STRING+ _NL
    accept_file: "accept" "file" STRING _NL
    broken: ERROR _NL
    ENTERED: "entered"
    DOUBT: "doubt"
    NOTE: "note"
    FAIL: "fail"
    IGNORE: "ignore"
    CODE: /\$[0-9A-Za-z]/
    NUMBER: /[0-9]{1,18}/
    """,
    {"CODE": 'a subfield code such as "$a"', "NAME": ""},
    lines=True,
)
_WEIGHTS = {"doubt": Weight.DOUBT, "note": Weight.NOTE, "fail": Weight.FAILURE, "ignore": None}
_TESTS = ("year", "number", "length", "matches", "never", "present", "spelling")
_MOST_INCLUDES = 200
_KEYWORDS = {
    "year": "Every number of four digits lies in a range: 210 $d year 1450 to entered",
    "number": "Every number lies in a range: 215 $a number 1 to 2000",
    "length": "The text has this many characters: 200 $a length up to 400",
    "matches": 'The pattern is found in the text: 700 $a matches "^${UpCase}"',
    "never": 'The pattern is not found in the text: 700 $a never "\\d"',
    "present": "The record has at least one of these places: 700 710 present",
    "spelling": "The text holds no rare word that is one slip from a frequent one.",
    "from": "A range that may be open at its end: from 1450",
    "up": "A range that is open at its start: up to 400",
    "to": "Stands before the end of a range: 1 to 2000",
    "entered": "The year in which the card was entered, from 100 $a.",
    "in": 'Looks only at what a pattern finds: number 1 to 2000 in "(\\d+) p"',
    "else": 'What follows if the check does not hold: else note "Your own wording."',
    "doubt": "The card needs review.",
    "note": "The problem is shown, and the card stays ok.",
    "fail": "The card fails, and its record is left out.",
    "ignore": "Switches off an earlier check of this kind at this place.",
    "include": 'Reads the lines of another VALID control file: include "record-checks.ctl"',
    "definitions": "What a breach of the field definitions counts as: definitions else note",
    "accept": 'These are never rare words: accept "Hause" "Lande"',
    "file": 'Accepts the words of a dictionary file: accept file "words.tbl"',
}


def _tokens(node: Node) -> list[Token]:
    return [child for child in node.children if isinstance(child, Token)]


def _nodes(node: Node) -> list[Node]:
    return [child for child in node.children if not isinstance(child, Token)]


class _Reader:
    def __init__(self, control: Source, compilation: Compilation) -> None:
        self._control, self._compilation = control, compilation
        # The control file, and those that it is including at the moment.
        self._open: list[Source] = []
        self._includes = 0
        self._fields = self._definitions()
        self._on_breach = Consequence(file=control.name, line=1)
        self._rules: dict[Hashable, Check | Presence] = {}
        self._accepted: set[str] = set()
        # Filled last, when all accepted words are known.
        self._suspects: dict[str, slips.Slip] = {}

    @property
    def _source(self) -> Source:
        return self._open[-1]

    def _error(self, at: Token | Node, message: str, code: Code = Code.INVALID_VALUE) -> None:
        self._compilation.error(self._source, at, code, message)

    def _definitions(self) -> definitions.Definitions:
        compilation, name, language = self._compilation, definitions.FILE_NAME, definitions.LANGUAGE
        if not compilation.files.find(name, self._control.path):
            return definitions.originals(compilation)
        own = compilation.load(self._control, (0, 0), name, language.name)
        return (language.translate(own, compilation) if own else None) or {}

    def stage(self) -> RecordChecker:
        self._read(self._control)
        rules = [rule for rule in self._rules.values() if rule.otherwise.weight]
        stage = RecordChecker(
            self._fields,
            self._on_breach,
            [rule for rule in rules if isinstance(rule, Check)],
            [rule for rule in rules if isinstance(rule, Presence)],
        )
        files = self._compilation.files
        if stage.reads_rare_words and (
            path := files.find(rare_words.FROM_CONFIG, self._control.path)
        ):
            # An error here would stop the very build that writes the list anew.
            with suppress(OSError):
                listed = rare_words.decode(files.read(path))
                self._suspects.update({w: s for w, s in listed.items() if w not in self._accepted})
        return stage

    def _read(self, source: Source) -> None:
        tree = _SYNTAX.parse(source, self._compilation)
        self._open.append(source)
        for line in cast(list[Node], tree.children) if tree else ():
            if line.data == "check":
                self._check(line)
            elif line.data == "include":
                self._include(_tokens(line)[0])
            elif line.data == "breach":
                self._on_breach = self._consequence(line)
            elif line.data == "accept":
                for token in _tokens(line):
                    self._accept(strings.literal(token, source, self._compilation))
            elif line.data == "accept_file" and (
                file := self._load(_tokens(line)[0], "dictionary")
            ):
                for entry in Dictionary(file.text).entries:
                    self._accept(entry)
        self._open.pop()

    def _load(self, name: Token, language: str) -> Source | None:
        return self._compilation.load(self._source, name, strings.unquoted(name), language)

    def _include(self, name: Token) -> None:
        self._includes += 1
        if self._includes > _MOST_INCLUDES:
            self._error(name, f"More than {_MOST_INCLUDES} files are included.", Code.LIMIT)
        elif included := self._load(name, LANGUAGE.name):
            if any(included.path == source.path for source in self._open):
                self._error(name, f'"{included.name}" would include itself.', Code.CYCLE)
            else:
                self._read(included)

    def _accept(self, text: str) -> None:
        self._accepted.update(slips.words(unicodedata.normalize("NFC", text).lower()))

    def _consequence(self, line: Node) -> Consequence:
        where = self._source.name, self._source.span(line).line
        otherwise = next(line.find_data("otherwise"), None)
        if otherwise is None:
            return Consequence(Weight.DOUBT, "", *where)
        weight, *given = _tokens(otherwise)
        wording = strings.literal(given[0], self._source, self._compilation) if given else ""
        return Consequence(_WEIGHTS[weight], wording.strip(), *where)

    def _check(self, line: Node) -> None:
        places = tuple(place for node in _nodes(line) for place in self._places(node))
        asked = next(node for node in _nodes(line) if node.data != "place")
        if asked.data == "unknown":
            name = _tokens(asked)[0]
            self._compilation.undefined(self._source, name, "check", name, _TESTS)
            return
        otherwise = self._consequence(line)
        kind = (str(asked.data), *map(strings.unquoted, _tokens(asked)))
        rules: dict[Hashable, Check | Presence] = {}
        if asked.data == "present":
            rules[kind, frozenset(places)] = Presence(places, otherwise)
        elif test := self._test(asked):
            rules = {(kind, place): Check(place, test, otherwise) for place in places}
        if otherwise.weight is None and not rules.keys() <= self._rules.keys():
            message = "No earlier check has this kind, place and pattern, so none is switched off."
            self._compilation.warn(self._source, asked, Code.UNUSED, message)
        self._rules.update(rules)

    def _places(self, node: Node) -> list[Place]:
        if node.data != "place":
            return []
        tag, *codes = _tokens(node)
        definition = self._fields.get(tag)
        if len(tag) != 3 or tag == "000":
            self._error(tag, "A tag has three digits, from 001 to 999.")
        elif codes and is_control_tag(tag):
            self._error(codes[0], f"Field {tag} is a control field: it has no subfields.")
        elif definition:
            for code in codes:
                if code[1] not in (*definition.subfields, "9"):
                    known = [f"${each}" for each in definition.subfields]
                    self._warn_of(code, f"{tag} {code}", f"It has {either(known or ['none'])}.")
        elif "9" not in tag and self._fields:
            self._warn_of(tag, f"Field {tag}")
        return [Place(str(tag), code[1]) for code in codes] or [Place(str(tag))]

    def _warn_of(self, at: Token, what: str, hint: str = "") -> None:
        message = f"{what} is not in the field definitions."
        self._compilation.warn(self._source, at, Code.UNDEFINED, message, hint)

    def _test(self, node: Node) -> checks.Test | None:
        written = _tokens(node)
        pattern = read_pattern(written[0], self._source, self._compilation) if written else None
        if node.data == "spelling":
            return checks.Spelling(self._suspects)
        if node.data in ("matches", "never"):
            return checks.Form(pattern, node.data == "matches") if pattern else None
        if node.data == "length":
            return checks.Length(self._range(node))
        return checks.Numbers(str(node.data), self._range(node), pattern)

    def _range(self, test: Node) -> Range:
        node = _nodes(test)[0]
        ends = {str(end.data): _tokens(end)[0] for end in _nodes(node)}
        low = int(ends["low"]) if "low" in ends else None
        if ends.get("high") == "entered":
            if test.data != "year":
                self._error(
                    ends["high"], '"entered" is a year, so it can only end a range of years.'
                )
            return Range(low, until_entered=True)
        high = int(ends["high"]) if "high" in ends else None
        if low is not None and high is not None and low > high:
            self._error(node, "This range runs backwards: the smaller number comes first.")
        return Range(low, high)


def translate(source: Source, compilation: Compilation) -> RecordChecker:
    return _Reader(source, compilation).stage()


LANGUAGE: Language[RecordChecker] = Language(
    "valid",
    "VALID control file",
    translate,
    (*(Symbol(word, "keyword", help) for word, help in _KEYWORDS.items()), *strings.VOCABULARY),
)
