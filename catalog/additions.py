"""What enrichment adds to a record. It is kept apart, and laid over each new harvest of it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Affiliation, Contributor, Fact, Identifier, Name, Record, Value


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


class Additions(Value, frozen=True):
    people: tuple[AboutPerson, ...] = ()
    affiliations: tuple[AboutAffiliation, ...] = ()


def bylines(record: Record) -> Iterator[tuple[Byline, Contributor]]:
    seen: Counter[str] = Counter()
    for person in record.contributors:
        printed = person.names[0].printed if person.names else ""
        yield Byline(printed, seen[printed]), person
        seen[printed] += 1


def enriched(record: Record, additions: Iterable[Additions]) -> Record:
    """The record as it is served. What was added to a byline that has since changed is left out."""
    additions = list(additions)
    people = {about.byline: about for each in additions for about in each.people}
    places = {about.given: about.completed for each in additions for about in each.affiliations}
    if not people and not places:
        return record
    contributors = []
    for byline, person in bylines(record):
        completed = (new for old in person.affiliations for new in places.get(old, (old,)))
        person = replace(person, affiliations=tuple(completed))
        contributors.append(_with(person, people[byline], record) if byline in people else person)
    return normalise(replace(record, contributors=tuple(contributors)))


def _with(person: Contributor, about: AboutPerson, record: Record) -> Contributor:
    spelt = {(name.printed, name.lang) for name in person.names}
    schemes = {identifier.scheme for identifier in person.identifiers}
    is_same_year = record.published is not None and record.published.year == about.year
    return replace(
        person,
        names=(*person.names, *(n for n in about.names if (n.printed, n.lang) not in spelt)),
        identifiers=(
            *person.identifiers,
            *(each for each in about.identifiers if each.scheme not in schemes),
        ),
        facts=person.facts or about.facts,
        affiliations=person.affiliations or (about.employers if is_same_year else ()),
    )
