"""JATS: reads every version, NLM's and EuDML's too, and writes Archiving 1.3."""

from catalog.record import Record
from crosswalks.jats.reading.article import read, recognises
from crosswalks.jats.reading.files import articles_in, files_of
from crosswalks.jats.writing.article import write_article
from crosswalks.jats.writing.dialects import ARCHIVING

__all__ = ["NAMESPACE", "SCHEMA", "articles_in", "files_of", "read", "recognises", "write"]

NAMESPACE = ARCHIVING.namespace
SCHEMA = ARCHIVING.schema


def write(record: Record, key: str) -> str:
    """The record as an `article` element. Its XML ids derive from `key`."""
    return write_article(record, key, ARCHIVING)
