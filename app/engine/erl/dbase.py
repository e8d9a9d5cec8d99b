"""An article as one line of a dBase import file, with a count of what did not fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.engine.erl.article import Article
from app.engine.erl.profile import Column

_ELLIPSIS = "..."
_TEXTS: dict[str, Callable[[Article], str]] = {
    "Abstract": lambda article: article.abstract,
    "BeginPage": lambda article: article.citation.first_page,
    "CC-Edition": lambda article: article.edition,
    "EndPage": lambda article: article.citation.last_page,
    "GenuineArticle": lambda article: article.record.first("GA"),
    "ISSN": lambda article: article.record.first("IS"),
    "Journal": lambda article: article.journal,
    "JournalSubject": lambda article: article.record.first("JS"),
    "Language": lambda article: article.language,
    "PublicationType": lambda article: article.record.first("PT", "DT"),
    "PublicationYear": lambda article: article.year,
    "RecordType": lambda article: article.record.first("RT"),
    "References": lambda article: article.record.first("RF") or article.citation.references,
    "ReprintAuthor": lambda article: article.reprint_author,
    "Title": lambda article: article.title,
    "UpdateCode": lambda article: article.record.first("UD"),
    "Volume": lambda article: article.citation.volume,
}


@dataclass(frozen=True, slots=True)
class Tally:
    items: int = 0
    truncated: int = 0
    skipped: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.items + other.items, self.truncated + other.truncated, self.skipped + other.skipped
        )


def row(
    article: Article, address: Sequence[str], file: str, number: int
) -> tuple[str, dict[str, Tally]]:
    cells: list[str] = []
    tallies: dict[str, Tally] = {}
    for column in article.profile.output:
        if column.name == "Number":
            cells.append(column.constant)
            continue
        if column.name == "String":
            texts, tally = [column.constant], Tally()
        elif (items := _items(column.name, article, address)) is not None:
            texts, tally = _listed(items, column)
        else:
            own = {"File": file, "Record": str(number)}
            texts, tally = _spread(own.get(column.name) or _TEXTS[column.name](article), column)
        # dBase knows no way to write a double quote within a text.
        cells += ['"' + text.replace('"', "'") + '"' for text in texts]
        tallies.setdefault(column.name, tally)
    return ",".join(cells), tallies


def _items(name: str, article: Article, address: Sequence[str]) -> list[tuple[str, ...]] | None:
    if name == "Authors":
        return [
            (f"{each.surname} {each.suffix}".strip(), each.initials) for each in article.authors
        ]
    if name == "Authors_lt":
        return [(each.direct,) for each in article.authors]
    if name == "Keywords":
        return [(keyword,) for keyword in article.keywords]
    return [(part,) for part in address] if name == "Address" else None


def _listed(items: list[tuple[str, ...]], column: Column) -> tuple[list[str], Tally]:
    kept = items[: column.count]
    cut = [tuple(t[:width] for t, width in zip(item, column.widths, strict=True)) for item in kept]
    texts = [text for item in cut for text in item]
    texts += [""] * (column.count * len(column.widths) - len(texts))
    truncated = sum(short != whole for short, whole in zip(cut, kept, strict=True))
    return texts, Tally(len(items), truncated, len(items) - len(kept))


def _spread(text: str, column: Column) -> tuple[list[str], Tally]:
    (width,) = column.widths
    room = width * column.count
    is_cut = len(text) > room
    if is_cut and column.name in ("Title", "Abstract"):
        text = text[: max(room - len(_ELLIPSIS), 0)] + _ELLIPSIS
    return [text[at : at + width] for at in range(0, room, width)], Tally(1, int(is_cut))
