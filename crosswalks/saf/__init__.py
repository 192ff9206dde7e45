"""DSpace's Simple Archive Format: a folder for each item, with a metadata file for each schema."""

from crosswalks.saf.reading import FORMAT, piece_of, read, recognises
from crosswalks.saf.writing import documents

__all__ = ["FORMAT", "documents", "piece_of", "read", "recognises"]
