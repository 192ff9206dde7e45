"""From words to the terms of the index.

A Russian word is indexed under a rough stem, which is cheap, and a query asks for the stems of all
its inflections. A surname is also indexed by its sounds, which carry it into the other alphabet.
"""

import functools
import re
import threading
import unicodedata
from collections.abc import Iterable

from Stemmer import Stemmer

from catalog.caches import remembered
from catalog.identifiers import recognise
from catalog.text.folding import is_cyrillic, plain
from catalog.text.russian import modernize, without_lookalikes
from catalog.text.russian.dictionary import inflections
from catalog.text.sounds import plain_forms, sounds
from catalog.vocabulary import word_lists

MOST_QUERY_WORDS = 24

_STOP = word_lists("catalog.search", "words.toml")["stop"]
# Bounded, because a term must fit an index entry. A longer word is cut alike in a query.
_WORD = re.compile(r"[\w\u0300-\u036f]{1,40}")
# Most words are these, which need nothing but small letters.
_PLAIN_WORD = re.compile("[A-Za-z]++|[А-ЩЫ-Яа-щы-я]++|[0-9]++")
_APOSTROPHE = re.compile(r"(?<=\w\w)['’ʹ](?!s\b)(?=\w)")
_LETTER_IN_A_TERM = re.compile(r"\b(\w)[$^*]{0,4}[-‐‑–]\w\w")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]")
_ENDING = re.compile("(?<=..)(?:[ое](?:го|му)|[аяыи](?:ми?|х)|[аеиоуыэюяйь]+)$")
_LAST_VOWELS = re.compile("(?<=...)[aeiou]+$")
_LIKE_A_SURNAME = re.compile(
    "..(?:[ое]в|[иы]н|[сц]к|[нюуй]к|ич|ер|ман|ейн|берг|нд"
    "|[oe](?:va?|ff|w)|ine?|[sct]k(?:[iy][iyj]?|a[iyj]?a)|[nuy]ko?|i(?:t?ch|tsch|c))$"
)
_threads = threading.local()


def text_terms(texts: Iterable[str]) -> list[str]:
    return _distinct(map(_of_word, _WORD.findall(" ".join(texts))))


def name_terms(names: Iterable[str]) -> list[str]:
    """All names of one person. A Cyrillic one already sounds like every Latin spelling."""
    words = _WORD.findall(_APOSTROPHE.sub("", " ".join(names)))
    by_sound = set(filter(is_cyrillic, words)) or set(words)
    return _distinct([_of_name(word, word in by_sound) for word in words])


def query_terms(query: str) -> tuple[tuple[str, ...], ...]:
    """For each word that a record must have, the terms of which any one will do."""
    # A pasted address of a work has words that its record lacks.
    identifier = recognise(query)
    query = identifier.value if identifier else unicodedata.normalize("NFC", query)
    words = [word for word in _WORD.findall(_APOSTROPHE.sub("", query)) if _folded(word)]
    # A lone letter is an initial, which a record may spell out; not so in "K-theory".
    letters = _LETTER_IN_A_TERM.findall(query)
    telling = [
        word
        for word in words
        if _folded(word) not in _STOP and (len(word) > 1 or word.isdigit() or word in letters)
    ]
    return tuple(dict.fromkeys(map(_alternatives, (telling or words)[:MOST_QUERY_WORDS])))


def _distinct(spaced: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(" ".join(spaced).split()))


@remembered(1 << 17)
def _of_word(word: str) -> str:
    folded = _folded(word)
    if folded in _STOP:
        return ""
    if word[0].isupper() and _is_like_a_surname(folded):
        return _of_name(word, True)
    return _stem(folded) if _PLAIN_WORD.fullmatch(word) else _of_name(word, False)


@functools.lru_cache(1 << 14)
def _of_name(word: str, by_sound: bool) -> str:
    folded = _folded(word)
    stems = _stems(word, folded)
    return " ".join(sorted(stems | _sounding(word, folded) if by_sound else stems))


def _alternatives(word: str) -> tuple[str, ...]:
    folded = _folded(word)
    found = _stems(word, folded)
    if is_cyrillic(folded):
        modern = _folded(modernize(word))
        found |= {_stem(_folded(form)) for form in inflections(modern)}
        found |= _sounding(word, folded, "latin")
    else:
        found |= _sounding(word, folded, "cyrillic")
        # Otherwise "hill" would find Gill.
        found |= _sounding(word, folded) if _is_like_a_surname(folded) else set()
    return tuple(sorted(found))


def _folded(word: str) -> str:
    """Small modern letters of one alphabet with no accents, and digits."""
    if _PLAIN_WORD.fullmatch(word):
        return word.lower()
    if word.isalpha():
        return plain(without_lookalikes(word))
    small = _NOT_ALPHANUMERIC.sub("", word.lower())
    return _folded(small) if small.isalpha() else small


def _stems(word: str, folded: str) -> set[str]:
    is_accented = not word.isascii() and not is_cyrillic(folded) and word.isalpha()
    return set(map(_stem, plain_forms(word) if is_accented else [folded])) - {""}


def _stem(folded: str) -> str:
    if is_cyrillic(folded):
        return _ENDING.sub("", folded)
    if not hasattr(_threads, "stemmer"):
        _threads.stemmer = Stemmer("english", 0)
    return str(_threads.stemmer.stemWord(folded))


def _is_like_a_surname(folded: str) -> bool:
    return bool(_LIKE_A_SURNAME.search(_ENDING.sub("", folded)))


def _sounding(word: str, folded: str, alphabet: str = "") -> set[str]:
    """The word's sounds, as terms of that alphabet or else of its own."""
    if len(folded) < 2 or not folded.isalpha():
        return set()
    spellings = (folded, _stem(folded)) if is_cyrillic(folded) else (word,)
    mark = (alphabet or ("cyrillic" if is_cyrillic(folded) else "latin"))[0]
    return {f"{mark}_{_LAST_VOWELS.sub('', each)}" for one in spellings for each in sounds(one)}
