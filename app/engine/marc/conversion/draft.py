"""A field of the new record, while lines are still adding to it."""

from app.engine.marc.record import ControlField, DataField, Field

# Holds a position that no line has written. No decoder ever gives this lone surrogate.
UNWRITTEN = "\udfff"
# The code under which a control field keeps its data.
DATA = ""


class Draft:
    __slots__ = (
        "chosen",
        "codes",
        "ending",
        "has_positions",
        "inherited",
        "marks",
        "needs",
        "order",
        "sources",
        "tag",
        "texts",
    )

    def __init__(self, tag: str, inherited: str, source: int) -> None:
        self.tag = tag
        # The source's indicators, and those that lines have set.
        self.inherited = inherited
        self.chosen = ["", ""]
        # The indices of the fields that gave to it, its maker first.
        self.sources = [source]
        self.codes: list[str] = []
        self.texts: list[str] = []
        # By a subfield's index, the punctuation that goes before it.
        self.marks: dict[int, str] = {}
        # The closing mark, and the characters that make it needless.
        self.ending: tuple[str, str] | None = None
        self.order = self.needs = ""
        self.has_positions = False

    def restart(self, inherited: str, source: int) -> None:
        """Give up what it holds, for another source field to fill it."""
        self.inherited, self.chosen, self.sources = inherited, ["", ""], [source]
        self.codes, self.texts, self.marks = [], [], {}

    def add(self, code: str, text: str, mark: str = "") -> None:
        if mark:
            self.marks[len(self.codes)] = mark
        self.codes.append(code)
        self.texts.append(text)

    def last(self, code: str) -> int:
        """The index of the last subfield with a code that it has."""
        return len(self.codes) - 1 - self.codes[::-1].index(code)

    def write(self, code: str, start: int, text: str, only_gaps: bool) -> None:
        """Put text at positions of the first subfield with this code."""
        if code not in self.codes:
            self.add(code, "")
        self.has_positions = True
        at, end = self.codes.index(code), start + len(text)
        old = self.texts[at].ljust(end, UNWRITTEN)
        if only_gaps:
            pairs = zip(old[start:end], text, strict=True)
            text = "".join([new if was == UNWRITTEN else was for was, new in pairs])
        self.texts[at] = old[:start] + text + old[end:]

    def field(self) -> Field | None:
        """What it comes to; None if it is to be left out."""
        codes, texts = self.codes, self.texts
        if not codes or (self.needs and not any(code in self.needs for code in codes)):
            return None
        if self.has_positions:
            texts = [text.replace(UNWRITTEN, " ") for text in texts]
        if codes[0] == DATA:
            return ControlField(self.tag, "".join(texts))
        indicators = (self.chosen[0] or self.inherited[0]) + (self.chosen[1] or self.inherited[1])
        if self.marks or self.ending or self.order:
            return DataField(self.tag, indicators, self._punctuated(texts))
        return DataField(self.tag, indicators, list(zip(codes, texts, strict=True)))

    def _punctuated(self, texts: list[str]) -> list[tuple[str, str]]:
        codes, order, texts = self.codes, self.order, list(texts)
        places = list(range(len(codes)))
        if order:
            places.sort(key=lambda at: order.index(codes[at]) if codes[at] in order else len(order))
        # Subfields with a digit for a code hold links and codes, and take no punctuation.
        previous = None
        for at in places:
            if previous is not None and (mark := self.marks.get(at)):
                texts[previous] = _ended(texts[previous], mark, "?!" if mark == "." else "")
            if codes[at].isalpha():
                previous = at
        if self.ending and previous is not None:
            texts[previous] = _ended(texts[previous], *self.ending)
        return [(codes[at], texts[at]) for at in places]


def _ended(text: str, mark: str, unless: str) -> str:
    text = text.rstrip(" ")
    return text if not text or text[-1] in unless or text.endswith(mark.strip()) else text + mark
