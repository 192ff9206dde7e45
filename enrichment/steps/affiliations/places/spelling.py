"""Folds away the differences between spellings of one name."""

import re
from functools import lru_cache

from catalog.text.folding import romanised, unaccented
from catalog.text.russian import modern_letters

_WORD = re.compile(r"[^\W_]+")
_SILENT = re.compile(r"‘|ъ\b")
_SOUNDS = {"sch": "sh", "kh": "h", "tz": "c", "ts": "c", "w": "v", "x": "ks", "j": "i", "y": "i"}
_SOUND = re.compile("|".join(_SOUNDS))
_UNHEARD = re.compile(r"(.)(?=\1)|i(?=[ie])| ")


@lru_cache(maxsize=20_000)
def folded(text: str) -> str:
    """Small letters and single spaces, with no accents, punctuation or pre-1918 letters."""
    if text.isascii() and text.replace(" ", "").isalnum():
        return " ".join(text.lower().split())
    bare = modern_letters(_SILENT.sub("", unaccented(text)))
    return " ".join(_WORD.findall(bare.replace("є", "е")))


def sound(folded_text: str) -> str:
    """What the romanisations of a Russian name share: Nizhniy, Nizhnii, Nizhnij and Нижний."""
    return _UNHEARD.sub("", _SOUND.sub(lambda found: _SOUNDS[found[0]], romanised(folded_text)))
