"""Finds the cities, regions and countries among the words of an affiliation."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.index import Index, place_keys
from enrichment.steps.affiliations.matching.spelling import generic_keys
from enrichment.steps.affiliations.matching.vocabulary import HEADS, UNITS
from enrichment.steps.affiliations.matching.words import Word
from enrichment.steps.affiliations.places import country_code, country_of_city

_LONGEST_PLACE = 4
# Shorter words are more often a state or an acronym than a country.
_SHORTEST_COUNTRY = 4
_ZIP = re.compile(r"\d{5}")

_country_code = lru_cache(50_000)(country_code)
_country_of_city = lru_cache(20_000)(country_of_city)


class Place(NamedTuple):
    """`is_firm` if the words are surely an address: they fill a phrase, or the parser says so."""

    start: int
    end: int
    keys: tuple[str, ...]
    countries: tuple[str, ...]
    is_firm: bool


class Places(NamedTuple):
    cities: list[Place]
    regions: list[Place]
    countries: list[Place]

    def where(self, test: Callable[[Place], bool]) -> "Places":
        cities, regions, countries = self
        return Places([*filter(test, cities)], [*filter(test, regions)], [*filter(test, countries)])


def find_places(
    words: list[Word], phrases: list[range], parsed_cities: Sequence[str], index: Index
) -> Places:
    keys = [word.key for word in words]
    found = Places([], [], [])
    in_names: set[int] = set()
    for phrase in phrases:
        lettered = [at for at in phrase if not keys[at].isdigit()]
        if any(keys[at] in HEADS or keys[at] in UNITS for at in phrase):
            in_names.update(phrase)
        elif len(lettered) > 2:  # Amsterdam Public Health
            in_names.add(phrase.start)
        for start, end, key in _runs(keys, phrase, index):
            # The DIFA of "DIFA - University of Bologna" is not the town of Diffa.
            fills = end - start == len(lettered) and not words[start].is_acronym
            for known, places in ((index.cities, found.cities), (index.regions, found.regions)):
                places += [Place(start, end, (key,), known[key], fills)] if key in known else []
        found.countries.extend(_country(words, lettered) if lettered else ())
    for city in dict.fromkeys(parsed_cities):
        found.cities.extend(_parsed_city(city, keys, in_names, index))
    if not any(country.is_firm for country in found.countries):
        found.countries.extend(_states(words, found.cities))
    # There is a town of China in Mexico, and one of England in Arkansas.
    named = {(place.start, place.end): place.countries[0] for place in found.countries}
    # Brasil has the key of Brasília. A country may speak for such a city, but not against others.
    found.cities[:] = [
        city._replace(is_firm=False) if (city.start, city.end) in named else city
        for city in found.cities
    ]
    return found.where(
        lambda p: (
            (p.start, p.end) not in named
            or named[p.start, p.end] in p.countries
            or p in found.regions
        )
    )


def _runs(keys: list[str], phrase: range, index: Index) -> Iterator[tuple[int, int, str]]:
    """The runs of words that are a place in the registry, and not a street named after it."""
    for start in phrase:
        for end in range(start + 1, min(start + _LONGEST_PLACE, phrase.stop) + 1):
            key = " ".join(keys[start:end])
            if key not in index.cities and key not in index.regions:
                continue
            if key not in generic_keys() and (
                end == phrase.stop or keys[end] not in vocabulary.STREETS
            ):
                yield start, end, key


def _country(words: list[Word], positions: list[int]) -> Iterator[Place]:
    """The country that ends a phrase, if one does."""
    end = positions[-1] + 1
    for start in positions[-_LONGEST_PLACE:] if words[end - 1].key not in HEADS else ():
        first = words[start]
        if first.key in HEADS:
            continue
        text = " ".join([first.text, *(f"{w.after} {w.text}" for w in words[start + 1 : end])])
        is_long = len(text) >= _SHORTEST_COUNTRY or text in vocabulary.SHORT_COUNTRIES
        if is_long and (code := _country_code(text)):
            is_last = end == len(words) and not first.after
            yield Place(start, end, (), (code,), start == positions[0] or is_last)
            return


def _states(words: list[Word], cities: list[Place]) -> Iterator[Place]:
    """`Troy, NY` and `NY 12180` are in the United States, but `Berlin, DE` is not."""
    for at, word in enumerate(words):
        if word.text in vocabulary.STATES:
            countries = {code for city in cities if city.end == at for code in city.countries}
            has_a_zip = any(_ZIP.fullmatch(other.text) for other in words[at + 1 : at + 2])
            is_address = has_a_zip or (word is words[-1] and not any(c.is_firm for c in cities))
            if word.text not in countries and ("US" in countries or (is_address and not countries)):
                yield Place(at, at + 1, (), ("US",), is_firm=True)


def _parsed_city(city: str, keys: list[str], in_names: set[int], index: Index) -> list[Place]:
    """Where a known city stands outside a name, or else where it stands last."""
    names = place_keys(city)
    countries = [code for name in names for code in index.cities.get(name, ())]
    countries += filter(None, [_country_of_city(city)])
    if not (names and countries):
        return []
    written = names[0].split()
    starts = [at for at, key in enumerate(keys) if key == written[0]]
    starts = [at for at in starts if keys[at : at + len(written)] == written]
    starts = [at for at in starts if at not in in_names] or starts[-1:]
    return [Place(at, at + len(written), names, tuple(countries), True) for at in starts]
