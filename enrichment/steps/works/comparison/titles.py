"""Titles: how they are read, how much they say, and how alike two are."""

import re
from collections.abc import Iterator
from itertools import accumulate, chain

from enrichment.steps.works.comparison.parts import split_part
from enrichment.steps.works.comparison.wording import (
    DERIVATIVE,
    SENSE_WORDS,
    Likeness,
    numbers,
    wording,
)
from enrichment.steps.works.comparison.words import (
    FUNCTION_WORDS,
    VOCABULARY,
    listed,
    plain_words,
    scripts_of,
    spelt_out,
    words_of,
)
from enrichment.steps.works.comparison.work import Part, Title

LONGEST = 1000
DISTINCTIVE = 4
MOST_BREAKS = 4

_COMMON = listed("common")
_ORDINALS = frozenset(words_of(" ".join(VOCABULARY["ordinals"].values())))
_SUBTITLE = re.compile(r"[:.?;]\]? | [-–—=/] |--|—| [(\[]")
_CYRILLIC = re.compile("[а-я]{3}")
_NOTE = re.compile(
    rf" ?[(\[](?:{'|'.join(VOCABULARY['notes'])})\.?[)\]]|</?(?:[ibu]|em|sub|sup|inf|scp)>"
)
_LABEL = re.compile(rf"^(?:{'|'.join(VOCABULARY['labels'])}): (?=\S)")
_NOTATIONS = [(re.compile(rf"(?<!\S)(?:{a})(?!\S)"), b) for a, b in VOCABULARY["notations"].items()]
# These stand for a language that no tag names. PubMed brackets the titles that it translates.
_IN_CYRILLIC, _TRANSLATED = "Cyrl", "[]"


def read_title(text: str, lang: str = "") -> tuple[Title, Part]:
    if len(text) > LONGEST:
        text = f"{text[: LONGEST // 2]} {text[-LONGEST // 2 :]}"
    spelt = _LABEL.sub("", spelt_out(text))
    if "(" in spelt or "[" in spelt or "</" in spelt:
        spelt = _NOTE.sub("", spelt) or spelt
    before, after, part = split_part(spelt)
    stretches = (*_SUBTITLE.split(before, maxsplit=MOST_BREAKS), after)
    pieces = list(filter(None, map(plain_words, filter(None, stretches))))
    breaks = tuple(accumulate(map(len, pieces[:-1])))
    lang = _IN_CYRILLIC if _CYRILLIC.search(spelt) else lang.partition("-")[0]
    if spelt.startswith("[") and spelt.rstrip(". ").endswith("]"):
        lang = _TRANSLATED
    return Title(" ".join(chain(*pieces)), breaks, scripts_of(spelt), lang), part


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
    if found is Likeness.TWIN and wording(_renoted(one), _renoted(other)) >= Likeness.MISSPELT:
        found = Likeness.MISSPELT
    if found >= Likeness.SIMILAR and _scripts_differ(one, other):
        return Likeness.TWIN
    if found <= Likeness.SIMILAR and not _scripts_differ(one, other):
        short, long = sorted((one, other), key=lambda title: len(title.plain))
        found = max(_as_shortened(short, long), default=found)
    langs = {one.lang, other.lang}
    is_foreign = len(langs) > 1 and (all(langs) or langs & {_IN_CYRILLIC, _TRANSLATED})
    return Likeness.FOREIGN if found is Likeness.UNLIKE and is_foreign else found


def _renoted(title: Title) -> str:
    words = title.plain
    for notation, usual in _NOTATIONS:
        words = notation.sub(usual, words)
    return words


def _scripts_differ(one: Title, other: Title) -> bool:
    """`L^2` is not `L_2`, though a source without TeX writes `L2` for either."""
    ones, others = set(one.scripts), set(other.scripts)
    return not (ones <= others or others <= ones)


def _as_shortened(short: Title, long: Title) -> Iterator[Likeness]:
    """The likeness for each way in which one title is the start or the end of the other."""
    plain, words = long.plain.split(), long.words.split()
    for cut in long.breaks:
        if wording(short.plain, " ".join(plain[:cut])) >= Likeness.MISSPELT:
            # A numeral at the end tells a sequel. At the start it is the number of a talk.
            is_sequel = all(map(str.isdigit, words[cut:]))
            yield Likeness.TWIN if is_sequel else _without(words[cut:], Likeness.SHORTENED)
        if wording(short.plain, " ".join(plain[cut:])) >= Likeness.MISSPELT:
            yield _without(words[:cut], Likeness.SIMILAR)
    rest = words[len(short.plain.split()) :]
    if len(rest) > 2 and long.plain.startswith(short.plain):
        yield _without(rest, Likeness.SIMILAR)


def _without(lost: list[str], best: Likeness) -> Likeness:
    """ "Authors' reply" makes another work, "a review of 20 cases" may, and "a survey" does not."""
    if _marks_another_work(set(lost)):
        return Likeness.TWIN
    return Likeness.SIMILAR if numbers(lost) or DERIVATIVE.intersection(lost) else best


def _marks_another_work(lost: set[str]) -> bool:
    rest = lost - SENSE_WORDS - FUNCTION_WORDS - _COMMON - _ORDINALS
    return bool(lost & SENSE_WORDS) and all(len(word) < 3 or word.isdigit() for word in rest)


def is_abridged(one: Title, other: Title) -> bool:
    """Whether one title is the other with words left out, wherever they stood."""
    short, long = sorted((set(significant(each.words)) for each in (one, other)), key=len)
    return short < long and not _marks_another_work(long - short)
