"""Authors' names, which SilverPlatter writes with hyphens for blanks: BOSCH-MK, Bosch,-Maria-K."""

import re
from dataclasses import dataclass

_REPRINT = re.compile(r"(?i)[- ]*\(reprint[- ]author\)")
_EDITOR = re.compile(r"(?i)[-, ]*[(\[](?:eds?|editors?)\.?[)\]]")
_SUFFIX = re.compile(r"[-, ]+(Jr|Sr|2nd|3rd|[23]d|[4-9]th)\.?$")
# JR and II are initials too, unless initials stand before them.
_SUFFIX_IN_CAPITALS = re.compile(r"(?<=\w)[-, ]+(JR|SR|II|III|IV|2ND|3RD)\.?$")
_INITIALS = re.compile(r"(?:[^\W\d_]\.?[- ]?){1,4}")
_PARTICLE = re.compile(
    r"(?i)-?(?<![^- ])(van|von|vom|der|den|del|della|de|di|da|dos|du|la|le|ten|ter|zu|zur)-"
)
_NOBODY = re.compile(r"(?i)\[?(?:et[- .]+al|and[- ]others|anon(?:ymous)?)[-.]?\]?")
_WORD = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True, slots=True)
class Name:
    surname: str
    # Initials with their full stops, or forenames. "" for a body, or a name of one word.
    forenames: str = ""
    suffix: str = ""
    is_reprint_author: bool = False
    is_editor: bool = False

    @property
    def initials(self) -> str:
        return "".join(f"{word[0]}." for word in _WORD.findall(self.forenames))

    @property
    def direct(self) -> str:
        """As in "MK Bosch"."""
        return " ".join(filter(None, [self.initials.replace(".", ""), self.surname, self.suffix]))

    @property
    def is_nobody(self) -> bool:
        return bool(_NOBODY.fullmatch(self.surname))


def parse(text: str, capitalise: bool) -> list[Name]:
    return [_name(each, capitalise) for each in text.split(";") if each.strip(" -.,")]


def _name(text: str, capitalise: bool) -> Name:
    text, reprint = _REPRINT.subn("", text)
    text, editor = _EDITOR.subn("", text)
    text, suffix = _less_suffix(text.strip(" -,"))
    surname, forenames = _divided(text)
    if capitalise:
        surname, forenames = _capitalised(surname), _capitalised(forenames)
    return Name(surname, forenames, suffix, bool(reprint), bool(editor))


def _less_suffix(text: str) -> tuple[str, str]:
    if found := _SUFFIX.search(text):
        return text[: found.start()], found[1]
    found = _SUFFIX_IN_CAPITALS.search(text)
    if found and _divided(text[: found.start()])[1]:
        return text[: found.start()], found[1] if found[1][0] == "I" else found[1].capitalize()
    return text, ""


def _divided(text: str) -> tuple[str, str]:
    surname, comma, rest = text.partition(",")
    if comma:
        # Between initials, as in "J.-P.", there is no telling a hyphen from a blank.
        rest = " ".join(rest.replace("-", " ").split())
        if not (rest.isupper() and len(rest) <= 2):
            return _spaced(surname), rest
    elif (found := _with_initials(text)) and not _NOBODY.fullmatch(text):
        surname, rest = found
    else:
        return text.replace("-", " "), ""
    initials = "".join(f"{letter}." for letter in rest if letter.isalpha())
    return _spaced(surname), initials


def _spaced(surname: str) -> str:
    """A hyphen beside a particle stands for a blank. Any other may be the name's own."""
    return " ".join(_PARTICLE.sub(r" \1 ", surname.strip(" -")).split())


def _with_initials(text: str) -> tuple[str, str] | None:
    """Initials are one last word, or several single letters: DE-LA-RUE-J is not "De, L.A.R."."""
    for gap in list(re.finditer(r"[- ]+", text))[-4:]:
        rest = text[gap.end() :]
        words = _WORD.findall(rest)
        are_letters = all(len(word) == 1 for word in words) or len(words) == 1
        if are_letters and rest.isupper() and _INITIALS.fullmatch(rest):
            return text[: gap.start()], rest
    return None


def _capitalised(text: str) -> str:
    """A name that has small letters already, such as McLean, is spelt as its owner spells it."""
    return _WORD.sub(lambda word: word[0].capitalize(), text) if text.isupper() else text
