"""Today's date, the dates of an imprint, and UNIMARC's 100 $a."""

import re
from datetime import datetime
from typing import Annotated

from app.engine.programs.fform.faults import invalid
from app.engine.programs.fform.functions.registry import builtin
from app.engine.programs.fform.run import Run

# Written out, because the names that the system gives depend on its language.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_TIME_CODE = re.compile(r"\\(.)|YYYY|YY|M{2,4}|D{2,4}|hh|mm|ss", re.DOTALL)

_YEAR = r"(?<![0-9])((?:1[0-9]|20)[0-9]{2})(?![0-9])"
_ANY_YEAR = re.compile(_YEAR)
_ONLY_A_YEAR = re.compile(rf"\[?c?{_YEAR}\]?\.?")
_CORRECTED = re.compile(rf"[0-9]{{4}}\W{{0,3}}(?:i\. ?e\.|d\. ?h\.|vielm(?:ehr|\.)),? ?{_YEAR}")
_COPYRIGHT = re.compile(rf"(?:(?<![^\W\d])(?:c|p|copr?\.|copyright)|[©℗]) ?{_YEAR}")
_RANGE = re.compile(rf"{_YEAR}\?? ?- ?(?:[c©] ?)?([0-9]{{4}}|[0-9]{{1,2}})(?![0-9])")
_OPEN = re.compile(rf"{_YEAR}\?? ?-[ .]*+$")
_EITHER = re.compile(rf"{_YEAR} (?:or|and|oder|und|ou|et) ([0-9]{{4}}|[0-9]{{1,2}})(?![0-9])")
_VAGUE = re.compile(r"(?<![0-9])(1[0-9]|20)(?:([0-9])[-?.ux_]|[-?.ux_]{2})")
_PLAIN = str.maketrans("‐‑‒–—−", "------", "[]<>")


def _language_code(text: str) -> None:
    if not re.fullmatch("[a-z]{3}", text):
        raise invalid('A language code is three small letters, such as "eng".', text)


def _script_code(text: str) -> None:
    if not re.fullmatch("[a-z]{2}", text):
        raise invalid('A script code is two small letters, such as "ba" for Latin.', text)


@builtin
def now(format: str = "YYYY-MM-DD hh:mm:ss") -> str:
    r"""The date and time. The format may hold `YYYY`, `YY`, `MMMM` (the month's name), `MMM`,
    `MM`, `DDDD` (the weekday), `DDD`, `DD`, `hh`, `mm` and `ss`; `\` keeps the next character."""
    return formatted_time(datetime.now(), format)


def formatted_time(time: datetime, format: str) -> str:
    month, weekday = _MONTHS[time.month - 1], _WEEKDAYS[time.weekday()]
    numbers = {"YYYY": time.year, "YY": time.year % 100, "MM": time.month, "DD": time.day}
    numbers |= {"hh": time.hour, "mm": time.minute, "ss": time.second}
    codes = {code: f"{number:02}" for code, number in numbers.items()}
    codes |= {"MMMM": month, "MMM": month[:3], "DDDD": weekday, "DDD": weekday[:3]}
    return _TIME_CODE.sub(lambda code: code[1] or codes[code[0]], format)


@builtin
def year(text: str) -> str:
    """The first year from 1000 to 2099 in the text, or `""`."""
    found = _ANY_YEAR.search(text)
    return text[found.start() : found.end()] if found else ""


@builtin
def date_code(date: str) -> str:
    """Positions 8 to 16 of 100 $a, from an imprint date: `d1983` and four blanks for `c1983`,
    `h19541944` for `1954 [c1944]`, `g19789999` for `[1978]-`, `f19001999` for `19--`, and `u` and
    eight blanks where there is no year."""
    if alone := _ONLY_A_YEAR.fullmatch(date):
        return f"d{alone[1]}    "
    return _date_code(date)


def _date_code(date: str) -> str:
    date = _CORRECTED.sub(r"\1", " ".join(date.translate(_PLAIN).lower().split()))
    for kind, pattern in (("g", _RANGE), ("f", _EITHER)):
        if (span := pattern.search(date)) and (last := _later_year(span[1], span[2])):
            return kind + span[1] + last
    if begun := _OPEN.search(date):
        return f"g{begun[1]}9999"
    protected = _COPYRIGHT.search(date)
    others = _COPYRIGHT.sub("", date)
    if published := _ANY_YEAR.search(others):
        if protected and protected[1] != published[1]:
            return f"h{published[1]}{protected[1]}"
        return f"d{published[1]}    "
    if protected:
        return f"d{protected[1]}    "
    if vague := _VAGUE.search(others):
        known = vague[1] + (vague[2] or "")
        return f"f{known:0<4}{known:9<4}"
    return "u" + " " * 8


def _later_year(first: str, ending: str) -> str:
    """The year that `ending` stands for after `first`, as in 1898-02; "" if it is not later."""
    last = int(first[: 4 - len(ending)] + ending)
    # 1898-02 passes the turn of a century, but 1983-05 is more likely a month.
    if last < int(first) and len(ending) == 2 and last + 100 - int(first) <= 15:
        last += 100
    return str(last) if last > int(first) else ""


@builtin
def general_data(
    run: Run,
    date: str,
    language: Annotated[str, _language_code],
    script: Annotated[str, _script_code] = "ba",
) -> str:
    """All 36 positions of 100 $a, from an imprint date, the language of cataloguing and the
    title's script (Latin unless given). The date entered is the card's, audience and government
    are unknown, and the character set is UTF-8."""
    entered = run.card.entered or now("YYYYMMDD")
    return f"{entered}{date_code(date)}u  u0{language}y50      {script}"
