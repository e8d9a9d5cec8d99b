"""Parsing a control file with lark, finding several errors in one pass.

Recovery works as in yacc. A grammar marks with the terminal ERROR where parsing may go on after a
mistake, as in `broken: ERROR "."`. The parser gives up what it has begun until ERROR fits, and then
passes over tokens until one fits again.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from typing import cast

from lark import Lark, Token, UnexpectedToken
from lark.lexer import PatternStr
from lark.parsers.lalr_interactive_parser import InteractiveParser

from app.engine import blanks, limits
from app.engine.codes import Code
from app.engine.diagnostics import Diagnostic, either
from app.engine.language.compilation import Compilation
from app.engine.language.parser_cache import parser_for
from app.engine.language.source import Node, Source
from app.engine.wording import shortened

_COMMON = r"""
NAME: /[^\W\d]\w*/
STRING: /"[^"\n]*"|[“”„](?:(?!"\s*\/\/)[^“”\n])*[“”]|["“”„][^"“”\n]*["“”]/
COMMENT: /\/\/[^\n]*/
UNCLOSED.-1: /["“”„][^\n]*/
STRAY.-2: /[^\n]/
unreadable: UNCLOSED | STRAY
%declare ERROR
%ignore COMMENT
"""
# Within a name they are reported, since the name would else fall in two.
_UNSEEN = rf"%ignore /(?<!\w)[{blanks.UNSEEN}]|[{blanks.UNSEEN}](?!\w)/"
_BLANKS = "\n%ignore /[\\s\\x1a]+/\n"
_BLANKS_IN_A_LINE = "\n_NL: /\\n/\n%ignore /(?:[^\\S\\n]|\\x1a)+/\n"
_WORDING = {
    "NAME": "a name",
    "STRING": "a string in quotes",
    "NUMBER": "a number",
    "_NL": "the end of the line",
    "$END": "the end of the file",
}
_OPENERS, _CLOSERS = {"(", "[", "{"}, {")", "]", "}"}
# Ends nesting that needs no brackets, long before the file does. A long `else if` stays below it.
_MOST_STATES = 50 * limits.NESTING
_MOST_ERRORS = 50
_TREES_KEPT, _LONGEST_KEPT = 40, 50_000
# After a recovery, this many tokens must fit before another error is believed.
_QUIET_TOKENS = 2


class Syntax:
    """An LALR grammar. It is given NAME, STRING, ERROR and `//` comments.

    With `lines`, each line ends in the terminal _NL. `wording` says how a message calls the
    grammar's own terminals. A keyword is read as a NAME wherever only a name fits.
    """

    def __init__(
        self, grammar: str, wording: Mapping[str, str] | None = None, *, lines: bool = False
    ) -> None:
        self._grammar = grammar + _COMMON + _UNSEEN + (_BLANKS_IN_A_LINE if lines else _BLANKS)
        self._wording = {**_WORDING, **(wording or {})}
        self._lines = lines
        # An editor checks the files that one file includes again at every key.
        self._remembered = lru_cache(_TREES_KEPT)(self._parse)

    @cached_property
    def _lark(self) -> Lark:
        return parser_for(self._grammar)

    def parse(self, source: Source, compilation: Compilation) -> Node | None:
        """The tree, with an ERROR token for each mistake; None if parsing could not go on.

        It may be shared with other callers, and must not be changed.
        """
        small = len(source.text) <= _LONGEST_KEPT
        tree, errors = (self._remembered if small else self._parse)(source)
        for error in errors:
            compilation.report(error)
        return tree

    def _parse(self, source: Source) -> tuple[Node | None, list[Diagnostic]]:
        compilation = Compilation()
        return self._tree(source, compilation), compilation.diagnostics

    def _tree(self, source: Source, compilation: Compilation) -> Node | None:
        parser = self._lark.parse_interactive(start="start")
        errors, fitted, depth, previous = 0, _QUIET_TOKENS, 0, None
        for token in self._tokens(source.text):
            depth = max(0, depth + (token in _OPENERS) - (token in _CLOSERS))
            if depth > limits.NESTING or len(parser.parser_state.state_stack) > _MOST_STATES:
                what = "Brackets" if depth > limits.NESTING else "Statements or conditions"
                message = f"{what} are nested more than {limits.NESTING} deep here."
                compilation.error(source, token, Code.LIMIT, message)
                return None
            if token.type == "STRING":
                _warn_of_lookalike(token, source, compilation)
            if self._feed(parser, token):
                fitted += 1
            elif fitted:
                if fitted >= _QUIET_TOKENS or self._lines:
                    self._complain(parser, token, previous, source, compilation)
                errors += 1
                if errors == _MOST_ERRORS or not _recover(parser, token):
                    return None
                fitted = int(self._feed(parser, token))
            previous = token
        return cast(Node, parser.parser_state.value_stack[-1]) if fitted else None

    def _tokens(self, text: str) -> Iterator[Token]:
        end = 0
        for token in self._lark.lex(text + "\n" if self._lines else text):
            # The line end that was added lies outside the text.
            token.end_pos = end = min(token.end_pos or 0, len(text))
            yield token
        yield Token("$END", "", start_pos=end, end_pos=end)

    @staticmethod
    def _feed(parser: InteractiveParser, token: Token) -> bool:
        choices = _choices(parser)
        if token.type not in choices and "NAME" in choices and token.isidentifier():
            token.type = "NAME"
        try:
            parser.feed_token(token)
        except UnexpectedToken:
            return False
        return True

    def _complain(
        self,
        parser: InteractiveParser,
        token: Token,
        previous: Token | None,
        source: Source,
        compilation: Compilation,
    ) -> None:
        if token.type == "UNCLOSED":
            compilation.error(source, token, Code.SYNTAX, "This string has no closing quote.")
            return
        at_end = token.type in ("$END", "_NL")
        found = self._wording[token.type] if at_end else _quoted(token)
        terminals = filter(str.isupper, _choices(parser))
        expected = sorted({self._describe(name) for name in terminals} - {""})
        if len(expected) > 1:
            expected = [what for what in expected if what != self._wording["$END"]]
        if 0 < len(expected) <= 8:
            message = f"Expected {either(expected)}, and found {found}."
        else:
            message = f"Did not expect {found} here."
        # An end has no width, so the marker goes on what stands before it.
        compilation.error(source, previous if at_end and previous else token, Code.SYNTAX, message)

    def _describe(self, terminal: str) -> str:
        if terminal in self._wording or terminal == "ERROR":
            return self._wording.get(terminal, "")
        pattern = self._lark.get_terminal(terminal).pattern
        if isinstance(pattern, PatternStr):
            return f'"{pattern.value}"'
        return terminal.strip("_").lower().replace("_", " ")


def _warn_of_lookalike(string: Token, source: Source, compilation: Compilation) -> None:
    """It may be meant, so it is left as it is."""
    if (found := blanks.EITHER.search(string)) and len(compilation.diagnostics) < _MOST_ERRORS:
        at = (string.start_pos or 0) + found.start()
        message = f"This string holds {blanks.described(found[0])}, which is easily overlooked."
        hint = f"Type the string anew. If the character is meant, write ${{{ord(found[0])}}}."
        compilation.warn(source, (at, at + 1), Code.ENCODING, message, hint)


def _quoted(token: Token) -> str:
    shown = shortened(token, 40)
    if not shown.isprintable():
        return f"the character {blanks.described(next(c for c in shown if not c.isprintable()))}"
    return f"the string {shown}" if token.type == "STRING" else f'"{shown}"'


def _choices(parser: InteractiveParser) -> Mapping[str, object]:
    """The terminals, in capitals, and the rules that may come next."""
    state = parser.parser_state
    return state.parse_conf.states[state.position]


def _recover(parser: InteractiveParser, at: Token) -> bool:
    state = parser.parser_state
    while True:
        try:
            parser.feed_token(Token.new_borrow_pos("ERROR", "", at))
        except UnexpectedToken:
            if not state.value_stack:
                return False
            state.state_stack.pop()
            state.value_stack.pop()
        else:
            return True
