"""A page as lines of text with their type and place. Lengths are points, from the top left."""

import re
from enum import StrEnum

from catalog.record import Value

RAISED, LEVEL = "\x02", "\x03"
"""They enclose a superscript."""
WIDE = "\u2003"
"""A space of an em or more, such as parts two authors."""
SUPERSCRIPT = re.compile(f"{RAISED}([^{LEVEL}]*){LEVEL}")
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
