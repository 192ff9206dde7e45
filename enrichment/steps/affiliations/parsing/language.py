"""Tells an affiliation's language from its letters and its commonest words."""

import re
from functools import cache

from catalog.text.languages import script_of
from catalog.vocabulary import data_file
from enrichment.steps.affiliations.parsing.words import Word
from enrichment.steps.affiliations.places.spelling import folded

_UKRAINIAN = re.compile("[їєґ]|ськ|цьк|(?:ні|ті|ці)[^аеийюя\\W]", re.IGNORECASE)
_PRE_REFORM = re.compile(r"[ѣѳѵ]|ъ\b", re.IGNORECASE)


def language_of(text: str, words: list[Word]) -> str:
    """The language, or nothing when no word shows it, as with a bare "Kazan"."""
    if not text.isascii() and script_of(text) == "Cyrl":
        return "uk" if _UKRAINIAN.search(text) and not _PRE_REFORM.search(text) else "ru"
    clues = _clues()
    votes = [clues[key] for word in words if (key := folded(word.text)) in clues]
    return max(votes, key=votes.count, default="")


@cache
def _clues() -> dict[str, str]:
    languages = data_file(__package__, "words.toml")["languages"]
    return {word: lang for lang, words in languages.items() for word in words.split()}
