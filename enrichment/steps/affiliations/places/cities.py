"""Knows a city by its names in other languages and times, and in Russian cases."""

import re
from dataclasses import dataclass, field
from functools import cache
from importlib import resources

from catalog.text.folding import romanised
from catalog.text.russian import without_lookalikes
from catalog.vocabulary import data_file
from enrichment.steps.affiliations.places.spelling import folded, sound

_LONGEST_NAME = 60
_TOWN_WORD = re.compile(r"^(?:г|гор|город[аеу]?|g) | (?:г|cedex(?: \d+)?|\d\d?)$")
_CASE_ENDING = re.compile(r"(?<=\w\w)(?:[оеая]го|[ыи]х|[оеыиая]м|[оеыи][ие]|[ая]х|[аеиоуыьюя])\b")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa", "Å": "Aa"})


@dataclass
class _Gazetteer:
    """Three ways from a name to its city's key, from the strictest to the loosest."""

    names: dict[str, str] = field(default_factory=dict)
    sounds: dict[str, str] = field(default_factory=dict)
    stems: dict[str, str] = field(default_factory=dict)
    countries: dict[str, set[str]] = field(default_factory=dict)
    ambiguous: set[str] = field(default_factory=set)

    def add(self, country: str, names: list[str], *, by_sound: bool) -> None:
        first = folded(names[0])
        key = self.names.get(first) or (by_sound and self.sounds.get(sound(first))) or first
        self.countries.setdefault(key, set()).add(country)
        for name in names:
            plain = folded(name)
            self.names.setdefault(plain, key)
            if not plain.isascii():
                self.stems.setdefault(_CASE_ENDING.sub("", plain), key)
            elif not name.isascii():
                self.names.setdefault(folded(name.translate(_UMLAUTS)), key)
            if by_sound:
                self.sounds.setdefault(sound(plain), key)


def city_key(text: str) -> str:
    """One key for all names of a city. An unknown city gets its name, folded and romanised."""
    name = _TOWN_WORD.sub("", folded(without_lookalikes(text)))
    known = _gazetteer()
    return (
        known.names.get(name)
        or known.sounds.get(sound(name))
        or known.stems.get(_CASE_ENDING.sub("", name))
        or romanised(name)
    )


def country_of_city(text: str) -> str:
    """Today's country, or nothing for an unknown name or one that could mean several."""
    known = _gazetteer()
    countries = () if folded(text) in known.ambiguous else known.countries.get(city_key(text), ())
    return next(iter(countries)) if len(countries) == 1 else ""


def is_city(text: str) -> bool:
    """Whether this is a known name, uninflected: «Кирова» is far more often a street."""
    if len(text) > _LONGEST_NAME:
        return False
    name, known = folded(text), _gazetteer()
    can_be_romanised = len(name) > 4 and name.count(" ") < 3
    return name in known.names or (can_be_romanised and sound(name) in known.sounds)


@cache
def _gazetteer() -> _Gazetteer:
    gazetteer = _Gazetteer()
    other_names = data_file(__package__, "city_names.toml")
    romanising = other_names["romanising_countries"].split()
    for country, cities in other_names["cities"].items():
        for names in cities:
            gazetteer.add(country, names.split(", "), by_sound=country in romanising)
    # Moscow is in Russia, whatever Idaho has.
    best_known = {key: set(countries) for key, countries in gazetteer.countries.items()}
    lines = resources.files(__package__).joinpath("cities.tsv").read_text("utf-8").splitlines()
    for country, *names in (line.split("\t") for line in lines if not line.startswith("#")):
        gazetteer.add(country, names, by_sound=country in romanising)
    gazetteer.countries |= best_known
    gazetteer.ambiguous = set(other_names["ambiguous"].lower().split(", "))
    return gazetteer
