"""The words of an affiliation, and what each of them hints at."""

import re
from enum import StrEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from catalog.vocabulary import data_file
from enrichment.affiliations.places.spelling import folded

_LONGEST_WORD = 40
_WORD = re.compile(r"[^\W_][\w'’&\u0300-\u036f]*+(?:[-‐‑–][\w'’&\u0300-\u036f]++)*+|&")


class Hint(StrEnum):
    """The lists of words.toml."""

    UNIT = auto()
    BODY = auto()
    ORGANISATION = auto()
    COMPANY = auto()
    LEGAL_FORM = auto()
    OWNER = auto()
    CONNECTIVE = auto()
    STREET = auto()
    PREMISES = auto()
    REGION = auto()
    ABBREVIATION = auto()
    POSITION = auto()
    POSITION_DETAIL = auto()


HEADS = frozenset({Hint.UNIT, Hint.BODY, Hint.ORGANISATION, Hint.LEGAL_FORM})
"""The hints of the nouns that names are built on."""


class Word(NamedTuple):
    text: str
    start: int
    end: int
    hints: frozenset[Hint]
    enclosed: bool = False
    """In quotation marks, or in brackets that belong to a name."""

    @property
    def is_head(self) -> bool:
        return not HEADS.isdisjoint(self.hints)

    @property
    def is_connective(self) -> bool:
        return Hint.CONNECTIVE in self.hints or self.text == "&"

    @property
    def is_acronym(self) -> bool:
        """CNRS, UMass and СПбГУ are, and McGill and Kraków-Łódź are not."""
        capitals = sum(map(str.isupper, self.text))
        return capitals > 1 and capitals * 2 >= len(self.text)


def words_of(text: str) -> list[Word]:
    return [Word(found[0], *found.span(), hints_of(found[0])) for found in _WORD.finditer(text)]


@lru_cache(maxsize=50_000)
def hints_of(word: str) -> frozenset[Hint]:
    if len(word) > 2 * _LONGEST_WORD:
        return frozenset()
    key, entries = folded(word), _entries()
    forms = [key]
    for piece in key.split():
        # "Max-Planck-Institut" is an institute, but "Al-Farabi" is no alley.
        forms += [piece] if len(piece) > 4 else []
        forms += [piece[:length] + "*" for length in range(4, len(piece) + 1)]
        forms += ["*" + piece[start:] for start in range(len(piece) - 2)]
    return frozenset(hint for form in forms for hint in entries.get(form, ()))


def is_region(text: str) -> bool:
    return text in _regions() or folded(text) in _regions()


@cache
def _entries() -> dict[str, list[Hint]]:
    entries: dict[str, list[Hint]] = {}
    for hint in Hint:
        for entry in data_file(__package__, "words.toml")[hint].split():
            bare = entry.strip("*")
            entries.setdefault(entry.replace(bare, folded(bare)), []).append(hint)
    return entries


@cache
def _regions() -> frozenset[str]:
    regions = data_file(__package__, "regions.toml")
    return frozenset([*regions["codes"].split(), *map(folded, regions["names"].split(","))])
