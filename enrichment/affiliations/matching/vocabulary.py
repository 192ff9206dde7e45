"""The lists of vocabulary.toml, as keys."""

import re
from functools import cache

from catalog.vocabulary import data_file
from enrichment.affiliations.matching.spelling import key_of, spellings

_FILE = data_file("enrichment.affiliations.matching", "vocabulary.toml")

LEGAL_FORM = re.compile(_FILE["patterns"]["legal_form"], re.IGNORECASE | re.VERBOSE)
PHRASES: dict[str, list[str]] = _FILE["phrases"]
CYRILLIC_COUNTRIES = frozenset(_FILE["countries"]["cyrillic"].split())


def _plain(name: str) -> frozenset[str]:
    return frozenset(spellings(word)[0] for word in _FILE["words"][name].split())


def _keys(name: str) -> frozenset[str]:
    return frozenset(map(key_of, _FILE["words"][name].split()))


BINDING = _plain("binding")
JOINING = _plain("joining")
NAMED_AFTER = _plain("named_after")
DROPPED = BINDING | JOINING | NAMED_AFTER | _plain("small")

HEADS = _keys("heads")
UNITS = _keys("units")
INNER_UNITS = _keys("inner_units")
OTHER_BODIES = _keys("other_bodies")
STREETS = _keys("streets")
TRIMMINGS = _keys("trimmings")
UMBRELLAS = _keys("umbrellas")
ACADEMY_BRANCHES = _keys("academy_branches")


@cache
def kin_of(country: str, *, same_city: bool) -> frozenset[str]:
    """The countries that an address in this one may name in its place."""
    groups = _FILE["countries"]["kin"] + (_FILE["countries"]["kin_by_city"] if same_city else [])
    return frozenset(code for group in groups if country in group.split() for code in group.split())
