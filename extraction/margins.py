"""Running heads and printed page numbers, which are taken off the pages and kept as evidence."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from extraction.labels import heading_of, label_of
from extraction.layout import in_reading_order
from extraction.pages import Line, Page

_AT_AN_END = re.compile(r"^\W{0,3}([0-9]{1,5})(?![\w.,:/])|(?<![\w.,:/–-])([0-9]{1,5})\W{0,3}$")
_ONLY_A_NUMBER = re.compile(r"\W{0,3}(?:[0-9]{1,5}|[ivxl]{1,6})\W{0,3}")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_NEAR = 4
_MARGIN = 0.2
"""Of the page's height."""


@dataclass(frozen=True, slots=True)
class Margins:
    """`numbers` are the printed ones, and `heads` all the lines taken off, by position."""

    pages: list[Page]
    numbers: dict[int, int]
    heads: dict[int, list[Line]]


def without_margins(pages: Sequence[Page]) -> Margins:
    edges = {page.number: _outermost(page) for page in pages}
    numbers = _page_numbers(edges)
    places = defaultdict(list)
    for line in (line for lines in edges.values() for line in lines):
        places[_NOT_LETTERS.sub("", line.text)].append(line)

    def is_margin(line: Line) -> bool:
        if _ONLY_A_NUMBER.fullmatch(line.text):
            return True
        if label_of(line.text)[0] in ("udc", "msc") or heading_of(line.text) == "references":
            return False
        letters = _NOT_LETTERS.sub("", line.text)
        return numbers.get(line.page) in _numbers_in(line) or (
            len(letters) > 3 and any(_is_repeat(line, other) for other in places[letters])
        )

    heads = {number: list(filter(is_margin, lines)) for number, lines in edges.items()}
    bare = [
        replace(
            page, lines=in_reading_order([e for e in page.lines if e not in heads[page.number]])
        )
        for page in pages
    ]
    return Margins(bare, numbers, heads)


def _outermost(page: Page) -> list[Line]:
    """The top row and the bottom row."""
    if not page.lines:
        return []
    top, bottom = min(e.baseline for e in page.lines), max(e.baseline for e in page.lines)
    return [
        line
        for line in page.lines
        if line.baseline < min(top + line.size / 2, page.height * _MARGIN)
        or line.baseline > max(bottom - line.size / 2, page.height * (1 - _MARGIN))
    ]


def _is_repeat(line: Line, other: Line) -> bool:
    is_in_place = abs(line.baseline - other.baseline) < line.size
    return 0 < abs(line.page - other.page) <= _NEAR and is_in_place and _is_as_large(line, other)


def _is_as_large(line: Line, other: Line) -> bool:
    return abs(line.size - other.size) < line.size / 8


def _numbers_in(line: Line) -> list[int]:
    return [int(first or last) for first, last in _AT_AN_END.findall(line.text)]


def _page_numbers(edges: dict[int, list[Line]]) -> dict[int, int]:
    """A number counts if a page nearby is numbered in step with it. Volumes do skip numbers."""
    offsets = {
        number: {found - number for line in lines for found in _numbers_in(line)}
        for number, lines in edges.items()
    }
    known = {}
    for number, own in offsets.items():
        near = range(number - _NEAR, number + _NEAR + 1)
        votes = Counter(each for n in near for each in offsets.get(n, ()) if each in own)
        for offset, count in votes.most_common(1):
            if count > 1:
                known[number] = number + offset
    return known


def printed_range(numbers: dict[int, int], first: int, last: int) -> str:
    """A first or last page that bears no number is counted from the nearest that does."""
    numbered = [each for each in range(first, last + 1) if each in numbers]
    if not numbered:
        return ""
    # A cover that a library has added comes before page 1.
    start = max(numbers[numbered[0]] - (numbered[0] - first), 1)
    end = numbers[numbered[-1]] + last - numbered[-1]
    if not 0 <= end - start <= 2 * (last - first) + _NEAR:
        return ""
    return f"{start}-{end}" if end > start else str(start)
