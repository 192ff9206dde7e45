"""A string that sorts articles as they stand on the shelf: volume 9 before volume 10."""

import re

_DIGITS = re.compile(r"[0-9]+")
_ROMAN = re.compile(r"(?ai:(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3}))(?!\w)")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}


def order_of(volume: str, issue: str, year: int, pages: str) -> str:
    """The numbers as printed come in too, so that volumes `II` and `2` do not interleave."""
    shelf = (_natural(volume), volume) if volume else ("", _natural(str(year)))
    # Front matter comes first, and an article without pages last.
    section = "2" if not pages else "0" if _ROMAN.match(pages) else "1"
    # A tab sorts before every character of a clean text.
    return "\t".join(
        (*shelf, _natural(issue), issue, _natural(str(year)), section, _natural(pages))
    )


def _natural(text: str) -> str:
    if numeral := _ROMAN.match(text):
        text = f"{_value(numeral[0])}{text[numeral.end() :]}"
    return _DIGITS.sub(lambda digits: digits[0].zfill(8), text.casefold())


def _value(numeral: str) -> int:
    values = [_ROMAN_DIGITS[letter] for letter in numeral.upper()]
    return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True))
