"""What a word says about the part of a reference that it stands in."""

import re

from catalog.vocabulary import word_lists

_LISTS = word_lists("catalog.text.references", "words.toml")
ABBREVIATIONS = _LISTS["abbreviations"]
SERIALS = _LISTS["serials"]
SUBJECTS = _LISTS["subjects"]
IMPRINTS = _LISTS["imprints"]
SERIES = _LISTS["series"]
PLACES = _LISTS["places"]
REMARKS = _LISTS["remarks"]

CAPITAL = "[{}]".format("".join(filter(str.isupper, map(chr, range(0x41, 0x500)))))
_WORD = re.compile(r"[^\W\d_]++(?:\.?-[^\W\d_]++)*+")


def words_of(text: str) -> list[str]:
    """The words as the vocabulary spells them: `Физ.-мат. ж.` gives `физ-мат` and `ж`."""
    return _WORD.findall(text.lower().replace(".-", "-").replace("new york", "new-york"))


def is_place(text: str) -> bool:
    words = words_of(text)
    return bool(words) and all(
        word in PLACES or PLACES.issuperset(word.split("-")) for word in words
    )
