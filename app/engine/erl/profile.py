"""The profile: how words are spelt, what erl2db writes, and what it counts."""

import re
from dataclasses import dataclass, field
from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean, either
from app.engine.language.compilation import Compilation, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax

FILE_NAME = "erl2db.pro"
# A word of each field that has a dictionary.
WORDS = {
    "Title": re.compile(r"""[^\s".,:;/'!?*()\[\]{}<>]+"""),
    "Keywords": re.compile(r"[^\s;]+"),
    "Journal": re.compile(r"[^\s.-]+"),
    "Address": re.compile(r"[^\s,;]+"),
}

_SYNTAX = Syntax(
    r"""
    start: (section | entry | spelling | ERROR)*
    section: "[" NAME "]"
    entry: (NAME | HYPHENATED) ("=" STRING)?
    spelling: STRING "=" STRING
    HYPHENATED.2: /[^\W\d]\w*(?:-\w+)+/
    REMARK: /#[^\n]*/
    %ignore REMARK
    """,
    {"HYPHENATED": "a name"},
)
_WIDEST, _MOST_FIELDS = 65_535, 255
_SECTIONS = {
    "Capitalize": "The fields whose words get a capital, and then small letters.",
    **dict.fromkeys(WORDS, 'How words of this field are spelt, as in "DNA" = "DNA".'),
    "Output": "The fields that erl2db writes, in their order, with their widths.",
    "Statistics": "The fields that erl2db reports on. It stands after [Output].",
}
_RESERVED = {
    "Abstract": 'The abstract (AB), spread over fields: "width, number of fields".',
    "Address": 'The parts of the address (AD): "width, number of fields".',
    "Authors": 'Surname and initials of each author (AU): "width, width, number of authors".',
    "Authors_lt": 'The authors as in MK Bosch: "width, number of fields".',
    "BeginPage": 'The first page (SO): "width".',
    "CC-Edition": 'The edition of Current Contents (CC): "width".',
    "EndPage": 'The last page (SO): "width".',
    "File": 'The name of the download: "width".',
    "GenuineArticle": 'The order number of the issue (GA): "width".',
    "ISSN": 'The ISSN (IS): "width".',
    "Journal": 'The name of the journal (SO): "width".',
    "JournalSubject": 'The subject of the journal (JS): "width".',
    "Keywords": 'The keywords (KW, KA and KP): "width, number of fields".',
    "Language": 'The language (LA): "width".',
    "Number": "A number that every record gets, written without quotes. It may be blank.",
    "PublicationType": 'The type of publication (PT): "width".',
    "PublicationYear": 'The year (PY, or else SO): "width".',
    "Record": 'The number of the record: "width".',
    "RecordType": 'The type of record (RT): "width".',
    "References": 'The number of references (RF): "width".',
    "ReprintAuthor": 'The author who sends reprints, or else the first: "width".',
    "String": "A text that every record gets.",
    "Title": 'The title (TI), spread over fields: "width, number of fields".',
    "UpdateCode": 'The update code (UD): "width".',
    "Volume": 'The volume (SO): "width".',
}
_SYMBOLS = {name: Symbol(name, "keyword", text) for name, text in _RESERVED.items()}
_REPEATED = ("Abstract", "Address", "Authors_lt", "Keywords", "Title")
_CONSTANTS = ("Number", "String")


@dataclass(frozen=True, slots=True)
class Column:
    """One entry of [Output]."""

    name: str
    widths: tuple[int, ...] = ()
    count: int = 1
    constant: str = ""


@dataclass
class Profile:
    capitalised: set[str] = field(default_factory=set)
    spellings: dict[str, dict[str, str]] = field(default_factory=dict)
    output: list[Column] = field(default_factory=list)
    statistics: list[str] = field(default_factory=list)

    def column(self, name: str) -> Column | None:
        return next((column for column in self.output if column.name == name), None)


class _Reader:
    def __init__(self, source: Source, compilation: Compilation) -> None:
        self._source, self._compilation = source, compilation
        self.profile = Profile()
        self._section: str | None = None

    def read(self, node: Node) -> None:
        first, *values = cast(list[Token], node.children)
        if node.data == "section":
            self._begin(first)
        elif self._section is None:
            hint = "Put a heading such as [Output] before it."
            self._error(node, Code.SYNTAX, "This entry is in no section.", hint)
        elif self._section not in _SECTIONS:
            return
        elif (node.data == "spelling") != (self._section in WORDS) or (
            node.data == "entry" and bool(values) != (self._section == "Output")
        ):
            forms = {"Output": 'Volume = "8"', **dict.fromkeys(WORDS, '"DNA" = "DNA"')}
            form = forms.get(self._section, "Title")
            self._error(node, Code.SYNTAX, f"An entry of [{self._section}] is written as: {form}")
        elif node.data == "spelling":
            self._spelling(self._section, first, values[0][1:-1])
        elif first not in _RESERVED:
            self._compilation.undefined(self._source, first, "field", first, _RESERVED)
        else:
            self._compilation.mention(self._source, first, _SYMBOLS[first])
            self._entry(first, values)

    def _error(self, at: Token | Node, code: Code, message: str, hint: str = "") -> None:
        self._compilation.error(self._source, at, code, message, hint)

    def _begin(self, name: Token) -> None:
        self._section = str(name)
        if name in _SECTIONS:
            self._compilation.mention(
                self._source, name, Symbol(str(name), "section", _SECTIONS[name])
            )
        else:
            hint = did_you_mean(name, _SECTIONS) or f"Choose {either(_SECTIONS)}."
            self._error(name, Code.UNDEFINED, f'There is no section named "{name}".', hint)

    def _spelling(self, section: str, token: Token, spelling: str) -> None:
        word, known = token[1:-1], self.profile.spellings.setdefault(section, {})
        if not WORDS[section].fullmatch(word):
            message = f"{token} is not one word of this field, and so is never found."
            self._compilation.warn(self._source, token, Code.UNUSED, message)
        elif word in known:
            message = f"{token} stands twice in this section. The later entry counts."
            self._compilation.warn(self._source, token, Code.DUPLICATE, message)
        known[word] = spelling

    def _entry(self, token: Token, values: list[Token]) -> None:
        name, profile = str(token), self.profile
        if self._section == "Capitalize":
            profile.capitalised.add(name)
        elif self._section == "Output":
            profile.output.append(self._column(name, values[0]))
        elif name in ("File", "Record") or profile.column(name):
            if name not in (*_CONSTANTS, *profile.statistics):
                profile.statistics.append(name)
        elif name not in _CONSTANTS:
            message = f"{name} is not in an [Output] section above, so it has no statistics."
            self._compilation.warn(self._source, token, Code.UNUSED, message)

    def _column(self, name: str, token: Token) -> Column:
        text = token[1:-1]
        if name == "String":
            return Column(name, constant=text)
        if name == "Number":
            if not re.fullmatch(r"(?:[-+]?[0-9]*\.?[0-9]+)?", text.strip()):
                hint = "Use String for a text."
                self._error(token, Code.INVALID_VALUE, f"{token} is not a number.", hint)
            return Column(name, constant=text.strip())
        widths = 2 if name == "Authors" else 1
        has_count = name == "Authors" or name in _REPEATED
        parts = [part.strip() for part in text.split(",")]
        numbers = [int(part) if re.fullmatch("[0-9]{1,6}", part) else 0 for part in parts]
        if name in _REPEATED and len(numbers) == 1:
            numbers.append(1)
        if len(numbers) != widths + has_count or not all(numbers):
            form = ", ".join(["width"] * widths + ["number of fields"] * has_count)
            message = f'{name} needs "{form}", in whole numbers from 1 up.'
            self._error(token, Code.INVALID_VALUE, message)
            return Column(name)
        column = Column(name, tuple(numbers[:widths]), numbers[-1] if has_count else 1)
        if max(column.widths) > _WIDEST or column.count > _MOST_FIELDS:
            message = f"A width can be {_WIDEST:,} at most, and a number of fields {_MOST_FIELDS}."
            self._error(token, Code.LIMIT, message)
        return column


def translate(source: Source, compilation: Compilation) -> Profile:
    reader = _Reader(source, compilation)
    tree = _SYNTAX.parse(source, compilation)
    for node in tree.children if tree else ():
        if not isinstance(node, Token):
            reader.read(node)
    return reader.profile


VOCABULARY = (
    *_SYMBOLS.values(),
    *(Symbol(name, "keyword", text) for name, text in _SECTIONS.items() if name not in _RESERVED),
)
