"""The character definition file, which says what the numbers of old control files stand for."""

from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language
from app.engine.language.source import Source
from app.engine.language.syntax import Syntax

NUMBER = r"NUMBER: /(&[0-9A-Fa-f]{1,12}|[0-9]{1,12})(?!\w)/" + "\n"

_SYNTAX = Syntax(
    """
    start: (definition | broken | _NL)*
    definition: NUMBER "=" (NUMBER | STRING) _NL
    broken: ERROR _NL
    """
    + NUMBER,
    lines=True,
)


def translate(source: Source, compilation: Compilation) -> dict[int, int]:
    code_points: dict[int, int] = {}
    seen: set[int] = set()
    tree = _SYNTAX.parse(source, compilation)
    for node in tree.find_data("definition") if tree else ():
        left, right = cast(list[Token], node.children)
        number, code_point = strings.number(left), _code_point(right, source, compilation)
        if number == 0:
            message = 'The number 0 means "no character", and cannot be defined.'
            compilation.error(source, left, Code.INVALID_VALUE, message)
        elif number in seen:
            compilation.error(source, left, Code.DUPLICATE, f"Character {left} is defined twice.")
        elif code_point:
            code_points[number] = code_point
        seen.add(number)
    return code_points


def _code_point(token: Token, source: Source, compilation: Compilation) -> int | None:
    if token.type == "NUMBER":
        if (number := strings.number(token)) and strings.is_character(number):
            return number
        compilation.error(source, token, Code.INVALID_VALUE, f"There is no character {token}.")
        return None
    # Read apart, so that numbers here are Unicode's and a fault in the string is told once.
    apart = Compilation()
    text = strings.literal(token, source, apart)
    compilation.diagnostics += apart.diagnostics
    if len(text) == 1:
        return ord(text)
    if not apart.has_errors:
        message = f"A number stands for one character, and this string holds {len(text)}."
        compilation.error(source, token, Code.INVALID_VALUE, message)
    return None


LANGUAGE = Language("characters", "Character definitions", translate, suffixes=(".chr",))
