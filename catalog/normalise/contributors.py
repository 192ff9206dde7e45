"""People and bodies, with their affiliations and what is known of them."""

import sys

from msgspec.structs import astuple, replace

from catalog.identifiers import canonical
from catalog.normalise.values import Cleaner, clean_derivation, clean_identifiers, distinct
from catalog.record import Affiliation, Contributor, Derivation, Fact, Name
from catalog.text.characters import clean
from catalog.text.prose import plain

_NO_AFFILIATION = Affiliation()


def clean_contributor(cleaner: Cleaner, person: Contributor) -> Contributor | None:
    names = distinct(map(cleaner.name, person.names))
    if person.is_organisation:
        names = cleaner.each(_undivided, names)
    identifiers = clean_identifiers(person.identifiers)
    affiliations = cleaner.each(_affiliation, person.affiliations)
    email, facts = clean(person.email), _facts(cleaner, person.facts)
    if not (names or identifiers or affiliations or email or facts):
        return None
    # msgspec omits a default by identity, so equal records would differ as JSON.
    role = sys.intern(clean(person.role) or "contributor")
    is_body = person.is_organisation
    return Contributor(names, role, is_body, identifiers, affiliations, email, facts)


def _facts(cleaner: Cleaner, facts: tuple[Fact, ...]) -> tuple[Fact, ...]:
    if not facts:
        return ()
    return tuple(sorted(cleaner.each(_fact, facts), key=lambda fact: fact.property))


def _fact(cleaner: Cleaner, given: Fact) -> Fact | None:
    fact = Fact(*map(clean, astuple(given)))
    if not (fact.value or fact.item):
        return None
    item = known.value if (known := canonical("wikidata", fact.item)) else fact.item
    lang = cleaner.language(fact.lang)
    return replace(fact, property=fact.property or "other", lang=lang, item=item)


def _undivided(cleaner: Cleaner, name: Name) -> Name:
    """An organisation has no surname."""
    for part in (name.surname, name.given, name.suffix):
        if part not in name.printed:
            cleaner.displace("name", part)
    return Name(name.printed, lang=name.lang, origin=name.origin)


def _affiliation(cleaner: Cleaner, given: Affiliation) -> Affiliation | None:
    found = Affiliation(
        printed=cleaner.texts(given.printed, "affiliations"),
        department=plain(given.department),
        organisation=plain(given.organisation),
        street=plain(given.street),
        city=plain(given.city),
        postcode=clean(given.postcode),
        country=plain(given.country),
        country_code=clean(given.country_code),
        identifiers=clean_identifiers(given.identifiers),
        facts=_facts(cleaner, given.facts),
    )
    if found == _NO_AFFILIATION:
        return None
    if not (given.origin or given.lang or given.completeness or given.derivations):
        return found
    return replace(
        found,
        origin=clean(given.origin),
        lang=cleaner.language(given.lang) if given.lang and _has_parts(found) else "",
        completeness=clean(given.completeness),
        derivations=_part_derivations(given.derivations) if given.derivations else (),
    )


def _part_derivations(given: tuple[Derivation, ...]) -> tuple[Derivation, ...]:
    stated = (each for each in distinct(map(clean_derivation, given)) if each.origin)
    return tuple(sorted(stated, key=lambda each: each.field))


def _has_parts(place: Affiliation) -> bool:
    return replace(place, printed=(), identifiers=(), facts=()) != _NO_AFFILIATION
