"""Keeps authors' e-mail addresses from crawlers."""

import re

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Record

_EMAIL = re.compile(
    r"[ ,;]{0,3}(?:e-?mail ?:? ?)?[(<]?"
    r"(?<![\w.+-])[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+[)>]?",
    re.IGNORECASE,
)


def without_emails(record: Record) -> Record:
    notes = (replace(each, value=_EMAIL.sub("", each.value)) for each in record.extras)
    people = tuple(map(_person, record.contributors))
    return replace(record, contributors=people, extras=tuple(each for each in notes if each.value))


def _person(person: Contributor) -> Contributor:
    return replace(person, email="", affiliations=tuple(map(_place, person.affiliations)))


def _place(place: Affiliation) -> Affiliation:
    """Many journals print the address at the end of the affiliation."""
    if not any("@" in each.value for each in place.printed):
        return place
    printed = (replace(each, value=_EMAIL.sub("", each.value).strip()) for each in place.printed)
    return replace(place, printed=tuple(each for each in printed if each.value))
