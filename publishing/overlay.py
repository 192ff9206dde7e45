"""Lays what enrichment added over a record as its source gave it."""

from collections.abc import Iterable

from msgspec.structs import asdict, replace

from catalog.additions import AboutPerson, AboutWork, Additions, bylines
from catalog.normalise import normalise
from catalog.record import Contributor, Identifier, Record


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
    added = replace(_related(record, work) if work else record, contributors=tuple(contributors))
    return _normalised(added, record)


def is_duplicate(record: Record, additions: Iterable[Additions]) -> bool:
    return any(e.work and e.work.is_duplicate and e.work.title == record.title for e in additions)


def _normalised(added: Record, normal: Record) -> Record:
    """Only the fields that differ are gone over, with those that normalising reads or adds to."""
    fields = {
        name: value
        for name, value in asdict(added).items()
        if value != getattr(normal, name) or name in ("languages", "extras", "derivations")
    }
    found = normalise(Record(**fields))
    return replace(normal, **{name: getattr(found, name) for name in fields})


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
