"""The search document, by which a record is listed and found."""

import functools
import re
from collections.abc import Iterator
from itertools import accumulate

from catalog.levels import as_bits
from catalog.original import digest_of
from catalog.record import Affiliation, Contributor, Record, Role
from catalog.search.document import Facet, SearchDocument, Terms
from catalog.search.terms import name_terms, text_terms
from catalog.sets import msc_classes
from catalog.text.folding import plain
from catalog.text.languages import OLD_RUSSIAN

_FIRST_PAGE = re.compile("[0-9]{1,9}")
_LONGEST_LABEL = 300
_LONGEST_NUMBER = 100
# PostgreSQL's tsvector holds a megabyte, and a position up to 16,383.
_MOST_TERMS = 4000
_MOST_BYTES = 900_000
_BYTES_BESIDE_A_TERM = 3
_SHORT_TITLE = 8


def search_document(key: str, record: Record, full_text: str = "") -> SearchDocument:
    """The record has its additions."""
    journal, journal_title = journal_of(record)
    year = record.published.year if record.published else 0
    tags = record.languages or [each.lang for each in record.titles[:1] if each.lang]
    languages = sorted({tag.partition("-")[0] for tag in tags})
    msc = sorted(msc_classes(record))
    facets = [
        Facet.SOURCE.term(key.partition("/")[0]),
        Facet.JOURNAL.term(journal),
        Facet.YEAR.term(str(year)),
        *map(Facet.LANGUAGE.term, languages),
        *map(Facet.MSC.term, msc),
        *dict.fromkeys(_people_and_places(record)),
    ]
    page = _FIRST_PAGE.match(record.pages)
    head, body, facet_terms = (" ".join(each[:_MOST_TERMS]) for each in (*_words(record), facets))
    return SearchDocument(
        key=key,
        journal=journal,
        journal_title=journal_title,
        year=year,
        volume=record.volume[:_LONGEST_NUMBER],
        issue=record.issue[:_LONGEST_NUMBER],
        page=int(page[0]) if page else 0,
        languages=" ".join(languages),
        msc=" ".join(msc),
        fields=as_bits(record),
        terms=Terms(head, body, facet_terms, _further_terms(full_text, head, body, facet_terms)),
    )


def journal_of(record: Record) -> tuple[str, str]:
    """The id and the title of its journal, or of the book that it is in; both empty for none.

    Titles that differ only in case, punctuation or the reform of 1918 name one journal. Of several
    titles the same one is taken in whatever order a source lists them.
    """
    titles = [each for each in record.venue.titles if each.role is not Role.SUBTITLE]
    full = [each for each in titles if each.role is not Role.ABBREVIATION] or titles
    modern = [each for each in full if each.lang != OLD_RUSSIAN] or full
    if not modern:
        return "", ""
    title = max(each.value for each in modern)[:_LONGEST_LABEL]
    return _journal_id(title), title


def author_ids(person: Contributor) -> list[str]:
    """The values that Facet.AUTHOR finds the person's records by, the best first."""
    return [i.value for by in ("wikidata", "orcid") for i in person.identifiers if i.scheme == by]


def organisation_ids(place: Affiliation) -> list[str]:
    """The values that Facet.ORGANISATION finds its records by, the best first."""
    return [i.value for by in ("ror", "wikidata") for i in place.identifiers if i.scheme == by]


@functools.lru_cache(4096)
def _journal_id(title: str) -> str:
    words = (plain(word) if word.isalpha() else word for word in re.findall(r"\w+", title))
    return digest_of(" ".join(words).encode()).hex()[:12]


def _people_and_places(record: Record) -> Iterator[str]:
    for person in record.contributors:
        if person.identifiers:
            yield from map(Facet.AUTHOR.term, author_ids(person))
        for place in person.affiliations:
            yield from map(Facet.ORGANISATION.term, organisation_ids(place))


def _words(record: Record) -> tuple[list[str], list[str]]:
    head: list[str] = []
    for title in record.titles:
        # Both engines rank a repeated term higher, and a word says more of a short title.
        terms = text_terms([title.value])
        head += terms * (1 + _SHORT_TITLE // max(len(terms), 1))
    for person in record.contributors:
        head += name_terms(name.printed for name in person.names) * 2
    places = (place for person in record.contributors for place in person.affiliations)
    texts = (*record.keywords, *record.abstracts, *record.venue.titles, *record.publishers)
    body = text_terms(
        [
            *(each.value for each in (*record.identifiers, *record.classifications)),
            str(record.published.year) if record.published else "",
            *(each.value for each in texts),
            *(each.value for place in places for each in place.printed),
        ]
    )
    in_head = set(head)
    return head, [term for term in body if term not in in_head]


def _further_terms(full_text: str, *others: str) -> str:
    """Those that only the full text has, from its start, as far as there is room beside these."""
    if not full_text:
        return ""
    spaced = " ".join(others)
    known, room = set(spaced.split()), _MOST_BYTES - len(spaced.encode())
    terms = [term for term in text_terms([full_text]) if term not in known]
    sizes = accumulate(len(term.encode()) + _BYTES_BESIDE_A_TERM for term in terms)
    return " ".join(term for term, size in zip(terms, sizes, strict=True) if size <= room)
