"""Whether a name in Latin letters spells one in Cyrillic, whatever the system."""

import re

from catalog.record import Name
from catalog.vocabulary import word_lists

_SPELLINGS = word_lists("crosswalks.dublin_core", "romanisation.toml")
_UNIT = re.compile("|".join([*sorted(_SPELLINGS, key=len, reverse=True), "."]))
_SIGNS = re.compile("[ъь'’ʹʺ]")


def is_romanised(cyrillic: Name, latin: Name) -> bool:
    """The surnames agree letter for letter, and the given names in their initial."""
    return (
        bool(cyrillic.surname and cyrillic.given)
        and "" in _remainders(cyrillic.surname, latin.surname)
        and bool(_remainders(cyrillic.given[0], latin.given))
    )


def _remainders(cyrillic: str, latin: str) -> set[str]:
    """What is left of the Latin text after each way of spelling the Cyrillic one."""
    rests = {_SIGNS.sub("", latin.lower())}
    for unit in _UNIT.findall(_SIGNS.sub("", cyrillic.lower())):
        spellings = _SPELLINGS.get(unit, {unit})
        rests = {rest[len(s) :] for rest in rests for s in spellings if rest.startswith(s)}
    return rests
