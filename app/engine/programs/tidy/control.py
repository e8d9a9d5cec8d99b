"""The front end of TIDY's control files."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import regex
from lark import Token

from app.engine import limits
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean, either
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.dec.dictionary import Dictionary
from app.engine.programs.ssub import patterns
from app.engine.programs.tidy.dirt import DropLines, DropRules, DropSpecks
from app.engine.programs.tidy.lines import BreakLines, DropEmptyLines, SqueezeBlanks
from app.engine.programs.tidy.paragraphs import Hint, JoinParagraphs
from app.engine.programs.tidy.phrases import Context, Entries, Gaps, Phrases, Side
from app.engine.programs.tidy.sheet import Instruction, Tidier
from app.engine.programs.tidy.vocabulary import HINTS, INSTRUCTIONS, KEYWORDS
from app.engine.programs.tidy.words import CloseUp, JoinWords

# An instruction's words are plain names, so that a slip in one gets a "did you mean".
_SYNTAX = Syntax(
    """
    start: (statement | broken | _NL)*
    statement: NAME+ (phrases | side side?)? _NL
    side: (BEFORE | AFTER) phrases
    phrases: phrase ("," _NL* phrase)*
    phrase: CASELESS? (PATTERN | DICTIONARY)? STRING
    broken: ERROR _NL
    BEFORE: "before"i
    AFTER: "after"i
    CASELESS: "caseless"i
    PATTERN: "pattern"i
    DICTIONARY: "dictionary"i
    """,
    {"NAME": "a word of an instruction"},
    lines=True,
)
_IN_PLACE = " in place"
_TAKE_STRINGS = ("drop lines", "keep")
_TAKE_SIDES = ("break lines", "new paragraph", "same paragraph", "keep hyphen")
_PLAIN: dict[str, Callable[[int], Instruction]] = {
    "drop rules": DropRules,
    "drop specks": DropSpecks,
    "drop empty lines": DropEmptyLines,
    "squeeze blanks": SqueezeBlanks,
}
# What lies behind is matched backwards, where a reference comes before its group and never fits.
_GROUP_REFERENCE = regex.compile(r"(?<!\\)(?:\\\\)*(?:\\[1-9g]|\(\?(?:P[=>]|[&R(]|[-+]?\d))")
_NO_PHRASES = Phrases(Side.WHOLE, [], [], timed=False)


def translate(source: Source, compilation: Compilation) -> Tidier | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    reader = _Reader(source, compilation)
    for node in cast(list[Node], tree.children):
        if node.data == "statement":
            reader.read(node)
        else:
            reader.lost = True
    return Tidier(source.name, reader.instructions)


@dataclass
class _Reader:
    source: Source
    compilation: Compilation
    # After a line that could not be read, nobody knows what the hints below it belong to.
    lost: bool = False

    def __post_init__(self) -> None:
        self.instructions: list[Instruction] = []

    def read(self, statement: Node) -> None:
        words = [child for child in statement.children if isinstance(child, Token)]
        operands = [child for child in statement.children if not isinstance(child, Token)]
        name, at = " ".join(words).casefold(), (words[0].start_pos or 0, words[-1].end_pos or 0)
        if not self._is_well_formed(name, operands, at):
            self.lost = True
            return
        plain_name = name.removesuffix(_IN_PLACE)
        self.compilation.mention(self.source, at, Symbol(name, "keyword", _HELP[plain_name]))
        if name in HINTS:
            self._hint(name, operands, at)
        else:
            self.lost = False
            self.instructions.append(self._instruction(name, operands, self.source.span(at).line))

    def _is_well_formed(self, name: str, operands: list[Node], at: tuple[int, int]) -> bool:
        given = operands[0].data if operands else None
        if name not in _NAMES:
            message = f'There is no instruction "{name}".'
            hint = did_you_mean(name, _NAMES) or f"Write {either(INSTRUCTIONS)}."
            self.compilation.error(self.source, at, Code.UNDEFINED, message, hint)
            return False
        if name in _TAKE_STRINGS:
            wanted, message = "phrases", f'"{name}" must be followed by a string in quotes.'
        elif name in _TAKE_SIDES:
            wanted, message = "side", f'"{name}" needs "before" or "after", and a string in quotes.'
        else:
            wanted, message = None, f'Nothing can follow "{name}" in its line.'
        if given != wanted:
            self.compilation.error(self.source, at, Code.SYNTAX, message)
        return given == wanted

    def _instruction(self, name: str, operands: list[Node], line: int) -> Instruction:
        if name in _PLAIN:
            return _PLAIN[name](line)
        if name == "drop lines":
            return DropLines(line, self._phrases(operands[0], Side.WHOLE))
        if name == "break lines":
            return BreakLines(line, Gaps(" ", self._context(operands)))
        if name == "join paragraphs":
            return JoinParagraphs(line, self._words_to_join(line))
        kind = CloseUp if name.startswith("close") else JoinWords
        return kind(line, name.endswith(_IN_PLACE))

    def _words_to_join(self, line: int) -> JoinWords:
        """A "join broken words" just above is done along with the paragraphs.

        On its own it would make long lines, and hide how wide the card is.
        """
        above = self.instructions[-1] if self.instructions else None
        if isinstance(above, JoinWords) and not above.in_place:
            self.instructions.pop()
            return above
        return JoinWords(line)

    def _hint(self, name: str, operands: list[Node], at: tuple[int, int]) -> None:
        above = self.instructions[-1] if self.instructions else None
        if name == "keep":
            phrases, owners = (
                self._phrases(operands[0], Side.WHOLE),
                '"drop specks" or "drop rules"',
            )
            if isinstance(above, DropSpecks | DropRules):
                return above.kept.append(phrases)
        elif name == "keep hyphen":
            context, owners = self._context(operands), '"join broken words" or "join paragraphs"'
            words = above.words if isinstance(above, JoinParagraphs) else above
            if isinstance(words, JoinWords):
                return words.kept_hyphens.append(context)
        else:
            context, owners = self._context(operands), '"join paragraphs"'
            if isinstance(above, JoinParagraphs):
                return above.hints.append(Hint(name == "same paragraph", Gaps("\n", context)))
        if not self.lost:
            message = f'"{name}" is a hint, and must stand below {owners}.'
            self.compilation.error(self.source, at, Code.SYNTAX, message)
        return None

    def _context(self, sides: list[Node]) -> Context:
        found: dict[str, Phrases] = {}
        for side in sides:
            word, phrases = cast(tuple[Token, Node], side.children)
            if word.type in found:
                message, hint = f'"{word}" stands twice.', "Part the strings by commas."
                self.compilation.error(self.source, word, Code.DUPLICATE, message, hint)
            looks = Side.AHEAD if word.type == "BEFORE" else Side.BEHIND
            found[word.type] = self._phrases(phrases, looks)
        return Context(found.get("AFTER"), found.get("BEFORE"))

    def _phrases(self, node: Node, side: Side) -> Phrases:
        expressions: list[str] = []
        dictionaries, timed = [], False
        # Strings with like ends share one test of those ends, which is most of the work.
        alike: dict[tuple[str, str], list[str]] = {}
        for phrase in cast(list[Node], node.children):
            *modifiers, string = cast(list[Token], phrase.children)
            kinds = {modifier.type for modifier in modifiers}
            group = "(?i:{})" if "CASELESS" in kinds else "(?:{})"
            if not strings.unquoted(string):
                message = "This string is empty."
                self.compilation.error(self.source, string, Code.EMPTY_DEFINITION, message)
            elif "DICTIONARY" in kinds:
                dictionaries.append(Entries(self._entries(string), "CASELESS" in kinds))
            elif "PATTERN" not in kinds:
                start, expression, end = self._string(string)
                alike.setdefault((start, end), []).append(group.format(expression))
            elif pattern := patterns.read_pattern(string, self.source, self.compilation):
                if side is Side.BEHIND and _GROUP_REFERENCE.search(pattern.pattern):
                    message = 'A pattern that follows "after" cannot refer to its own groups.'
                    self.compilation.error(self.source, string, Code.SYNTAX, message)
                expressions.append(group.format(pattern.pattern))
                timed = True
        expressions[:0] = [
            f"{start}(?:{'|'.join(each)}){end}" for (start, end), each in alike.items()
        ]
        try:
            return Phrases(side, expressions, dictionaries, timed)
        # As in `read_pattern`: the package has no error of its own for some flags.
        except (regex.error, ValueError, KeyError, RuntimeError):
            message = "A pattern here has a flag that cannot be used in a list."
            self.compilation.error(self.source, string, Code.SYNTAX, message)
            return _NO_PHRASES

    def _string(self, string: Token) -> tuple[str, str, str]:
        """Its expression, between the tests that keep it from matching inside a word."""
        written = unicodedata.normalize("NFC", strings.unquoted(string))
        if "[" in written:
            expression = strings.pattern(string, self.source, self.compilation, sets=True)
        else:
            atoms = strings.atoms(string, self.source, self.compilation)
            expression = "".join(map(patterns.of_atom, atoms))
        start = r"(?<![\p{L}\p{M}])" if written[0].isalpha() else ""
        end = r"(?![\p{L}\p{M}])" if written[-1].isalpha() else ""
        return start, unicodedata.normalize("NFC", expression), end

    def _entries(self, name: Token) -> list[str]:
        written, limit = strings.unquoted(name), limits.DICTIONARY_BYTES
        found = self.compilation.load(self.source, name, written, "dictionary", limit=limit)
        return Dictionary(found.text).entries if found else []


_HELP = INSTRUCTIONS | HINTS
_NAMES = [*_HELP, "close up spaced words" + _IN_PLACE, "join broken words" + _IN_PLACE]

LANGUAGE = Language("tidy", "TIDY control file", translate, (*KEYWORDS, *strings.VOCABULARY))
