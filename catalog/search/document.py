"""A record's search document: its journal, issue and page, and the terms that it is found by."""

from enum import StrEnum

from catalog.record import Value

_LONGEST_VALUE = 100


class Facet(StrEnum):
    SOURCE = "source"
    JOURNAL = "journal"
    YEAR = "year"
    LANGUAGE = "language"
    MSC = "msc"
    AUTHOR = "author"
    ORGANISATION = "organisation"

    def term(self, value: str) -> str:
        """No word gives a term of this shape, and any value is safe in it."""
        return f"{self[:2]}_{value[:_LONGEST_VALUE].encode(errors='replace').hex()}"


class Terms(Value, frozen=True, array_like=True):
    """Spaces separate them. A match in `head` counts for more, and one in `facets` for nothing.

    `text` has the further terms of the full text. A match that needs them comes after the others.
    """

    head: str
    body: str
    facets: str
    text: str = ""


class SearchDocument(Value, frozen=True, array_like=True):
    """`year` and `page` are 0 when unknown. `fields` has a bit for each of `levels.FIELDS`."""

    key: str
    journal: str
    journal_title: str
    year: int
    volume: str
    issue: str
    page: int
    languages: str
    msc: str
    fields: int
    terms: Terms
