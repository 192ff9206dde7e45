"""Numbers and names from a request. Whatever was sent, they are fit for the database."""

import re
from math import ceil

from flask import request

from portal.paging import Page

ROW_NUMBER = f"int(max={2**62})"
"""A route's converter for the number of a row."""

_LONGEST_TEXT = 2000


def whole(name: str) -> int | None:
    value = request.values.get(name, "")
    return int(value) if re.fullmatch("[0-9]{1,18}", value) else None


def words(name: str) -> str:
    return request.values.get(name, "")[:_LONGEST_TEXT].replace("\0", " ").strip()


def page_of(total: int, size: int) -> Page:
    """A page past the end is the last one, as lists shrink while they are worked through."""
    last = max(ceil(total / size), 1)
    return Page(min(whole("page") or 1, last), last, size)
