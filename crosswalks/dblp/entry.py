"""One record as a line in a journal's table of contents."""

import re
from collections.abc import Iterator

from catalog.errors import UnreadableError
from catalog.identifiers import canonical, url_of
from catalog.record import Identifier, Kind, LinkKind, Record, Role, Value
from catalog.text.characters import clean
from catalog.text.russian import transliterate
from catalog.xml.markup import escape
from crosswalks.dblp.latin import author_names, is_legible, preferred
from crosswalks.dblp.ordering import order_of

_NOT_IN_JOURNALS = (Kind.BOOK, Kind.CHAPTER, Kind.THESIS)


class Entry(Value, frozen=True):
    """`journal` is the same for all of a journal's entries, and `order` sorts them as a string."""

    journal: str
    name: str
    volume: str
    issue: str
    year: int
    order: str
    publ: str
    issns: tuple[str, ...] = ()


def entry_of(record: Record, collection: str) -> Entry:
    """Raises UnreadableError with the reason if dblp cannot take the record."""
    if not _is_in_journal(record):
        raise UnreadableError(f"it is a {record.kind}, not a journal article")
    title = _title(record)
    if not record.published or record.published.year < 1:
        raise UnreadableError("it has no year")
    year, volume, issue = record.published.year, clean(record.volume), clean(record.issue)
    venue = preferred(record.venue.titles)
    name = clean(venue.value if venue else collection)
    return Entry(
        journal=_identity(clean(record.venue.titles[0].value) or name if venue else name),
        name=name,
        volume=volume,
        issue=issue,
        year=year,
        order=order_of(volume, issue, year, clean(record.pages)),
        publ=f"<publ>{''.join(_elements(record, title))}</publ>",
        issns=tuple(each.value for each in _known(record.venue.identifiers, "issn", "eissn")),
    )


def element(name: str, value: str) -> str:
    """The element, or nothing for an empty value."""
    return f"<{name}>{escape(value)}</{name}>" if value else ""


def _is_in_journal(record: Record) -> bool:
    """Journals print reports too, and a paper in a numbered volume may be called a chapter."""
    if record.kind is Kind.REPORT:
        return bool(record.venue.titles or record.volume)
    if record.kind is Kind.CHAPTER and record.volume:
        return not record.venue.titles
    return record.kind not in _NOT_IN_JOURNALS


def _identity(name: str) -> str:
    """By name, since a source gives the ISSN in only some of a journal's records."""
    return "-".join(re.findall(r"[^\W_]+", transliterate(name).casefold())) or name


def _title(record: Record) -> str:
    title = preferred(record.titles)
    if not title:
        raise UnreadableError("it has no title")
    if not is_legible(title.value):
        raise UnreadableError("its title has no form in Latin or Cyrillic letters")
    main = clean(title.value)
    for text in record.titles:
        if text.role is Role.SUBTITLE and text.lang == title.lang and text.value not in main:
            joint = " " if main.endswith((".", ":", "?", "!")) else ": "
            return clean(main + joint + text.value)
    return main


def _elements(record: Record, title: str) -> Iterator[str]:
    authors = (person for person in record.contributors if person.role == "author")
    for latin, original in map(author_names, authors):
        if latin:
            attribute = f' original="{escape(original)}"' if original else ""
            yield f"<author{attribute}>{escape(latin)}</author>"
    yield element("title", title)
    yield element("pages", clean(record.pages))
    yield element("doi", next((doi.value for doi in _known(record.identifiers, "doi")), ""))
    yield element("ee", clean(next(_addresses(record), "")))


def _addresses(record: Record) -> Iterator[str]:
    for kind in (LinkKind.PAGE, LinkKind.FULL_TEXT):
        yield from (link.url for link in record.links if link.kind is kind)
    hosted = _known(record.identifiers, "doi", "mathnet", "numdam", "eudml", "handle", "arxiv")
    yield from map(url_of, hosted)


def _known(identifiers: tuple[Identifier, ...], *schemes: str) -> Iterator[Identifier]:
    found = (canonical(each.scheme, each.value) for each in identifiers if each.scheme in schemes)
    return filter(None, found)
