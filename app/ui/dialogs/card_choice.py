"""Which cards a command is for: all, or some of those in the list."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QComboBox

from app.engine import batches
from app.ui.cards.page import CardsPage
from app.workspace.export import Selection
from app.workspace.index import Query
from app.workspace.outcome import Status

# More are chosen by the list's filters, which need no ID for each card.
_MOST_SELECTED = 20_000


class CardChoice(QComboBox):
    def __init__(self, page: CardsPage) -> None:
        super().__init__()
        self._page = page
        self._selections: list[Callable[[], Selection]] = []
        self._offer(self.tr("All"), Selection)
        sound = Query(status=Status.OK.value)
        self._offer(self.tr("Only those that are OK"), lambda: Selection(sound))
        if page.query != page.query.widened():
            title = self.tr("Those that the list's filters show ({0:,})")
            self._offer(title.format(page.model.rowCount()), lambda: Selection(page.query))
        if 0 < len(numbers := page.selected_numbers) <= _MOST_SELECTED:
            title = self.tr("Those that are selected in the list ({0:,})")
            self._offer(title.format(len(numbers)), partial(self._selected, numbers))

    def _offer(self, title: str, selection: Callable[[], Selection]) -> None:
        self.addItem(title)
        self._selections.append(selection)

    def _selected(self, numbers: Sequence[int]) -> Selection:
        """By ID, since a build may give cards new numbers."""
        pages = map(self._page.session.index.rows, batches.chunked(numbers, 500))
        return Selection(ids=[row.id for rows in pages for row in rows.values()])

    @property
    def selection(self) -> Selection:
        return self._selections[self.currentIndex()]()
