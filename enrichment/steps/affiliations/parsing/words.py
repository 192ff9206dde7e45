"""The words of an affiliation, and what each of them hints at."""

import re
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache, lru_cache

from catalog.text.languages import script_of
from catalog.vocabulary import data_file
from enrichment.steps.affiliations.places.spelling import folded

_SHORTEST_PIECE = 5
_UKRAINIAN = re.compile("[їєґ]|ськ|цьк|(?:ні|ті|ці)[^аеийюя\\W]", re.IGNORECASE)
_PRE_REFORM = re.compile(r"[ѣѳѵ]|ъ\b", re.IGNORECASE)
# «Университетская» and «Институтский» name streets.
_RUSSIAN_ADJECTIVE = re.compile(r"(?:ск|н)(?:ии|ыи|ая|ое|ои|ого)$")
_AND = frozenset({"and", "&", "et", "und", "y", "e", "и", "AND", "И"})
_LETTER = r"[\w'’&\u0300-\u036f]"
# A hyphen joins two words, except before the postcode of "Delhi-110016".
_WORD = re.compile(rf"[^\W_]{_LETTER}*+(?:[-‐‑–](?!(?<=[a-z]{{3}}.)\d{{5}}){_LETTER}++)*+|&")


class Hint(StrEnum):
    """The lists of words.toml."""

    UNIT = auto()
    BODY = auto()
    ORGANISATION = auto()
    SUBJECT = auto()
    COMPANY = auto()
    LEGAL_FORM = auto()
    OWNER = auto()
    CONNECTIVE = auto()
    STREET = auto()
    PREMISES = auto()
    REGION = auto()
    ABBREVIATION = auto()
    ADJECTIVE = auto()
    POSITION = auto()
    POSITION_DETAIL = auto()


HEADS = frozenset({Hint.UNIT, Hint.BODY, Hint.ORGANISATION, Hint.LEGAL_FORM})
"""The hints of the nouns that names are built on."""


@dataclass(slots=True)
class Word:
    text: str
    start: int
    end: int
    hints: frozenset[Hint]
    is_head: bool
    is_acronym: bool
    enclosed: bool = False
    """In quotation marks, or in brackets that belong to a name."""

    @property
    def is_and(self) -> bool:
        return self.text in _AND

    @property
    def is_connective(self) -> bool:
        return Hint.CONNECTIVE in self.hints or self.text == "&"


def words_of(text: str) -> list[Word]:
    return [
        Word(word[0], word.start(), word.end(), *_traits(word[0])) for word in _WORD.finditer(text)
    ]


@lru_cache(maxsize=50_000)
def _traits(word: str) -> tuple[frozenset[Hint], bool, bool]:
    hints = _hints(folded(word))
    # CNRS and СПбГУ are acronyms, and McGill is not.
    capitals = 0 if word.istitle() else sum(map(str.isupper, word))
    return hints, not HEADS.isdisjoint(hints), capitals > 1 and capitals * 2 >= len(word)


def _hints(key: str) -> frozenset[Hint]:
    entries, (stems, endings) = _entries(), _affixes()
    forms = [key]
    for piece in key.split():
        # "Max-Planck-Institut" is an institute, but "Al-Farabi" is no alley.
        if len(piece) >= _SHORTEST_PIECE:
            forms.append(piece)
        if piece.startswith(stems) and not _RUSSIAN_ADJECTIVE.search(piece):
            forms += [stem + "*" for stem in stems if piece.startswith(stem)]
        if piece.endswith(endings):
            forms += ["*" + ending for ending in endings if piece.endswith(ending)]
    return frozenset(hint for form in forms for hint in entries.get(form, ()))


def language_of(text: str, words: list[Word]) -> str:
    """The language, or nothing when no word shows it, as with a bare "Kazan"."""
    if not text.isascii() and script_of(text) == "Cyrl":
        return "uk" if _UKRAINIAN.search(text) and not _PRE_REFORM.search(text) else "ru"
    known = _languages()
    votes = [known[key] for word in words if (key := folded(word.text)) in known]
    return max(votes, key=votes.count, default="")


@cache
def _languages() -> dict[str, str]:
    languages = data_file(__package__, "words.toml")["languages"]
    return {word: lang for lang, words in languages.items() for word in words.split()}


def is_region(text: str) -> bool:
    return text in _regions() or folded(text) in _regions()


def is_city_and_region(text: str) -> bool:
    return text in data_file(__package__, "regions.toml")["namesakes"].split(", ")


@cache
def _entries() -> dict[str, list[Hint]]:
    entries: dict[str, list[Hint]] = {}
    for hint in Hint:
        for entry in data_file(__package__, "words.toml")[hint].split():
            bare = entry.strip("*")
            entries.setdefault(entry.replace(bare, folded(bare)), []).append(hint)
    return entries


@cache
def _affixes() -> tuple[tuple[str, ...], tuple[str, ...]]:
    stems = tuple(entry[:-1] for entry in _entries() if entry.endswith("*"))
    return stems, tuple(entry[1:] for entry in _entries() if entry.startswith("*"))


@cache
def _regions() -> frozenset[str]:
    regions = data_file(__package__, "regions.toml")
    return frozenset([*regions["codes"].split(), *map(folded, regions["names"].split(","))])
