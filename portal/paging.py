"""A place in a long list."""

import re
from math import ceil
from typing import NamedTuple

from flask import request

from portal.pages import is_api

_NUMBER = re.compile("[1-9][0-9]{0,8}")


class Page(NamedTuple):
    number: int
    last: int
    size: int

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size


def page_of(total: int, size: int) -> Page:
    """The page asked for. Past the end, a person gets the last one, and a program an empty one."""
    asked = request.values.get("page", "")
    number = int(asked) if _NUMBER.fullmatch(asked) else 1
    last = max(ceil(total / size), 1)
    return Page(number if is_api() else min(number, last), last, size)
