"""Dates as sources write them, kept to the precision that they have."""

import calendar
import re

from catalog.caches import remembered
from catalog.record import Date
from catalog.text.folding import caseless
from catalog.vocabulary import word_lists

_MONTHS = {
    name: int(number)
    for number, names in word_lists("catalog.text", "months.toml").items()
    for name in names
}
MONTH_NAMES = frozenset(_MONTHS)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_LONGEST = 60
_YEARS = range(1000, 2101)

_YEAR = r"(?P<year>\d{4})"
_MONTH = r"(?P<month>\d\d?|[^\W\d_]+)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|-?го)?"
_TIME = r"(?:[T ]\d\d?:\d\d.*)?"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_YEAR}(?:[-/.](?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?)?(?:Z|{_TIME})",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}\.{_MONTH}\.{_YEAR}{_TIME}",
        rf"(?:[a-z]{{3,9}}, )?{_DAY}\.?[ /-](?:de |of )?(?P<month>[^\W\d_]+)\.?,?[ /-](?:de )?"
        rf"{_YEAR}{_TIME}",
        rf"(?P<month>[^\W\d_]+)\.? {_DAY},? {_YEAR}{_TIME}",
        rf"{_MONTH}(?:[./-]|\.?,? (?:de )?){_YEAR}",
        rf"{_YEAR},?[ -](?P<month>[^\W\d_]+)\.?(?:[ -]{_DAY})?",
    )
]
_SLASHED = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4})")
_DECORATION = re.compile(r"^(?:[c©] ?(?=\d)|le )| ?(?:года?|г|року|р)$")


@remembered(4096)
def parse_date(text: str) -> Date | None:
    """The date that the whole text gives, or None if it gives none or an impossible one."""
    text = " ".join(text.split()).strip("[]().,; ")
    if len(text) > _LONGEST:
        return None
    text = _DECORATION.sub("", text)
    if match := _SLASHED.fullmatch(text):
        return _in_either_order(*map(int, match.groups()))
    for form in _FORMS:
        if match := form.fullmatch(text):
            return _date_of(match.groupdict(""))
    return None


def month_number(text: str) -> int | None:
    """1 to 12 for a month's number, name, abbreviation or Roman numeral."""
    word = caseless(text.strip()).rstrip(".")
    if word.isdecimal():
        return int(word) if len(word) <= 2 and 1 <= int(word) <= 12 else None
    return _ROMAN.index(word) + 1 if word in _ROMAN else _MONTHS.get(word)


def is_day(year: int, month: int, day: int) -> bool:
    return 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]


def _date_of(parts: dict[str, str]) -> Date | None:
    year, day = int(parts["year"]), int(parts.get("day") or 0)
    # Databases pad what they do not know with zeros: 1997-00-00.
    if not parts["month"].strip("0") and not day:
        return _real(year)
    month = month_number(parts["month"])
    return _real(year, month, day or None) if month else None


def _in_either_order(first: int, second: int, year: int) -> Date | None:
    """03/04/2007 is March in Boston and April in Paris, so only its year is certain."""
    readings = {_real(year, first, second), _real(year, second, first)} - {None}
    return _real(year) if len(readings) == 2 else next(iter(readings), None)


def _real(year: int, month: int | None = None, day: int | None = None) -> Date | None:
    if year not in _YEARS or (month is not None and not 1 <= month <= 12):
        return None
    if month and day is not None and not is_day(year, month, day):
        return None
    return Date(year, month, day)
