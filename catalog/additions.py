"""What enrichment adds to a record. It is kept apart, and laid over each new harvest of it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from catalog.normalise import normalise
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
    work = next((each.work for each in additions if each.work), None)
    if not (people or places or work):
        return record
    contributors = []
    for byline, person in bylines(record):
        completed = (new for old in person.affiliations for new in places.get(old, (old,)))
        person = replace(person, affiliations=tuple(completed))
        contributors.append(_with(person, people[byline], record) if byline in people else person)
    record = replace(record, contributors=tuple(contributors))
    return normalise(_related(record, work) if work else record)


def is_duplicate(record: Record, additions: Iterable[Additions]) -> bool:
    return any(e.work and e.work.is_duplicate and e.work.title == record.title for e in additions)


def _related(record: Record, about: AboutWork) -> Record:
    completed = dict(about.references)
    lent = about.lent if about.title == record.title else Record()
    return replace(
        record,
        abstracts=record.abstracts or lent.abstracts,
        keywords=record.keywords or lent.keywords,
        classifications=_merged(record.classifications, lent.classifications),
        identifiers=_merged(record.identifiers, lent.identifiers),
        references=tuple(completed.get(each, each) for each in record.references),
        relations=(*record.relations, *lent.relations),
    )


def _merged(own: tuple[Identifier, ...], added: tuple[Identifier, ...]) -> tuple[Identifier, ...]:
    """Nothing is added in a scheme that the source uses itself."""
    schemes = {each.scheme for each in own}
    return (*own, *(each for each in added if each.scheme not in schemes))


def _with(person: Contributor, about: AboutPerson, record: Record) -> Contributor:
    spelt = {(name.printed, name.lang) for name in person.names}
    # The source's item may have been merged into another, or overruled by a curator.
    items = [each.value for each in person.identifiers if each.scheme == "wikidata"]
    successors = (i for i in about.identifiers[:1] if items and i.value not in items)
    is_same_year = record.published is not None and record.published.year == about.year
    return replace(
        person,
        names=(*person.names, *(n for n in about.names if (n.printed, n.lang) not in spelt)),
        identifiers=(*_merged(person.identifiers, about.identifiers), *successors),
        facts=person.facts or about.facts,
        affiliations=person.affiliations or (about.employers if is_same_year else ()),
    )
