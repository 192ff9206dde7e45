"""Corrects the capitals of a name that is printed all in capitals or all in small letters."""

import re

from catalog.vocabulary import word_lists

_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)?")
_VOWEL = re.compile("[aeiouyаеёиоуыэюяіѣà-ÿ]")
_PREFIX = re.compile(r"^(Mc|[ODL]['’])(\w)(?=\w\w)")
_ROMAN_NUMBER = re.compile("x{0,2}(?:ix|iv|v?i{0,3})")
_LONGEST_UNKNOWN_ACRONYM = 3


def recased(text: str, lang: str) -> str:
    """The name with English capitals. Mixed case is left alone, and so are other languages.

    Only meaning tells which words of a Russian, French or German name take a capital.
    """
    if lang.partition("-")[0] not in {"en", ""} or not (text.isupper() or text.islower()):
        return text
    words = _WORD.findall(text)
    if any(max(word) > "ɏ" and "’" not in word for word in words):
        return text
    if len(words) == 1 and text.isupper() and len(words[0]) <= 5:
        return text
    return _WORD.sub(_recased_word, text)


def _recased_word(found: re.Match[str]) -> str:
    lists = word_lists(__package__, "capitals.toml")
    word, small = found[0], found[0].lower()
    before, after = found.string[: found.start()], found.string[found.end() :]
    if len(word) == 1 and after.startswith("."):
        return word.upper()
    if small in lists["small"] and before.strip():
        return small
    if spelling := next((each for each in lists["acronyms"] if each.lower() == small), ""):
        return spelling
    if small in lists["short"] or small in lists["small"]:
        return word.capitalize()
    is_bracketed = before.endswith("(") and after.startswith(")") and len(word) <= 6
    looks_short = len(word) <= _LONGEST_UNKNOWN_ACRONYM or is_bracketed
    if (
        (word.isupper() and looks_short)
        or not _VOWEL.search(small)
        or _ROMAN_NUMBER.fullmatch(small)
    ):
        return word.upper()
    return _PREFIX.sub(lambda prefix: prefix[1] + prefix[2].upper(), word.capitalize())
