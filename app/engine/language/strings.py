"""What stands between the quotes: characters, `${number}`, `${Wildcard}` and `[sets]`."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

import regex
from lark import Token

from app.engine import blanks
from app.engine.codes import Code
from app.engine.language.compilation import Compilation, Symbol
from app.engine.language.source import Source


@dataclass(frozen=True, slots=True)
class Wildcard:
    """Any one character of a set, with the combining marks that follow it."""

    name: str
    # A character class of the `regex` package, which tests the first character.
    members: str
    # As a message says it: "a digit".
    wording: str

    @property
    def pattern(self) -> str:
        return self.members + r"\p{M}*+"


def _with_opposite(name: str, members: str, wording: str) -> tuple[Wildcard, Wildcard]:
    opposite = Wildcard(f"No{name}", f"[^{members}]", f"anything but {wording}")
    return Wildcard(name, f"[{members}]", wording), opposite


WILDCARDS = {
    wildcard.name: wildcard
    for wildcard in (
        Wildcard("Any", r"[\s\S]", "any character"),
        Wildcard("NoNewline", r"[^\n]", "anything but a line end"),
        *_with_opposite("WS", r"\t\p{Zs}", "a blank"),
        *_with_opposite("LowCase", r"\p{Ll}", "a small letter"),
        *_with_opposite("UpCase", r"\p{Lu}\p{Lt}", "a capital letter"),
        *_with_opposite("Alpha", r"\p{L}", "a letter"),
        *_with_opposite("Digit", r"\p{Nd}", "a digit"),
        *_with_opposite("AlNum", r"\p{L}\p{Nd}", "a letter or digit"),
    )
}
CHARACTERS = {"Newline": "\n", "Tab": "\t", "ESCAPE": "\x1b"}

VOCABULARY = (
    *(Symbol(w.name, "wildcard", f"Matches {w.wording}.") for w in WILDCARDS.values()),
    Symbol("Newline", "wildcard", "The end of a line."),
    Symbol("Tab", "wildcard", "The tabulator character."),
    Symbol("ESCAPE", "wildcard", "The escape character, U+001B."),
)

Atom = str | Wildcard

_ESCAPE = regex.compile(r"\$\{([^${}]*)(\}?)")
_UNPRINTABLE = regex.compile(rf"[\p{{Cc}}\ufeff\u2028\u2029{blanks.ODD}{blanks.UNSEEN}]")
_NUMBER = regex.compile(r"[0-9]{1,12}|&[0-9A-Fa-f]{1,12}")
_NAMED: dict[str, Atom] = {name.casefold(): atom for name, atom in (WILDCARDS | CHARACTERS).items()}


def unquoted(token: Token) -> str:
    """A string exactly as written, as a file name needs it."""
    return token[1:-1]


def quoted(text: str) -> str:
    """The string that `literal` reads as `text`."""
    escaped = text.replace("${", "${36}{").replace('"', "${34}").replace("\n", "${Newline}")
    escaped = _UNPRINTABLE.sub(lambda found: f"${{{ord(found[0])}}}", escaped)
    return f'"{escaped}"'


def number(written: str) -> int:
    """A character number: decimal, or hexadecimal after `&`."""
    return int(written[1:], 16) if written.startswith("&") else int(written)


def is_character(code_point: int) -> bool:
    return 0 <= code_point <= sys.maxunicode and not 0xD800 <= code_point <= 0xDFFF


def atoms(token: Token, source: Source, compilation: Compilation) -> list[Atom]:
    """A string to be matched, as its runs of plain text and its wildcards."""
    merged: list[Atom] = []
    for atom, _ in _pieces(token, source, compilation):
        if isinstance(atom, str) and merged and isinstance(merged[-1], str):
            merged[-1] += atom
        elif atom:
            merged.append(atom)
    return merged


def literal(token: Token, source: Source, compilation: Compilation) -> str:
    """A string to be written, where a wildcard makes no sense."""
    found = atoms(token, source, compilation)
    for atom in found:
        if isinstance(atom, Wildcard):
            message = f"${{{atom.name}}} stands for many characters, so it cannot be used here."
            compilation.error(source, token, Code.INVALID_VALUE, message)
    return "".join(atom for atom in found if isinstance(atom, str))


def pattern(token: Token, source: Source, compilation: Compilation, *, sets: bool = False) -> str:
    """A string to be matched, as a pattern of the `regex` package. `sets` allows `[a-z]`."""
    parts: list[str] = []
    members: list[tuple[Atom, bool]] | None = None
    for piece, plain in _pieces(token, source, compilation):
        for atom in piece if isinstance(piece, str) else [piece]:
            if members is None and sets and plain and atom == "[":
                members = []
            elif members is None:
                parts.append(atom.pattern if isinstance(atom, Wildcard) else regex.escape(atom))
            elif plain and atom == "]" and members not in ([], [("^", True)]):
                parts.append(_set_pattern(members, token, source, compilation))
                members = None
            else:
                members.append((atom, plain))
    if members is not None:
        hint = 'To match the bracket itself, write "[[]".'
        compilation.error(source, token, Code.SYNTAX, 'A "[" in this string has no "]".', hint)
    return "".join(parts)


def _set_pattern(
    members: list[tuple[Atom, bool]], token: Token, source: Source, compilation: Compilation
) -> str:
    inverted = members[0] == ("^", True)
    rest = members[inverted:]
    choices: list[str] = []
    while rest:
        low, high = rest[0][0], rest[2][0] if rest[1:2] == [("-", True)] and rest[2:] else None
        if isinstance(low, str) and isinstance(high, str):
            if low > high:
                message = f'The range "{low}-{high}" runs backwards.'
                compilation.error(source, token, Code.INVALID_VALUE, message)
            choices.append(f"[\\U{ord(low):08x}-\\U{ord(max(low, high)):08x}]")
            rest = rest[3:]
        else:
            choices.append(low.members if isinstance(low, Wildcard) else regex.escape(low))
            rest = rest[1:]
    return rf"(?{'!' if inverted else '='}{'|'.join(choices)})[\s\S]\p{{M}}*+"


def _pieces(token: Token, source: Source, compilation: Compilation) -> Iterator[tuple[Atom, bool]]:
    """Each piece of a string, and whether it was written plainly and not as `${...}`."""
    body, offset, done = unquoted(token), (token.start_pos or 0) + 1, 0
    for escape in _ESCAPE.finditer(body):
        yield body[done : escape.start()], True
        done = escape.end()
        name, at = escape[1].strip(), (offset + escape.start(), offset + done)
        if not escape[2]:
            hint = 'To write these two characters, write "${36}{".'
            compilation.error(source, at, Code.SYNTAX, 'This "${" has no "}".', hint)
        elif _NUMBER.fullmatch(name):
            code_point = compilation.characters.get(number(name), number(name))
            if is_character(code_point):
                yield chr(code_point) if code_point else "", False
            else:
                compilation.error(source, at, Code.INVALID_VALUE, f"There is no character {name}.")
        elif name.casefold() in _NAMED:
            yield _NAMED[name.casefold()], False
        else:
            compilation.undefined(source, at, "wildcard", name, [*WILDCARDS, *CHARACTERS])
    yield body[done:], True
