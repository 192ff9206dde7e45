"""Adds to a mention what its name, its neighbouring words and the printed places say of it."""

from collections.abc import Iterator

from enrichment.affiliations.matching import vocabulary
from enrichment.affiliations.matching.affiliation import Affiliation, Place
from enrichment.affiliations.matching.evidence import Clue, Mention
from enrichment.affiliations.matching.index import Index
from enrichment.affiliations.matching.spelling import generic_keys
from enrichment.affiliations.matching.vocabulary import HEADS, TRIMMINGS, UNITS

_LONGEST_GENERIC_NAME = 3


def could_be_a_name(mention: Mention, affiliation: Affiliation, index: Index) -> bool:
    """A bare place, a number or one common word is never an organisation."""
    span = range(mention.start, mention.end)
    keys = affiliation.keys[mention.start : mention.end]
    if mention.is_acronym:
        return not (affiliation.in_place.issuperset(span) or generic_keys().issuperset(keys))
    if len(keys) == 1 and (keys[0] in generic_keys() or keys[0] in index.common):
        return keys[0] in vocabulary.UMBRELLAS & TRIMMINGS
    is_place = all(at in affiliation.in_place or affiliation.keys[at].isdigit() for at in span)
    return not is_place or not HEADS.isdisjoint(keys)


def weigh(mention: Mention, affiliation: Affiliation, index: Index) -> None:
    mention.clues += _of_the_name(mention, affiliation, index)
    mention.clues += _before(mention, affiliation)
    mention.clues += _after(mention, affiliation)
    mention.clues += _of_the_country(mention, affiliation)
    mention.clues += _of_the_dedication(mention, affiliation)
    mention.clues += _of_the_record(mention)


def _of_the_name(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Clue]:
    if mention.is_acronym:
        if len(mention.name.keys) <= len("#AB"):
            yield Clue.SHORT_ACRONYM
        return
    keys = mention.name.keys.split()
    if Clue.SIMILAR_NAME in mention.clues and Clue.MISSPELT not in mention.clues:
        keys = [key for key in keys if key in affiliation.keys]
    if len(keys) == 1:
        if keys[0] not in TRIMMINGS:
            yield Clue.ONE_WORD
    elif all(_is_common(key, index) for key in keys):
        placed = any(at in affiliation.in_place for at in range(mention.start, mention.end))
        if not placed:
            yield Clue.GENERIC if len(keys) <= _LONGEST_GENERIC_NAME else Clue.COMMON_WORDS
            if keys[0] in UNITS:
                yield Clue.LIKE_A_UNIT


def _is_common(key: str, index: Index) -> bool:
    return key in generic_keys() or key in index.common or key in UNITS


def _before(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    start = mention.start
    before = affiliation.keys[affiliation.phrase_at[start].start : start]
    if not before or before[-1] in TRIMMINGS or before[-1].isdigit():
        return
    first = affiliation.words[start]
    if first.after or not (HEADS.isdisjoint(before) and UNITS.isdisjoint(before)):
        if first.key in HEADS and not first.after and len(before) <= 1 and False:
            yield Clue.WORDS_BEFORE
        return
    if not affiliation.words[start - 1].is_acronym or affiliation.is_in_capitals:
        yield Clue.WORDS_BEFORE


def _after(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    end = mention.end
    if end == affiliation.phrase_at[end - 1].stop:
        return
    word = affiliation.words[end]
    if word.key in vocabulary.STREETS or word.key in vocabulary.OTHER_BODIES:
        yield Clue.LONGER_NAME
    elif word.after in vocabulary.BINDING and word.key not in TRIMMINGS:
        if not any(
            word.key in place.split() for place in mention.body.cities + mention.body.regions
        ):
            yield (
                Clue.WORDS_AFTER
                if end in affiliation.in_place or word.key in mention.body.keys.split()
                else Clue.LONGER_NAME
            )
    elif not (
        word.key in TRIMMINGS
        or word.key in UNITS
        or word.key.isdigit()
        or end in affiliation.in_place
    ):
        yield Clue.WORDS_AFTER


def _of_the_country(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    body, places = mention.body, affiliation.places
    cities, regions, countries = (
        _beside(mention, affiliation, found)
        for found in (places.cities, places.regions, places.countries)
    )
    same_city = any(key in body.cities for city in cities for key in city.keys)
    same_region = any(region.keys[0] in body.regions for region in regions)
    own = set(body.countries)
    own.update(*(vocabulary.kin_of(code, same_city=same_city) for code in body.countries))
    same_country = any(country.countries[0] in own for country in countries)
    near = [
        city for city in cities if city.is_firm and affiliation.together(mention.start, city.start)
    ]
    if same_country:
        yield Clue.COUNTRY
    elif own and _is_abroad(mention, affiliation, countries, regions, own):
        yield Clue.OTHER_COUNTRY
        return
    if same_city:
        yield Clue.CITY
        if mention.is_acronym:
            yield Clue.CITY_RESOLVES
    elif same_region:
        yield Clue.REGION
    elif near and not any(set(city.keys[0].split()) <= set(body.keys.split()) for city in near):
        if own and not same_country and all(own.isdisjoint(p.countries) for p in near + regions):
            yield Clue.FOREIGN_CITY
        elif body.cities:
            yield Clue.OTHER_CITY


def _is_abroad(mention, affiliation, countries, regions, own) -> bool:
    """Georgia is no other country than the United States, if it is a region there."""
    at_home = {region.end for region in regions if not own.isdisjoint(region.countries)}
    return any(
        country.is_firm
        and country.end not in at_home
        and affiliation.together(mention.start, country.start)
        for country in countries
    )


def _beside(mention: Mention, affiliation: Affiliation, places: list[Place]) -> list[Place]:
    """The places outside the name: those of its own affiliation, or failing them the later ones."""
    phrase = affiliation.phrase_at[mention.end - 1]
    outside = [
        place
        for place in places
        if place.start >= mention.end
        or place.end <= mention.start
        or (place.start == phrase.start > mention.start)
    ]
    own = [place for place in outside if affiliation.together(mention.start, place.start)]
    return own or [place for place in outside if place.start >= mention.end and place.is_firm]


def _of_the_dedication(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    for at, person in affiliation.honoured.items():
        if mention.start <= at < mention.end:
            known = mention.body.keys.split()
            agrees = any(key[:6] == person[-1][:6] for key in known)
            yield Clue.DEDICATION if agrees else Clue.OTHER_DEDICATION
            return


def _of_the_record(mention: Mention) -> Iterator[Clue]:
    body = mention.body
    if body.status != "active":
        yield Clue.CLOSED
    if mention.is_acronym:
        return
    if mention.name.in_table:
        yield Clue.IN_TABLE
    if "education" in body.types:
        yield Clue.UNIVERSITY
