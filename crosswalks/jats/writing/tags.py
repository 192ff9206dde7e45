"""Elements and attributes as strings. What would be empty or invalid is left out."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.uris import as_url
from catalog.xml.markup import escape
from crosswalks.jats.conventions import ADDED_BY

_TAKEN = "\0"


class Part(NamedTuple):
    """A value that a printed form may contain, and its markup."""

    text: str
    markup: str


def wrap(name: str, markup: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{markup}</{name}>" if markup else ""


def leaf(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(text)}</{name}>" if text else ""


def part(name: str, text: str, attributes: str = "") -> Part:
    return Part(text, leaf(name, text, attributes))


def attribute(name: str, value: str) -> str:
    return f' {name}="{escape(value)}"' if value else ""


def href(url: str) -> str:
    return attribute("xlink:href", as_url(url))


def use(origin: str, word: str = "") -> str:
    """The `specific-use` attribute."""
    if origin:
        word = f"{word} {ADDED_BY}{origin}".lstrip()
    return f' specific-use="{escape(word)}"' if word else ""


def tag_in_place(printed: str, parts: Sequence[Part], ordered: int = 0) -> str:
    """The printed form with each part marked up where it stands, or nothing if one is absent.

    The first `ordered` parts must stand in their own order, as authors do.
    """
    free, start, places = printed, 0, []
    for index, (text, markup) in enumerate(parts):
        if not text:
            continue
        at = _find_whole(free, text, start)
        if at < 0 and index >= ordered:
            at = _find_whole(free, text, 0)
        if at < 0:
            return ""
        start = at + len(text)
        free = free[:at] + _TAKEN * len(text) + free[start:]
        places.append((at, start, markup))
    pieces: list[str] = []
    position = 0
    for at, end, markup in sorted(places):
        pieces += escape(printed[position:at]), markup
        position = end
    return "".join(pieces) + escape(printed[position:])


def span_of(printed: str, texts: Sequence[str]) -> str:
    """The stretch from the first of the texts to the last, or nothing if one is out of order."""
    starts, end = [], 0
    for text in texts:
        starts.append(_find_whole(printed, text, end))
        if starts[-1] < 0:
            return ""
        end = starts[-1] + len(text)
    return printed[min(starts, default=0) : end]


def _find_whole(free: str, text: str, start: int) -> int:
    """Where the text stands apart from its neighbours: volume 19 is not in the year 1997."""
    while (at := free.find(text, start)) >= 0:
        start = at + len(text)
        neighbours = free[at - 1 : at] + free[start : start + 1]
        if not any(sign.isalnum() or sign == _TAKEN for sign in neighbours):
            break
    return at
