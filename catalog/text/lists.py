"""Divides a list that is typed on one line. A comma inside a formula divides nothing."""

import re

from msgspec.structs import replace

from catalog.record import Text
from catalog.text import tex

_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
# A comma between digits is a chemist's or a decimal one: 1,2-дихлорэтан.
_KEYWORD_SEPARATORS = {";": r"(?<!\\);", ",": r"(?<![\d\\]),|(?<=\d),(?! ?\d)"}


def keywords_in(line: Text, separators: str = "") -> list[Text]:
    """Divides at the separators given, or else at semicolons or, with none, at commas."""
    words = _keywords(line.value, separators or ";")
    if not separators and words == [line.value.strip()]:
        words = _keywords(line.value, ",")
    return [
        replace(line, value=word, formulas=tuple(f for f in line.formulas if f.tex in word))
        for word in words
    ]


def _keywords(text: str, separators: str) -> list[str]:
    pattern = "|".join(_KEYWORD_SEPARATORS[sign] for sign in separators if sign in text)
    if not pattern:
        return [text.strip()] if text.strip() else []
    # A bracket that is never closed would hold the rest of the list.
    is_closed = sum(depth * text.count(bracket) for bracket, depth in _DEPTHS.items()) <= 0
    return divided(text, pattern, "()[]{}" if is_closed else "")


def divided(text: str, separator: str, brackets: str = "") -> list[str]:
    """The members between the matches of a pattern that stand outside those brackets."""
    members, start, depth = [], 0, 0
    marks = "|".join([separator, *map(re.escape, brackets)])
    for mark in re.finditer(marks, tex.masked(text)):
        if mark[0] in _DEPTHS:
            depth = max(0, depth + _DEPTHS[mark[0]])
        elif not depth:
            members.append(text[start : mark.start()].strip())
            start = mark.end()
    return list(filter(None, [*members, text[start:].strip()]))
