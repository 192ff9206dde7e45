"""A long list, a page at a time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.record import Record
from catalog.search.document import Facet
from catalog.search.query import DEEPEST, Found, Query
from catalog.store import Transaction
from portal.pages import is_api
from portal.paging import Page, page_of
from portal.site import visible_records, visible_sources

PAGE_SIZE = 20

_DESCRIBING = 10


class Listing(NamedTuple):
    """One page of `total` records."""

    total: int
    page: Page
    records: Mapping[str, Record]


def listed_records(transaction: Transaction, keys: Sequence[str]) -> dict[str, Record]:
    """Of visible keys. A list for people shows what the sources said, with no additions."""
    if is_api():
        return visible_records(transaction, keys)
    given = {each.key: each.record for each in transaction.records.subjects(keys)}
    return {key: given[key] for key in keys if key in given}


def searched(transaction: Transaction, query: Query) -> tuple[Found, Listing]:
    asked = page_of(DEEPEST, PAGE_SIZE)
    found = transaction.search.find(query, asked.offset, PAGE_SIZE)
    page = page_of(min(found.total, DEEPEST), PAGE_SIZE)
    if found.total and page.number != asked.number:
        found = transaction.search.find(query, page.offset, PAGE_SIZE)
    return found, Listing(found.total, page, listed_records(transaction, found.keys))


def works_of(
    transaction: Transaction, facet: Facet, identifier: str
) -> tuple[Listing, list[Record]]:
    """The page asked for, and the newest records, which describe the subject on every page."""
    query = Query(visible_sources(transaction), filters={facet: identifier})
    found, listing = searched(transaction, query)
    newest = found if listing.page.number == 1 else transaction.search.find(query, 0, _DESCRIBING)
    return listing, list(visible_records(transaction, newest.keys[:_DESCRIBING]).values())
