"""A page as lines of text with their type and place. Lengths are points, from the top left."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import groupby

from catalog.record import Value

TEXT_SUFFIX = ".txt"
"""After a PDF's whole name, it names the text that OCR found there."""
IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".jp2", ".bmp", ".pbm", ".pgm")
RAISED, LEVEL = "\x02", "\x03"
"""They enclose a superscript."""
WIDE = "\u2003"
"""A space of an em or more, such as parts two authors."""
SUPERSCRIPT = re.compile(f"{RAISED}([^{LEVEL}]*){LEVEL}")
_NO_OCR = "OCR is needed there. Install Tesseract, with its models for your languages"
_UNMARKED = str.maketrans(WIDE, " ", RAISED + LEVEL)


class Line(Value, frozen=True, array_like=True):
    """The type is that of most of its letters. `marked` is its text with the superscripts shown."""

    marked: str
    left: float
    right: float
    baseline: float
    size: float
    font: str = ""
    is_bold: bool = False
    is_italic: bool = False
    page: int = 0

    @property
    def text(self) -> str:
        return self.marked.translate(_UNMARKED)


class Origin(StrEnum):
    TEXT = "text"
    OCR = "ocr"
    """The page had no text, or garbage, and was recognised."""
    NONE = "none"
    """It needs OCR and got none, or could not be read at all."""


class Page(Value, frozen=True, array_like=True):
    """`number` is its position in the file, from 1. `problem` says why it has no origin."""

    number: int
    width: float = 0
    height: float = 0
    lines: tuple[Line, ...] = ()
    origin: Origin = Origin.TEXT
    problem: str = ""


class Bookmark(Value, frozen=True, array_like=True):
    title: str
    page: int


def unread_in(pages: Sequence[Page]) -> list[str]:
    """A sentence for each reason why some of the pages have not been read."""
    numbers: dict[str, list[int]] = {}
    for page in pages:
        if page.problem:
            numbers.setdefault(_NO_OCR if page.width else page.problem, []).append(page.number)
    return [f"{_ranges(listed)} not read: {problem}" for problem, listed in numbers.items()]


def runs(pages: Iterable[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each unbroken run."""
    for _, run in groupby(enumerate(pages), lambda each: each[1] - each[0]):
        numbers = [page for _, page in run]
        yield numbers[0], numbers[-1]


def _ranges(numbers: Sequence[int]) -> str:
    listed = ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in runs(numbers))
    return f"pages {listed} were" if numbers[1:] else f"page {listed} was"
