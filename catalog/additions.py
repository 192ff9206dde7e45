"""What enrichment adds to a record. It is kept apart, and laid over each new harvest of it."""

from collections import Counter
from collections.abc import Iterator

from catalog.record import Affiliation, Citation, Contributor, Fact, Identifier, Name, Record, Value


class Byline(Value, frozen=True):
    """A name in a record. `occurrence` tells apart two co-authors who are both "Wang, Y."."""

    printed: str
    occurrence: int = 0


class AboutPerson(Value, frozen=True):
    """`employers` are those of `year`, and lapse if the record's year is corrected."""

    byline: Byline
    names: tuple[Name, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    facts: tuple[Fact, ...] = ()
    employers: tuple[Affiliation, ...] = ()
    year: int | None = None


class AboutAffiliation(Value, frozen=True):
    """`completed` stands in for `given`, and keeps all that it says."""

    given: Affiliation
    completed: tuple[Affiliation, ...]


class AboutWork(Value, frozen=True):
    """`lent` holds only added values. They lapse, with `is_duplicate`, if the title changes.

    `references` pairs each reference as given with its parsed and completed form.
    """

    title: str
    lent: Record
    references: tuple[tuple[Citation, Citation], ...] = ()
    is_duplicate: bool = False
    """Whether another record stands for this work in the set `distinct`."""


class Additions(Value, frozen=True):
    people: tuple[AboutPerson, ...] = ()
    affiliations: tuple[AboutAffiliation, ...] = ()
    work: AboutWork | None = None


NO_ADDITIONS = b"{}"
"""Empty Additions, as they are stored."""


def bylines(record: Record) -> Iterator[tuple[Byline, Contributor]]:
    seen: Counter[str] = Counter()
    for person in record.contributors:
        printed = person.names[0].printed if person.names else ""
        yield Byline(printed, seen[printed]), person
        seen[printed] += 1
