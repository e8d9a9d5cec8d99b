"""A record's fields as a profile has them spelt. erl2db and the ERL stage both read this."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from app.engine.erl import citation, names
from app.engine.erl.download import Record
from app.engine.erl.profile import WORDS, Profile

KEYWORD_LABELS = ("KW", "KA", "KP")

_REPRINT_ADDRESS = re.compile(r"(?i)\(reprint[- ]address\)")
_ANY_WORD = re.compile(r"[^\s;,-]+")
_FIRST_LETTER = re.compile(r"[^\W_]")


@dataclass(frozen=True)
class Article:
    record: Record
    profile: Profile
    # Then a text with small letters is left as it is, and no text is made to begin with one.
    is_for_catalogue: bool = False

    def authors_in(self, text: str) -> list[names.Name]:
        return names.parse(text, bool({"Authors", "Authors_lt"} & self.profile.capitalised))

    @cached_property
    def authors(self) -> list[names.Name]:
        return [name for each in self.record.all("AU") for name in self.authors_in(each.text)]

    @property
    def reprint_author(self) -> str:
        marked = [name for name in self.authors if name.is_reprint_author]
        return next((name.direct for name in marked or self.authors), "")

    @cached_property
    def citation(self) -> citation.Citation:
        return citation.parse(self.record.first("SO", "JN"))

    @property
    def title(self) -> str:
        return self._spelt("Title", self.record.first("TI"))

    @property
    def journal(self) -> str:
        written = self.citation.journal or citation.parse(self.record.first("JN")).journal
        return self._spelt("Journal", " ".join(WORDS["Journal"].findall(written)))

    @property
    def year(self) -> str:
        given = self.record.first("PY")
        return citation.year_in(given) or self.citation.year or given

    @property
    def abstract(self) -> str:
        return " ".join(each.text for each in self.record.all("AB"))

    @property
    def language(self) -> str:
        return self._spelt("Language", self.record.first("LA"))

    @property
    def edition(self) -> str:
        words = re.sub(r"\bCC[- ]", "", self.record.first("CC")).replace("-", " ")
        return self._spelt("CC-Edition", " ".join(words.split()))

    def keywords_in(self, text: str) -> list[str]:
        return [self._spelt("Keywords", each.strip()) for each in text.split(";") if each.strip()]

    @property
    def keywords(self) -> list[str]:
        fields = self.record.all(*KEYWORD_LABELS)
        return [keyword for each in fields for keyword in self.keywords_in(each.text)]

    def address_in(self, text: str) -> str:
        # Two letters are a state, or half of a postcode.
        return self._spelt("Address", _REPRINT_ADDRESS.sub("", text), lambda word: len(word) > 2)

    @property
    def address(self) -> list[str]:
        """The parts of the address, up to the mark of the reprint address."""
        written = "; ".join(each.text for each in self.record.all("AD"))
        parts = re.split("[,;]", self.address_in(_REPRINT_ADDRESS.split(written)[0]))
        return [part.strip() for part in parts if part.strip()]

    def _spelt(self, name: str, text: str, may_change: Callable[[str], bool] = bool) -> str:
        if self.is_for_catalogue and not text.isupper():
            return text
        known = self.profile.spellings.get(name, {})
        capitalises = name in self.profile.capitalised

        def spelt(found: re.Match[str]) -> str:
            word = found[0]
            if word in known:
                return known[word]
            if capitalises and may_change(word):
                return _FIRST_LETTER.sub(lambda first: first[0].title(), word.lower(), count=1)
            return word

        result = WORDS.get(name, _ANY_WORD).sub(spelt, text)
        first = result.partition(" ")[0]
        if self.is_for_catalogue and capitalises and first.islower():
            return first.capitalize() + result[len(first) :]
        return result
