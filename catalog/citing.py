"""How one record is cited by another."""

from collections.abc import Iterable

from catalog.record import Citation, Identifier, Name, Record


def citation_of(
    record: Record, authors: Iterable[Name], identifiers: Iterable[Identifier]
) -> Citation:
    return Citation(
        authors=tuple(authors),
        title=record.title,
        venue=record.venue.titles[0].value if record.venue.titles else "",
        year=str(record.published.year) if record.published else "",
        volume=record.volume,
        issue=record.issue,
        pages=record.pages,
        identifiers=tuple(identifiers),
    )
