"""A project's records with their index, for a format's l() and npost()."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from app.engine.card import Card
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.isis.fst import Indexer
from app.engine.isis.pft import Context
from app.workspace.isis.displays.catalogue import Catalogue
from app.workspace.isis.indexes import making, tables
from app.workspace.isis.indexes.store import Key, Store
from app.workspace.project import Project


class IndexedCatalogue(Catalogue):
    """The first look-up brings the index up to date."""

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self._stores = ExitStack()
        # By the name of a database.
        self._opened: dict[str, tuple[Indexer, Store]] = {}

    def __exit__(self, *_: object) -> None:
        self._stores.close()
        super().__exit__()

    def context(self, card: Card) -> Context:
        return replace(super().context(card), lookup=partial(self._look_up, origin=card))

    def _index_of(self, database: str) -> tuple[Indexer, Store]:
        """From the table of the database's name, or else the first."""
        if database not in self._opened:
            if not (names := tables.listed(self.project)):
                message = "The project has no index to look a term up in."
                hint = "Make a field selection table (.fst) on the Files page."
                raise FacitError.of(Code.OPEN_CONTROL, message, self.project.config, hint)
            table = min(names, key=lambda name: PurePath(name).stem.casefold() != database)
            making.update(self.project, table, jobs=1)
            store = self._stores.enter_context(Store(self.project.folder, table))
            self._opened[database] = tables.load(self.project, table).indexer, store
        return self._opened[database]

    def _look_up(self, wanted: str, origin: Card) -> list[int]:
        indexer, store = self._index_of(PurePath(origin.source).stem.casefold())
        text = indexer.key(wanted)
        ids = []
        for index in {line.id for line in indexer.table.lines}:
            if term := store.number_of(Key(index, indexer.alphabet.filing(text), text)):
                ids += store.card_ids(store.postings(term))
        return sorted(self.mfns_of(ids, origin))
