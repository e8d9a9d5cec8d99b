"""The grammar of a format. Which literals belong to which field is settled in `commands`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lark import Token, Tree

from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, Severity
from app.engine.language.compilation import Compilation
from app.engine.language.source import Node, Place, Source
from app.engine.language.syntax import Syntax

_END = r"(?![^\W\d])"
_KEYWORDS = (
    *("if", "then", "else", "fi", "select", "case", "elsecase", "endsel", "while"),
    *("and", "or", "not"),
)
# What may stand directly after a literal. Any other word there means a stray apostrophe.
_COMMAND = (
    r"[a-z]{1,2}\d|[a-z]+\s*\(|"
    rf"(?:{'|'.join(_KEYWORDS)}|m[phd][lu]|mfn|b|i|ul|q[lcrj]|tab|box|np|newline|date|db|mstname"
    rf"|break|continue){_END}"
)

# Every terminal has a priority, to win over the shared ones: here `//` is two commands.
_GRAMMAR = r"""
start: format
format: _command*
_command: _piece | COMMA | SLASH | MARK | INCLUDE | TABLE | ESCAPE | OPEN_LITERAL | ERROR
        | group | select | loop | assignment | link
_piece: field | DUMMY | LITERAL | APOSTROPHE | CONDITIONAL | REPEATED | word | call | choice

field: FIELD index? (SUBFIELD subindex?)? cut? INDENT?
index: "[" expression "]" | "[" expression RANGE expression? "]"
subindex: "[" expression "]" | "[" expression RANGE expression? "]"
cut: _TIMES NUMBER | FRACTION
word: WORD INDENT?
call: (ON_FORMAT | EXIT) format ")" INDENT?
    | AS_TEXT format ")" cut? INDENT?
    | ON_VALUES _argument (_comma _argument)* ")"
    | REF expression _comma format ")"
    | SS expression _comma expression _comma format ")"
_argument: expression | pieces
pieces: _piece _piece+
_comma: COMMA
link: LINK "(" format ")" _comma format ")"
group: "(" format ")"
choice: _IF expression _THEN format (_ELSE format)? _FI
select: _SELECT expression case+ (_ELSECASE format)? _ENDSEL
case: _CASE signed ":" format
loop: _WHILE expression "(" format ")"
assignment: NUMBER_VARIABLE sum | TEXT_VARIABLE "(" format ")"

?expression: conjunction | conjunction (_OR conjunction)+ -> any_of
?conjunction: negation | negation (_AND negation)+ -> all_of
?negation: comparison | _NOT negation -> opposite
?comparison: sum | sum (RELATION | COLON) sum -> relation
?sum: product | product (SIGN product)+ -> arithmetic
?product: signed | signed (operator signed)+ -> arithmetic
!operator: _TIMES | SLASH
?signed: atom | SIGN signed -> sign
?atom: _piece | NUMBER | FRACTION | INDENT | "(" expression ")"

BLOCK_COMMENT.9: /\/\*(?:(?!\/\*|\*\/)[\s\S])*\*\/|\/\*[^\n]*/
%ignore BLOCK_COMMENT
APOSTROPHE.8: /'[^'\n]*[^\W\d]'(?!<COMMAND>)[^\W\d][^'\n]*'/i
LITERAL.7: /'[^']*'|`[^`]*`/
ESCAPE.7: /!(?P<delimiter>[^\n])[^\n]*?(?P=delimiter)/
CONDITIONAL.7: /"[^"]*"/
REPEATED.7: /\+\s*\|[^|]*\||\|[^|]*\|(?:\s*\+(?!\s*\|))?/
OPEN_LITERAL.6: /['"|`][^\n]*/
TABLE.6: /(?:fonts|cols)\s*\((?:\s*\([^()]*\)(?:\s*,)?)*\s*\)/i
FIELD.6: /v[0-9]{1,9}/i
DUMMY.6: /[dn][0-9]{1,9}(?:\^\S)?/i
SUBFIELD.6: /\^\S/
INDENT.6: /\(\s*[0-9]{1,9}\s*(?:,\s*[0-9]{1,9}\s*)?\)/
NUMBER_VARIABLE.6: /e[0-9]\s*:=/i
TEXT_VARIABLE.6: /s[0-9]\s*:=/i
INCLUDE.6: /@[\w.:\\-]+(?:\/[\w.\/-]+\.pft)?/i
EXIT.6: /&\w+\s*\(/
AS_TEXT.5: /s\s*\(/i
ON_FORMAT.5: /(?:val|r(?:sum|min|max|avr)|size|l|npo?st|citype|seconds|newline|<REFUSED>)\s*\(/i
ON_VALUES.5: /(?:f|p|a|nocc|left|right|mid|instr|replace|type|datex|lw|m|tab|tqr|tqc)\s*\(/i
REF.5: /ref\s*\(/i
SS.5: /ss\s*\(/i
LINK.5: /link\s*\(/i
WORD.3: /date\s*\(\s*date(?:only|time)\s*\)|[^\W\d]+[0-9]{0,9}/i
RANGE.4: ".."
NUMBER.3: /[0-9]{1,18}(?:\.[0-9]{1,18})?(?:e[-+]?[0-9]{1,2}(?![0-9]|\s*:=))?/i
FRACTION.3: /\.[0-9]{1,9}/
RELATION.3: /<>|<=|>=|[<>=]/
SIGN.3: /[-+]/
MARK.3: /[#%{}]/
SLASH.3: "/"
_TIMES.3: "*"
COLON.3: ":"
COMMA.3: ","
""".replace("<COMMAND>", _COMMAND).replace("<REFUSED>", "system|procx?|cat|getenv|putenv")
_GRAMMAR += "".join(f"_{word.upper()}.4: /{word}{_END}/i\n" for word in _KEYWORDS)

_WORDING = {
    **{f"_{word.upper()}": f'"{word}"' for word in _KEYWORDS},
    "RELATION": "a comparison",
    "SIGN": "a sign",
    "$END": "the end of the format",
}


class _FormatSyntax(Syntax):
    def tokens(self, text: str) -> Iterator[Token]:
        return self._tokens(text)


_SYNTAX = _FormatSyntax(_GRAMMAR, _WORDING)
_OTHER_DATABASE = re.compile(r"\b(?:ref|l|npo?st)\s*(?:->?|\(\s*\[)$", re.IGNORECASE)
_ONLY_ITS_OWN = "This names another database, and a format only reads its own."
_DOS_LINE = 80
_CLOSING = {"(": ")", "if": "fi", "select": "endsel"}

Part = Node | Token


@dataclass(frozen=True, slots=True)
class Site:
    """A place in a format, for a fault that shows only when it runs."""

    source: Source
    start: int
    end: int

    def diagnostic(self, code: Code, message: str, hint: str = "") -> Diagnostic:
        span = self.source.span((self.start, self.end))
        return Diagnostic(code, message, self.source.path, span, hint)


class Stretch:
    """The part of a file that holds one format."""

    def __init__(self, source: Source, start: int, end: int, compilation: Compilation) -> None:
        self.source, self.compilation = source, compilation
        self._start = start
        self._own = Source(source.path, source.text[start:end])
        joined = _joined(self._own)
        self._is_joined, self._own = joined is not None, joined or self._own

    def parse(self) -> Node | None:
        found = Compilation()
        tree = _SYNTAX.parse(self._own, found)
        unclosed = [] if tree else self._unclosed()
        # Where something is left open, the parser can only complain of the very end.
        last = len(self._own.text.rstrip())
        for error in found.diagnostics:
            if error.span and not (unclosed and error.span.end >= last):
                start, end = error.span.start, error.span.end
                is_elsewhere = _OTHER_DATABASE.search(self._own.text, max(start - 20, 0), end)
                message = _ONLY_ITS_OWN if is_elsewhere else error.message
                self.error((start, end), error.code, message)
        for opener, at in unclosed:
            self.error(at, Code.SYNTAX, f'This "{opener}" has no "{_CLOSING[opener]}".')
        return branches(tree)[0] if tree else None

    def _unclosed(self) -> list[tuple[str, Token]]:
        still_open: list[tuple[str, Token]] = []
        for token in _SYNTAX.tokens(self._own.text):
            word = "(" if token.endswith("(") and token.type != "OPEN_LITERAL" else token.lower()
            if word in _CLOSING:
                still_open.append((word, token))
            elif word in _CLOSING.values():
                for at in reversed(range(len(still_open))[-10:]):
                    if _CLOSING[still_open[at][0]] == word:
                        del still_open[at]
                        break
        return still_open[:10]

    def place(self, at: Place) -> tuple[int, int]:
        span = self._own.span(at)
        start, end = span.start, span.end
        if self._is_joined:
            start += start // _DOS_LINE
            end = max(start, end + (end - 1) // _DOS_LINE)
        return self._start + start, self._start + end

    def site(self, at: Place) -> Site:
        return Site(self.source, *self.place(at))

    def error(self, at: Place, code: Code, message: str, hint: str = "") -> None:
        self.compilation.report(self.site(at).diagnostic(code, message, hint))

    def warn(self, at: Place, code: Code, message: str, hint: str = "") -> None:
        diagnostic = self.site(at).diagnostic(code, message, hint)
        self.compilation.report(replace(diagnostic, severity=Severity.WARNING))


def _joined(source: Source) -> Source | None:
    """ISIS for DOS saved a format in lines of 80 characters, cut even within a word or literal."""
    *full, last = source.text.rstrip("\n\x1a").split("\n")
    is_cut = {len(line) for line in full} == {_DOS_LINE} and len(last) <= _DOS_LINE
    # It had no comments. Lines that have this length by chance seldom make sense when joined.
    if not is_cut or "/*" in source.text:
        return None
    joined = Source(source.path, "".join([*full, last]))
    return joined if _faults(joined) <= _faults(source) else None


def _faults(source: Source) -> int:
    found = Compilation()
    _SYNTAX.parse(source, found)
    return len(found.diagnostics)


def kind_of(part: Part) -> str:
    """A rule's name, or a terminal's."""
    return part.type if isinstance(part, Token) else str(part.data)


def branches(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]


def tokens(node: Node) -> list[Token]:
    return [child for child in node.children if isinstance(child, Token)]


def name_of(node: Node) -> str:
    """Of a call or a word: its name in small letters."""
    return "".join(tokens(node)[0].lower().split()).removesuffix("(")


def arguments_of(call: Node) -> list[Part]:
    rest = [child for child in call.children[1:] if kind_of(child) != "COMMA"]
    return rest[:1] if kind_of(rest[0]) == "format" else rest


def bracketed_numbers(node: Node) -> list[int]:
    """The numbers of the `(2,6)` that ends a field, a word or a call."""
    last = node.children[-1]
    if isinstance(last, Token) and last.type == "INDENT":
        return [int(number) for number in last[1:-1].split(",")]
    return []
