"""Finding series of OCR errors in a catalogue's own text."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

import regex
from rapidfuzz.distance import Prefix

from app.engine import slips
from app.engine.language.strings import quoted
from app.engine.programs.ssub import patterns
from app.engine.slips import Slip
from app.workspace.index import Index
from app.workspace.overview import dictionaries, mending
from app.workspace.overview.proposal import Change, Passage, Proposal
from app.workspace.project import Project

MOST_PROPOSALS = 200
# So many words make a series.
_SERIES = 3
# More words than a person would look through are not put into one proposal.
_LONGEST_SERIES = 200
_MOST_WORDS = 1500
# In a larger vocabulary, the words that stand only once are not compared.
_LARGE_VOCABULARY = 200_000
_CARDS_A_WORD = 8
_CONTEXT = 16
# A slip that is not typical of OCR counts only in a long word, away from its ending.
_LONG_WORD, _ENDING, _FAR_MORE = 7, 2, 10
# Another vowel often makes another word, as in "complement" and "compliment".
_VOWELS, _VERY_LONG_WORD = frozenset("aeiouy"), 11
_FOR_ONE = "lIi"
_REST_OF_YEAR = "[5-9][0-9][0-9]"


@dataclass(frozen=True)
class _Vocabulary:
    counts: Mapping[str, int]
    # Every word, one a line, to be searched at once.
    lines: str
    # The commonest first.
    suspects: Sequence[Slip]

    def holding(self, letters: str) -> Iterator[str]:
        end = 0
        while (at := self.lines.find(letters, end)) >= 0:
            end = self.lines.index("\n", at)
            yield self.lines[self.lines.rfind("\n", 0, at) + 1 : end]


def propose(project: Project) -> list[Proposal]:
    """The largest first. The cards are read again only after they have changed."""
    mended = lru_cache(maxsize=2000)(mending.mender(project.project_file()))
    known = dictionaries.words(project)
    with Index(project.folder) as index:
        vocabulary = _vocabulary(project.folder, frozenset(index.parts().items()))
        search = _Search(index, vocabulary, mended, known)
        proposals = [*search.years(), *search.words()]
    proposals.sort(key=lambda each: (-each.times, -each.changes[0].right_times, each.wrong))
    return proposals[:MOST_PROPOSALS]


@lru_cache(maxsize=1)
def _vocabulary(project_folder: Path, version: object) -> _Vocabulary:
    counts: Counter[str] = Counter()
    with Index(project_folder) as index:
        for _, text in index.texts():
            counts.update(slips.words(text))
    least = 2 if len(counts) > _LARGE_VOCABULARY else 1
    countable = set(slips.countable(word for word, times in counts.items() if times >= least))
    suspects = filter(_is_likely, slips.pairs({word: counts[word] for word in countable}))
    ordered = sorted(suspects, key=lambda slip: (-slip.rare_count, -slip.frequent_count, slip.rare))
    return _Vocabulary(counts, "\n".join(counts) + "\n", ordered)


def _is_likely(slip: Slip) -> bool:
    is_vowel = _VOWELS.issuperset("".join(slip.confusion))
    if any(slips.suspects([(slip.rare, 1)], {slip.frequent: slips.FREQUENT})):
        is_a_word_too = is_vowel and slip.rare_count > slips.RARE
        return not is_a_word_too or len(slip.frequent) >= _VERY_LONG_WORD
    at = Prefix.similarity(slip.rare, slip.frequent)
    return (
        len(slip.frequent) >= (_VERY_LONG_WORD if is_vowel else _LONG_WORD)
        and 0 < at < min(len(slip.rare), len(slip.frequent)) - _ENDING
        and slip.frequent_count >= _FAR_MORE * slip.rare_count
        and slip.rare.casefold() != slip.frequent.casefold()
    )


@dataclass(frozen=True)
class _Search:
    index: Index
    vocabulary: _Vocabulary
    mended: Callable[[str], str]
    # Words that the user has declared right.
    known: frozenset[str]

    def years(self) -> Iterator[Proposal]:
        for letter in _FOR_ONE:
            words = regex.findall(f"(?m)^{letter}{_REST_OF_YEAR}$", self.vocabulary.lines)
            if changes := self._changes((word, "1" + word[1:]) for word in words):
                rule = rf'word pattern "{letter}({_REST_OF_YEAR})" = "1\1"'
                is_free = self.known.isdisjoint(words)
                yield Proposal(letter, "1", changes, rule if is_free else "", are_years=True)

    def words(self) -> Iterator[Proposal]:
        found = (self._change(slip.rare, slip.frequent) for slip in self.vocabulary.suspects)
        changes = {change.wrong: change for change in islice(filter(None, found), _MOST_WORDS)}
        for (wrong, right), alike in _grouped(changes.values(), _in_context).items():
            if len(alike) >= _SERIES and (proposal := self._pattern(wrong, right, alike)):
                yield proposal
                for change in proposal.changes:
                    changes.pop(change.wrong, None)
        for (wrong, right), alike in _grouped(changes.values(), slips.confusion).items():
            if wrong and right and len({change.right for change in alike}) >= _SERIES:
                yield Proposal(wrong, right, tuple(alike[:_LONGEST_SERIES]))
            else:
                yield from (Proposal(change.wrong, change.right, (change,)) for change in alike)

    def _pattern(self, wrong: str, right: str, alike: Sequence[Change]) -> Proposal | None:
        """Only if these letters hardly stand together except in words that are known slips."""
        # With a capital they could begin some name on a later card.
        if not wrong.islower():
            return None
        counts = self.vocabulary.counts
        words = list(islice(self.vocabulary.holding(wrong), _LONGEST_SERIES + 1))
        doubtful = [word for word in words if counts[word] > counts[word.replace(wrong, right)]]
        if (
            len(words) > _LONGEST_SERIES
            or not self.known.isdisjoint(words)
            or len(doubtful) > len(alike)
            or any(counts[word] > slips.RARE for word in doubtful)
        ):
            return None
        changes = self._changes((word, word.replace(wrong, right)) for word in words)
        return Proposal(wrong, right, changes, f"pattern {quoted(wrong)} = {quoted(right)}")

    def _changes(self, pairs: Iterable[tuple[str, str]]) -> tuple[Change, ...]:
        changes = filter(None, (self._change(wrong, right) for wrong, right in pairs))
        return tuple(sorted(changes, key=lambda change: (-change.times, change.wrong)))

    def _change(self, wrong: str, right: str) -> Change | None:
        """None if the word is known to be right, or the present rules leave nothing of it."""
        if wrong in self.known:
            return None
        word = patterns.build(regex.escape(wrong), word=True)
        holding = (card for card in self.index.texts(wrong) if word.search(card[1]))
        cards = dict(islice(holding, _CARDS_A_WORD))
        rows = self.index.rows(list(cards))
        passages = [
            _passage(rows[number].id, found)
            for number, text in cards.items()
            if number in rows
            for found in word.finditer(self.mended(text))
        ]
        if not passages:
            return None
        counts = self.vocabulary.counts
        times = len(passages) if len(cards) < _CARDS_A_WORD else counts[wrong]
        return Change(wrong, right, times, counts[right], tuple(passages[:_CARDS_A_WORD]))


def _grouped(
    changes: Iterable[Change], key: Callable[[str, str], tuple[str, str]]
) -> dict[tuple[str, str], list[Change]]:
    groups = defaultdict(list)
    for change in changes:
        groups[key(change.wrong, change.right)].append(change)
    return groups


def _in_context(wrong: str, right: str) -> tuple[str, str]:
    """A slip with a letter on either side, as "tlo" for "tio". At a word's edge, nothing."""
    at = Prefix.similarity(wrong, right)
    read, meant = slips.confusion(wrong, right)
    if at == 0 or at + len(read) == len(wrong):
        return "", ""
    return wrong[at - 1 : at + len(read) + 1], right[at - 1 : at + len(meant) + 1]


def _passage(card_id: str, found: regex.Match[str]) -> Passage:
    before = regex.sub(r"\s+", " ", found.string[: found.start()]).lstrip()
    after = regex.sub(r"\s+", " ", found.string[found.end() :]).rstrip()
    return Passage(
        card_id,
        "…" * (len(before) > _CONTEXT) + before[-_CONTEXT:],
        after[:_CONTEXT] + "…" * (len(after) > _CONTEXT),
    )
