"""An item's statements as a record's facts."""

from collections.abc import Iterator
from datetime import date

from catalog.record import Fact
from enrichment.authorities.wikidata.entity import (
    DAY,
    MONTH,
    YEAR,
    Label,
    Statement,
    Time,
    label_in,
)

ORIGIN = "wikidata"
_PRECISIONS = {DAY: "day", MONTH: "month", YEAR: "year", 8: "decade", 7: "century"}


def facts_of(statement: Statement) -> Iterator[Fact]:
    """One for each language of a label, and for each calendar of a date."""
    name = statement.property
    if statement.time:
        yield from _dated(name, statement.time)
        return
    years = {"start": str(statement.start or ""), "end": str(statement.end or "")}
    labels = served(statement.labels) if statement.item else [Label(statement.text, statement.lang)]
    for label in labels or [Label("")]:
        yield Fact(name, label.text, tag_of(label), statement.item, origin=ORIGIN, **years)


def served(labels: tuple[Label, ...]) -> list[Label]:
    """The English and the Russian label, or else the one that there is."""
    found = filter(None, (label_in(labels, "en", "mul"), label_in(labels, "ru")))
    return list(found) or list(labels[:1])


def tag_of(label: Label) -> str:
    return "" if label.lang == "mul" else label.lang


def _dated(name: str, time: Time) -> Iterator[Fact]:
    if time.precision not in _PRECISIONS or time.year < 1:
        return
    precision = _PRECISIONS[time.precision]
    parts = (time.year, time.month, time.day)[: 1 + max(time.precision - YEAR, 0)]
    is_converted = time.is_julian and time.precision == DAY
    calendar = "julian" if time.is_julian and not is_converted else "gregorian"
    yield Fact(name, _iso(*parts), calendar=calendar, precision=precision, origin=ORIGIN)
    if is_converted:
        value = _iso(*_julian(date(time.year, time.month, time.day)))
        yield Fact(name, value, calendar="julian", precision=precision, origin=ORIGIN)


def _iso(year: int, *rest: int) -> str:
    return "-".join([f"{year:04}", *(f"{part:02}" for part in rest)])


def _julian(day: date) -> tuple[int, int, int]:
    """Counts days from 1 March of the Julian year 0, so that a leap day ends its year."""
    year, quarters = divmod(4 * (day.toordinal() + 307) + 3, 1461)
    month, fifths = divmod(5 * (quarters // 4) + 2, 153)
    return year + month // 10, (month + 2) % 12 + 1, fifths // 5 + 1
