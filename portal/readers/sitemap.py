"""What crawlers are told. Each part of the sitemap is one range of the documents' numbers."""

from collections.abc import Iterable

from flask import Response, abort, request, url_for
from markupsafe import escape

from portal.pages import page_blueprint
from portal.site import site, visible_sources

blueprint = page_blueprint("sitemap")

PART_SIZE = 5000

_NOT_FOR_CRAWLERS = ("/search", "/api/", "/download/", "/staff/")


@blueprint.get("/robots.txt")
def robots() -> Response:
    closed = (f"Disallow: {request.script_root}{path}" for path in _NOT_FOR_CRAWLERS)
    lines = ["User-agent: *", *closed, f"Sitemap: {url_for('sitemap.index', _external=True)}"]
    return Response("\n".join(lines) + "\n", mimetype="text/plain")


@blueprint.get("/sitemap.xml")
def index() -> Response:
    with site().store.reading() as transaction:
        numbers = _parts(transaction.documents.last_number())
    urls = (url_for("sitemap.part", number=each, _external=True) for each in numbers)
    return _document("sitemapindex", "sitemap", urls)


@blueprint.get("/sitemap-<int:number>.xml")
def part(number: int) -> Response:
    with site().store.reading() as transaction:
        if number not in _parts(transaction.documents.last_number()):
            abort(404)
        last = number * PART_SIZE
        keys = transaction.documents.numbered(
            visible_sources(transaction), last - PART_SIZE + 1, last
        )
    urls = [url_for("records.page", key=key, _external=True) for key in keys]
    # The schema allows no empty list.
    if number == 1 or not urls:
        urls[:0] = (url_for(each, _external=True) for each in ("home.page", "journals.index"))
    return _document("urlset", "url", urls)


def _parts(last_number: int) -> range:
    return range(1, max(last_number - 1, 0) // PART_SIZE + 2)


def _document(root: str, entry: str, urls: Iterable[str]) -> Response:
    entries = "".join(f"<{entry}><loc>{escape(url)}</loc></{entry}>\n" for url in urls)
    xml = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n{entries}</{root}>\n'
    )
    return Response(xml, mimetype="application/xml")
