"""Which character set some bytes are in, where they are not UTF-8.

Each set's reading is charged for what no cataloguer writes, and the cheapest wins.
"""

import regex

from app.engine import codepages
from app.engine.marc.charsets.charset import Charset
from app.engine.marc.charsets.iso5426 import ISO5426
from app.engine.marc.charsets.marc8 import ESCAPE, MARC8
from app.engine.marc.charsets.names import named

_HIGH = r"[^\x00-\x7f]"
_VOWEL = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœąęěůőűăıėįųūāēīōŏŭĭơư"
# Capitals are listed, since a caseless difference of sets also matches "i" and "st".
_CONSONANT = rf"[\p{{Latin}}--[{_VOWEL}{_VOWEL.upper()}İ]]"
# With the vowels, the letters of Europe's languages and of the usual romanisations.
_USUAL = _VOWEL + "çñßðþłśżćńźčřšžňťďľđşţșțğņļķģḥṣṭḍẓṛṇṃṅḳṿ"
_SIGN = r"[^\p{L}\p{M}\x00-\x7f\x98\x9c\xa0\ufffd’‘“”„«»–—…¿¡°·]"
_ODD = [
    (regex.compile(pattern, regex.V1), cost)
    for pattern, cost in (
        (r"(?<!\ufffd)\ufffd|[\x80-\x97\x99-\x9b\x9d-\x9f]", 6),
        (r"(?<![\p{L}\p{M}])\p{M}", 6),
        (r"(?<=\p{Latin})[\u0300-\u035f]", 2),
        (r"[\ufe20-\ufe23]|(?<!\p{L})[ŁØĐÞÆŒ][0-9]", 3),
        (r"[\p{Latin}--[A-Za-zà-ïñ-öø-üßœÀÂÄÅÇÉÖÜªº]]|[ʻʼ](?!\p{L})|\bnʻ", 1),
        (r"[0-9][ʻʼ]|ò\p{L}|[aeiou][âãäåæèöò]|å[aeiou]|[aeo]é|(?i:[āēīōūØ][aeiou])", 1),
        (r"[\p{Latin}--[\x00-\x7f]]{3}|[aeiou][āēīōūäå][aeiou]", 1),
        (rf"[\p{{Latin}}--[A-Za-z{_USUAL}{_USUAL.upper()}İ\u1ea0-\u1ef9ªº]]", 2),
        (rf"(?={_HIGH}|.{_HIGH})\p{{Ll}}(?<!ß)\p{{Lu}}", 3),
        (rf"(?={_HIGH})\p{{Lu}}\p{{Lu}}\p{{Ll}}", 3),
        (rf"\p{{L}}{_SIGN}|{_SIGN}\p{{L}}|\p{{L}}[°«„]\p{{L}}|(?<=[\p{{L}}¿¡])[¿¡]", 2),
        (r"\p{Latin}[\p{L}--[\p{Latin}\p{Lm}]]|[\p{L}--[\p{Latin}\p{Lm}]]\p{Latin}", 5),
        (r"(?i)[àáâãåæèéêòð][aiouy]|[àáâãåèê]e|[âãäåæèéêë]{2}|[áåæèéò]\p{M}", 1),
        (rf"(?=.?.?{_HIGH}){_CONSONANT}{{3}}|[ďťň][ei]|ñ(?![{_VOWEL}])", 1),
    )
]
_CODE = regex.compile(rb"\x1f.|\x1e")
# How much more oddness the set that a record declares is forgiven.
_TRUST = 1.5
# The cost from which a thing is wrong, and not just unusual.
_GRAVE = 3
_FAR = 3
_ENOUGH = 20_000


def likeliest(data: bytes, declared: Charset | None, usual: Charset) -> Charset:
    """`usual` is the set that wins a draw: MARC-8 for MARC 21, and ISO 5426 for UNIMARC."""
    if ESCAPE.search(data):
        return MARC8
    words = dict.fromkeys(_CODE.sub(b" ", data).split())
    sample = b" ".join(word for word in words if not word.isascii())[:_ENOUGH]
    costs: dict[Charset, float] = {}
    if declared:
        costs[declared] = _oddness(sample, declared) - _TRUST
        if costs[declared] <= 0:
            return declared
        # Romanised names are unusual without being wrong, so only a far better reading counts.
        if declared in (MARC8, ISO5426) and not _oddness(sample, declared, _GRAVE):
            rivals = {MARC8, ISO5426, named("cp1252")} - {declared}
            if all(costs[declared] < _FAR * _oddness(sample, rival) for rival in rivals):
                return declared
    page = named(codepages.likeliest([sample]))
    # Among so many code pages, a rare one fits by chance more easily.
    rarity = 0.1 + codepages.PAGES[page.name] / 2
    for charset, handicap in ((usual, 0), (page, rarity), (MARC8, 0.2), (ISO5426, 0.3)):
        if charset not in costs:
            costs[charset] = _oddness(sample, charset) + handicap
    return min(costs, key=costs.__getitem__)


def _oddness(sample: bytes, charset: Charset, least: int = 1) -> int:
    text = charset.decode(sample, [])
    return sum(
        cost * len(odd.findall(text, overlapped=True)) for odd, cost in _ODD if cost >= least
    )
