"""The XML in which Russian journals send an issue to eLibrary.ru."""

from crosswalks.elibrary.article import read
from crosswalks.elibrary.issue import FORMAT, recognises, split

__all__ = ["FORMAT", "read", "recognises", "split"]
