"""Whether two bylines name the same people."""

import functools
import re
from collections.abc import Iterable
from enum import IntEnum
from itertools import product, repeat, starmap

from rapidfuzz.distance import OSA

from catalog.caches import remembered
from catalog.record import Name
from catalog.text.sounds import begin_alike, plain_forms, sounds
from enrichment.steps.works.comparison.words import FUNCTION_WORDS, VOCABULARY, evened, latin
from enrichment.steps.works.comparison.work import Person

MOST_WORDS = 12
LONGEST_NAME = 200
SHORTEST_MISSPELT = 6

_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|['’`\u0300-\u036f](?=\w))*+")
_PARTICLES = FUNCTION_WORDS | {"van", "den", "da", "dos", "jr", "dr", "prof"}
_NOBODY = {tuple(name.split()) for name in VOCABULARY["nobody"]}
# What is left of a surname is the same in English, French and German spelling.
_UNSTEADY = re.compile(r"[aeiouh]|t(?=[cs])|d(?=[iz])")
_ALIKE = str.maketrans("fzckgq", "vsssss")
_DOUBLE = re.compile(r"(.)\1+")
_CACHED = 1 << 16


class Byline(IntEnum):
    """`MOST` is one byline within the other, or two that differ in few of many names."""

    DIFFERENT = 0
    SOME = 1
    UNKNOWN = 2
    MOST = 3
    SAME = 4


def person_of(names: Iterable[Name], is_organisation: bool = False) -> Person:
    surnames: dict[str, None] = {}
    given: dict[str, None] = {}
    for name in names:
        if _words(name.printed) in _NOBODY:
            continue
        words = _words(name.surname or name.printed)
        if is_organisation:
            words = ("".join(map(_skeleton, words)),)
        surnames.update(dict.fromkeys(_telling(words)))
        given.update(dict.fromkeys(_words(name.given)))
    return Person(tuple(surnames)[:MOST_WORDS], tuple(given)[:MOST_WORDS], is_organisation)


@remembered(_CACHED)
def surname_key(surname: str) -> str:
    """A few consonants that Чеботарёв, Chebotaryov and Tchebotareff share."""
    word = _skeleton(surname)
    return _DOUBLE.sub(r"\1", _UNSTEADY.sub("", word).translate(_ALIKE))[:5] or word[:2]


def compare_bylines(ones: tuple[Person, ...], others: tuple[Person, ...]) -> Byline:
    if not ones or not others:
        return Byline.UNKNOWN
    found = _found(ones, others)
    shared = found and min(found, _found(others, ones))
    fewest, most = sorted((len(ones), len(others)))
    if shared == most:
        return Byline.SAME
    if shared == fewest or shared >= 0.75 * most:
        return Byline.MOST
    return Byline.SOME if shared else Byline.DIFFERENT


def _found(ones: tuple[Person, ...], others: tuple[Person, ...]) -> int:
    return sum(one in others or any(map(_is_one, repeat(one), others)) for one in ones)


def _is_one(one: Person, other: Person) -> bool:
    """Sources differ on which words are the surname: `Wang Wei`, `SMITH JA`, `P. Bruce Berra`."""
    is_namesake = _share_a_word(one.surnames, other.surnames)
    if not (one.given and other.given):
        return is_namesake
    if is_namesake:
        longer = (one.given + one.surnames[:-1], other.given + other.surnames[:-1])
        return _may_be_called(one.given, other.given) or _may_be_called(*longer)
    return _is_misread(one, other) or _is_misread(other, one)


def _is_misread(one: Person, other: Person) -> bool:
    """Whether the other has this surname for a given name, and the rest agrees."""
    taken = [word for word in other.given if len(word) > 1 and _share_a_word(one.surnames, (word,))]
    if not taken:
        return False
    return _may_be_called(one.given, (*(w for w in other.given if w not in taken), *other.surnames))


def _may_be_called(ones: tuple[str, ...], others: tuple[str, ...]) -> bool:
    """Whether the initials agree. One may have more: `J. Robert` and `Robert`."""
    return any(
        all(any(begin_alike(a, b) for b in longer) for a in shorter[:2])
        for shorter, longer in ((ones, others), (others, ones))
    )


def _share_a_word(ones: tuple[str, ...], others: tuple[str, ...]) -> bool:
    return any(starmap(_is_one_word, product(ones, others)))


@functools.lru_cache(_CACHED)
def _is_one_word(one: str, other: str) -> bool:
    if plain_forms(one) & plain_forms(other) or sounds(one) & sounds(other):
        return True
    short, long = sorted((_skeleton(one), _skeleton(other)), key=len)
    # A slip, though Ivanova is not Ivanov.
    may_be_misspelt = (
        len(short) >= SHORTEST_MISSPELT and short[0] == long[0] and long != f"{short}a"
    )
    return short == long or (may_be_misspelt and OSA.distance(short, long) == 1)


@remembered(_CACHED)
def _words(name: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(name[:LONGEST_NAME].lower()))


def _telling(words: tuple[str, ...]) -> tuple[str, ...]:
    if len(words) == 1:
        return words if words[0] else ()
    return tuple(word for word in words if len(word) > 1 and word not in _PARTICLES) or words


@remembered(_CACHED)
def _skeleton(word: str) -> str:
    return evened(latin(word).replace("'", ""))
