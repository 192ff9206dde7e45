"""Reduces a word to a key that its spellings, inflections and translations share."""

import re
from collections import defaultdict
from functools import cache, lru_cache

from catalog.text.folding import CYRILLIC, unaccented
from catalog.text.russian import modern_letters, transliterate, without_lookalikes
from catalog.vocabulary import data_file

_PACKAGE = "enrichment.steps.affiliations.matching"
_SHORTEST_STEM = 4
_CACHED_WORDS = 100_000

_RUSSIAN_ENDING = re.compile(
    "(?:[оеая]го|[ое]му|[аяыи]ми|[ыиое][иемх]|[ая]я|[уюи]ю|и?[аяыиеуюоь])$"
)
_LATIN_ENDING = re.compile("sk(?:ii?|aia|oi|ogo)?$|[aeio]*s?$")
_UMLAUT = re.compile("e(?<=[aou]e)(?=..)")
_DOUBLED = re.compile(r"([b-df-np-tv-z])(?=\1)")


@lru_cache(_CACHED_WORDS)
def spellings(word: str) -> tuple[str, str, str]:
    """The word folded, the same in Latin letters, and its key."""
    if word.isascii() or not CYRILLIC.search(word):
        plain = unaccented(word)
        return plain, plain, _synonym(plain) or _stem(plain)
    plain = unaccented(modern_letters(without_lookalikes(word)))
    latin = _in_latin(plain)
    root = plain if len(plain) <= _SHORTEST_STEM else _RUSSIAN_ENDING.sub("", plain)
    return plain, latin, _synonym(plain) or _stem(_in_latin(root))


def key_of(word: str) -> str:
    return spellings(word)[2]


@cache
def generic_keys() -> frozenset[str]:
    return frozenset(data_file(_PACKAGE, "synonyms.toml")["generic"])


@cache
def listed_keys() -> frozenset[str]:
    """The keys that synonyms.toml gives. Genova is no misspelling of Genoa."""
    return frozenset(_synonyms()[0].values()) | generic_keys()


def _in_latin(plain: str) -> str:
    return unaccented(transliterate(plain))


def _stem(word: str) -> str:
    """`Lobachevsky`, `Lobachevskii` and `Лобачевского` meet, and so do `Milan` and `Milano`."""
    if len(word) <= _SHORTEST_STEM:
        return word
    word = _DOUBLED.sub("", _UMLAUT.sub("", word.replace("y", "i")))
    return word[:_SHORTEST_STEM] + _LATIN_ENDING.sub("", word[_SHORTEST_STEM:], count=1)


def _synonym(plain: str) -> str:
    whole, beginnings = _synonyms()
    if plain in whole:
        return whole[plain]
    for beginning, key in beginnings.get(plain[:_SHORTEST_STEM], ()):
        if plain.startswith(beginning):
            return key
    return ""


@cache
def _synonyms() -> tuple[dict[str, str], dict[str, list[tuple[str, str]]]]:
    """The keys of whole words, and those of beginnings: by their first letters, longest first."""
    whole, beginnings = {}, {}
    for table in data_file(_PACKAGE, "synonyms.toml").values():
        for key, forms in table.items():
            whole[key] = key
            for form in forms.split():
                if form.endswith("*"):
                    beginnings[unaccented(form[:-1])] = key
                else:
                    whole[unaccented(form)] = key
    grouped = defaultdict(list)
    for beginning in sorted(beginnings, key=len, reverse=True):
        grouped[beginning[:_SHORTEST_STEM]].append((beginning, beginnings[beginning]))
    return whole, grouped
