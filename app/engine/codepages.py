"""Guessing the code page of a text from how likely its words look in each.

A card may hold one accented letter, which is too little for letter statistics alone. So each
reading is charged for what writers do not do (a capital inside a word, a symbol between letters,
two alphabets in one word) and for letters that no one language shares. The cheapest reading wins.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

import regex

# What each page costs before any word is seen: the rarer in libraries, the dearer.
PAGES = {
    "cp1252": 0.0,
    "cp850": 1.0,
    "cp437": 1.2,
    "cp1250": 1.5,
    "mac-roman": 1.8,
    "iso8859-2": 1.8,
    "cp852": 2.2,
    "cp1251": 2.0,
    "cp1253": 2.5,
    "cp1254": 2.5,
    "cp1257": 3.0,
    "cp866": 3.0,
    "koi8-r": 3.0,
    "iso8859-15": 3.0,
    "iso8859-7": 3.0,
    "iso8859-5": 4.0,
    "cp1255": 4.0,
    "cp1256": 4.0,
}

# Each language's letters beyond ASCII: the frequent ones, then the others.
_LATIN = {
    "German": ("äöüß", "é"),
    "French": ("éèà", "êçâîôûùëïœ"),
    "Italian": ("àèù", "òìé"),
    "Spanish": ("áéíóñ", "úü"),
    "Portuguese": ("ãçáéíó", "õêâôúà"),
    "Catalan": ("àèéíóò", "çúïü"),
    "Dutch": ("ë", "ïéèö"),
    "Danish, Norwegian": ("æøå", "é"),
    "Swedish, Finnish": ("äöå", "é"),
    "Icelandic": ("áðíó", "þæöúéý"),
    "Estonian": ("äõü", "öšž"),
    "Polish": ("łąęóśż", "ćńź"),
    "Czech": ("áíéěčřšžý", "ůúňťďó"),
    "Slovak": ("áíéčšžýú", "ľťňďôäóĺŕ"),
    "Hungarian": ("áéöóő", "íüúű"),
    "Croatian, Slovene": ("čšžć", "đ"),
    "Romanian": ("ăşţî", "â"),
    "Turkish": ("ıİüşçğ", "öâî"),
    "Lithuanian": ("ėšųž", "ąčįūę"),
    "Latvian": ("āēīš", "ūņļķģžč"),
}
_OTHER_SCRIPTS = {
    "Cyrillic": ("оеаинтсрвлкмдпуяі", "ыьгзбчйхжшюцщэфъёїєґўјљњћђџ"),
    "Greek": ("αοιετνηρσςκπμλυάίέόή", "ωγδθχφβξζψύώϊϋΐ"),
    "Hebrew": ("יוהלארתבמשםנ", "עדקחפסכגטצןזךףץ"),
    "Arabic": ("اليمونرتبةعد", "سفهكقأحجشطصىخإثضزذغظءئآؤپچژگک"),
}
_PUNCTUATION = "’‘“”«»–—\xa0"
_SIGNS = "„…¶§£°©½¼¾×€·•´¿¡ºª²³®±№‚‹›†\xad،؛؟"

_VOWEL = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœąęěůőűăıėįųūāēī"
_CONSONANT = f"[\\p{{Latin}}--[{_VOWEL}İ]]"
_HIGH = r"[^\x00-\x7f]"
_HIGH_LETTER = r"[\p{L}--[\x00-\x7f]]"
_UNLIKELY = [
    (regex.compile(pattern, regex.V1), cost)
    for pattern, cost in (
        # Capitals and small letters out of order.
        (rf"(?={_HIGH}|.{_HIGH})\p{{Ll}}(?<!ß)\p{{Lu}}", 5),
        (rf"(?=.?.?{_HIGH})\p{{Lu}}\p{{Lu}}[\p{{Ll}}--ß]", 3),
        (rf"\b(?={_HIGH})\p{{Lu}}", 0.7),
        # Two alphabets in one word, and a lone letter.
        (r"\p{Latin}[\p{L}--\p{Latin}]|[\p{L}--\p{Latin}]\p{Latin}", 7),
        (rf"(?<!\p{{L}})(?![àèéáíåÀÈÉ]){_HIGH_LETTER}(?!\p{{L}})", 4),
        # Signs where letters belong.
        (r"\p{L}(?![’´–—\xa0\xad])[^\p{L}\x00-\x7f]+\p{L}", 6),
        (rf"[0-9]{_HIGH_LETTER}|[0-9][§£¡¿]|\xa0[ .,]|(?m:^)\xa0\p{{L}}|\p{{L}}— ", 3),
        (r"\p{L}[’´](?![sS]\b)(?<!\b\p{L}.|(?i:qu|ll).)\p{Ll}|\p{Ll}[–—\xa0\xad]\p{Ll}", 3),
        (r"\p{L}[„‚‘¿¡§£©±×€•½¼¾†³]|[”…°²³ºª®½¼¾§£©±×€‚†·]\p{L}", 4),
        # Syllables that nobody could say.
        (r"[\p{Latin}--[\x00-\x7f]]{3}", 2.5),
        (rf"(?i)(?=.?.?{_HIGH})[{_VOWEL}]{{3}}", 1.5),
        (rf"(?i)(?=.?{_HIGH}){_CONSONANT}(?<![lr]){_CONSONANT}{{2}}", 1.5),
        (rf"(?i)\b{_CONSONANT}{{3,}}\b|(?<=[{_VOWEL}])[àèìòù][aeiou]", 2),
        # Letters that keep to certain places in a word.
        (
            rf"(?i)[ìù]\p{{L}}|[àò]\p{{L}}{{2}}|è[{_VOWEL}]|è[^s\W]\b|è[nr][dlkz]|[èêâ]k|\bè\p{{L}}|\B[þ]",
            2.5,
        ),
        (rf"(?i)ñ(?![{_VOWEL}])|õ(?!e)|ã(?![oes]|\b)|û\b|ê\b|æ\b|ø[íáai]", 2),
        (r"\b[ßðñńąęůěğĞьъыЬЪЫς]|[ςךםןףץة]\p{L}|σ\b|\b[йЙ][^оО]|[bcdfghjklmnpqstvwxz]ß", 4),
    )
]
_WORD = re.compile(rb"[0-9A-Za-z\x80-\xff]{1,60}[ .,]?")
_ENOUGH_WORDS = 1500


def likeliest(samples: Iterable[bytes]) -> str:
    """Python's name for the code page in which the samples read best."""
    return next(iter(readings(samples)))


def readings(samples: Iterable[bytes]) -> dict[str, float]:
    """The cost of each code page, the cheapest first. Of pages that read alike, one is given."""
    words = _telling_words(samples)
    texts = {page: words.decode(page, "replace") for page in PAGES}
    costs = {page: PAGES[page] + _cost(text) for page, text in texts.items()}
    best: dict[str, str] = {}
    for page in sorted(costs, key=costs.__getitem__):
        best.setdefault(texts[page], page)
    return {page: costs[page] for page in best.values()}


def _telling_words(samples: Iterable[bytes]) -> bytes:
    """The different words that are not ASCII, one a line."""
    words: dict[bytes, None] = {}
    for sample in samples:
        for found in () if sample.isascii() else _WORD.finditer(sample):
            if not found[0].isascii():
                words[found[0]] = None
                if len(words) == _ENOUGH_WORDS:
                    return b"\n".join(words)
    return b"\n".join(words)


def _cost(words: str) -> float:
    counts = [(each, count) for each, count in Counter(words).items() if not each.isascii()]
    characters = min(
        sum(count * prices.get(each, 10) for each, count in counts) for prices in _price_lists()
    )
    # Unicode counts the ordinal signs as letters.
    words = words.replace("º", "°").replace("ª", "°")
    shapes = sum(
        cost * len(unlikely.findall(words, overlapped=True)) for unlikely, cost in _UNLIKELY
    )
    return characters + shapes


@cache
def _price_lists() -> list[dict[str, float]]:
    """For each language, what a character costs in it. Catalogues mix languages, so a letter of
    another language is dear, and yet cheaper than a character that no language has.
    """
    languages = [*_LATIN.values(), *_OTHER_SCRIPTS.values()]
    shared = _priced("".join(rest for _, rest in languages), 6)
    shared |= _priced("".join(frequent for frequent, _ in languages), 5)
    shared |= _priced("äöüéè", 4) | dict.fromkeys(_SIGNS, 4.5) | dict.fromkeys(_PUNCTUATION, 3)
    shared["\ufffd"] = 20
    return [shared | _priced(rest, 3.5) | _priced(frequent, 2) for frequent, rest in languages]


def _priced(letters: str, price: float) -> dict[str, float]:
    return dict.fromkeys(letters + letters.upper(), price)
