"""`eudml-article2`: JATS 1.0 with EuDML's conventions. The JATS reader reads it."""

from catalog.record import Record
from crosswalks.jats.writing.article import write_article
from crosswalks.jats.writing.dialects import EUDML

NAMESPACE = EUDML.namespace
SCHEMA = EUDML.schema


def write(record: Record, key: str) -> str:
    """The record as an `article` element, with `key` as its `ldml-id`."""
    return write_article(record, key, EUDML)
