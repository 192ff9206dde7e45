"""The names of journals, in full and abbreviated."""

import functools
import re

from enrichment.steps.works.comparison.words import FUNCTION_WORDS, evened, spelt_out, words_of

LONGEST = 300

_ASIDE = re.compile(r"\([^()]{2,}\)")
_SERIES_WORDS = frozenset(words_of("series serie ser серия section sect"))


@functools.lru_cache(1 << 14)
def venue_form(name: str) -> str:
    """The words that count, with no "i" after the first letter: a glide may end a short form."""
    words = words_of(_ASIDE.sub(" ", spelt_out(name[:LONGEST])))
    # A letter at the end names a series: Physical Review A.
    kept = [word for word in words[:-1] if word not in FUNCTION_WORDS] + words[-1:]
    forms = (evened(word) for word in kept if word not in _SERIES_WORDS)
    return " ".join(form[:1] + form[1:].replace("i", "") for form in forms)


@functools.lru_cache(1 << 14)
def are_one_name(one: str, other: str) -> bool:
    """Whether two forms may be one name, with words cut short or only their initials left."""
    ones, others = one.split(), other.split()
    if len(ones) == len(others):
        return all(map(_are_one_word, ones, others))
    short, long = sorted((ones, others), key=len)
    return len(long) > 2 and short == ["".join(word[0] for word in long)]


def _are_one_word(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    if long.startswith(short):
        return True
    letters = iter(long)
    is_contracted = (short[0], short[-1]) == (long[0], long[-1])
    return is_contracted and all(letter in letters for letter in short)
