"""A file's lines in the order of reading, with the type of its ordinary text."""

import re
import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from extraction.pages import SUPERSCRIPT, Line, Page

_WORD = re.compile(r"(?<![\w@./-])[^\W\d_]{3,}(?![\w@/-]|\.\w)")
_BROKEN_WORD = re.compile(r"([^\W\d_]+)[-\u00ad]$")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
ANY_GAP = 100
_LONG_LINE = 30
_MOST_BLOCKS = 150


@dataclass(frozen=True, slots=True)
class Body:
    """The commonest type of some pages, and the edges of their text."""

    size: float
    font: str
    left: float
    right: float

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Body":
        long = [line for line in lines if len(line.marked) > _LONG_LINE] or lines
        if not long:
            return cls(10, "", 0, 0)
        size = statistics.median_low(line.size for line in long)
        [(font, _)] = Counter(line.font for line in long).most_common(1)
        lefts, rights = sorted(e.left for e in long), sorted(e.right for e in long)
        return cls(size, font, lefts[len(long) // 10], rights[-1 - len(long) // 10])


class Flow:
    """`common` holds the words that the file prints in small letters, and so are not names."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self.pages = {page.number: page for page in pages}
        self.lines = [line for page in pages for line in page.lines]
        words = Counter(word for line in self.lines for word in _WORD.findall(line.marked))
        self.common = {w for w, n in words.items() if w.islower() and 3 * n > words[w.title()]}
        self._compounds = {
            word.lower() for line in self.lines for word in re.findall(r"\w+-\w+", line.marked)
        }
        self._bodies: dict[int, Body] = {}

    def body(self, number: int) -> Body:
        """Of a page and the two after it, as a first page may hold little but its header."""
        if number not in self._bodies:
            near = (self.pages[n] for n in range(number, number + 3) if n in self.pages)
            self._bodies[number] = Body.of([line for page in near for line in page.lines])
        return self._bodies[number]

    def gap_before(self, at: int) -> float:
        """In ems of the body. The first line of a page or a column has ANY_GAP."""
        line, before = self.lines[at], self.lines[at - 1]
        if not at or before.page != line.page or before.baseline > line.baseline + line.size:
            return ANY_GAP
        return (line.baseline - line.size - before.baseline) / self.body(line.page).size

    def is_first_on_page(self, at: int) -> bool:
        return not at or self.lines[at - 1].page != self.lines[at].page

    def joined(self, lines: Iterable[Line | str]) -> str:
        """A hyphen at a line's end stays if the file prints that compound, or both its halves."""
        text = ""
        for line in lines:
            more = line if isinstance(line, str) else line.text
            broken, rest = _BROKEN_WORD.search(text[-40:]), _FIRST_WORD.match(more)
            if broken and rest and not self._is_compound(broken[1], rest[0]):
                text = text[:-1] + more
            else:
                is_tight = re.search(r"\S[-–/]$", text[-2:]) and not text.endswith("//")
                text = f"{text}{more}" if is_tight else f"{text} {more}".strip()
        return text

    def _is_compound(self, start: str, end: str) -> bool:
        if (start + end).lower() in self.common:
            return False
        is_a_name = end.istitle() and not start.isupper()
        has_both = {start.lower(), end.lower()} <= self.common and min(len(start), len(end)) > 3
        return is_a_name or has_both or f"{start}-{end}".lower() in self._compounds


def in_reading_order(lines: Sequence[Line]) -> tuple[Line, ...]:
    """The file's own order, but for a block that is drawn after one which it stands above."""
    blocks: list[list[Line]] = []
    for line in lines:
        step = line.baseline - blocks[-1][-1].baseline if blocks else 1000
        if -line.size < step < 2.5 * line.size:
            blocks[-1].append(line)
        else:
            blocks.append([line])
    if len(blocks) > _MOST_BLOCKS:
        return tuple(lines)
    ordered: list[tuple[float, float, float, list[Line]]] = []
    for block in blocks:
        left, right = min(e.left for e in block), max(e.right for e in block)
        below = (
            place
            for place, (its_left, its_right, top, _) in enumerate(ordered)
            if top > block[-1].baseline and its_left < right and left < its_right
        )
        ordered.insert(next(below, len(ordered)), (left, right, block[0].baseline, block))
    return tuple(line for *_, block in ordered for line in block)


def is_capitals(line: Line) -> bool:
    letters = [each for each in without_marks(line) if each.isalpha()]
    return len(letters) > 1 and sum(map(str.isupper, letters)) > 0.7 * len(letters)


def without_marks(line: Line) -> str:
    """Its text, less the superscripts."""
    return " ".join(SUPERSCRIPT.sub(" ", line.marked).split())


def is_same_type(one: Line, other: Line) -> bool:
    """The size that OCR finds is rough, and depends on the letters of the line."""
    tolerance = 0.07 if one.font else 0.25
    return abs(one.size - other.size) <= tolerance * one.size and one.is_bold == other.is_bold
