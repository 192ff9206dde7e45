"""Cyrillic in Latin letters, as mathematical journals print it: Lobachevskii, Gel'fand, Yu."""

import functools
import re
import unicodedata
from typing import Any

from catalog.text.russian.letters import has_old_sign
from catalog.text.russian.lookalikes import without_stress
from catalog.text.russian.modernisation import modernize
from catalog.text.russian.prose import CYRILLIC, WORD, Word, masked, rewritten
from catalog.vocabulary import data_file

_TABLES = data_file("catalog.text.russian", "latin_letters.toml")
_OWN_LETTERS: dict[str, str] = _TABLES["letters"]
_SIGNS: dict[str, str] = _TABLES["signs"]
_WORD_OR_SIGN = re.compile("|".join([WORD.pattern, *_SIGNS]))
# "CYRILLIC SMALL LETTER ZE WITH DESCENDER"
_VARIANT = re.compile(r" WITH .*")
_CAPITALS = re.compile(r"[^\W\d_]{2}")


def transliterate(text: str) -> str:
    """TeX and Latin letters stay as they are. Old spelling is modernised first."""
    if not CYRILLIC.search(text):
        return text
    text = without_stress(text)
    if has_old_sign(text):
        text = modernize(text)
    prose = masked(text)
    words = (word for word in _WORD_OR_SIGN.finditer(prose) if not word[0].isascii())
    in_capitals = prose.isupper() and bool(_CAPITALS.search(prose))
    return rewritten(text, ((word, _latin(word, in_capitals)) for word in words))


def _latin(word: Word, in_capitals: bool) -> str:
    if not CYRILLIC.search(word[0]):
        return _SIGNS.get(word[0], word[0])
    printed = unicodedata.normalize("NFC", word[0])
    # An initial is "Yu." even beside a surname in capitals.
    is_initial = len(printed) == 1 and word.string.startswith(".", word.end())
    is_upper = printed.isupper() and not is_initial and (len(printed) > 1 or in_capitals)
    return "".join(_letter(each).upper() if is_upper else _letter(each) for each in printed)


@functools.lru_cache(maxsize=1024)
def _letter(letter: str) -> str:
    if not CYRILLIC.match(letter):
        return letter
    small = letter.lower()
    latin: str = _OWN_LETTERS.get(small) or _scheme().translate(small)
    if CYRILLIC.search(latin):
        latin = _rare_letter(small)
    return latin if letter == small else latin.capitalize()


def _rare_letter(letter: str) -> str:
    """The letter that it is a variant of, or else the sound that Unicode names it by."""
    name = unicodedata.name(letter)
    plain = _VARIANT.sub("", name)
    return _letter(unicodedata.lookup(plain)) if plain != name else name.split()[-1].lower()


@functools.cache
def _scheme() -> Any:
    import iuliia  # type: ignore[import-untyped]

    return iuliia.BS_2979_ALT
