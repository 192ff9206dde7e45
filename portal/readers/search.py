"""The search page, with its facets."""

from collections.abc import Collection
from typing import NamedTuple

from flask import render_template, request

from catalog.msc import class_name
from catalog.search.document import Facet
from catalog.search.query import DEEPEST, Found, Order, Query
from catalog.store import Transaction
from portal.languages import language
from portal.pages import page_blueprint
from portal.readers import labels
from portal.readers.api import Json, list_json
from portal.readers.listing import Listing, searched
from portal.site import site, visible_sources

blueprint = page_blueprint("search")

_LONGEST_ARGUMENT = 1000
_MOST_CHOICES = {
    Facet.SOURCE: 50,
    Facet.JOURNAL: 30,
    Facet.YEAR: 300,
    Facet.LANGUAGE: 30,
    Facet.MSC: 70,
}


class _Choice(NamedTuple):
    value: str
    label: str
    total: int


class _Results(NamedTuple):
    query: Query
    found: Found
    listing: Listing
    facets: dict[Facet, list[_Choice]]
    chosen: dict[Facet, str]
    """The label of each filter's value."""


@blueprint.get("/search")
def page() -> str:
    return render_template("readers/search.html", **_results()._asdict(), deepest=DEEPEST)


@blueprint.get("/api/search")
def data() -> Json:
    results = _results()
    return {
        **list_json(results.listing),
        "total_is_estimate": results.found.is_estimate,
        "facets": {name: [c._asdict() for c in each] for name, each in results.facets.items()},
        "facets_are_estimates": results.found.is_sampled,
    }


def _results() -> _Results:
    with site().store.reading() as transaction:
        query = _query(visible_sources(transaction))
        found, listing = searched(transaction, query)
        results = _Results(query, found, listing, {}, {})
        for facet, most in _MOST_CHOICES.items():
            counts = dict(found.facets.get(facet, [])[:most])
            wanted = query.filters.get(facet, "")
            named = _labels(transaction, query.sources, facet, {*counts, wanted})
            values = sorted(counts, key=int, reverse=True) if facet is Facet.YEAR else counts
            results.facets[facet] = [_Choice(v, named.get(v, v), counts[v]) for v in values]
            if wanted:
                results.chosen[facet] = named.get(wanted, wanted)
    return results


def _query(sources: Collection[str]) -> Query:
    filters = {facet: value for facet in _MOST_CHOICES if (value := _argument(facet))}
    order = next((each for each in Order if each == _argument("order")), Order.RELEVANCE)
    return Query(sources, _argument("q"), filters, order)


def _argument(name: str) -> str:
    given = request.args.get(name, "")[:_LONGEST_ARGUMENT]
    # A word that is copied from a PDF may hold a soft hyphen.
    kept = (each for each in given if each.isprintable() or each.isspace())
    return " ".join("".join(kept).split())


def _labels(
    transaction: Transaction, sources: Collection[str], facet: Facet, values: set[str]
) -> dict[str, str]:
    match facet:
        case Facet.SOURCE:
            return transaction.documents.source_titles(values.intersection(sources))
        case Facet.JOURNAL:
            return {each.id: each.title for each in transaction.documents.journals(sources, values)}
        case Facet.LANGUAGE:
            return {code: labels.language_name(code) for code in values}
        case Facet.MSC:
            return {code: f"{code} {class_name(code, language())}".strip() for code in values}
    return {}
