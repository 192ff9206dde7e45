"""Tells letters, minutes, reports, notices and indexes by titles that plainly say so."""

import re
import unicodedata
from functools import cache

from catalog.record import Kind
from catalog.text.russian import modern_letters
from catalog.vocabulary import data_file

_KINDS = (Kind.LETTER, Kind.MINUTES, Kind.REPORT, Kind.NOTICE, Kind.OTHER)
_LONGEST = 200
# All the accents but the breve of "й".
_ACCENT = re.compile("[\u0300-\u0305\u0307-\u036f]")
_CAPITALISED = r"(?-i:[A-ZА-Я](?:\.|['’a-zа-я]))"
# In a title that is all capitals, or has one to each word, only initials show a name.
_INITIALS = r"(?:[a-zа-я]{2,}+ )?[a-zа-я]\. ?[a-zа-я]"


def kind_of_title(title: str) -> Kind | None:
    """None for any other title, and for mathematics that only has such a word in it."""
    text = " ".join(modern_letters(title[:_LONGEST]).replace("’", "'").split()).lstrip("[«\"' ")
    text = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text)))
    patterns = _patterns(_INITIALS if text.isupper() else _CAPITALISED)
    return next((kind for kind, pattern in patterns.items() if pattern.match(text)), None)


@cache
def _patterns(name: str) -> dict[Kind, re.Pattern[str]]:
    vocabulary = data_file("catalog", "kinds.toml")
    ranks = "|".join(map(re.escape, vocabulary["ranks"].split()))
    person = rf"(?:(?:(?:{ranks})\.? ){{0,4}}{name})"
    return {
        kind: re.compile("|".join(vocabulary[kind]).replace("{person}", person), re.IGNORECASE)
        for kind in _KINDS
    }
