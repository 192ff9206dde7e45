"""A record's people and their affiliations, numbered as a journal prints them."""

from typing import NamedTuple

from flask import url_for

from catalog.record import Affiliation, Contributor, Name, Record, Text
from portal.languages import language
from publishing.search_documents import author_ids, organisation_ids


class Person(NamedTuple):
    """`url` is the person's page, or with no identifier a search for the name."""

    name: Name
    role: str
    url: str
    is_identified: bool
    places: list[int]


class Place(NamedTuple):
    text: Text
    url: str


class Byline(NamedTuple):
    people: list[Person]
    places: list[Place]


def of(record: Record) -> Byline:
    numbers: dict[Place, int] = {}
    people = []
    for person in (each for each in record.contributors if each.names):
        places = (place for each in person.affiliations if (place := _place(each)))
        own = sorted({numbers.setdefault(place, len(numbers) + 1) for place in places})
        is_identified = bool(author_ids(person))
        people.append(Person(person.names[0], person.role, _url(person), is_identified, own))
    return Byline(people, list(numbers))


def affiliation_text(place: Affiliation) -> Text:
    """As the source printed it, and in the visitor's language if it did so."""
    texts = [each for each in place.printed if not each.origin] or place.printed
    parts = ", ".join(filter(None, (place.department, place.organisation, place.city)))
    own = (each for each in texts if each.lang == language())
    return next(own, texts[0] if texts else Text(parts, place.lang))


def _place(place: Affiliation) -> Place | None:
    text, ids = affiliation_text(place), organisation_ids(place)
    url = url_for("organisations.page", identifier=ids[0]) if ids else ""
    return Place(Text(text.value, text.lang), url) if text.value else None


def _url(person: Contributor) -> str:
    if ids := author_ids(person):
        return url_for("authors.page", identifier=ids[0])
    return url_for("search.page", q=person.names[0].surname or person.names[0].printed)
