"""Finds the words of a text outside its TeX and its URLs, and puts others in their places."""

import re
from collections.abc import Iterable

from catalog.text import tex

Word = re.Match[str]

WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*+")
CYRILLIC = re.compile("[\u0400-\u052f]")
_MACRO_OR_URL = re.compile(r"\\[A-Za-z]++|https?://\S++")


def masked(text: str) -> str:
    """The text with a filler for each character that is not prose, so that positions agree."""
    if not tex.may_hold_formula(text) and "://" not in text:
        return text
    return _MACRO_OR_URL.sub(lambda match: "#" * len(match[0]), tex.masked(text))


def rewritten(text: str, changes: Iterable[tuple[Word, str]]) -> str:
    """The text with each word, as found in order in its masked form, replaced."""
    pieces: list[str] = []
    position = 0
    for word, spelling in changes:
        pieces += text[position : word.start()], spelling
        position = word.end()
    return "".join([*pieces, text[position:]])
