"""What a spreadsheet program does to a cell, and how a value is kept from it."""

import re

from catalog.text.characters import clean, clean_paragraphs
from catalog.text.dates import MONTH_NAMES
from crosswalks.placeholders import is_placeholder
from crosswalks.rows.authority_keys import without_authority

NUMBERS = ("series", "volume", "issue", "part", "pages", "first_page", "last_page")

_WHOLE = (*NUMBERS, "year", "month", "day", "date", "id", "identifier", "mathnet-person")
_PEOPLE = ("authors", "original_authors", "editor", "translator")
_LONGEST_NUMBER = 40
_ZERO_FRACTION = re.compile(r"([0-9]+)[.,]0+")
_SCIENTIFIC = re.compile(r"([1-9])(?:[.,]([0-9]+))?[Ee]\+([0-9]{2})")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．－", "0123456789.-")
_THOUSANDS = re.compile(r"([12])[ ,.'’]([0-9]{3})(?:[.,]0+)?")
_DASH = re.compile(r"(?<=[0-9]) ?(?:--?|[‐‑‒–—−]) ?(?=[0-9])")
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_NUMERIC = re.compile(r"[-+($€£]*[.,]?[0-9][0-9 .,:/-]*(?:e[-+]?[0-9]+|[ap]m?|[%)$€₽])?", re.I)
_TRUTH = ("true", "false", "истина", "ложь")
_WITH_MONTH = re.compile(r"(?:[0-9]{1,4}[ ./-]*)?([^\W\d_]+)[ .,/0-9-]*")
_SHORT_DATE = re.compile(
    r"[0-9]{1,2}[ ./-]([^\W\d_]+)\.?(?:[./-][0-9]+)?|([^\W\d_]+)[./-]\d\d(?:\d\d)?"
)
_FULL_DATE = re.compile(
    r"(?:(?:19|20)\d\d([/-])\d\d?\1\d\d?|\d\d?([./])\d\d?\2(?:19|20)?\d\d)(?:[ T]\d\d?:[\d:]+)?"
)
# The days from 1900 to the years 2000 to 2049.
_DAY_COUNTS = range(36_526, 54_789)


def settled(field: str, cell: str) -> str:
    """The value in a cell, without what typing, saving and `protected` have added."""
    text = clean_paragraphs(cell) if field.endswith("abstract") else clean(cell)
    if text.startswith("'") and _would_change(text.lstrip("'")):
        return text[1:]
    if "::" in text and field:
        text = without_authority(text, is_name=field in _PEOPLE)
    if is_placeholder(text) or text.lower() in ("null", "#n/a", "#н/д"):
        return ""
    if field in (*_WHOLE, "udc"):
        text = text.translate(_FULL_WIDTH)
    if field == "year" and (grouped := _THOUSANDS.fullmatch(text)):
        return grouped[1] + grouped[2]
    if field in _WHOLE and (whole := _whole_number(text)):
        return whole
    return _DASH.sub("-", text) if field in NUMBERS else text


def _whole_number(text: str) -> str:
    """Of `1904.0` and `1.904E+03`, but not of `1.90E+03`, which has lost a digit."""
    if scientific := _SCIENTIFIC.fullmatch(text):
        digits, length = scientific[1] + (scientific[2] or ""), int(scientific[3]) + 1
        return digits[:length] if len(digits.rstrip("0")) <= length <= len(digits) else ""
    return whole[1] if (whole := _ZERO_FRACTION.fullmatch(text)) else ""


def protected(field: str, value: str) -> str:
    """The value in a form that Excel takes for text: `1–2` with an en dash, or `'14E05`."""
    if field in NUMBERS and _would_change(value):
        dashed = _DASH.sub("–", value)
        if not _would_change(dashed) and not became_date(field, value):
            return dashed
    return f"'{value}" if _would_change(value.lstrip("'")) else value


def became_date(field: str, cell: str) -> bool:
    """Whether the cell is what Excel makes of `3-11`: `03.ноя`, `11-Mar`, `2024-11-03`."""
    text = clean(cell)
    if len(text) > _LONGEST_NUMBER:
        return False
    if short := _SHORT_DATE.fullmatch(text):
        return (short[1] or short[2]).lower() in MONTH_NAMES
    # A page may be an article's number, such as 47001.
    is_day_count = "page" not in field and text.isdecimal() and int(text) in _DAY_COUNTS
    return is_day_count or bool(_FULL_DATE.fullmatch(text))


def _would_change(text: str) -> bool:
    if len(text) > _LONGEST_NUMBER:
        return text.isdecimal()
    if _PLAIN_INTEGER.fullmatch(text):
        return False
    if (dated := _WITH_MONTH.fullmatch(text)) and dated[1].lower() in MONTH_NAMES:
        return any(map(str.isdecimal, text))
    return text.lower() in _TRUTH or bool(_NUMERIC.fullmatch(text))
