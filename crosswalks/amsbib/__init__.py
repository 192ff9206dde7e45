"""AMSBIB, the TeX citation format of Math-Net.Ru and the journals that it hosts."""

from crosswalks.amsbib.reading import (
    hyphenated,
    read,
    read_item,
    russian,
    with_translated_forms,
)
from crosswalks.amsbib.syntax import FORMAT, parse, recognises_text, split
from crosswalks.amsbib.writing import write

__all__ = [
    "FORMAT",
    "hyphenated",
    "parse",
    "read",
    "read_item",
    "recognises_text",
    "russian",
    "split",
    "with_translated_forms",
    "write",
]
