"""How well a byline agrees with a person's names.

A weight says how much likelier the agreement is for the author than for a chance namesake.
"""

import functools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from rapidfuzz import fuzz, process

from catalog.link import Reason
from catalog.text.folding import is_cyrillic, plain
from catalog.text.sounds import begin_alike, plain_forms, sounds
from enrichment.steps.authors.forms import Form

_SLAVIC = re.compile(r"(?:[oe]va?|[sc]k(?:i|a|oi)|[oe]vič|ko|..čuk|....ina?)$")
# Paula is not Paul, nor Henriette Henri.
_FEMININE = re.compile("e|ine|n?ne|ette")
_COMMON_INITIALS = ("a", "j", "m", "s", "v", "а", "в", "с", "м", "н")
_COMMON_INITIAL = 9
_OTHER_INITIAL = 18
_WHOLE_NAME = 8
"""On top of its initial."""
_UNSETTLED_INITIALS = set("eijyvw")
_VARIANT = 0.5
_UNCONFIRMED = 0.4
_SKIPPED_NAME = 0.05
_PART_OF_SURNAME = 0.1
_REVERSED = 0.02
_SAME_GENERATION = 20
_LIKE_SURNAME = 82
_LIKE_GIVEN_NAME = 80
_MAYBE_GIVEN_NAME = 55


class Spelling(Enum):
    """How two surnames compare: a weight, and the reason that a curator is given."""

    SAME = 1.0, Reason("same-surname")
    TRANSLITERATED = 0.8, Reason("transliterated-surname")
    RESPELT = 0.3, Reason("respelt-surname")
    SIMILAR = 0.004, Reason("similar-surname")


@dataclass(frozen=True, slots=True)
class Agreement:
    weight: float
    reasons: tuple[Reason, Reason]
    confirmed: int
    """How many of the byline's given names the person's name has."""


def agreement(bylines: Sequence[Form], forms: Sequence[Form]) -> Agreement | None:
    """The best of all pairs of forms, or None if the names cannot be one person's."""
    generations = {form.generation for form in forms} - {""}
    found = []
    for byline in bylines:
        if byline.generation and generations and byline.generation not in generations:
            return None
        best = max(_agreements(byline, forms), key=lambda each: each.weight, default=None)
        if best and not _is_contradicted(byline, best.confirmed, forms):
            found.append(best)
    return max(found, key=lambda each: each.weight, default=None)


def is_namesake(byline: Form, surnames: Iterable[str]) -> bool:
    spellings = (compare_surnames(byline.surname[-1], surname) for surname in surnames)
    return any(each and each is not Spelling.SIMILAR for each in spellings)


@functools.lru_cache(1 << 16)
def compare_surnames(one: str, other: str) -> Spelling | None:
    if not plain_forms(one).isdisjoint(plain_forms(other)):
        return Spelling.SAME
    if common := sounds(one) & sounds(other):
        if is_cyrillic(one) != is_cyrillic(other):
            return Spelling.TRANSLITERATED
        # Meyer and Meier are two families, but Markoff and Markov are one.
        if not is_cyrillic(one) and any(map(_SLAVIC.search, common)):
            return Spelling.RESPELT
    if abs(len(plain(one)) - len(plain(other))) > len(one) // 2 + 2:
        return None
    # Болтовской and Болтовский are one man, but Иванов and Иванова are not.
    if _differ_in_ending(one, other, "skoi", "ski"):
        return Spelling.RESPELT
    is_similar = _likeness(one, other) >= _LIKE_SURNAME
    return Spelling.SIMILAR if is_similar and not _differ_in_ending(one, other, "a", "") else None


def _differ_in_ending(one: str, other: str, long: str, short: str) -> bool:
    return any(
        sound.endswith(long) and sound.removesuffix(long) + short in sounds(second)
        for first, second in ((one, other), (other, one))
        for sound in sounds(first)
    )


def _agreements(byline: Form, forms: Sequence[Form]) -> Iterator[Agreement]:
    for form in forms:
        for given, own, spelling, share in _alignments(byline, form):
            is_loose = spelling is not Spelling.SAME or _is_slavic(byline)
            if found := _compare_given(given, own, is_loose):
                weight, reason, confirmed = found
                if byline.generation and byline.generation == form.generation:
                    weight *= _SAME_GENERATION
                factor, spelt = spelling.value
                yield Agreement(weight * share * byline.share * factor, (spelt, reason), confirmed)


_Alignment = tuple[Sequence[str], Sequence[str], Spelling, float]


def _alignments(byline: Form, form: Form) -> Iterator[_Alignment]:
    """Each way to find the byline's surname in the name, with the given names that are left."""
    words, surname = form.words, "".join(byline.surname)
    for end in range(len(words), 0, -1):
        for start in range(end - 1, max(end - 4, 0) - 1, -1):
            is_whole = end == len(words) and start <= len(form.given)
            if words[start].endswith(".") or (start == 0 and form.given):
                break
            spelling = compare_surnames(surname, "".join(words[start:end]))
            if spelling and (is_whole or spelling is not Spelling.SIMILAR):
                yield byline.given, words[:start], spelling, 1 if is_whole else _PART_OF_SURNAME
    if len(byline.surname) > 1 and len(form.surname) == 1:
        for word in byline.surname:
            if compare_surnames(word, form.surname[0]) is Spelling.SAME:
                yield byline.given, form.given, Spelling.SAME, _PART_OF_SURNAME / 10
    is_two_words = len(byline.words) == 2 and byline.given and not byline.given[0].endswith(".")
    if is_two_words and compare_surnames(byline.given[0], form.surname[-1]) is Spelling.SAME:
        yield byline.surname, form.given, Spelling.SAME, _REVERSED


def _compare_given(
    printed: Sequence[str], own: Sequence[str], is_loose: bool
) -> tuple[float, Reason, int] | None:
    if not printed or not own:
        return (1, Reason("no-given-name"), 0) if not printed else None
    if len(printed) != len(own) and plain("".join(printed)) == plain("".join(own)):
        # Xiaoming and Xiao-Ming
        return _OTHER_INITIAL * _WHOLE_NAME, Reason("given-name"), len(printed)
    for skipped in range(min(len(own), 2)):
        pairs = list(zip(printed, own[skipped:], strict=False))
        weights = [_compare_word(one, other, is_loose) for one, other in pairs]
        if all(weights) and not (skipped and len(pairs) < len(printed)):
            doubt = _UNCONFIRMED ** (len(printed) - len(pairs)) * _SKIPPED_NAME**skipped
            weight = math.prod(weights, start=doubt)
            return weight, _given_reason(weights, len(printed), skipped), len(pairs)
    return None


def _given_reason(weights: list[float], printed: int, skipped: int) -> Reason:
    if _VARIANT in weights:
        agreed = Reason("similar-given-name")
    elif max(weights) > _OTHER_INITIAL:
        agreed = Reason("given-name" if len(weights) == 1 else "given-names")
    else:
        agreed = Reason("one-initial") if len(weights) == 1 else Reason("initials", (len(weights),))
    if skipped:
        return Reason("as-middle-name", (agreed,))
    return Reason("rest-unconfirmed", (agreed,)) if printed > len(weights) else agreed


def _compare_word(one: str, other: str, is_loose: bool) -> float:
    """0 if the two cannot be the same given name."""
    initial = _COMMON_INITIAL if plain(one).startswith(_COMMON_INITIALS) else _OTHER_INITIAL
    is_one_script = is_cyrillic(one) == is_cyrillic(other)
    may_be_respelt = not is_one_script or (is_loose and not is_cyrillic(one))
    short, long = sorted((plain(one), plain(other)), key=len)
    if one.endswith(".") or other.endswith("."):
        # Between two Latin spellings only a glide or a V is in doubt: Yu. and Ju., V. and W.
        may_differ = not is_one_script or {short[0], long[0]} <= _UNSETTLED_INITIALS
        is_respelt = may_be_respelt and may_differ and begin_alike(one, other)
        return initial * (long.startswith(short) or is_respelt)
    if not plain_forms(one).isdisjoint(plain_forms(other)):
        return initial * _WHOLE_NAME
    likeness = _likeness(one, other)
    is_other_sex = plain(one).endswith(("a", "а", "я")) != plain(other).endswith(("a", "а", "я"))
    if is_other_sex or _FEMININE.fullmatch(long.removeprefix(short)):
        return _VARIANT * (likeness >= _MAYBE_GIVEN_NAME and begin_alike(one, other))
    if may_be_respelt and likeness >= _LIKE_GIVEN_NAME:
        return initial * _WHOLE_NAME
    # Karl and Carl, or Alex and Alexander, are one name. Nicolas and Nikolai may be.
    if likeness == 100 or (len(short) > 2 and long.startswith(short)):
        return initial
    is_variant = likeness >= (_MAYBE_GIVEN_NAME if may_be_respelt else _LIKE_GIVEN_NAME)
    return _VARIANT * (is_variant and begin_alike(one, other))


def _is_contradicted(byline: Form, confirmed: int, forms: Sequence[Form]) -> bool:
    """ "Victor Popov" does not make V. N. Popov of one whose full name is Victor Sergeevich."""
    return 0 < confirmed < len(byline.given) and any(
        len(form.given) > confirmed
        and _compare_word(byline.given[0], form.given[0], True)
        and not any(_compare_word(byline.given[confirmed], word, True) for word in form.given[1:])
        for form in forms
    )


def _is_slavic(form: Form) -> bool:
    return any(map(_SLAVIC.search, sounds(form.surname[-1])))


def _likeness(one: str, other: str) -> float:
    others = list(sounds(other))
    best = (process.extractOne(sound, others, scorer=fuzz.ratio) for sound in sounds(one))
    return max((found[1] for found in best if found), default=0)
