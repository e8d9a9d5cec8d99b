"""A CDS/ISIS database: a master file or its ISO 2709 export, and the files beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from app.engine import paths
from app.engine.isis.record import IsisRecord
from app.engine.marc import reading


@dataclass
class Database:
    path: Path
    encoding: str

    @classmethod
    def open(cls, path: Path, encoding: str = "") -> Self:
        return cls(path, encoding)

    def records(self) -> Iterator[IsisRecord]:
        for read in reading.read(self.path, "", self.encoding):
            if read.record:
                yield IsisRecord.of_marc(read.record, read.number)

    def record(self, mfn: int) -> IsisRecord | None:
        return next((record for record in self.records() if record.mfn == mfn), None)

    def beside(self, ending: str) -> Path | None:
        found = paths.resolve(self.path.stem + ending, self.path.parent)
        return found if found.is_file() else None

    @property
    def field_names(self) -> dict[int, str]:
        return {}
