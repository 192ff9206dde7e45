"""How two texts differ, word by word: in spacing, by a slip of the pen, or in sense."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA, Levenshtein

from enrichment.steps.works.comparison.words import (
    ARTICLES,
    FUNCTION_WORDS,
    VOCABULARY,
    evened,
    folded,
    latin,
    listed,
)

SHORTEST_MISSPELT = 5
SHORTEST_RECAST = 7
WORDS_FOR_A_SLIP = 8
SIMILAR_RATIO = 80

NEGATIONS = listed("negations")
DERIVATIVE = listed("derivative")
_PREFIXES = frozenset(map(latin, VOCABULARY["prefixes"].split()))
_CONTRASTS = [list(map(latin, pair.split("/"))) for pair in VOCABULARY["contrasts"].split()]
_DROPPABLE = ARTICLES | {word for word in FUNCTION_WORDS if len(word) > 1}
SENSE_WORDS = NEGATIONS | DERIVATIVE | (listed("prefixes") - FUNCTION_WORDS)


class Likeness(IntEnum):
    """`TWIN` is alike in words and different in sense. `FOREIGN` is in another language."""

    UNLIKE = 0
    FOREIGN = 1
    UNKNOWN = 2
    TWIN = 3
    SIMILAR = 4
    SHORTENED = 5
    MISSPELT = 6
    SAME = 7


@dataclass(frozen=True, slots=True)
class _Change:
    """A stretch of plain words in one text, and what stands in its place in the other."""

    ones: list[str]
    others: list[str]

    @property
    def is_one_word(self) -> bool:
        return len(self.ones) == len(self.others) == 1

    @property
    def is_only_spelling(self) -> bool:
        """`non-linear` is `nonlinear`, and scholars write `ximija` for `khimiya`."""
        one, other = "".join(self.ones), "".join(self.others)
        if numbers(self.ones) != numbers(self.others) or min(len(one), len(other)) < 3:
            return one == other and not one.isdigit()
        readings = {(one.replace("x", x), other.replace("x", x)) for x in "xh"}
        return any(evened(a) == evened(b) for a, b in readings)

    @property
    def slips(self) -> int:
        """How many slips of the pen make the change, or 0 if slips do not explain it."""
        if not (self.ones and self.others):
            return int(_DROPPABLE.issuperset(map(folded, self.ones or self.others)))
        is_misspelt = len(self.ones) == len(self.others) and all(
            map(_is_slip, self.ones, self.others)
        )
        return len(self.ones) if is_misspelt else 0

    @property
    def alters_sense(self) -> bool:
        if self.slips:
            return False
        differing = set(map(folded, self.ones)) ^ set(map(folded, self.others))
        if numbers(self.ones) != numbers(self.others) or differing & SENSE_WORDS:
            return True
        if any(_are_opposed(one, other) for one in self.ones for other in self.others):
            return True
        if any(len(word) <= 2 for word in differing - FUNCTION_WORDS):
            return True
        if not self.is_one_word:
            return False
        is_symbol = len(self.ones[0]) == len(self.others[0]) == 1
        is_near = FUNCTION_WORDS.issuperset(differing) or _is_one_edit(self.ones[0], self.others[0])
        return is_symbol or not is_near


def wording(one: str, other: str) -> Likeness:
    """The likeness of two texts of plain words."""
    if one == other:
        return Likeness.SAME
    # One order for both callers, because an alignment of words is not symmetric.
    ones, others = sorted((one.split(), other.split()))
    changes = [change for change in _changes(ones, others) if not change.is_only_spelling]
    if not changes:
        return Likeness.SAME
    slips = [change.slips for change in changes]
    if all(slips) and sum(slips) <= 1 + min(len(ones), len(others)) // WORDS_FOR_A_SLIP:
        return Likeness.MISSPELT
    one, other = (" ".join(map(folded, words)) for words in (ones, others))
    is_close = fuzz.ratio(one, other) >= SIMILAR_RATIO
    is_one_word = len(changes) == 1 and changes[0].is_one_word and len(ones) > 1
    if not (is_close or is_one_word or one in other or other in one):
        return Likeness.UNLIKE
    if any(change.alters_sense for change in changes):
        return Likeness.TWIN
    return Likeness.SIMILAR if is_close else Likeness.UNLIKE


def numbers(words: list[str]) -> list[str]:
    return [word for word in words if word.isdigit()]


def _changes(ones: list[str], others: list[str]) -> Iterator[_Change]:
    start, other_start = 0, 0
    steps = Levenshtein.opcodes(list(map(folded, ones)), list(map(folded, others)))
    for block in steps.as_matching_blocks():
        if block.a > start or block.b > other_start:
            yield _Change(ones[start : block.a], others[other_start : block.b])
        start, other_start = block.a + block.size, block.b + block.size


def _is_one_edit(one: str, other: str) -> bool:
    if max(len(one), len(other)) < SHORTEST_MISSPELT or not (one + other).isalpha():
        return False
    return 1 in (OSA.distance(one, other), OSA.distance(folded(one), folded(other)))


def _is_slip(one: str, other: str) -> bool:
    """Another first letter too often makes another short word: normal and formal."""
    is_recast = len(one) == len(other) and one[0] != other[0] and one[1:] == other[1:]
    if is_recast and len(one) < SHORTEST_RECAST:
        return False
    return (one + other).isascii() and _is_one_edit(one, other) and not _are_opposed(one, other)


def _are_opposed(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    if long.endswith(short) and long.removesuffix(short) in _PREFIXES:
        return True
    swapped = (one.replace(a, b) == other or other.replace(a, b) == one for a, b in _CONTRASTS)
    return one != other and any(swapped)
