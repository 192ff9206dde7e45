"""The record itself, field by field."""

import calendar

from catalog.normalise.citations import clean_citation, clean_relation
from catalog.normalise.contributors import clean_contributor
from catalog.normalise.preprints import with_arxiv_number
from catalog.normalise.values import (
    Cleaner,
    clean_derivation,
    clean_identifiers,
    distinct,
)
from catalog.record import Date, Event, Extra, Identifier, Link, Record, Venue
from catalog.text.characters import clean
from catalog.text.prose import plain
from catalog.uris import as_url

_VENUE_SCHEME_ORDER = {"issn": 0, "eissn": 0, "isbn": 1}
# The default itself, which JSON leaves out.
_NO_VENUE = Record().venue


def normalise(record: Record) -> Record:
    """The same facts in canonical form. What cannot stand in its field moves to `extras`."""
    found = _normalised(record)
    preprint = with_arxiv_number(found)
    return found if preprint is found else _normalised(preprint)


def _normalised(record: Record) -> Record:
    cleaner = Cleaner(record.languages)
    # Two authors may have one name, so equal contributors are both kept.
    people = (clean_contributor(cleaner, person) for person in record.contributors)
    return Record(
        kind=record.kind,
        languages=cleaner.languages,
        titles=cleaner.texts(record.titles, "titles"),
        contributors=tuple(filter(None, people)),
        abstracts=cleaner.texts(record.abstracts, "abstracts"),
        keywords=cleaner.texts(record.keywords, "keywords"),
        classifications=clean_identifiers(record.classifications),
        venue=_venue(cleaner, record.venue),
        publishers=cleaner.texts(record.publishers, "publishers"),
        place=plain(record.place),
        series=plain(record.series),
        volume=clean(record.volume),
        issue=clean(record.issue),
        part=clean(record.part),
        pages=cleaner.pages(record.pages),
        published=_date(cleaner, record.published, "published") if record.published else None,
        history=cleaner.each(_event, record.history),
        identifiers=tuple(sorted(clean_identifiers(record.identifiers), key=_is_isbn)),
        links=cleaner.each(_link, record.links),
        rights=cleaner.texts(record.rights, "rights"),
        references=cleaner.each(clean_citation, record.references),
        relations=cleaner.each(clean_relation, record.relations),
        # These two come last, because the fields above add to them.
        extras=distinct([*cleaner.each(_extra, record.extras), *cleaner.displaced]),
        derivations=distinct([*map(clean_derivation, record.derivations), *cleaner.derived]),
    )


def _venue(cleaner: Cleaner, venue: Venue) -> Venue:
    identifiers = sorted(
        clean_identifiers(venue.identifiers), key=lambda i: _VENUE_SCHEME_ORDER.get(i.scheme, 2)
    )
    found = Venue(cleaner.texts(venue.titles, "venue.titles"), tuple(identifiers))
    return _NO_VENUE if found == _NO_VENUE else found


def _date(cleaner: Cleaner, date: Date, field: str) -> Date | None:
    valid = _valid_part(date)
    if valid != Date(date.year, date.month or None, date.day or None):
        cleaner.displace(field, f"{date.year:04}-{date.month or 0:02}-{date.day or 0:02}")
    return valid


def _event(cleaner: Cleaner, event: Event) -> Event | None:
    kind = clean(event.kind)
    date = _date(cleaner, event.date, kind or "date")
    return Event(kind, date) if date else None


def _link(cleaner: Cleaner, link: Link) -> Link | None:
    if url := as_url(clean(link.url)):
        return Link(url, link.kind, clean(link.media_type))
    cleaner.displace("link", link.url)
    return None


def _extra(cleaner: Cleaner, extra: Extra) -> Extra | None:
    value = clean(extra.value)
    return Extra(clean(extra.name), value, cleaner.language(extra.lang)) if value else None


def _is_isbn(identifier: Identifier) -> bool:
    return identifier.scheme == "isbn"


def _valid_part(date: Date) -> Date | None:
    if not 1 <= date.year <= 9999:
        return None
    if not date.month or not 1 <= date.month <= 12:
        return Date(date.year)
    if not date.day or not 1 <= date.day <= calendar.monthrange(date.year, date.month)[1]:
        return Date(date.year, date.month)
    return date
