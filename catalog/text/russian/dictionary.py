"""What the dictionary of modern Russian (pymorphy3) knows of a word."""

import functools
from typing import Any

from catalog.text.russian.letters import modern_letters

LONGEST_WORD = 50
# The dictionary lists some old and mistaken forms, under these marks.
_NOT_STANDARD = frozenset({"Arch", "Dist", "Erro"})


@functools.lru_cache(maxsize=65536)
def lemma(word: str) -> str:
    """The dictionary form in small letters, with е for ё. That of an unknown word is a guess."""
    small = modern_letters(word.lower())
    if not small.isascii() and len(small) <= LONGEST_WORD:
        small = _analyser().parse(small)[0].normal_form
    return small.replace("ё", "е")


def inflections(word: str) -> set[str]:
    """The word, in small letters, in every case and number. "Марков" is no form of "марка"."""
    if len(word) > LONGEST_WORD:
        return {word}
    readings = _analyser().parse(word)
    as_surname = [each for each in readings if "Surn" in each.tag and each.normal_form == word]
    best = (as_surname or readings)[0]

    def kind(tag: Any) -> tuple[object, ...]:
        return tag.POS, tag.voice, tag.tense, "Supr" in tag

    return {word, *(form.word for form in best.lexeme if kind(form.tag) == kind(best.tag))}


def is_known(word: str, *marks: str) -> bool:
    """Whether the word, in small letters, has a reading with all these OpenCorpora marks."""
    return any(reading.issuperset(marks) for reading in _readings(word))


@functools.lru_cache(maxsize=16384)
def _readings(word: str) -> tuple[frozenset[str], ...]:
    if len(word) > LONGEST_WORD or not _analyser().word_is_known(word):
        return ()
    readings = (tag.grammemes for tag in _analyser().tag(word))
    return tuple(marks for marks in readings if _NOT_STANDARD.isdisjoint(marks))


@functools.cache
def _analyser() -> Any:
    from pymorphy3 import MorphAnalyzer

    return MorphAnalyzer()
