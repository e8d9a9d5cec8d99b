"""The patterns that test characters. The matcher and the fast path share them."""

from collections import defaultdict
from functools import cache

import regex

from app.engine.language.strings import Atom, Wildcard
from app.engine.programs.dec.rules import After, End, Leaf, LineStart, OneOf, String

# The fast path puts this before a card's text. It is half a surrogate pair, so no text holds it.
TEXT_START = "\ud800"
# Not `*+`: at each possessive or atomic part, `regex` saves the state of all its groups.
COMBINING = r"\p{M}*(?!\p{M})"
ANY_CHARACTER = "(?s:.)" + COMBINING
_MARK = regex.compile(r"\p{M}")
_LAST_CASED_LETTER = 0x1E943
_SPECIAL_IN_A_CLASS = "\\[]^-&~|:"


@cache
def _folding() -> dict[int, str]:
    table = {}
    for character in map(chr, range(_LAST_CASED_LETTER + 1)):
        upper = character.upper()
        folded = (upper if len(upper) == 1 else character).lower()[0]
        if folded != character:
            table[ord(character)] = folded
    return table


@cache
def _cases() -> dict[str, str]:
    cases: dict[str, str] = defaultdict(str)
    for number, folded in _folding().items():
        cases[folded] += chr(number)
    return dict(cases)


def fold(text: str) -> str:
    """The text without letter case. Unlike `str.casefold`, it keeps each character's position."""
    return text.lower() if text.isascii() else text.translate(_folding())


def has_marks(text: str) -> bool:
    return not text.isascii() and _MARK.search(text) is not None


def is_in_words(character: str) -> bool:
    return character.isalnum() or has_marks(character)


def is_inside_word(text: str, at: int) -> bool:
    return 0 < at < len(text) and is_in_words(text[at - 1]) and is_in_words(text[at])


def members(characters: str, caseless: bool) -> str:
    """The inside of a character class."""
    if caseless:
        characters = "".join(each + _cases().get(each, "") for each in fold(characters))
    return "".join("\\" * (each in _SPECIAL_IN_A_CLASS) + each for each in characters)


def literal(text: str, caseless: bool) -> str:
    if not caseless:
        return regex.escape(text, literal_spaces=True)
    return "".join(f"[{members(character, caseless)}]" for character in text)


def pattern(leaf: Leaf, caseless: bool, marks: bool = True) -> str:
    """Without `marks`, a quicker pattern that is right for a text with no combining marks."""
    match leaf:
        case String():
            return "".join(_atom(atom, caseless, marks) for atom in leaf.atoms)
        case OneOf():
            return _one_of(leaf, caseless) + COMBINING * marks
        case After():
            strings = (
                "".join(_atom_behind(atom, caseless, marks) for atom in string.atoms)
                for string in leaf.strings
            )
            return f"(?<{'!' if leaf.negated else '='}{'|'.join(strings)})"
        case LineStart():
            return rf"(?<![^\n{TEXT_START}])"
        case End():
            return r"\Z"


def is_single(leaf: Leaf) -> bool:
    if isinstance(leaf, String):
        return sum(len(atom) if isinstance(atom, str) else 1 for atom in leaf.atoms) == 1
    return isinstance(leaf, OneOf)


def is_opposite(wildcard: Wildcard) -> bool:
    """Whether it stands for all characters, or all but some."""
    return wildcard.members.startswith(("[^", r"[\s\S"))


def _atom_behind(atom: Atom, caseless: bool, marks: bool) -> str:
    """For a look back, which reads from right to left, and must not see before the text."""
    if isinstance(atom, str):
        return literal(atom, caseless)
    return f"(?!{TEXT_START})" * is_opposite(atom) + (atom.pattern if marks else atom.members)


def _atom(atom: Atom, caseless: bool, marks: bool) -> str:
    if isinstance(atom, Wildcard):
        return atom.members + COMBINING * marks
    return literal(atom, caseless)


def _one_of(leaf: OneOf, caseless: bool) -> str:
    listed, opposites = "", []
    for atom in leaf.atoms:
        if isinstance(atom, str):
            listed += members(atom, caseless)
        elif atom.members.startswith("[^"):
            opposites.append(atom.members)
        else:
            listed += atom.members[1:-1]
    if not opposites:
        return f"[{'^' * leaf.negated}{listed}]"
    classes = [*opposites, f"[{listed}]"] if listed else opposites
    none = "".join(f"(?!{each})" for each in classes)
    return f"{none}(?s:.)" if leaf.negated else f"(?!{none})(?s:.)"


def either(patterns: list[str]) -> str:
    """The first of the patterns that lets the rest match."""
    # `regex` joins single characters into one class, and is wrong where one of them is negated.
    kept_apart = (f"{each}(?=)" if "[^" in each else each for each in patterns)
    return f"(?:{'|'.join(kept_apart)})"
