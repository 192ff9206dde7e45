"""The printed table of contents: lines that look like headers and are not, and a list of titles."""

import re
from collections.abc import Sequence

from rapidfuzz import fuzz

from catalog.text.folding import plain_words
from extraction.labels import heading_of
from extraction.pages import Line, Page

_LEADER = re.compile(r"(?:[.…·] ?){3,} ?[0-9]{1,4}$")
_LAST_NUMBER = re.compile(r"(?:^|[^\W\d_][.)]?\s+)[0-9]{1,4}(?:[-–][0-9]{1,4})?$")
_FEWEST_ENTRIES = 3
_SHORTEST_TITLE = 12
_ALIKE = 88


def contents_in(pages: Sequence[Page]) -> list[Line]:
    """Without leaders, entries count only under the heading, or on the pages that continue it."""
    found: list[Line] = []
    is_open = False
    for page in pages:
        lines = page.lines
        headings = [at for at, line in enumerate(lines) if heading_of(line.text) == "contents"]
        led = [at for at, line in enumerate(lines) if _LEADER.search(line.text)]
        numbered = [at for at, line in enumerate(lines) if _LAST_NUMBER.search(line.text)]
        entries = sorted({*led, *(numbered if headings or is_open else ())})
        entries = [at for at in entries if at >= min(headings, default=0)]
        is_dense = bool(entries) and 6 * len(entries) > entries[-1] - entries[0]
        is_open = is_dense and len(entries) >= (1 if headings else _FEWEST_ENTRIES)
        if is_open:
            found += lines[min(headings, default=0) : entries[-1] + 2]
    return found


def key_of(title: str) -> str:
    return "".join(plain_words(title))


def is_listed(title: str, listing: str) -> bool:
    """`listing` is the key of all the entries, run together."""
    key = key_of(title)
    if len(key) < _SHORTEST_TITLE or len(listing) < len(key):
        return False
    return key in listing or bool(fuzz.partial_ratio(key, listing, score_cutoff=_ALIKE))


def is_same_title(one: str, other: str) -> bool:
    """One of them may be cut short, as a running head is."""
    first, second = sorted((key_of(one), key_of(other)), key=len)
    is_long = len(first) >= 2 * _SHORTEST_TITLE
    return bool(first) and fuzz.ratio(first, second[: len(first)] if is_long else second) >= _ALIKE
