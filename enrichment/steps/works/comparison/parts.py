"""The mark that makes a title one part of a work: `II`, `Part 2`, `(окончаніе)`."""

import re

from catalog.text.russian import modern_letters
from enrichment.steps.works.comparison.words import VOCABULARY, listed, roman, words_of
from enrichment.steps.works.comparison.work import Part

CONTINUING, ENDING = 1, 2

_ORDINALS = {word: int(n) for n, words in VOCABULARY["ordinals"].items() for word in words.split()}
_NUMBERED = listed("numbered")


def _any_of(words: str) -> str:
    return "|".join(map(re.escape, sorted(words.split(), key=len, reverse=True)))


_PART = _any_of(VOCABULARY["part_words"])
_ORDINAL = _any_of(" ".join(_ORDINALS))
_ROMAN = "[ivxіх]{1,6}"
_BEFORE = r"(?:[.,:;(\[—–]| -) ?"
_CLOSED = r"(?= ?(?:[.:;,—–(]|- |$))"
_ORDINAL_ENDING = r"(?:-?(?:я|st|nd|rd|th|e|re|ère|ème)|\.)?"
_NUMBERS = [
    re.compile(pattern)
    for pattern in (
        rf"\b(?:{_PART})(?:\. ?| )({_ROMAN}|\d\d?|{_ORDINAL})(?:-?я)?\b(?![-']\w)",
        rf"{_BEFORE}({_ORDINAL}|{_ROMAN}|\d\d?){_ORDINAL_ENDING} (?:{_PART})\b",
        rf"(?:[.,:;—–] |(?<!\d)[—–]| - )({_ROMAN}){_CLOSED}",
        # Neither is the valency in "complexes of Cu (II)" or "chromium (III) in water".
        rf"[.,:] \(({_ROMAN})\)",
        rf"(?<=\w\w\w|..\$) [(\[]({_ROMAN})[)\]]{_CLOSED}",
        r"(?<=[^\W\d]{3})(?:\. | \()(\d\d?)\)?\.?$",
        # With no stop before it, a lone V or X is more often a variable.
        rf"(?<=[\w$)]) (?![vxх]\b)({_ROMAN})(?=\.?$|[.:] | [-–—(])",
    )
]
_STAGE = re.compile(
    rf"{_BEFORE}(?:(?:suite et |fortsetzung und |продолжение и )?({_any_of(VOCABULARY['ending'])})"
    rf"|{_any_of(VOCABULARY['continuing'])})(?=\.? ?(?:[)\]*]|$)|[.;,] (?:начало|см)\b).*"
)
# A part of every mark, which is far quicker to look for.
_HINT = re.compile(
    rf"\b(?:{_ROMAN}|{_PART}|{_any_of(VOCABULARY['ending'] + ' ' + VOCABULARY['continuing'])})\b"
    r"|\d\)?\.?$"
)
_OLD_I = re.compile("[іi](?=[ея]\\b)")


def split_part(spelt: str) -> tuple[str, str, Part]:
    """The title before and after its mark, and what the mark says."""
    if not spelt.isascii():
        spelt = _OLD_I.sub(_modern_i, spelt)
    if not _HINT.search(spelt):
        return spelt, "", Part()
    stage = 0
    if (match := _STAGE.search(spelt)) and match.start():
        spelt, stage = spelt[: match.start()].rstrip(), ENDING if match[1] else CONTINUING
    before, after, number = _split_number(spelt)
    return before, after, Part(number, stage, " ".join(words_of(before)) if number or stage else "")


def _modern_i(match: re.Match[str]) -> str:
    """`окончаніе` is printed with a Cyrillic or a Latin i."""
    is_cyrillic = "а" <= match.string[match.end()] <= "я"
    return modern_letters("і") if is_cyrillic else match[0]


def _split_number(spelt: str) -> tuple[str, str, int]:
    for pattern in _NUMBERS:
        for match in pattern.finditer(spelt):
            before = spelt[: match.start()]
            number = int(match[1]) if match[1].isdecimal() else _ORDINALS.get(match[1], 0)
            number = number or roman(match[1])
            if number and _may_precede(before, is_named=pattern in _NUMBERS[:2], mark=match[0]):
                return before, spelt[match.end() :], number
    return spelt, "", 0


def _may_precede(before: str, is_named: bool, mark: str) -> bool:
    """Whether a numeral after this text numbers a part, and not a type, a king or a formula."""
    words = words_of(before)
    if not words or before.count("$") % 2:
        return False
    if is_named:
        return True
    is_set_off = mark[0] != " " and not before.endswith((" no", " vol", " вып", " т"))
    # The second numeral of "types I, II" or the initial of "V. I. Arnold".
    return (is_set_off or words[-1] not in _NUMBERED) and not _ends_a_list(before, words[-1])


def _ends_a_list(before: str, last: str) -> bool:
    is_numeral = last.isdigit() or len(last) == 1 or last in ("and", "et", "und", "or")
    return is_numeral and before[-1:].isalpha()
