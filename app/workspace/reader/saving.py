"""Save As: the open file's records in another file. This runs in a worker."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from app.engine import atomic, workers
from app.engine.marc import conversion, exchange
from app.workspace.reader.source import Source


@dataclass(frozen=True, slots=True)
class Target:
    path: Path
    format: str
    encoding: str = ""
    # A conversion table's path, or the name of one that comes with the program.
    table: str = ""


def save(source: Source, target: Target) -> exchange.Exchanged:
    source = source.settled()
    return exchange.convert(
        source.path,
        target.path,
        source_format=source.format,
        target_format=target.format,
        encoding=source.encoding,
        target_encoding=target.encoding,
        table=conversion.load(target.table) if target.table else None,
        listen=workers.emit,
    )


class Leftovers:
    """A worker that is ended cannot remove its draft. Earlier drafts are someone else's."""

    def __init__(self, target: Target) -> None:
        self._folder = target.path.parent
        self._earlier = self._drafts()

    def _drafts(self) -> set[Path]:
        return set(self._folder.glob(f".*{atomic.DRAFT_SUFFIX}"))

    def remove(self) -> None:
        for draft in self._drafts() - self._earlier:
            with suppress(OSError):
                draft.unlink()
