"""`facit isis keys`: what a field selection table makes of a database's records."""

import sys
from argparse import Namespace
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from app.cli.isis import records_of
from app.engine.isis import fst
from app.engine.isis.database import Database
from app.engine.isis.fst import indexer, inversion
from app.engine.isis.pft import TYPED, Context
from app.engine.language.compilation import Compilation
from app.engine.language.files import Files
from app.engine.language.source import Source

if TYPE_CHECKING:
    from app.cli.terminal import Terminal

_RECORDS_KEPT = 1000


def print_keys(args: Namespace, terminal: "Terminal") -> int:
    database = Database.open(args.database, args.encoding)
    compilation = Compilation(Files([database.path.parent]))
    made = replace(_indexer(args, database, compilation), key_length=args.key_length)
    for warning in compilation.diagnostics:
        terminal(warning)
    context = Context(database.path.stem, lru_cache(_RECORDS_KEPT)(database.record))
    for record in records_of(database, args.mfn, terminal):
        for posting in sorted(made.postings(record, context)):
            line = "\t".join(map(str, (record.mfn, *posting)))
            sys.stdout.buffer.write(f"{line}\n".encode(errors="replace"))
    return 0


def _indexer(args: Namespace, database: Database, compilation: Compilation) -> fst.Indexer:
    given = f"@{inversion.own_table(database)}" if args.fst is None else args.fst
    encoding, stop_words = database.encoding, args.stopwords
    # What the user names is sought in the current folder first.
    if stop_words:
        stop_words = Files().find(stop_words) or stop_words
    alphabet = indexer.alphabet_beside(str(database.path), compilation, encoding)
    if given.startswith("@") or (given.lower().endswith(".fst") and "\n" not in given):
        name = given.removeprefix("@")
        path = Files().find(name) or name
        own = alphabet if alphabet.capitals or alphabet.word else None
        return fst.load(path, compilation, stop_words=stop_words, encoding=encoding, alphabet=own)
    return indexer.assemble(Source(TYPED, given), stop_words or "", alphabet, compilation, encoding)
