"""The date of publication, told from the dates of deposit and revision."""

import re
from collections import Counter
from typing import NamedTuple

from msgspec.structs import replace

from catalog.record import Date, Event, Extra, Record
from catalog.text.dates import parse_date
from crosswalks.dublin_core.addresses import is_from_arxiv
from crosswalks.dublin_core.fields import Field, Slots

_TIME = re.compile(r"[T ]\d\d:\d\d")
# Digital Commons pads a bare year to midnight of 1 January, Pacific time.
_PADDED_YEAR = re.compile(r"\d{4}-01-01T0[078]:00:00Z")
_ON_THE_HOUR = re.compile(r"[T ]\d\d:00:00")
_EVENTS = {"accessioned": "deposited", "modified": "updated", "dateaccepted": "accepted"}
_PUBLICATION = frozenset({"issued", "published", "publication"})
_STAND_INS = frozenset({"created", "copyright"})


class _Dated(NamedTuple):
    date: Date
    qualifier: str
    field: Field


def dates(slots: Slots, found: Record) -> Record:
    read = [(field, _parsed(field)) for field in slots["dates"]]
    dated = [_Dated(date, field.qualifier.lower(), field) for field, date in read if date]
    if len(read) == len(dated) == 1 and _is_plain_publication(dated[0], found):
        return replace(found, published=dated[0].date)
    repeats = Counter(each.field.value for each in dated)
    has_handle = any("handle" in link.url for link in found.links)
    is_stamp = {each: _is_deposit_stamp(each, repeats, has_handle) for each in dated}
    stamps = [each for each in is_stamp if is_stamp[each]]
    stated = [each for each in is_stamp if not is_stamp[each]]
    published = _publication(stated, {each.date for each in stamps}, found.published)
    deposits = {each.date for each in stamps} | _put_online(stated, found)
    others = [_other(each, deposits, found) for each in stated if not _repeats(each, published)]
    history = [Event(_stamp_kind(each), each.date) for each in stamps]
    history += [other for other in others if isinstance(other, Event)]
    extras = [field.as_extra() for field, date in read if not date]
    extras += [other for other in others if isinstance(other, Extra)]
    return replace(
        found,
        published=published or found.published,
        history=tuple(history),
        extras=(*found.extras, *extras),
    )


def _parsed(field: Field) -> Date | None:
    return parse_date(field.value[:4] if _PADDED_YEAR.fullmatch(field.value) else field.value)


def _is_plain_publication(only: _Dated, found: Record) -> bool:
    """Most records have one date, with no time of day, in the year that their citation gives."""
    is_plain = not only.qualifier and not _TIME.search(only.field.value)
    return is_plain and (not found.published or found.published == Date(only.date.year))


def _is_deposit_stamp(each: _Dated, repeats: Counter[str], has_handle: bool) -> bool:
    """DSpace gives the time of a deposit to the second, and a date of publication never."""
    value = each.field.value
    is_alone = len(repeats) == 1 and repeats[value] == 1
    if not _TIME.search(value) or (_ON_THE_HOUR.search(value) and is_alone):
        return False
    if each.qualifier in _PUBLICATION:
        return repeats[value] > 1
    return bool(each.qualifier) or has_handle or not is_alone


def _stamp_kind(stamp: _Dated) -> str:
    return "updated" if stamp.qualifier in ("updated", "modified") else "deposited"


def _publication(stated: list[_Dated], deposits: set[Date], cited: Date | None) -> Date | None:
    """An explicit date of issue, else the citation's year, else the earliest date of the rest."""
    if issued := [each.date for each in stated if each.qualifier in _PUBLICATION]:
        return _most_precise(issued[0], issued)
    plain = [each.date for each in stated if not each.qualifier]
    if cited:
        return _most_precise(cited, plain)
    candidates = [date for date in plain if date not in deposits] or plain
    candidates = candidates or [each.date for each in stated if each.qualifier in _STAND_INS]
    return _most_precise(min(candidates, key=str), candidates) if candidates else None


def _most_precise(date: Date, candidates: list[Date]) -> Date:
    for candidate in sorted(candidates, key=str):
        if str(candidate).startswith(str(date)):
            date = candidate
    return date


def _repeats(each: _Dated, published: Date | None) -> bool:
    is_plain = not each.qualifier or each.qualifier in _PUBLICATION
    return is_plain and str(published).startswith(str(each.date))


def _put_online(stated: list[_Dated], found: Record) -> set[Date]:
    """OJS and arXiv give the day of the upload, in whatever year the citation puts the work."""
    days = [each.date for each in stated if each.date.day and not each.qualifier]
    return {min(days, key=str)} if days and found.published else set()


def _other(each: _Dated, deposits: set[Date], found: Record) -> Event | Extra:
    if each.qualifier:
        return Event(_EVENTS.get(each.qualifier, each.qualifier), each.date)
    if each.date in deposits:
        return Event("deposited", each.date)
    return Event("updated", each.date) if is_from_arxiv(found) else each.field.as_extra()
