"""One name in many spellings: Чеботарёв, Chebotaryov, Tchebotareff and Tschebotaröw."""

import functools
import itertools
import re

from catalog.text.folding import is_cyrillic, letters_of, plain
from catalog.vocabulary import data_file

_DATA = data_file("catalog.text", "sounds.toml")
_SPELT_OUT = str.maketrans(_DATA["spelt_out"])
_READINGS = [[way.strip("-") for way in ways.split()] for ways in _DATA["readings"].values()]
# An empty group tells which pattern matched. It comes last, so that a mismatch is seen at once.
_GRAPHEME = re.compile("|".join(f"(?:{pattern})()" for pattern in _DATA["readings"]) + "|.")
_INITIALS = {start: tuple(ways.split()) for start, ways in _DATA["initials"].items()}
# Whether "i" or "j" is written before a vowel depends on the system, except as the first sound.
_GLIDE = re.compile(r"(?<=.)i+(?=[aeou])|^i(?=e)", re.MULTILINE)
_DOUBLE = re.compile(r"(.)(?=\1)")
_MOST_READINGS = 64
_CACHED = 1 << 16
_CACHED_SETS = 1 << 14


@functools.lru_cache(_CACHED_SETS)
def plain_forms(word: str) -> frozenset[str]:
    """Müller is also written Muller and Mueller."""
    return frozenset((plain(word), plain(word.lower().translate(_SPELT_OUT))))


@functools.lru_cache(_CACHED_SETS)
def sounds(word: str) -> frozenset[str]:
    """The ways to read a word. Two spellings of one Russian name have one of them in common."""
    found: set[str] = set()
    for spelling in {letters_of(word), *plain_forms(word)}:
        choices = [
            _READINGS[match.lastindex - 1] if match.lastindex else [_as_sound(match[0])]
            for match in _GRAPHEME.finditer(spelling)
        ]
        readings = itertools.islice(itertools.product(*choices), _MOST_READINGS)
        found.update(_evened("\n".join(map("".join, readings))).split("\n"))
    return frozenset(found - {""})


def begin_alike(one: str, other: str) -> bool:
    """Whether two words or initials, in any script, may begin with the same Cyrillic letter."""
    return not first_letters(one).isdisjoint(first_letters(other))


@functools.lru_cache(_CACHED)
def first_letters(printed: str) -> frozenset[str]:
    """A word's own first letter, and the Cyrillic ones that it may stand for."""
    word = plain(printed)
    if is_cyrillic(word):
        return frozenset([word[:1], *[word[:2]] * (word[:2] in _INITIALS)])
    return frozenset([word[:1]]).union(
        letter
        for letter, ways in _INITIALS.items()
        # "Y." may be all that is printed of "Yu." or "Ya.".
        if word.startswith(ways) or (len(word) == 1 and word in (ways[0][0], *_glides(ways)))
    )


def _glides(ways: tuple[str, ...]) -> list[str]:
    return [way[0] for way in ways if way[0] in "yj"]


def _as_sound(letter: str) -> str:
    return letter if letter in "čšž" else plain(letter)


def _evened(sound: str) -> str:
    sound = _GLIDE.sub("", sound.replace("j", "i").replace("ts", "c"))
    return _DOUBLE.sub("", sound)
