"""A date cell holds a count of days, and its format says how much of the date is meant."""

import datetime
import re

from catalog.text.dates import parse_date

_LITERAL = re.compile(r'"[^"]*+"|\[[^\]]*+\]|[\\_*].|;.*')
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# Workbooks count from one of these days.
_EPOCHS = (datetime.date(1899, 12, 30), datetime.date(1904, 1, 1))
_YEARS = range(1500, 2051)
_MIDNIGHT = " 00:00:00"
_AT_MIDNIGHT = re.compile(rf"190\d-\d\d-\d\d{_MIDNIGHT}")


def date_text(moment: datetime.datetime, number_format: str, epoch: datetime.datetime) -> str:
    """`2015`, `Mar-2015` or `2015-03-01`. Unlike `2015-03`, the second cannot pass for pages.

    Typed in such a cell, 2005 becomes a day of 1905. That day keeps its time, for `may_be_year`.
    """
    shown = _LITERAL.sub("", number_format).lower()
    text = moment.isoformat(" ", "seconds")
    is_in_doubt = (moment - epoch).days in _YEARS
    if "y" in shown and "d" not in shown and "h" not in shown:
        if "m" in shown and (moment.day == 1 or not is_in_doubt):
            return f"{_MONTHS[moment.month - 1]}-{moment.year}"
        if "m" not in shown and (moment.month == moment.day == 1 or not is_in_doubt):
            return str(moment.year)
    return text if is_in_doubt else text.removesuffix(_MIDNIGHT)


def may_be_year(text: str) -> bool:
    """Whether it is a date cell whose count of days is a year as well."""
    day = _AT_MIDNIGHT.fullmatch(text) and parse_date(text)
    if not (day and day.month and day.day):
        return False
    date = datetime.date(day.year, day.month, day.day)
    return any((date - epoch).days in _YEARS for epoch in _EPOCHS)
