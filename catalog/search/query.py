"""A search, and what it finds."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from catalog.search.document import Facet

DEEPEST = 1000
"""Pages end after this many records."""


class Order(StrEnum):
    RELEVANCE = "relevance"
    NEWEST = "newest"
    OLDEST = "oldest"


@dataclass(frozen=True, slots=True)
class Query:
    """Only records of the named `sources` are found. With no text, all of them are, newest first.

    A filter's value is a source's name, a journal's id, a year, a bare language code, two digits
    of the MSC, or the value of an identifier of a person or an organisation.
    """

    sources: Collection[str]
    text: str = ""
    filters: Mapping[Facet, str] = field(default_factory=dict)
    order: Order = Order.RELEVANCE


@dataclass(frozen=True, slots=True)
class Found:
    """`facets` counts every value of all but authors and organisations, the commonest first.

    If `is_sampled`, the facets are estimates from a sample of the records, and if `is_estimate`
    so is `total`. That happens only to a total of several times DEEPEST.
    """

    total: int = 0
    keys: list[str] = field(default_factory=list)
    facets: dict[Facet, list[tuple[str, int]]] = field(default_factory=dict)
    is_sampled: bool = False
    is_estimate: bool = False
