"""Titles: how they are read, how much they say, and how alike two are."""

import re

from enrichment.steps.works.comparison.parts import split_part
from enrichment.steps.works.comparison.wording import DERIVATIVE, Likeness, numbers, wording
from enrichment.steps.works.comparison.words import (
    FUNCTION_WORDS,
    listed,
    plain_words,
    scripts_of,
    spelt_out,
)
from enrichment.steps.works.comparison.work import Part, Title

LONGEST = 1000

_COMMON = listed("common")
_SUBTITLE = re.compile(r": |\. | [-–—] | [(\[]")
_CYRILLIC = re.compile("[а-я]{3}")


def read_title(text: str, lang: str = "") -> tuple[Title, Part]:
    if len(text) > LONGEST:
        text = f"{text[: LONGEST // 2]} {text[-LONGEST // 2 :]}"
    spelt = spelt_out(text)
    before, after, part = split_part(spelt)
    subtitle = _SUBTITLE.search(before)
    cut = subtitle.start() if subtitle else len(before)
    main = plain_words(before[:cut])
    rest = plain_words(f"{before[cut:]} {after}") if subtitle or after else []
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
    found = wording(one.plain, other.plain)
    if found >= Likeness.SIMILAR and _scripts_differ(one, other):
        return Likeness.TWIN
    if found <= Likeness.SIMILAR and (_lacks_subtitle(one, other) or _lacks_subtitle(other, one)):
        return Likeness.SHORTENED
    is_foreign = one.lang != other.lang and (
        (one.lang and other.lang) or "Cyrl" in (one.lang, other.lang)
    )
    return Likeness.FOREIGN if found is Likeness.UNLIKE and is_foreign else found


def _scripts_differ(one: Title, other: Title) -> bool:
    """`L^2` is not `L_2`, though a source without TeX writes `L2` for either."""
    ones, others = set(one.scripts), set(other.scripts)
    return not (ones <= others or others <= ones)


def _lacks_subtitle(short: Title, long: Title) -> bool:
    words = long.words.split()
    subtitle = words[long.main :]
    if not long.main or numbers(subtitle) or DERIVATIVE.intersection(subtitle):
        return False
    return short.words.split() == words[: long.main]
