"""The source line: journal, date, volume, issue and pages, in any order."""

import re
from dataclasses import dataclass

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
    r"|spr(?:ing)?|sum(?:mer)?|autumn|fall?|win(?:ter)?)\b\.?"
)
_MONTHS = rf"{_MONTH}(?:[-/]{_MONTH})?"
_DAY = r"[0-3]?\d\b"
_YEAR = r"(?:1[6-9]|20)\d\d\b"
_VOLUME_WORD = r"(?:volume|vol|v|bd)\.? ?"
_ISSUE_WORD = r"(?:number|issue|no|nr|n)\.? ?"
_PAGE = r"[a-z]{0,3}\d+[a-z]{0,2}"
_RANGE = rf"(?P<first>{_PAGE})(?: ?[-–]{{1,2}} ?(?P<last>{_PAGE}))"


def _any_of(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]


_END_OF_JOURNAL = re.compile(
    rf"(?i)(?:(?<=[\s,;:])|(?<=[^\W\d]\.))\(?"
    rf"(?:(?:{_MONTHS} ?|{_VOLUME_WORD}|{_ISSUE_WORD}|pp?\.? ?)?\d+\b)"
)
_REFERENCES = _any_of(r"[;,.] *(\d+ refs?)\.?$")
_PAGES = _any_of(
    rf"\b(?:pages?|pp?)\.? ?{_RANGE}?\b",
    # In "14: 2, 88-104" the issue follows the colon.
    rf"(?:(?<=: \d,)|(?<=: \d\d,)) {_RANGE}(?=\W*$)",
    rf": ?{_RANGE}?(?=\W*$|[,;.] )",
    rf"(?<=[\s,)]){_RANGE}(?=\W*$)",
    rf"(?<=\)),? {_RANGE}?(?=\W*$)",
)
_DATES = _any_of(
    rf"(?:^\W*{_DAY} )?\b{_MONTHS}(?: {_DAY}(?:-{_DAY})?)?,? {_YEAR}",
    # A number after the month is a day only if the volume is still to come.
    rf"\b{_YEAR}(?:[-/]\d\d(?:\d\d)?\b)?"
    rf"(?:,? {_MONTHS}(?: {_DAY}(?:-(?:{_MONTH} )?{_DAY})?(?=;|,? (?:\d|{_VOLUME_WORD})))?)?",
)
_LONE_MONTH = _any_of(rf"\b{_MONTHS}")
_ISSUES = _any_of(
    r"\(\s*([^()]*\w[^()]*)\)",
    rf"\b{_ISSUE_WORD}(\d+(?:[-/]\d+)?)",
    r"\b((?:suppl|pt|part|spec no)\b\.?(?: \w+)?)",
)
_NUMBER = r"(\d+[a-z]?(?:[-/]\d+)?)\b"
_VOLUMES = _any_of(rf"\b{_VOLUME_WORD}{_NUMBER}", rf"^\W*{_NUMBER}")
_NEXT_NUMBER = _any_of(rf"^\W*{_NUMBER}")


@dataclass(frozen=True, slots=True)
class Citation:
    journal: str = ""
    date: str = ""
    volume: str = ""
    issue: str = ""
    first_page: str = ""
    last_page: str = ""
    # What was not understood.
    rest: str = ""
    references: str = ""

    @property
    def year(self) -> str:
        return year_in(self.date)


def year_in(text: str) -> str:
    found = re.search(rf"(?<!\d){_YEAR}", text)
    return found[0] if found else ""


def parse(text: str) -> Citation:
    end = _END_OF_JOURNAL.search(text)
    journal = text[: end.start() if end else None].strip(" .,;:-")
    rest = text[end.start() :] if end else ""

    def take(patterns: list[re.Pattern[str]]) -> re.Match[str] | None:
        nonlocal rest
        for pattern in patterns:
            if found := pattern.search(rest):
                rest = f"{rest[: found.start()]} {rest[found.end() :]}"
                return found
        return None

    references = take(_REFERENCES)
    pages = take(_PAGES)
    date = " ".join(found[0].strip(" (") for found in (take(_DATES), take(_LONE_MONTH)) if found)
    issues = [found for pattern in _ISSUES if (found := take([pattern]))]
    volume = take(_VOLUMES)
    if not issues and volume and (number := take(_NEXT_NUMBER)):
        issues = [number]
    first = pages["first"] if pages else ""
    return Citation(
        journal,
        date,
        volume[1] if volume else "",
        " ".join(found[1].strip() for found in issues),
        first,
        _in_full(first, pages["last"] or "") if pages else "",
        " ".join(rest.split()).strip(" .,;:()-&+"),
        references[1] if references else "",
    )


def _in_full(first: str, last: str) -> str:
    """Pages 529-40 end at 540."""
    if not last.isdigit() or not first[-1].isdigit():
        return last
    return first[: max(len(first) - len(last), len(first.rstrip("0123456789")))] + last
