"""The wizard's step that shows how well each template fits the cards."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWizardPage

from app.engine.card import Card
from app.engine.diagnostics import Diagnostic
from app.ui.cards import statuses
from app.ui.lane import Lane
from app.ui.projects import forms
from app.ui.projects.card_step import CardStep
from app.ui.projects.tiles import Tile, TileList
from app.ui.theme import Tone
from app.workspace.outcome import Status
from app.workspace.projects import template_fit
from app.workspace.projects.template_fit import Fit
from app.workspace.projects.templates import Template

_SHOWN = (Status.OK, Status.REVIEW, Status.FAILED)
# Templates that only ever give cards for review stay below this score.
_GOOD_FIT = 0.5


def tile_of(template: Template) -> Tile:
    icon = "account-box-outline" if template.is_own else "card-text-outline"
    return Tile(icon, template.title, template.description)


class TemplateStep(QWizardPage):
    def __init__(
        self, lane: Lane, cards: CardStep, offered: Sequence[Template], wanted: str
    ) -> None:
        """`wanted` names the template that the user has already chosen, if any."""
        super().__init__()
        self.setTitle(self.tr("The template"))
        self.setSubTitle(self.tr("It says how cards are read. You can change all of it later."))
        self.offered = offered
        self._lane, self._cards = lane, cards
        self._sample: list[Card] = []
        self._is_reading = False
        # Why the images could not be read.
        self._unread = ""
        # By row: how a template fits, or why it could not be tried.
        self.fits: list[Fit | str] = []
        self._is_chosen = bool(wanted)
        self._is_suggesting = False
        self.list = TileList(self.tr("Templates"), wrap=True)
        self.remark = forms.Remark()
        self.samples = QCheckBox(self.tr("Add the template's &sample cards"))
        column = QVBoxLayout(self)
        for part in (self.list, self.remark, self.samples):
            column.addWidget(part)
        self._show()
        self.list.setCurrentRow(next((at for at, t in enumerate(offered) if t.name == wanted), 0))
        self.list.currentRowChanged.connect(self._note_choice)
        self.list.clicked.connect(self._note_choice)

    @property
    def template(self) -> Template:
        return self.offered[self.list.currentRow()]

    @property
    def is_trying(self) -> bool:
        return self._is_reading or (bool(self._sample) and len(self.fits) < len(self.offered))

    def isComplete(self) -> bool:
        return self._is_chosen or not self.is_trying

    def initializePage(self) -> None:
        look = self._cards.look
        self._sample, self.fits, self._unread = look.sample if look else [], [], ""
        self._is_reading = look is not None and 2 * look.unread_images > look.cards
        self.samples.setVisible(not self._cards.paths)
        self._go_on()

    def _take_read(self, cards: list[Card], fault: str = "") -> None:
        self._is_reading, self._sample = False, cards or self._sample
        self._unread = fault or self.tr("No text was found on the images that were tried.")
        self._go_on()

    def _not_read(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._take_read([], forms.wording(diagnostics[:1]))

    def cleanupPage(self) -> None:
        self._lane.forget()

    def _note_choice(self) -> None:
        self._is_chosen |= not self._is_suggesting
        self.completeChanged.emit()

    def _go_on(self) -> None:
        if self._is_reading:
            reading = partial(template_fit.read_images, self._cards.paths)
            self._lane.ask(reading, self._take_read, self._not_read)
        elif self.is_trying:
            work = partial(template_fit.fit, self.offered[len(self.fits)], self._sample)
            self._lane.ask(work, self._hear, self._hear_failure)
        self._show()
        if not self._is_chosen and (best := self._best()):
            self._is_suggesting = True
            self.list.setCurrentRow(best[0])
            self._is_suggesting = False
        self.completeChanged.emit()

    def _hear(self, fit: Fit | str) -> None:
        self.fits.append(fit)
        self._go_on()

    def _hear_failure(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._hear(forms.wording(diagnostics[:1]))

    def _best(self) -> tuple[int, Fit] | None:
        tried = [(row, fit) for row, fit in enumerate(self.fits) if isinstance(fit, Fit)]
        return max(tried, key=lambda found: found[1].rank, default=None)

    def _show(self) -> None:
        self.list.show_tiles([self._tile(row) for row in range(len(self.offered))])
        best = self._best()
        if self._is_reading:
            text = self.tr("Reading a few of your images, to try them on each template…")
        elif not self._sample and self._unread:
            text = self.tr("The fit cannot be judged, so choose by the descriptions. {1}")
        elif not self._sample:
            text = self.tr("Go back and choose some cards to see how well each template fits.")
        elif self.is_trying:
            text = self.tr("Trying {0} of your cards on each template…")
        elif best and best[1].score >= _GOOD_FIT:
            text = self.tr("Tried on {0} of your cards, taken from all through your files.")
        else:
            text = self.tr(
                "Tried on {0} of your cards. No template fits them well: "
                "expect to adapt the grammar of the nearest."
            )
        self.remark.say(text.format(len(self._sample), self._unread))

    def _tile(self, row: int) -> Tile:
        tile = tile_of(self.offered[row])
        if row >= len(self.fits):
            return replace(tile, aside=self.tr("Trying…") if self._sample else "")
        fit = self.fits[row]
        if isinstance(fit, str):
            return replace(tile, aside=self.tr("Has an error"), detail=fit, tone=Tone.BAD)
        figures = [f"{fit.share(status):.0%} {statuses.title(status)}" for status in _SHOWN]
        figures.append(self.tr("{0:.0f} fields a card").format(fit.fields))
        shares = tuple((statuses.tone(status), fit.share(status)) for status in _SHOWN)
        tile = replace(tile, figures="  ·  ".join(figures), shares=shares)
        if not self.is_trying and self._best() == (row, fit):
            return replace(tile, icon="star", aside=self.tr("Best fit"))
        if not fit.score and fit.fields:
            dull = ((Tone.QUIET, 1.0),)
            return replace(tile, aside=self.tr("Hardly divides the cards"), shares=dull)
        return tile
