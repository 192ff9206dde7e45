"""The `citation_*` meta tags, which Google Scholar and Zotero read."""

from collections.abc import Iterator

from catalog.record import Kind, LinkKind, Record
from portal.links import web_address

_VENUES = {Kind.CHAPTER: "inbook_title"}
_PUBLISHERS = {Kind.THESIS: "dissertation_institution", Kind.REPORT: "technical_report_institution"}
_SCHEMES = {"doi": "doi", "issn": "issn", "eissn": "issn", "isbn": "isbn", "arxiv": "arxiv_id"}


def tags(record: Record) -> list[tuple[str, str]]:
    found = (("title", record.title), *_authors(record), *_placement(record), *_about(record))
    return [(f"citation_{name}", value) for name, value in found if value]


def _authors(record: Record) -> Iterator[tuple[str, str]]:
    for person in record.contributors:
        if person.role == "author" and person.names:
            name = person.names[0]
            is_parted = name.surname and name.given
            yield "author", f"{name.surname}, {name.given}" if is_parted else name.printed
            printed = (text for place in person.affiliations for text in place.printed[:1])
            yield from (("author_institution", each.value) for each in printed if not each.origin)
            yield from (
                ("author_orcid", i.value) for i in person.identifiers if i.scheme == "orcid"
            )


def _placement(record: Record) -> Iterator[tuple[str, str]]:
    yield "publication_date", str(record.published or "").replace("-", "/")
    for title in record.venue.titles[:1]:
        yield _VENUES.get(record.kind, "journal_title"), title.value
    for publisher in record.publishers[:1]:
        yield _PUBLISHERS.get(record.kind, "publisher"), publisher.value
    yield "volume", record.volume
    yield "issue", record.issue
    first, _, last = record.pages.partition("-")
    yield "firstpage", first.partition(",")[0]
    yield "lastpage", last.rpartition("-")[2]


def _about(record: Record) -> Iterator[tuple[str, str]]:
    for each in (*record.identifiers, *record.venue.identifiers):
        if each.scheme in _SCHEMES:
            yield _SCHEMES[each.scheme], each.value
    yield from (("language", tag.partition("-")[0]) for tag in record.languages[:1])
    yield "keywords", "; ".join(each.value for each in record.keywords)
    yield from (("abstract", each.value) for each in record.abstracts[:1])
    for link in record.links:
        if link.kind is LinkKind.FULL_TEXT and link.media_type == "application/pdf":
            yield "pdf_url", web_address(link.url)
