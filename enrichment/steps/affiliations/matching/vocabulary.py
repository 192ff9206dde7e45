"""The lists of vocabulary.toml, as keys."""

import re
from functools import cache

from catalog.vocabulary import data_file
from enrichment.steps.affiliations.matching.spelling import key_of, spellings

_FILE = data_file("enrichment.steps.affiliations.matching", "vocabulary.toml")

LEGAL_FORM = re.compile(_FILE["patterns"]["legal_form"], re.IGNORECASE | re.VERBOSE)
PHRASES: dict[str, list[str]] = _FILE["phrases"]
SERVICES: list[str] = _FILE["words"]["services"]
SHORT_COUNTRIES = frozenset(_FILE["countries"]["short_names"].split())
STATES = frozenset(_FILE["countries"]["states"].split())
CYRILLIC_COUNTRIES = frozenset(_FILE["countries"]["cyrillic"].split())


def _plain(name: str) -> frozenset[str]:
    return frozenset(spellings(word)[0] for word in _FILE["words"][name].split())


def _keys(name: str) -> frozenset[str]:
    return frozenset(map(key_of, _FILE["words"][name].split()))


BINDING = _plain("binding")
JOINING = _plain("joining")
NAMED_AFTER = _plain("named_after")
LEADING = BINDING | NAMED_AFTER
DROPPED = LEADING | JOINING | _plain("small")

HEADS = _keys("heads")
UNITS = _keys("units")
INNER_UNITS = _keys("inner_units")
OTHER_BODIES = _keys("other_bodies")
STREETS = _keys("streets")
COMPANY_FORMS = _keys("company_forms")
TRIMMINGS = _keys("trimmings") | COMPANY_FORMS
OWNERS = _keys("owners")
ACADEMIES = _keys("academies")
BRANCH_WORDS = _keys("branch_words")
PART_WORDS = _keys("part_words")
RANKS = _keys("ranks")
QUALIFIERS = _keys("qualifiers")


@cache
def with_interchangeable(countries: tuple[str, ...], *, same_city: bool) -> frozenset[str]:
    """These countries, and those that an address in one of them may name in its place."""
    lists = _FILE["countries"]
    groups = lists["kin"] + (lists["kin_by_city"] if same_city else [])
    own = frozenset(countries)
    former = [code for code, heirs in lists["former"].items() if own & set(heirs.split())]
    return own.union(former, *(group.split() for group in groups if own & set(group.split())))
