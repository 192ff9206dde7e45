"""From the rows that the queries give to labels and statements."""

import re
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import urlsplit

from msgspec.structs import replace

from enrichment.authorities.wikidata.entity import DAY, MONTH, YEAR, Label, Statement, Time
from enrichment.authorities.wikidata.queries import (
    ADDRESS,
    ENTITY,
    ITEM_ID,
    NAME_LANGUAGES,
    Profile,
)
from enrichment.authorities.wikidata.sparql import Row, Term

_JULIAN = f"{ENTITY}Q1985786"
_UNKNOWN_VALUE = "http://www.wikidata.org/.well-known/genid/"
_DATE = re.compile(r"([+-]?[0-9]{1,16})(?:-(0[0-9]|1[0-2])(?:-([0-2][0-9]|3[01]))?)?(?:[TZ]|$)")
_MOST_FOREIGN_NAMES = 10
_OFFICIAL_NAME = "P1448"


def item_of(term: Term | None) -> str:
    """The id, or nothing if the term is not an item: a lexeme, say, or an unknown value."""
    if term is None or term.type != "uri":
        return ""
    id = term.value.removeprefix(ENTITY)
    return id if ITEM_ID.fullmatch(id) else ""


def labels(rows: Iterable[Row], variable: str) -> tuple[Label, ...]:
    terms = (row[variable] for row in rows if variable in row)
    found = {(term.lang, term.value) for term in terms if term.type not in ("uri", "bnode")}
    return tuple(Label(text, lang) for lang, text in sorted(found))


def names(rows: Sequence[Row], variable: str) -> tuple[Label, ...]:
    """All in our languages, and a few different spellings from the others."""
    found = labels(rows, variable)
    kept = {label for label in found if label.lang in NAME_LANGUAGES}
    most = len(kept) + _MOST_FOREIGN_NAMES
    # By code point, so that Latin and Cyrillic come before scripts that no byline is in.
    for label in sorted(found, key=lambda label: label.text):
        if len(kept) < most and all(label.text != other.text for other in kept):
            kept.add(label)
    return tuple(label for label in found if label in kept)


def articles(rows: Iterable[Row]) -> tuple[Label, ...]:
    urls = sorted({row["article"].value for row in rows if "article" in row})
    return tuple(Label(url, urlsplit(url).netloc.partition(".")[0]) for url in urls)


def statements(profile: Profile, rows: Sequence[Row]) -> list[Statement]:
    ranked = [row for row in rows if "property" in row and _rank(row) != "DeprecatedRank"]
    found = set(_ranked(profile, ranked))
    detailed = {(row["property"].value, row["value"].value) for row in ranked if "value" in row}
    found.update(
        _statement(profile, property, term, {})
        for row in rows
        if "property" not in row
        for property, term in row.items()
        if property != "item" and (property, term.value) not in detailed
    )
    known = [each for each in found if each]
    return sorted([*known, *_address_of_seat(profile, ranked, known)], key=_order)


def _rank(row: Row) -> str:
    return row["rank"].value.rpartition("#")[2] if "rank" in row else "NormalRank"


def _is_best(row: Row, ranked: Sequence[Row]) -> bool:
    rivals = (other for other in ranked if other["property"] == row["property"])
    return _rank(row) == "PreferredRank" or all(_rank(x) != "PreferredRank" for x in rivals)


def _ranked(profile: Profile, ranked: Sequence[Row]) -> Iterator[Statement | None]:
    for row in ranked:
        property, is_best = row["property"].value, _is_best(row, ranked)
        statement = _statement(profile, property, row.get("value"), row)
        if statement and property in profile.periods:
            start, end = _year(row, "start"), _year(row, "end")
            # Few editors mark the present name as preferred; an end date says as much.
            is_former = property == _OFFICIAL_NAME and "end" in row
            period = replace(statement, start=start, end=end, is_best=is_best and not is_former)
            yield replace(period, is_end_unknown="end" in row and end is None)
        elif is_best:
            yield statement


def _address_of_seat(
    profile: Profile, ranked: Sequence[Row], own: Sequence[Statement]
) -> set[Statement]:
    """The qualifiers of the present headquarters, for each part that the item itself lacks."""
    seats = [row for row in ranked if row["property"].value in profile.seats]
    return {
        statement
        for row in seats
        if "end" not in row and _is_best(row, seats)
        for property in ADDRESS
        if all(each.property != property for each in own)
        and (statement := _statement(profile, property, row.get(property), {}))
    }


def _statement(profile: Profile, property: str, term: Term | None, row: Row) -> Statement | None:
    if term is None or term.type == "bnode" or term.value.startswith(_UNKNOWN_VALUE):
        return None
    if property in profile.dates:
        time = _time(term, row.get("precision"), row.get("calendar"))
        return Statement(property, time=time) if time else None
    if item := item_of(term):
        return Statement(property, item=item)
    return Statement(property, text=term.value, lang=term.lang)


def _time(date: Term | None, stated: Term | None, calendar: Term | None = None) -> Time | None:
    found = _DATE.match(date.value) if date else None
    if not found:
        return None
    year, month, day = (int(part or 0) for part in found.groups())
    precision = DAY if month and day else MONTH if month else YEAR
    if stated and re.fullmatch(r"[0-9]{1,2}", stated.value):
        precision = min(precision, int(stated.value))
    elif (month, day) == (1, 1):
        # Without its value node, a bare year looks like 1 January.
        precision = YEAR
    return Time(
        year,
        month if precision >= MONTH else 0,
        day if precision >= DAY else 0,
        precision,
        is_julian=calendar is not None and calendar.value == _JULIAN,
    )


def _year(row: Row, variable: str) -> int | None:
    """Nothing for a decade or a century, which would pass for an exact year."""
    time = _time(row.get(variable), row.get(f"{variable}Precision"))
    return time.year if time and time.precision >= YEAR else None


def _order(each: Statement) -> tuple[object, ...]:
    time = each.time or Time(0)
    return (
        (each.property, each.item, each.lang, each.text),
        (time.year, time.month, time.day, time.precision, time.is_julian),
        [(year is None, year or 0) for year in (each.start, each.end)],
        not each.is_best,
    )
