"""The date of publication, told apart from all the other dates."""

import re

from catalog.record import Date, Event
from catalog.text.dates import month_number, parse_date
from catalog.text.mixed_text import read_fields
from crosswalks.jats.conventions import VOCABULARY
from crosswalks.jats.reading.document import Document, Element, children, descendants, first_value

_WORDS = VOCABULARY["words"]
_NUMBER = re.compile(r"[0-9]{1,4}")
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_MEDIA = {"print": "ppub", "electronic": "epub", "online": "epub", "epub": "epub", "ppub": "ppub"}


def dates(document: Document, meta: Element) -> tuple[Date | None, tuple[Event, ...]]:
    """The date that a citation would give, and the other dates as events."""
    issued = _events(document, children(meta, "pub-date"))
    holders = children(meta, "history", "pub-history")
    history = _events(document, [e for h in holders for e in descendants(h, "date", "pub-date")])
    published = _publication_date([e for e in issued if e.kind in _WORDS["publication_dates"]])
    return published, (*history, *(event for event in issued if event.date != published))


def _publication_date(candidates: list[Event]) -> Date | None:
    """A back issue goes online decades late, so its print or issue date comes first."""
    for event in candidates:
        if event.kind in _WORDS["print_dates"]:
            return event.date
    for event in candidates:
        if event.kind in _WORDS["issue_dates"]:
            # OJS gives only the year as the date, and the day in another element.
            agreeing = (c.date for c in candidates if str(c.date).startswith(str(event.date)))
            return max(agreeing, key=lambda date: len(str(date)))
    return candidates[0].date if candidates else None


def _events(document: Document, elements: list[Element]) -> list[Event]:
    dated = [(element, _date(document, element)) for element in elements]
    return [Event(_kind(document.take(element)), date) for element, date in dated if date]


def _kind(element: Element) -> str:
    kind = element.get("pub-type") or element.get("date-type", "")
    if kind in ("", "pub") and str(element.tag).endswith("pub-date"):
        return _MEDIA.get(element.get("publication-format", ""), "pub")
    return kind


def _date(document: Document, element: Element) -> Date | None:
    year, month, day = (first_value(children(element, name)) for name in ("year", "month", "day"))
    if _NUMBER.fullmatch(year) and int(year):
        date = Date(int(year), month_number(month), int(day) if _NUMBER.fullmatch(day) else None)
        is_whole = bool(date.month) == bool(month.strip("0")) and bool(date.day) == bool(day)
        if not is_whole or children(element, "season"):
            document.note("date", read_fields(element).value)
        return date
    printed = read_fields(element).value
    if parsed := parse_date(printed):
        return parsed
    # A seminar's year is "1996-1997", and the printed form says more than the date can.
    first_year = _YEAR.search(printed)
    guess = parse_date(element.get("iso-8601-date", "")) or (
        first_year and Date(int(first_year[0]))
    )
    if guess:
        document.note("date", printed)
    return guess or None
