"""Folds away what two spellings of one word differ in: case, old letters, accents and alphabet.

Indexes, curators' decisions and the addresses of journals are filed under these forms, so a change
in what a function gives orphans what is stored.
"""

import functools
import re
import unicodedata

from catalog.caches import remembered
from catalog.text.russian import modern_letters, transliterate

WORD = re.compile(r"\w+")
CYRILLIC = re.compile("[\u0400-\u04ff]")
# Unicode does not take these apart into a plain letter and an accent.
_PLAIN = str.maketrans(
    dict(zip("øłđðıё", "olddiе", strict=True)) | {"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th"}
)
# Apostrophes stand for the soft sign, and some of them count as letters.
_NOT_A_LETTER = re.compile(r"[\W\d_ʹʺʼ]")
_ACCENT_OR_APOSTROPHE = re.compile("[\u0300-\u036f'’ʼ`ʹ]")


def is_cyrillic(word: str) -> bool:
    return bool(CYRILLIC.match(word))


def caseless(text: str) -> str:
    """Small modern letters, with е for ё. Accents and punctuation stay."""
    return modern_letters(text).casefold().replace("ё", "е")


def unaccented(text: str) -> str:
    """Small letters with no accents, not even that of й, and no apostrophes."""
    text = text.casefold()
    if text.isascii() and text.isalnum():
        return text
    return _ACCENT_OR_APOSTROPHE.sub("", unicodedata.normalize("NFKD", text)).translate(_PLAIN)


def letters_of(word: str) -> str:
    """The word's letters alone, small and modern, with their accents."""
    return _NOT_A_LETTER.sub("", modern_letters(unicodedata.normalize("NFC", word)).lower())


@remembered(1 << 15)
def plain(word: str) -> str:
    """Those letters with no accents, but for that of й. Latin and Cyrillic stay apart."""
    letters = letters_of(word).translate(_PLAIN)
    if letters.isascii() or is_cyrillic(letters):
        return letters
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKD", letters)).translate(_PLAIN)


def plain_words(text: str) -> list[str]:
    """Each word plain, and each number as it is."""
    return [plain(word) or word for word in WORD.findall(text)]


def romanised(folded: str) -> str:
    """Folded text in Latin letters, one by one, with nothing for the soft and the hard sign."""
    return folded if folded.isascii() else folded.translate(_latin_letters())


@functools.cache
def _latin_letters() -> dict[int, str]:
    letters = "абвгґдеёєжзиіїйклмнопрстуўфхцчшщъыьэюя"
    return {ord(letter): unaccented(transliterate(letter)) for letter in letters}
