"""ERL: makes fields of a card that holds a downloaded record. Its control file is a profile."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from app.engine.card import Card, Problem, Weight
from app.engine.codes import Code
from app.engine.erl import lines, profile
from app.engine.erl.article import KEYWORD_LABELS, Article
from app.engine.erl.download import Record
from app.engine.erl.lines import Field, Head
from app.engine.language.compilation import Compilation, Language, Symbol
from app.engine.language.source import Source
from app.engine.marc.repair import quoted
from app.engine.program import Kind, Program
from app.engine.stages import CardStage
from app.engine.trace import TEXT, Trace

_FIELDS = {
    "Database": "The database that the record's head names.",
    "Title": "The title (TI).",
    "Author": "The surname of an author or editor (AU, ED), or a name that is not divided.",
    "Forenames": "After Author: initials or forenames.",
    "Suffix": "After Author: such as Jr.",
    "Role": 'After Author: "editor" for an editor.',
    "Address": "An address (AD).",
    "Source": "The source line (SO), as it is.",
    "Journal": "From the source: the name of the journal.",
    "Date": "From the source: the date.",
    "Volume": "From the source: the volume.",
    "Issue": "From the source: the issue.",
    "BeginPage": "From the source: the first page.",
    "EndPage": "From the source: the last page, in full.",
    "Year": "The year of publication (PY, or else from the source).",
    "Keyword": "One keyword (KW, KA, KP).",
    "Label": "The label of any other field, such as AB or LA.",
    "Content": "After Label: that field's text.",
}
_NO_RECORD = 'This card is not a downloaded record: it has no label such as "TI:" or "SO:".'
_Values = Iterator[tuple[str, str]]


@dataclass(frozen=True)
class Divider(CardStage):
    profile: profile.Profile

    def process(self, card: Card, trace: Trace | None = None) -> None:
        if card.has_failed or not card.text.strip():
            return
        rows = card.text.split("\n")
        pieces = list(lines.pieces(rows))
        record = Record(None, [piece for piece in pieces if isinstance(piece, Field)])
        if not record.all("TI", "SO"):
            card.problems.append(Problem(Code.NO_MATCH, _NO_RECORD, cause=_NO_RECORD))
            return
        article = Article(record, self.profile, is_for_catalogue=True)
        starts = [0, *accumulate(len(row) + 1 for row in rows)]
        ends = [*(starts[piece.line - 1] for piece in pieces[1:]), len(card.text)]
        # Of these, only the first counts. Each is known by its line.
        groups = (("TI",), ("SO", "JN"), ("PY",))
        firsts = {each.line: group[0] for group in groups for each in record.all(*group)[:1]}
        for piece, end in zip(pieces, ends, strict=True):
            for name, value in _values(piece, firsts.get(piece.line, ""), article, card):
                if value and trace:
                    where = _place(value, card.text, starts[piece.line - 1], end)
                    trace.derived(len(card.fields), TEXT, [where])
                if value:
                    card.fields.append((name, value))


def _place(value: str, text: str, start: int, end: int) -> tuple[int, int]:
    """Where a value stands in its field; the whole field, if it was changed beyond its spelling."""
    words = r"[\W_]*".join(map(re.escape, re.findall(r"[^\W_]+", value[:400])))
    pattern = re.compile(rf"\b{words}\b", re.IGNORECASE)
    found = pattern.search(text, start, end) if words and len(value) <= 400 else None
    return found.span() if found else (start, start + len(text[start:end].rstrip()))


def _doubt(card: Card, cause: str, text: str) -> None:
    card.problems.append(
        Problem(Code.DOUBT, f"{cause} It reads {quoted(text)}.", Weight.DOUBT, cause)
    )


def _values(piece: lines.Piece, first_of: str, article: Article, card: Card) -> _Values:
    if isinstance(piece, Head):
        yield "Database", piece.database
    elif not isinstance(piece, Field):
        _doubt(card, "Some text has no label, and is in no field.", piece.text)
    elif first_of == "TI":
        yield "Title", article.title
    elif first_of == "SO":
        yield from _of_source(piece, article, card)
    elif first_of == "PY":
        yield "Year", article.year
    elif piece.label in ("AU", "ED"):
        yield from _of_names(piece, article)
    elif piece.label == "AD":
        yield "Address", article.address_in(piece.text).strip()
    elif piece.label in KEYWORD_LABELS:
        yield from (("Keyword", keyword) for keyword in article.keywords_in(piece.text))
    elif piece.lines:
        if piece.label in ("TI", "SO"):
            _doubt(card, f"The record has more than one {piece.label}.", piece.text)
        yield from (("Label", piece.label), ("Content", piece.text))


def _of_source(piece: Field, article: Article, card: Card) -> _Values:
    found = article.citation
    if found.rest:
        _doubt(card, "Part of the source was not understood.", found.rest)
        yield from (("Label", piece.label), ("Content", piece.text))
    if found.references:
        yield from (("Label", "RF"), ("Content", found.references))
    yield from (("Source", piece.text), ("Journal", article.journal), ("Date", found.date))
    yield from (("Volume", found.volume), ("Issue", found.issue))
    yield from (("BeginPage", found.first_page), ("EndPage", found.last_page))
    if not article.record.all("PY"):
        yield "Year", article.year


def _of_names(piece: Field, article: Article) -> _Values:
    for name in article.authors_in(piece.text):
        if name.is_nobody:
            yield from (("Label", piece.label), ("Content", name.surname))
            continue
        yield from (("Author", name.surname), ("Forenames", name.forenames))
        yield "Suffix", name.suffix
        yield "Role", "editor" if name.is_editor or piece.label == "ED" else ""


def translate(source: Source, compilation: Compilation) -> Divider:
    compilation.fields_set += [Symbol(name, "field", text) for name, text in _FIELDS.items()]
    return Divider(profile.translate(source, compilation))


LANGUAGE = Language("erl", "ERL profile", translate, profile.VOCABULARY, (".pro",), comment="#")
LANGUAGES = (LANGUAGE,)
PROGRAM = Program(
    name="ERL",
    title="Divide downloads",
    summary="Makes fields of the records that were downloaded from SilverPlatter databases.",
    reads=Kind.CARDS,
    writes=Kind.CARDS,
    extension="erl",
    language=LANGUAGE,
)
