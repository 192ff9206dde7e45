"""What the library holds, and how to harvest it."""

from typing import NamedTuple

from flask import render_template

from catalog.store import Transaction
from catalog.store.documents import Extent
from crosswalks import formats
from portal.links import oai
from portal.pages import page_blueprint
from portal.readers.api import Json, extent_json
from portal.site import site, visible_sources

blueprint = page_blueprint("home")

_LARGEST_JOURNALS = 8


class _Collection(NamedTuple):
    name: str
    title: str
    extent: Extent
    is_published: bool


@blueprint.get("/")
def page() -> str:
    with site().store.reading() as transaction:
        collections = _collections(transaction)
        journals = transaction.documents.journals([each.name for each in collections])
    return render_template(
        "readers/home.html",
        collections=collections,
        extent=_whole(collections),
        journals=journals[:_LARGEST_JOURNALS],
        journal_count=len(journals),
        prefixes=list(formats.served()),
    )


@blueprint.get("/api/")
def data() -> Json:
    with site().store.reading() as transaction:
        collections = _collections(transaction)
    sources = [{"name": c.name, "title": c.title, **extent_json(c.extent)} for c in collections]
    whole = extent_json(_whole(collections))
    return {"name": site().name, "oai": oai(), **whole, "sources": sources}


def _collections(transaction: Transaction) -> list[_Collection]:
    """The largest first."""
    extents = transaction.documents.extents(visible_sources(transaction))
    titles = transaction.documents.source_titles(extents)
    found = (
        _Collection(each.name, titles[each.name], extents[each.name], bool(each.published))
        for each in transaction.sources.all()
        if each.name in extents
    )
    return sorted(found, key=lambda each: -each.extent.records)


def _whole(collections: list[_Collection]) -> Extent:
    extents = [each.extent for each in collections]
    years = [year for each in extents for year in (each.first_year, each.last_year) if year]
    return Extent(sum(e.records for e in extents), min(years, default=0), max(years, default=0))
