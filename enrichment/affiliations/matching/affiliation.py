"""An affiliation string, read for its words, its phrases and the places that it names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from enrichment.affiliations.matching.index import Index, place_keys
from enrichment.affiliations.matching.spelling import CYRILLIC, generic_keys
from enrichment.affiliations.matching.vocabulary import HEADS, STREETS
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
        found = (*self.places.cities, *self.places.regions, *self.places.countries)
        self.in_place = {at for place in found for at in range(place.start, place.end)}
        self._address_at = list(self._addresses())

    def together(self, first: int, second: int) -> bool:
        """Whether the positions are of one affiliation, among several in the string."""
        return self._address_at[first] == self._address_at[second]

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
            text = " ".join(f"{w.after} {w.text}" for w in self.words[start + 1 : end])
            text = " ".join([first.text, *text.split()])
            if (len(text) > 3 or text in ("UK", "USA", "РФ")) and (code := _country_code(text)):
                is_firm = not is_name or (end == len(self.words) and not first.after)
                self.places.countries.append(Place(start, end, (), (code,), is_firm))
                return

    def _add_parsed_cities(self, parts: Sequence[Parts], index: Index) -> None:
        for city in {city: None for part in parts for city in part.city}:
            keys = place_keys(city)
            countries = [code for key in keys for code in index.cities.get(key, ())]
            countries += filter(None, [country_of_city(city)])
            written = keys[0].split() if keys and countries else []
            for start in range(len(self.keys) if written else 0):
                end = start + len(written)
                if self.keys[start:end] == written:
                    self.places.cities.append(Place(start, end, keys, tuple(countries), True))

    def _addresses(self) -> Iterator[int]:
        """An affiliation ends with its country, or at a semicolon once it has a name."""
        ends = {place.end for place in self.places.countries if place.is_firm}
        number, is_named = 0, False
        for at, word in enumerate(self.words):
            begins = at in ends or word.clause != self.words[at - 1].clause
            is_address = at in self.in_place and len(self.phrase_at[at]) <= 2 or word.key.isdigit()
            if begins and is_named and not (is_address and not self._leads(at)):
                number, is_named = number + 1, False
            is_named = is_named or word.key in HEADS or word.is_acronym
            yield number

    def _leads(self, at: int) -> bool:
        """Whether a name follows in the same clause, as in «Казань, КФУ; Москва, МГУ»."""
        return any(
            word.clause == self.words[at].clause
            and (word.key in HEADS or (word.is_acronym and not word.text.isascii()))
            for word in self.words[at : at + 6]
        )
