"""The list of a catalogue's rare words, which the census writes and VALID reads."""

import re
from collections.abc import Iterable

from app.engine.slips import Slip

# Within a project's folder.
FILE = "work/rare-words.txt"
# So that no copy within config/ can be found in its place.
FROM_CONFIG = f"../{FILE}"
# The list travels to a worker with every batch, so it must stay small.
MOST = 20_000

_HEADING = "// Written by Execute: a rare word and its count, a frequent word and its count.\n"
_LINE = re.compile(r"^(\S+)\t([0-9]{1,12})\t(\S+)\t([0-9]{1,12})\r?$", re.MULTILINE)


def encode(slips: Iterable[Slip]) -> bytes:
    lines = (f"{s.rare}\t{s.rare_count}\t{s.frequent}\t{s.frequent_count}\n" for s in slips)
    return (_HEADING + "".join(sorted(lines))).encode()


def decode(data: bytes) -> dict[str, Slip]:
    """By the rare word, in small letters. Execute repairs a damaged list, so that is no error."""
    lines = _LINE.findall(data.decode(errors="replace"))
    return {rare: Slip(rare, int(few), meant, int(many)) for rare, few, meant, many in lines}
