"""A library's own character set, given as a CMAP control file."""

from pathlib import Path

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.language.compilation import Compilation
from app.engine.marc.charsets.charset import SubfieldCharset
from app.engine.marc.record import RecordError
from app.engine.programs import cmap
from app.engine.stages import Findings


class OwnTable(SubfieldCharset):
    def __init__(self, path: Path) -> None:
        self.name, self.title = str(path), f"the table {path.name}"
        compilation = Compilation()
        self._map = cmap.LANGUAGE.compile(compilation.open(self.name), compilation)
        self._table = self._map.table
        fate = "replaced by the table's default" if self._table.default else "left out"
        self.lacking_fate = self.unreadable_fate = fate

    def decode_subfield(self, data: bytes, unreadable: list[bytes]) -> str:
        reads, writes = self._table.reads, self._table.writes
        if writes.is_bytes or not reads.is_bytes:
            raise self._wrong_way("read", "8", "ics")
        findings = Findings()
        text = writes.read(self._map.convert(data, findings))
        unreadable.extend(bytes([byte]) for byte in findings.unmatched)
        return _without_separators(text)

    def encode_subfield(self, text: str, lacking: list[str]) -> bytes:
        reads, writes = self._table.reads, self._table.writes
        if reads.is_bytes or not writes.is_bytes:
            raise self._wrong_way("write", "ics", "8")
        findings = Findings()
        data = self._map.convert(text.encode(reads.codec, "surrogatepass"), findings)
        lacking.extend(map(chr, findings.unmatched))
        _without_separators(data.decode("latin-1"))
        return data

    def _wrong_way(self, verb: str, reads: str, writes: str) -> FacitError:
        hint = f'A table for that has the lines "input = {reads}" and "output = {writes}".'
        return FacitError.of(Code.ENCODING, f"This table cannot {verb} records.", self.name, hint)


def _without_separators(text: str) -> str:
    if any(separator in text for separator in "\x1d\x1e\x1f"):
        raise RecordError("The character table turns some of its text into a separator.")
    return text
