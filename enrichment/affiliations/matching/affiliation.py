"""An affiliation string, read for its words, its phrases and the places that it names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from enrichment.affiliations.matching.index import Index, place_keys
from enrichment.affiliations.matching.spelling import CYRILLIC, generic_keys
from enrichment.affiliations.matching.vocabulary import (
    HEADS,
    SHORT_COUNTRIES,
    STREETS,
    TRIMMINGS,
    UNITS,
)
from enrichment.affiliations.matching.words import read
from enrichment.affiliations.parts import Parts
from enrichment.affiliations.places import country_code, country_of_city

_LONGEST_PLACE = 4

_country_code = lru_cache(50_000)(country_code)


@dataclass(slots=True)
class Place:
    """`is_firm` if the words are surely an address: they fill a phrase, or the parser says so."""

    start: int
    end: int
    keys: tuple[str, ...]
    countries: tuple[str, ...]
    is_firm: bool


@dataclass(slots=True)
class Places:
    cities: list[Place] = field(default_factory=list)
    regions: list[Place] = field(default_factory=list)
    countries: list[Place] = field(default_factory=list)


class Affiliation:
    def __init__(self, text: str, parts: Sequence[Parts], index: Index) -> None:
        wording = read(text)
        self.words = wording.words
        self.honoured = wording.honoured
        self.keys = [word.key for word in self.words]
        self.is_cyrillic = bool(CYRILLIC.search(text))
        self.is_in_capitals = text.isupper() and len(self.words) > 4
        self.phrases = list(self._phrases())
        self.phrase_at = [phrase for phrase in self.phrases for _ in phrase]
        self.places = Places()
        self._find_places(index)
        self._add_parsed_cities(parts, index)
        # There is a town of China in Mexico, and one of England in Arkansas.
        named = {
            (country.start, country.end): country.countries for country in self.places.countries
        }
        self.places.cities = [
            city
            for city in self.places.cities
            if not set(named.get((city.start, city.end), city.countries)).isdisjoint(city.countries)
        ]
        found = (*self.places.cities, *self.places.regions, *self.places.countries)
        self.in_place = {at for place in found for at in range(place.start, place.end)}
        self._address_at = list(self._addresses())

    def together(self, first: int, second: int) -> bool:
        """Whether the positions are of one affiliation, among several in the string."""
        return self._address_at[first] == self._address_at[second]

    def keys_at(self, span: range) -> list[str]:
        return self.keys[span.start : span.stop]

    def has_elsewhere(self, key: str) -> bool:
        """Whether a place or a person that a phrase leaves out of a name is in the string."""
        is_honoured = any(key in person for person in self.honoured.values())
        return is_honoured or (key in self.keys and key not in generic_keys())

    def has_address(self, at: int) -> bool:
        return any(city.is_firm and self.together(at, city.start) for city in self.places.cities)

    def stands_alone(self, start: int, end: int) -> bool:
        return start == self.phrase_at[start].start and self.ends_a_name(end)

    def is_place(self, start: int, end: int) -> bool:
        return all(at in self.in_place or self.keys[at].isdigit() for at in range(start, end))

    def ends_a_name(self, end: int) -> bool:
        """Whether punctuation or an address follows the word before this position."""
        if end == self.phrase_at[end - 1].stop:
            return True
        key = self.keys[end]
        return end in self.in_place or key.isdigit() or key in TRIMMINGS

    def _phrases(self) -> Iterator[range]:
        start = 0
        for _, run in groupby(word.phrase for word in self.words):
            end = start + len(list(run))
            yield range(start, end)
            start = end

    def _find_places(self, index: Index) -> None:
        for phrase in self.phrases:
            lettered = [at for at in phrase if not self.keys[at].isdigit()]
            is_name = not HEADS.isdisjoint(self.keys[phrase.start : phrase.stop])
            for start in lettered:
                for end in range(start + 1, min(start + _LONGEST_PLACE, phrase.stop) + 1):
                    key = " ".join(self.keys[start:end])
                    if key not in index.cities and key not in index.regions:
                        continue
                    fills = end - start == len(lettered) and not is_name
                    if key in generic_keys() or (end < phrase.stop and self.keys[end] in STREETS):
                        continue
                    if key in index.regions:
                        self.places.regions.append(
                            Place(start, end, (key,), index.regions[key], fills)
                        )
                    if key in index.cities:
                        self.places.cities.append(
                            Place(start, end, (key,), index.cities[key], fills)
                        )
            if lettered:
                self._find_country(lettered, is_name)

    def _find_country(self, positions: list[int], is_name: bool) -> None:
        """A country ends a phrase. Two letters are more often a state than a country."""
        end = positions[-1] + 1
        for start in positions[-_LONGEST_PLACE:]:
            first = self.words[start]
            rest = [
                text for word in self.words[start + 1 : end] for text in (word.after, word.text)
            ]
            text = " ".join([first.text, *rest])
            if (len(text) > 3 or text in SHORT_COUNTRIES) and (code := _country_code(text)):
                fills = start == positions[0] and not is_name
                is_last = end == len(self.words) and not first.after
                self.places.countries.append(Place(start, end, (), (code,), fills or is_last))
                return

    def _add_parsed_cities(self, parts: Sequence[Parts], index: Index) -> None:
        for city in {city: None for part in parts for city in part.city}:
            keys = place_keys(city)
            countries = [code for key in keys for code in index.cities.get(key, ())]
            countries += filter(None, [country_of_city(city)])
            written = keys[0].split() if keys and countries else []
            for start in self._occurrences(written):
                place = Place(start, start + len(written), keys, tuple(countries), True)
                self.places.cities.append(place)

    def _occurrences(self, keys: list[str]) -> list[int]:
        """Where a city stands outside a name, or else where it stands last."""
        starts = [
            at
            for at, key in enumerate(self.keys)
            if keys and key == keys[0] and self.keys[at : at + len(keys)] == keys
        ]
        apart = [at for at in starts if HEADS.isdisjoint(self.keys_at(self.phrase_at[at]))]
        return apart or starts[-1:]

    def _addresses(self) -> Iterator[int]:
        """Another affiliation begins with a name that follows an address or a semicolon.

        Where the city leads, as in «Казань, КФУ; Москва, МГУ», it begins with the city.
        """
        firm = {p.start for p in self.places.cities + self.places.countries if p.is_firm}
        number, is_named, is_over = 0, False, False
        for phrase in self.phrases:
            is_place = not firm.isdisjoint(phrase)
            is_name = self._is_name(phrase)
            is_over |= self.words[phrase.start].clause != self.words[phrase.start - 1].clause
            if is_named and (is_place if 0 in firm else is_name and is_over):
                number, is_named = number + 1, False
            is_over = is_place or (is_over and not is_name)
            is_named |= is_name
            yield from [number] * len(phrase)

    def _is_name(self, phrase: range) -> bool:
        keys = self.keys[phrase.start : phrase.stop]
        if not (HEADS.isdisjoint(keys) and UNITS.isdisjoint(keys)):
            return True
        first = self.words[phrase.start]
        return first.is_acronym and len(first.text) > 2 and phrase.start not in self.in_place
