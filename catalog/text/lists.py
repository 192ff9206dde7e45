"""Divides a list that is typed on one line. A comma inside a formula divides nothing."""

import re

from catalog.record import Text
from catalog.text import tex

_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
# A comma between digits is a chemist's or a decimal one: 1,2-дихлорэтан.
_KEYWORD_SEPARATORS = {";": ";", ",": r"(?<!\d),|,(?! ?\d)"}


def keywords_in(line: Text, separators: str = "") -> list[Text]:
    """Divides at the separators given, or the list's own, outside formulas and brackets."""
    used = [sign for sign in separators or separator_of(line.value) if sign in line.value]
    pattern = "|".join(_KEYWORD_SEPARATORS[sign] for sign in used)
    members = divided(line.value, pattern, "()[]{}") if used else filter(None, [line.value.strip()])
    return [
        Text(
            each,
            line.lang,
            line.role,
            tuple(f for f in line.formulas if f.tex in each),
            line.origin,
        )
        for each in members
    ]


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


def separator_of(text: str) -> str:
    """Semicolons, if the list has any, and else commas."""
    return ";" if ";" in tex.prose_of(text) else ","
