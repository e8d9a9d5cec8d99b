"""The words and icons for what the lab reports."""

from functools import cache

from PySide6.QtCore import QObject
from PySide6.QtGui import QIcon

from app.ui import theme
from app.ui.theme import Tone
from app.workspace.lab.report import Caption, Caveat, Change, Ink, Measure, Obstacle, Verdict

_LOOKS = {
    Verdict.HIT: ("check-circle", Tone.GOOD),
    Verdict.DOUBT: ("alert", Tone.DOUBT),
    Verdict.PASSED: ("minus-circle-outline", Tone.QUIET),
    Verdict.REPAIRED: ("wrench", Tone.DOUBT),
    Verdict.FAILED: ("close-octagon", Tone.BAD),
    Verdict.BLANK: ("circle-outline", Tone.QUIET),
    Change.GAINED: ("arrow-up-bold", Tone.GOOD),
    Change.LOST: ("arrow-down-bold", Tone.BAD),
    Change.CHANGED: ("swap-horizontal-bold", Tone.ACCENT),
}


def icon(state: Verdict | Change) -> QIcon:
    return _icon(state, theme.is_dark())


@cache
def _icon(state: Verdict | Change, dark: bool) -> QIcon:
    return theme.icon(*_LOOKS[state]) if state in _LOOKS else QIcon()


class Wording(QObject):
    def summary(self, measure: Measure) -> str:
        return {
            Measure.MATCHED: self.tr("{0:,} of {1:,} cards match"),
            Measure.ALTERED: self.tr("{0:,} of {1:,} cards are altered"),
            Measure.WORDS_TAKEN: self.tr("{0:,} of {1:,} cards give words"),
            Measure.WRITTEN: self.tr("{0:,} of {1:,} cards give output"),
        }[measure]

    def verdict(self, verdict: Verdict, measure: Measure) -> str:
        hit, passed, failed = {
            Measure.MATCHED: (self.tr("Match"), self.tr("Not tried"), self.tr("No match")),
            Measure.ALTERED: (self.tr("Altered"), self.tr("As it was"), self.tr("Failed")),
            Measure.WORDS_TAKEN: (self.tr("Taken"), self.tr("Nothing"), self.tr("Failed")),
            Measure.WRITTEN: (self.tr("Output"), self.tr("Nothing"), self.tr("Failed")),
        }[measure]
        return {
            Verdict.HIT: hit,
            Verdict.DOUBT: self.tr("Doubt"),
            Verdict.PASSED: passed,
            Verdict.REPAIRED: self.tr("Repaired"),
            Verdict.FAILED: failed,
            Verdict.BLANK: self.tr("Blank"),
        }[verdict]

    def change(self, change: Change) -> str:
        return {
            Change.GAINED: self.tr("Gained"),
            Change.LOST: self.tr("Lost"),
            Change.CHANGED: self.tr("Changed"),
            Change.SAME: "",
        }[change]

    def tree(self, measure: Measure) -> tuple[str, list[str]]:
        """The tree's title, and the headings of its two columns."""
        return {
            Measure.MATCHED: (self.tr("Rules"), [self.tr("Rule → field"), self.tr("Text")]),
            Measure.ALTERED: (self.tr("Substitutions"), [self.tr("Before"), self.tr("After")]),
            Measure.WORDS_TAKEN: (self.tr("Rules"), [self.tr("Rule"), self.tr("Words")]),
            Measure.WRITTEN: (self.tr("Values"), [self.tr("Name"), self.tr("Value")]),
        }[measure]

    def caption(self, caption: Caption) -> str:
        return {
            Caption.CARD: self.tr("Card {0}"),
            Caption.BEFORE: self.tr("Card {0} before"),
            Caption.AFTER: self.tr("After"),
            Caption.OUTPUT: self.tr("Output for card {0}"),
            Caption.LABEL: self.tr("Record label of card {0}"),
        }[caption]

    def ink(self, ink: Ink) -> str:
        return {
            Ink.FIELD: self.tr("Field"),
            Ink.REMOVED: self.tr("Replaced"),
            Ink.ADDED: self.tr("New"),
            Ink.REACHED: self.tr("The grammar fits as far as this"),
            Ink.STUCK: self.tr("The grammar stops here"),
        }[ink]

    def obstacle(self, obstacle: Obstacle) -> tuple[str, str]:
        return {
            Obstacle.NOT_READ: (
                self.tr("No stage reads this file"),
                self.tr("Name it in a stage of the chain, or in a file that a stage reads."),
            ),
            Obstacle.NO_PREVIEW: (
                self.tr("No preview for this {0} stage"),
                self.tr("Save the file and press Execute to see what it does."),
            ),
            Obstacle.NO_CARDS: (
                self.tr("No cards to try it on"),
                self.tr("Add cards to the project. There is no need to execute it first."),
            ),
        }[obstacle]

    def caveat(self, caveat: Caveat) -> str:
        return {
            Caveat.NOT_NAMED: self.tr(
                "DEC's control file does not name this grammar, so it is tried on every card."
            ),
            Caveat.NO_BASELINE: self.tr(
                "The saved files cannot be run, so there is nothing to compare with."
            ),
            Caveat.NOT_CONVERTED: self.tr(
                "Until you execute, new cards are shown without the stages before W2INT."
            ),
        }[caveat]
