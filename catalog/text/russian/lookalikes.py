"""Letters that look the same in the Latin and the Cyrillic alphabet, typed one for the other."""

import re
import unicodedata
from collections.abc import Iterator

from catalog.text.russian.prose import CYRILLIC, WORD, Word, masked, rewritten

_LATIN_TWINS = "ABCEHIKMOPTXYaceiopxyëË"
_CYRILLIC_TWINS = "АВСЕНІКМОРТХУасеіорхуёЁ"
# A stressed vowel is often typed as a Latin letter with an accent, and к as k.
_TO_CYRILLIC = str.maketrans(_LATIN_TWINS + "áéóýÁÉÓk", _CYRILLIC_TWINS + "аеоуАЕОк")
_TO_LATIN = str.maketrans(_CYRILLIC_TWINS + "ЈјЅѕ", _LATIN_TWINS + "JjSs")
_LATIN = re.compile("[A-Za-zÀ-ÖØ-öø-ɏ]")
_STRESS = re.compile("(?<=[аеёиоуыэюяѣіїє])[\u0300\u0301]++", re.IGNORECASE)
_COMPOSED_STRESS = str.maketrans("ѐѝЀЍ", "еиЕИ")

_CAPITAL = "[A-ZЀ-Я]"
_INITIALS = re.compile(
    rf"(?<![\w'’]){_CAPITAL}(?:(?:\.?[ \u00a0-]|\.){_CAPITAL}(?![\w'’])){{0,3}}(?![\w'’])"
)
_NAME_AFTER = re.compile(r"\.?\s?([^\W\d_]{2,}+)")
_NAME_BEFORE = re.compile(r"([^\W\d_]{2,}+),?\s$")
_REACH = 40


def without_lookalikes(text: str) -> str:
    """Each word, and each name with its initials, in one alphabet and without stress accents."""
    if text.isascii() or not CYRILLIC.search(text):
        return text
    if _LATIN.search(text):
        text = rewritten(text, _mixed_words(masked(text)))
        text = rewritten(text, _initials(masked(text)))
    return without_stress(text)


def without_stress(text: str) -> str:
    return _STRESS.sub("", text).translate(_COMPOSED_STRESS)


def in_cyrillic(word: str) -> str:
    """The word with the Cyrillic twin of each Latin letter that has one."""
    return word.translate(_TO_CYRILLIC)


def _mixed_words(prose: str) -> Iterator[tuple[Word, str]]:
    lean = _lean(prose)
    for word in WORD.finditer(prose):
        if not (CYRILLIC.search(word[0]) and _LATIN.search(word[0])):
            continue
        cyrillic, latin = in_cyrillic(word[0]), word[0].translate(_TO_LATIN)
        can_be_cyrillic, can_be_latin = not _LATIN.search(cyrillic), not CYRILLIC.search(latin)
        if can_be_cyrillic and can_be_latin:
            majority = len(CYRILLIC.findall(word[0])) - len(_LATIN.findall(word[0]))
            yield word, cyrillic if (lean or majority) >= 0 else latin
        elif can_be_cyrillic or can_be_latin:
            yield word, cyrillic if can_be_cyrillic else unicodedata.normalize("NFC", latin)


def _lean(prose: str) -> int:
    """By how many the letters that are only Cyrillic outnumber those that are only Latin."""
    cyrillic = CYRILLIC.findall(prose.translate(_TO_LATIN))
    return len(cyrillic) - len(_LATIN.findall(in_cyrillic(prose)))


def _initials(prose: str) -> Iterator[tuple[Word, str]]:
    for run in _INITIALS.finditer(prose):
        # A lone letter is a symbol unless it has a full stop, and "I." is a number even then.
        if len(run[0]) == 1 and (run[0] in "IІ" or not prose.startswith(".", run.end())):
            continue
        name = _name_beside(run)
        if CYRILLIC.match(name) and not _LATIN.search(cyrillic := in_cyrillic(run[0])):
            yield run, cyrillic
        elif _LATIN.match(name) and not CYRILLIC.search(latin := run[0].translate(_TO_LATIN)):
            yield run, latin


def _name_beside(run: Word) -> str:
    after = _NAME_AFTER.match(run.string, run.end())
    before = _NAME_BEFORE.search(run.string[max(0, run.start() - _REACH) : run.start()])
    return next((word[1] for word in (after, before) if word and word[1][0].isupper()), "")
