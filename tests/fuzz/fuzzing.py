"""What every target shares: the number of inputs, the ways to spoil one, and the bounds.

FACIT_FUZZ=5000 gives each target that many new inputs. Without it, each gets the same few.
"""

import os
import re
import signal
import sys
from contextlib import contextmanager
from pathlib import Path

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

_LONG = int(os.environ.get("FACIT_FUZZ", "0"))
_PROCESSOR_SECONDS = 20
_MEMORY_BYTES = 500 * 2**20

NUMBERS = [
    *"0 1 -1 00 255 256 999 55296 65536 99999 1114112 999999999 4294967296".split(),  # noqa: SIM905
    *("9" * 20, "9" * 400, "9" * 5000, "0" * 5000 + "1", "1e999", "1e-320", "nan", "²", "٣", "①"),
]
ODDITIES = [
    *"\"'“”„()[]{}<>|/\\$^&*+-=.,:;#%@!?~_",
    *" \t\n\r\f\0\x1b\x1d\x1e\x1f\x85\xa0\u2028\ufeff\u0301ßİﬁ𝔄",
    *('""', "${", "..", "//", "/*", "x" * 300),
    # The ways in which the languages and formats can spell what is no character.
    *("&D800", "${55296}", "&#0;", "&#xD800;", "\\ud800", "{U+D800}", "{U+110000}"),
]
_BYTES = [
    *(
        b"\xff",
        b"\xff\xff\xff\x7f",
        b"\0\0\0\x80",
        b"\0" * 4,
        b"\xff\xfe",
        b"\xef\xbb\xbf",
        b"\xe2",
    ),
    *(b"\xed\xa0\x80", b"\x1b$1", b"\x1b(", b"\x1b)Q", b"\x1bb", b"\xc3", b"\x88", b"\r\n"),
    *(b"null", b"[]", b"{}", b"true", b"\xe2"),
]
_TOKEN = re.compile(r"\s+|[0-9]+|[^\W\d]+|.", re.DOTALL)


def fuzzed(quick):
    """The test gets `chance`, a `random.Random` whose seed a failure reports."""
    # A smaller seed gives no smaller input, so there is nothing to shrink.
    chosen = settings(max_examples=_LONG or quick, derandomize=not _LONG, phases=[Phase.generate])
    return lambda test: chosen(given(chance=st.randoms(use_true_random=True))(test))


def tokens(text):
    return _TOKEN.findall(text)


def spoil(chance, text, words=()):
    """Few edits, so that much of what is spoilt gets past the parser."""
    parts = tokens(text)
    for _ in range(chance.choice([1, 1, 1, 2, 3, 8])):
        _edit(chance, parts, words)
    return "".join(parts)


def _edit(chance, parts, words):
    at = chance.randrange(len(parts) + 1)
    end = at + chance.choice([1, 1, 2, 3, 5, 20])
    word = chance.choice(chance.choice([ODDITIES, NUMBERS, words or ODDITIES, parts or ODDITIES]))
    match chance.randrange(10):
        case 0:
            del parts[at : chance.choice([end, end, None])]
        case 1:
            parts.insert(at, word)
        case 2:
            parts[at:end] = [word]
        case 3:
            parts[at:end] *= (
                chance.choice([2, 2, 30, 1000]) if sum(map(len, parts[at:end])) < 100 else 2
            )
        case 4:
            parts[chance.randrange(len(parts) + 1) : 0] = parts[at:end]
        case 5 | 6:
            _swap(chance, parts, str.isdigit, NUMBERS)
        case 7 | 8:
            _swap(chance, parts, str.isalpha, [*words, *filter(str.isalpha, parts), ""])
        case _:
            lines = "".join(parts).splitlines(keepends=True) or [""]
            lines[chance.randrange(len(lines))] = chance.choice(["", chance.choice(lines)])
            parts[:] = tokens("".join(lines))


def _swap(chance, parts, is_of_kind, others):
    if places := [at for at, part in enumerate(parts) if is_of_kind(part)]:
        parts[chance.choice(places)] = chance.choice(others)


def soup(chance, words):
    pools = [words or ODDITIES] * 6 + [ODDITIES, ODDITIES, NUMBERS]
    picked = (chance.choice(chance.choice(pools)) for _ in range(chance.randrange(16)))
    return "".join(word + chance.choice(["", " ", " ", "\t", "\n"]) for word in picked)


def spoil_bytes(chance, data):
    if chance.randrange(2):
        return spoil(chance, data.decode(errors="surrogateescape")).encode(errors="surrogateescape")
    data = bytearray(data)
    # Most of these keep the length, so that offsets and lengths elsewhere in the file still hold.
    for _ in range(chance.choice([1, 1, 2, 4, 20])):
        at = chance.randrange(min(len(data), chance.choice([24, 128, 512, len(data)])) + 1)
        odd = chance.choice([*ODDITIES, *NUMBERS[:13]]).encode()
        new = chance.choice([chance.randbytes(1), chance.choice(_BYTES), odd])
        data[at : at + chance.choice([len(new)] * 5 + [0])] = new
    return bytes(data[: chance.choice([None] * 5 + [chance.randrange(len(data) + 1)])])


class Hang(BaseException):
    """No `except Exception` in the product can swallow it."""


@contextmanager
def bounded():
    """Turns a hang or a run on memory into a failure. A busy machine uses up neither bound."""
    if sys.platform != "linux":
        yield
        return
    import resource

    def stop(*_):
        raise Hang

    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    taken = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    most = min(size for size in (taken + _MEMORY_BYTES, hard) if size != resource.RLIM_INFINITY)
    resource.setrlimit(resource.RLIMIT_AS, (most, hard))
    handler = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, _PROCESSOR_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
