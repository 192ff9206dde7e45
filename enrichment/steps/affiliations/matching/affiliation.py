"""An affiliation string, read for its words, its phrases and the places that it names."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from catalog.text.folding import CYRILLIC
from enrichment.steps.affiliations.matching.addresses import Places, find_places
from enrichment.steps.affiliations.matching.index import Index
from enrichment.steps.affiliations.matching.vocabulary import HEADS, TRIMMINGS, UNITS
from enrichment.steps.affiliations.matching.words import read
from enrichment.steps.affiliations.parts import Parts

_FOOTNOTE = re.compile(r"\b\d\d?(?=[A-Z][a-z]{3}|[А-Я][а-я]{3})")


class Affiliation:
    """Positions count the words that matter. A phrase ends at each punctuation mark."""

    def __init__(self, text: str, parts: Sequence[Parts], index: Index) -> None:
        wording = read(_FOOTNOTE.sub(",", text))
        self.words = wording.words
        self.honoured = wording.honoured
        self.keys = [word.key for word in self.words]
        self.is_cyrillic = bool(CYRILLIC.search(text))
        self.phrases = list(self._phrases())
        self.phrase_at = [phrase for phrase in self.phrases for _ in phrase]
        cities = [city for part in parts for city in part.city]
        self.places = find_places(self.words, self.phrases, cities, index)
        self.in_place = {at for kind in self.places for p in kind for at in range(p.start, p.end)}
        self._address_at = list(self._addresses())
        self._addressed = {self._address_at[c.start] for c in self.places.cities if c.is_firm}
        self._beside: dict[tuple[int, int], tuple[Places, Places]] = {}

    def keys_at(self, span: range) -> list[str]:
        return self.keys[span.start : span.stop]

    def stretches(self) -> Iterator[range]:
        """The phrases, and the parent that a Russian branch names: «Курский филиал МИРЭА»."""
        for phrase in self.phrases:
            yield phrase
            if self.is_cyrillic and "branch" in self.keys[phrase.start : phrase.stop - 1]:
                yield range(self.keys.index("branch", phrase.start) + 1, phrase.stop)

    def together(self, first: int, second: int) -> bool:
        """Whether the positions are of one affiliation, among several in the string."""
        return self._address_at[first] == self._address_at[second]

    def stands_alone(self, start: int, end: int) -> bool:
        """Whether the phrase has nothing else, but for a footnote's number and an address."""
        before = self.keys[self.phrase_at[start].start : start]
        return all(map(str.isdigit, before)) and self.ends_a_name(end)

    def ends_a_name(self, end: int) -> bool:
        """Whether punctuation or an address follows the word before this position."""
        if end == self.phrase_at[end - 1].stop:
            return True
        is_an_owner = self.is_cyrillic and self.words[end].is_acronym
        return self.is_place(end, end + 1) or self.keys[end] in TRIMMINGS or is_an_owner

    def is_place(self, start: int, end: int) -> bool:
        return all(at in self.in_place or self.keys[at].isdigit() for at in range(start, end))

    def cuts_a_place(self, end: int) -> bool:
        """`University of North` ends in the middle of North Carolina."""
        return any(place.start < end < place.end for kind in self.places for place in kind)

    def has_address(self, at: int) -> bool:
        return self._address_at[at] in self._addressed

    def has_elsewhere(self, key: str) -> bool:
        """Whether a place or a person that a phrase leaves out of a name is in the string."""
        is_honoured = any(key in person for person in self.honoured.values())
        return is_honoured or (key in self.keys and key not in HEADS)

    def cities_after(self, end: int) -> list[str]:
        """The keys of the cities in the rest of the affiliation."""
        later = (city for city in self.places.cities if city.start >= end)
        return sorted({key for c in later if self.together(end - 1, c.start) for key in c.keys})

    def countries_after(self, end: int) -> list[str]:
        """The keys of the countries in the rest of the affiliation."""
        later = (c for c in self.places.countries if c.start >= end and c.is_firm)
        own = (country for country in later if self.together(end - 1, country.start))
        return [" ".join(self.keys[country.start : country.end]) for country in own]

    def places_beside(self, start: int, end: int) -> tuple[Places, Places]:
        """The places that may speak for a name, and those sure enough to speak against it.

        A name with no address of its own shares that of a later one.
        """
        if not self.in_place:
            return self.places, self.places
        if (start, end) not in self._beside:
            outside = self.places.where(lambda place: place.start >= end or place.end <= start)
            own = outside.where(lambda place: self.together(start, place.start))
            firm = own.where(lambda place: place.is_firm)
            if not self.has_address(start):
                later = outside.where(lambda place: place.start >= end and place.is_firm)
                own = Places(*[mine or shared for mine, shared in zip(own, later, strict=True)])
            self._beside[start, end] = own, firm
        return self._beside[start, end]

    def _phrases(self) -> Iterator[range]:
        start = 0
        for _, run in groupby([word.phrase for word in self.words]):
            end = start + len(list(run))
            yield range(start, end)
            start = end

    def _addresses(self) -> Iterator[int]:
        """Another affiliation begins with a name that follows an address or a semicolon.

        Where the city leads, as in «Казань, КФУ; Москва, МГУ», it begins with the city.
        """
        firm = {p.start for p in self.places.cities + self.places.countries if p.is_firm}
        number, is_named, is_over = 0, False, False
        for phrase in self.phrases:
            is_place, is_name = not firm.isdisjoint(phrase), self._is_name(phrase)
            is_over |= self.words[phrase.start].clause != self.words[phrase.start - 1].clause
            if is_named and (is_place if 0 in firm else is_name and is_over):
                number, is_named = number + 1, False
            is_over = is_place or (is_over and not is_name)
            is_named |= is_name
            yield from [number] * len(phrase)

    def _is_name(self, phrase: range) -> bool:
        keys, first = self.keys_at(phrase), self.words[phrase.start]
        if not (HEADS.isdisjoint(keys) and UNITS.isdisjoint(keys)):
            return True
        is_other = phrase.start in self.in_place or TRIMMINGS.issuperset(keys)
        return first.is_acronym and len(first.text) > 2 and not is_other
