"""The names of journals, in full and abbreviated."""

import functools
import re

from enrichment.steps.works.comparison.words import (
    FUNCTION_WORDS,
    VOCABULARY,
    evened,
    spelt_out,
    words_of,
)

LONGEST = 300

_ASIDE = re.compile(r"\([^()]{2,}\)")
_SUBTITLE = re.compile(r" ?[:;] | [-–—=/] | \[|\. ?Conference\b")
_ACRONYM = re.compile(r"^[A-Z]{3,5}[-. ]+(?=\S+ [A-Z]?[a-z])")
_SERIES_WORDS = frozenset(words_of("series serie ser серия section sect"))


@functools.lru_cache(1 << 14)
def venue_form(name: str) -> str:
    """The words that count, with no "i" after the first letter: a glide may end a short form."""
    words = words_of(_ASIDE.sub(" ", spelt_out(name[:LONGEST])))
    # A letter at the end names a series: Physical Review A.
    kept = [word for word in words[:-1] if word not in FUNCTION_WORDS] + words[-1:]
    return " ".join(_squeezed(evened(word)) for word in kept if word not in _SERIES_WORDS)


@functools.lru_cache(1 << 14)
def venue_forms(name: str) -> tuple[str, ...]:
    """In full, without a subtitle, and without the acronym that may begin it."""
    main = _SUBTITLE.split(name[:LONGEST], maxsplit=1)[0]
    return tuple(map(venue_form, (name, main, _ACRONYM.sub("", main))))


def _squeezed(word: str) -> str:
    return word[:1] + word[1:].replace("i", "")


@functools.lru_cache(1 << 14)
def are_one_name(one: str, other: str) -> bool:
    """Whether two forms may be one name, with words cut short or only their initials left."""
    ones, others = one.split(), other.split()
    if len(ones) == len(others):
        return all(map(_are_one_word, ones, others))
    short, long = sorted((ones, others), key=len)
    return len(long) > 2 and short == [_squeezed("".join(word[0] for word in long))]


@functools.lru_cache(1 << 14)
def may_be_one_name(one: str, other: str) -> bool:
    """One name is within the other, or both are of meetings, which go by many names."""
    short, long = sorted((one.split(), other.split()), key=len)
    if all(not _meetings().isdisjoint(words) for words in (short, long)):
        return True
    rest = iter(long)
    return len(short) > 1 and all(any(_are_one_word(a, b) for b in rest) for a in short)


@functools.cache
def _meetings() -> frozenset[str]:
    return frozenset(map(venue_form, VOCABULARY["meetings"].split()))


def _are_one_word(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    if long.startswith(short):
        return True
    letters = iter(long)
    is_contracted = (short[0], short[-1]) == (long[0], long[-1])
    return is_contracted and all(letter in letters for letter in short)
