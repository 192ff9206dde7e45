"""How alike two titles are, with a slip of the pen told from a change of sense."""

import re
from collections.abc import Iterator
from enum import IntEnum

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA, Levenshtein

from enrichment.works.comparison.parts import split_part
from enrichment.works.comparison.words import (
    ARTICLES,
    FUNCTION_WORDS,
    VOCABULARY,
    evened,
    latin,
    listed,
    scripts_of,
    spelt_out,
    words_of,
)
from enrichment.works.comparison.work import Part, Title

LONGEST = 1000
SHORTEST_MISSPELT = 5
WORDS_FOR_A_SLIP = 8
SIMILAR_RATIO = 80

NEGATIONS = listed("negations")
_DERIVATIVE = listed("derivative")
_PREFIXES = listed("prefixes")
_COMMON = listed("common")
_CONTRASTS = [
    [evened(latin(word)) for word in pair.split("/")] for pair in VOCABULARY["contrasts"].split()
]
_SUBTITLE = re.compile(r": |\. | [-–—] | [(\[]")
_CYRILLIC = re.compile("[а-я]{3}")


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


def read_title(text: str, lang: str = "") -> tuple[Title, Part]:
    if len(text) > LONGEST:
        text = f"{text[: LONGEST // 2]} {text[-LONGEST // 2 :]}"
    spelt = spelt_out(text)
    before, after, part = split_part(spelt)
    subtitle = _SUBTITLE.search(before)
    cut = subtitle.start() if subtitle else len(before)
    main = words_of(before[:cut])
    rest = words_of(f"{before[cut:]} {after}") if subtitle or after else []
    lang = "Cyrl" if _CYRILLIC.search(spelt) else lang.partition("-")[0]
    return Title(" ".join(main + rest), len(main) if rest else 0, scripts_of(spelt), lang), part


def significant(words: str) -> list[str]:
    return [word for word in words.split() if word not in FUNCTION_WORDS]


def weight(words: str) -> int:
    """How many words tell this title from others: none for `Preface` or `Annual report 1998`."""
    telling = [word for word in significant(words) if len(word) > 1 and not word.isdigit()]
    if _COMMON.issuperset(telling):
        return 0
    # Chinese and Japanese set no spaces between words.
    return sum(len(word) // 2 if word >= "\u3040" else 1 for word in telling)


def likeness(ones: tuple[Title, ...], others: tuple[Title, ...]) -> Likeness:
    """The likeness of the main titles, or of one main title and another form of the other."""
    if not ones or not others:
        return Likeness.UNKNOWN
    main = _likeness(ones[0], others[0])
    if main in (Likeness.SAME, Likeness.TWIN):
        return main
    pairs = [(ones[0], other) for other in others[1:]] + [(one, others[0]) for one in ones[1:]]
    return max([main, *(_likeness(*pair) for pair in pairs)])


def _likeness(one: Title, other: Title) -> Likeness:
    # One order for both callers, because an alignment of words is not symmetric.
    one, other = sorted((one, other), key=lambda title: (len(title.words), title.words))
    found = wording(one.words, other.words)
    if found >= Likeness.SIMILAR and _scripts_differ(one, other):
        return Likeness.TWIN
    if found <= Likeness.SIMILAR and _lacks_subtitle(one, other):
        return Likeness.SHORTENED
    is_foreign = one.lang != other.lang and (
        (one.lang and other.lang) or "Cyrl" in (one.lang, other.lang)
    )
    return Likeness.FOREIGN if found is Likeness.UNLIKE and is_foreign else found


def wording(one: str, other: str) -> Likeness:
    """The likeness of two texts of folded words."""
    if one == other:
        return Likeness.SAME
    one, other = sorted((one, other))
    ones, others = one.split(), other.split()
    changes = [change for change in _changes(ones, others) if not _is_respaced(*change)]
    if not changes:
        return Likeness.SAME
    slips = sum(_slips(*change) for change in changes)
    if slips <= 1 + min(len(ones), len(others)) // WORDS_FOR_A_SLIP:
        return Likeness.MISSPELT
    is_close = fuzz.ratio(one, other) >= SIMILAR_RATIO
    is_within = one in other or other in one
    if not (is_close or is_within or len(changes) == 1 == max(map(len, changes[0])) < len(ones)):
        return Likeness.UNLIKE
    if any(_changes_sense(*change) for change in changes):
        return Likeness.TWIN
    return Likeness.SIMILAR if is_close else Likeness.UNLIKE


def _changes(ones: list[str], others: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Each stretch in which the two differ."""
    start, other_start = 0, 0
    for block in Levenshtein.opcodes(ones, others).as_matching_blocks():
        if block.a > start or block.b > other_start:
            yield ones[start : block.a], others[other_start : block.b]
        start, other_start = block.a + block.size, block.b + block.size


def _is_respaced(ones: list[str], others: list[str]) -> bool:
    """Whether only spaces and hyphens differ: `non-linear` and `nonlinear`."""
    if len(ones) == len(others) == 1 or numbers(ones) != numbers(others):
        return False
    return evened("".join(ones)) == evened("".join(others))


def _slips(ones: list[str], others: list[str]) -> int:
    """How many slips of the pen make the change, or more than any title is allowed."""
    if not (ones and others):
        is_dropped = (ARTICLES | {"and"}).issuperset(ones or others)
        return 1 if is_dropped else LONGEST
    if len(ones) == len(others) and all(map(_is_slip, ones, others)):
        return len(ones)
    return LONGEST


def _is_slip(one: str, other: str) -> bool:
    if max(len(one), len(other)) < SHORTEST_MISSPELT or not (one + other).isalpha():
        return False
    if one[0] != other[0] or one >= "\u3040" or _are_opposed(one, other):
        return False
    return OSA.distance(one, other) == 1


def _are_opposed(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    if long.endswith(short) and long.removesuffix(short) in _PREFIXES:
        return True
    return any(one.replace(a, b) == other or other.replace(a, b) == one for a, b in _CONTRASTS)


def _changes_sense(ones: list[str], others: list[str]) -> bool:
    differing = set(ones) ^ set(others)
    if numbers(ones) != numbers(others) or differing & (NEGATIONS | _DERIVATIVE):
        return True
    if ones and others and len(ones) == len(others) == 1:
        return not (FUNCTION_WORDS.issuperset(differing) or _is_slip(ones[0], others[0]))
    if (
        any(len(word) <= 2 for word in differing - FUNCTION_WORDS)
        or differing & _PREFIXES - FUNCTION_WORDS
    ):
        return True
    return any(_are_opposed(one, other) for one in ones for other in others if one != other)


def numbers(words: list[str]) -> list[str]:
    return [word for word in words if word.isdigit()]


def _scripts_differ(one: Title, other: Title) -> bool:
    """`L^2` is not `L_2`, though a source without TeX writes `L2` for either."""
    ones, others = set(one.scripts), set(other.scripts)
    return not (ones <= others or others <= ones)


def _lacks_subtitle(short: Title, long: Title) -> bool:
    words = long.words.split()
    subtitle = words[long.main :]
    if not long.main or numbers(subtitle) or _DERIVATIVE.intersection(subtitle):
        return False
    return short.words.split() == words[: long.main]
