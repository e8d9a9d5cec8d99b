"""Files of named values, such as a project's library.ctl: `Country = "CH"`."""

from dataclasses import dataclass
from typing import cast

from lark import Token

from app.engine.codes import Code
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.language.syntax import Syntax

_SYNTAX = Syntax(
    """
    start: (setting | broken | _NL)*
    setting: NAME "=" STRING _NL
    broken: ERROR _NL
    """,
    lines=True,
)


@dataclass(frozen=True, slots=True)
class Setting:
    # The symbol's help is the comment at the end of the setting's line.
    symbol: Symbol
    value: str
    name_token: Token
    value_token: Token


def translate(source: Source, compilation: Compilation) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    tree = _SYNTAX.parse(source, compilation)
    for node in tree.find_data("setting") if tree else ():
        name, value = cast(list[Token], node.children)
        if name in settings:
            compilation.error(source, name, Code.DUPLICATE, f'"{name}" is set twice.')
            continue
        comment = source.text[value.end_pos : node.meta.end_pos].strip().removeprefix("//").strip()
        symbol = compilation.define(source, name, "setting", str(name), comment)
        text = strings.literal(value, source, compilation)
        settings[str(name)] = Setting(symbol, text, name, value)
    return settings


def with_value(text: str, setting: Setting, value: str) -> str:
    """The file's text with one value changed, and all else as it was."""
    token = setting.value_token
    return text[: token.start_pos] + strings.quoted(value) + text[token.end_pos :]


LANGUAGE = Language("settings", "Named values", translate)
