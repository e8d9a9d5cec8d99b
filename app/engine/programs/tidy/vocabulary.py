"""TIDY's words, with the help that the editor shows."""

from app.engine.language.compilation import Symbol

INSTRUCTIONS = {
    "drop rules": "Takes out ruled and dotted lines, card edges and the punch hole.",
    "drop specks": "Takes out stray characters that stand well away from the text.",
    "drop lines": "Empties each line that holds nothing but one of the strings.",
    "drop empty lines": "Takes out lines that hold no text.",
    "close up spaced words": 'Makes "Berg" of "B e r g".',
    "join broken words": "Joins a word that is divided at the end of a line.",
    "join paragraphs": "Puts each paragraph on one line, and joins broken words.",
    "break lines": "Starts a new line at each blank before or after the strings.",
    "squeeze blanks": "Leaves one blank between words, and none at the ends of a line.",
}
HINTS = {
    "new paragraph": "A line end before or after these strings ends a paragraph.",
    "same paragraph": "A line end before or after these strings does not end a paragraph.",
    "keep hyphen": "A hyphen at a line's end stays, before or after these words.",
    "keep": "These strings are never dropped.",
}
_OTHERS = {
    "in place": "Leaves the other words in their columns, for BDEC.",
    "before": "One of these strings follows.",
    "after": "One of these strings has gone before.",
    "caseless": "Capitals and small letters count as the same.",
    "pattern": "The string is a regular expression.",
    "dictionary": "The string names a file, with one entry a line.",
}


def _keywords() -> tuple[Symbol, ...]:
    """The editor colours and completes single words, so each is explained by its phrases."""
    uses: dict[str, list[str]] = {}
    for phrase, meaning in (INSTRUCTIONS | HINTS | _OTHERS).items():
        for word in phrase.split():
            uses.setdefault(word, []).append(meaning if word == phrase else f"{phrase}: {meaning}")
    return tuple(Symbol(word, "keyword", "\n".join(helps)) for word, helps in uses.items())


KEYWORDS = _keywords()
