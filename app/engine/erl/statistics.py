"""erl2db's reports on what did not fit. Their wording is that of the original program."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from app.engine.erl.dbase import Tally

# What a field is called in one record's report, and in the grand total.
_NOUNS = {
    "Abstract": ("abstract", "abstract"),
    "BeginPage": ("begin page", "begin page"),
    "CC-Edition": ("CC edition", "CC edition"),
    "EndPage": ("end page", "end page"),
    "GenuineArticle": ("genuine article", "genuine article field"),
    "ISSN": ("ISSN", "ISSN field"),
    "Journal": ("journal", "journal name"),
    "JournalSubject": ("journal subject", "journal subject"),
    "Language": ("language", "language field"),
    "PublicationType": ("publication type", "publication type"),
    "PublicationYear": ("publication year", "publication year"),
    "RecordType": ("record type", "record type"),
    "References": ("references", "references field"),
    "ReprintAuthor": ("reprint author", "reprint author"),
    "Title": ("title", "title"),
    "UpdateCode": ("update code", "update code"),
    "Volume": ("volume", "volume field"),
}
_LISTS = {
    "Address": "address field",
    "Authors": "author",
    "Authors_lt": "author",
    "Keywords": "keyword field",
}


@dataclass
class Totals:
    files: int = 0
    records: int = 0
    edited: int = 0
    tallies: dict[str, Tally] = field(default_factory=dict)

    def add(self, tallies: Mapping[str, Tally], edited: bool) -> None:
        self.records += 1
        self.edited += edited
        for name, tally in tallies.items():
            self.tallies[name] = self.tallies.get(name, Tally()) + tally

    def report(self, wanted: Sequence[str]) -> Iterator[str]:
        yield "Grand total of:"
        for name in wanted:
            tally = self.tallies.get(name, Tally())
            if name in _NOUNS:
                yield f"{_counted(tally.truncated, _NOUNS[name][1])} truncated"
            elif name == "Address":
                yield f"{_of_list(name, tally)}, {_counted(self.edited, 'address')} edited"
            elif name in _LISTS:
                yield _of_list(name, tally)
            else:
                number = self.files if name == "File" else self.records
                yield f"{_counted(number, name.lower())} processed"


def of_record(
    number: int, tallies: Mapping[str, Tally], edited: bool, wanted: Sequence[str]
) -> Iterator[str]:
    for name in wanted:
        if name == "Record":
            yield f"Record #{number}:"
        elif name in _NOUNS:
            yield f"{_NOUNS[name][0]} {'truncated' if tallies[name].truncated else 'complete'}"
        elif name == "Address":
            yield f"{_of_list(name, tallies[name])}, {'edited' if edited else 'not edited'}"
        elif name in _LISTS:
            yield _of_list(name, tallies[name])


def _of_list(name: str, tally: Tally) -> str:
    items = _counted(tally.items, _LISTS[name])
    return f"{items}, {tally.truncated} truncated, {tally.skipped} skipped"


def _counted(number: int, noun: str) -> str:
    # Scripts read these lines, so a number has no commas.
    ending = "" if number == 1 else "es" if noun.endswith("s") else "s"
    return f"{number} {noun}{ending}"
