"""Russian text: pre-1918 spelling, Latin letters, look-alikes and dictionary forms."""

from catalog.text.russian.dictionary import lemma
from catalog.text.russian.letters import is_old_spelling, modern_letters
from catalog.text.russian.lookalikes import without_lookalikes
from catalog.text.russian.modernisation import modernize
from catalog.text.russian.transliteration import transliterate

__all__ = [
    "is_old_spelling",
    "lemma",
    "modern_letters",
    "modernize",
    "transliterate",
    "without_lookalikes",
]
