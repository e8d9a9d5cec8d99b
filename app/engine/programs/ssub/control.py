"""The front end of SSUB's control files."""

import unicodedata
from typing import cast

from lark import Token

from app.engine.card import Weight
from app.engine.codes import Code
from app.engine.diagnostics import did_you_mean, either
from app.engine.language import strings
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Node, Source
from app.engine.language.syntax import Syntax
from app.engine.programs.ssub import patterns
from app.engine.programs.ssub.substitution import (
    PatternSubstitution,
    Remark,
    Section,
    StringSubstitution,
    Substituter,
    Substitution,
)

_SYNTAX = Syntax(
    """
    start: (fields | substitution | broken)*
    fields: "[" NAME ("," NAME)* "]"
    substitution: NAME* STRING "=" STRING (REMARK STRING)?
    broken: ERROR
    REMARK.2: /(?i:doubt|note)\\b/
    """,
    {"REMARK": '"doubt" or "note"'},
)
_MODIFIERS = {
    name: Symbol(name, "keyword", help)
    for name, help in {
        "word": "Matches only where no letter or digit stands directly before or after.",
        "caseless": "Capitals and small letters count as the same.",
        "pattern": r"The old string is a regular expression; \1 in the new one is its first group.",
    }.items()
}
_REMARKS = {
    name: Symbol(name, "keyword", help)
    for name, help in {
        "doubt": "After a substitution: a card that it changes needs review, for this reason.",
        "note": "After a substitution: a card that it changes gets a note, with this reason.",
    }.items()
}


def translate(source: Source, compilation: Compilation) -> Substituter | None:
    tree = _SYNTAX.parse(source, compilation)
    if tree is None:
        return None
    sections = [Section(None, [])]
    for node in cast(list[Node], tree.children):
        tokens = cast(list[Token], node.children)
        if node.data == "fields":
            sections.append(Section(_fields(tokens, source, compilation), []))
        elif node.data == "substitution" and (found := _substitution(tokens, source, compilation)):
            sections[-1].substitutions.append(found)
    return Substituter(source.name, sections)


def _fields(names: list[Token], source: Source, compilation: Compilation) -> frozenset[str]:
    for name in names:
        if name.casefold() == "id":
            compilation.error(source, name, Code.INVALID_VALUE, "A card's ID cannot be changed.")
        else:
            compilation.reads_field(source, name, str(name))
    return frozenset(name.casefold() for name in names)


def _substitution(
    tokens: list[Token], source: Source, compilation: Compilation
) -> Substitution | None:
    remark = None
    if tokens[-2].type == "REMARK":
        *tokens, keyword, reason = tokens
        remark = _remark(keyword, reason, source, compilation)
    *names, old, new = tokens
    modifiers = _modifiers(names, source, compilation)
    word, caseless = "word" in modifiers, "caseless" in modifiers
    line = source.span(old).line
    if "pattern" in modifiers and strings.unquoted(old):
        pattern = patterns.read_pattern(old, source, compilation, word=word, caseless=caseless)
        if pattern is None:
            return None
        replacement = patterns.read_replacement(new, pattern, source, compilation)
        return PatternSubstitution(line, replacement, pattern, remark=remark)

    earlier = len(compilation.diagnostics)
    atoms = tuple(
        unicodedata.normalize("NFC", atom) if isinstance(atom, str) else atom
        for atom in strings.atoms(old, source, compilation)
    )
    if not atoms and len(compilation.diagnostics) == earlier:
        compilation.error(source, old, Code.EMPTY_DEFINITION, "The string to replace is empty.")
    text = strings.literal(new, source, compilation)
    return StringSubstitution(line, (text,), atoms, word, caseless, remark=remark)


def _remark(keyword: Token, reason: Token, source: Source, compilation: Compilation) -> Remark:
    compilation.mention(source, keyword, _REMARKS[keyword.casefold()])
    if not strings.unquoted(reason).strip():
        compilation.error(source, reason, Code.EMPTY_DEFINITION, "The reason is empty.")
    return Remark(Weight(keyword.casefold()), strings.literal(reason, source, compilation))


def _modifiers(names: list[Token], source: Source, compilation: Compilation) -> set[str]:
    for name in names:
        if symbol := _MODIFIERS.get(name.casefold()):
            compilation.mention(source, name, symbol)
        else:
            known = either(f'"{modifier}"' for modifier in _MODIFIERS)
            message = f'Only {known} can stand before a string, not "{name}".'
            hint = did_you_mean(name, _MODIFIERS) or "A field's name goes in square brackets."
            compilation.error(source, name, Code.SYNTAX, message, hint)
    return {name.casefold() for name in names}


LANGUAGE = Language(
    "ssub",
    "SSUB substitutions",
    translate,
    (*_MODIFIERS.values(), *_REMARKS.values(), *strings.VOCABULARY),
)
