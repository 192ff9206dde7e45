"""Russian text: pre-1918 spelling, Latin letters, look-alikes and dictionary forms."""

from catalog.russian.dictionary import lemma
from catalog.russian.letters import is_old_spelling, modern_letters
from catalog.russian.lookalikes import without_lookalikes
from catalog.russian.modernisation import modernize
from catalog.russian.transliteration import transliterate

__all__ = [
    "is_old_spelling",
    "lemma",
    "modern_letters",
    "modernize",
    "transliterate",
    "without_lookalikes",
]
