"""Folds away the differences between spellings of one name."""

import re
import unicodedata
from functools import lru_cache

_WORD = re.compile(r"[^\W_]+")
_SILENT = re.compile("[\u0300-\u036f'’ʼʹ`‘´]|ъ\\b")
_LETTERS = str.maketrans(dict(zip("øłđıѣіѳѵє", "oldiеифие", strict=True)) | {"æ": "ae", "œ": "oe"})
_ROMAN = str.maketrans(
    dict(zip("абвгдезиклмнопрстуфыэ", "abvgdeziklmnoprstufye", strict=True))
    | {"ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "yu", "я": "ya"}
    | {"ь": "", "ъ": ""}
)
_SOUNDS = {"sch": "sh", "kh": "h", "tz": "c", "ts": "c", "w": "v", "x": "ks", "j": "i", "y": "i"}
_SOUND = re.compile("|".join(_SOUNDS))
_UNHEARD = re.compile(r"(.)(?=\1)|i(?=[ie])| ")


@lru_cache(maxsize=20_000)
def folded(text: str) -> str:
    """Small letters and single spaces, with no accents, punctuation or pre-1918 letters."""
    if text.isascii() and text.replace(" ", "").isalnum():
        return " ".join(text.lower().split())
    bare = _SILENT.sub("", unicodedata.normalize("NFKD", text.casefold()))
    return " ".join(_WORD.findall(bare if bare.isascii() else bare.translate(_LETTERS)))


def romanised(folded_text: str) -> str:
    return folded_text if folded_text.isascii() else folded_text.translate(_ROMAN)


def sound(folded_text: str) -> str:
    """What the romanisations of a Russian name share: Nizhniy, Nizhnii, Nizhnij and Нижний."""
    return _UNHEARD.sub("", _SOUND.sub(lambda found: _SOUNDS[found[0]], romanised(folded_text)))
