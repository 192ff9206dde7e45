"""dblp's submission format: a journal's tables of contents, volume by volume."""

from crosswalks.dblp.entry import Entry, entry_of
from crosswalks.dblp.submission import document

__all__ = ["Entry", "document", "entry_of"]
