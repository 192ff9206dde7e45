"""Records as the rows of a table: imported, exported, and corrected in a spreadsheet."""

from crosswalks.rows.changes import edits
from crosswalks.rows.corrections import corrected
from crosswalks.rows.export import HEADER, cells_of, row_of
from crosswalks.rows.reading import read
from crosswalks.rows.splitting import FORMAT, split
from crosswalks.rows.volumes import Volume, read_volumes
from crosswalks.tables.reading import SUFFIXES

__all__ = [
    "FORMAT",
    "HEADER",
    "SUFFIXES",
    "Volume",
    "cells_of",
    "corrected",
    "edits",
    "read",
    "read_volumes",
    "row_of",
    "split",
]
