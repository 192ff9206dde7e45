"""A table of bylines."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from catalog.errors import LdmlError
from catalog.link import Status, Verdict
from catalog.record import Identifier
from catalog.text.characters import clean
from catalog.text.languages import language_tag
from catalog.text.names import is_organisation, parse_name, split_names
from crosswalks.tables import Row, Table
from enrichment.enricher import Enricher
from enrichment.linking import sheet
from enrichment.steps.authors.biography import identifiers_of
from enrichment.steps.authors.decision import Context, obscurity_of
from enrichment.steps.authors.linker import Inquiry
from enrichment.steps.authors.person import Author

_SCHEMES = {"mathnet": "mathnet-person", "zbmath": "zbmath-author", "openlibrary": "openlibrary"}
_COLUMNS = ("status", "wikidata", "candidates", *_SCHEMES)
_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")
# A look-up that failed leaves the row in doubt. It is not "none".
_UNANSWERED = Verdict(Status.REVIEW)


def link(enricher: Enricher, source: Path, out: Path) -> Counter[str]:
    table = sheet.read(source, out, "name", "year", "lang", "affiliation", "title")
    if not enricher.authors.index and not enricher.online.search:
        raise LdmlError('There is no index of people yet. Run "ldml sync wikidata" first.')
    bylines = [_authors(enricher, table, row) for row in table.rows]
    authors = list(dict.fromkeys(author for byline in bylines for author in byline))
    inquiries = sheet.in_batches(enricher.authors.inquire, authors)
    verdicts = dict(zip(authors, _verdicts(inquiries), strict=True))
    people = enricher.authors.people({i for each in verdicts.values() for i in each.linked})
    identifiers = {i: list(identifiers_of(kept.value)) for i, kept in people.items() if kept.value}
    added = [_cells([verdicts[author] for author in byline], identifiers) for byline in bylines]
    return sheet.write(table, out, _COLUMNS, added)


def _authors(enricher: Enricher, table: Table, row: Row) -> list[Author]:
    lang = language_tag(table.value(row, "lang")).partition("-")[0]
    year = _YEAR.search(table.value(row, "year"))
    place = clean(table.value(row, "affiliation"))
    return [
        Author(
            names=(parse_name(name, lang),),
            year=int(year[0]) if year else None,
            lang=lang,
            title=table.value(row, "title"),
            affiliations=(place,) if place else (),
            organisations=enricher.affiliations.identifiers_in(place) if place else frozenset(),
        )
        for name in split_names(table.value(row, "name"))
        if not is_organisation(name)
    ]


def _verdicts(inquiries: Sequence[Inquiry]) -> list[Verdict]:
    """The table is the collection: a row that is beyond doubt is evidence for the others."""
    obscurity = obscurity_of([each.field for each in inquiries if each.author.forms])
    alone = (each.verdict(Context((), obscurity)) or _UNANSWERED for each in inquiries)
    context = Context({who for verdict in alone for who in verdict.linked}, obscurity)
    return [each.verdict(context) or _UNANSWERED for each in inquiries]


def _cells(verdicts: list[Verdict], identifiers: Mapping[str, list[Identifier]]) -> list[str]:
    """Several authors have their values in byline order, and are linked only if all are."""
    statuses = {verdict.status for verdict in verdicts} or {Status.NONE}
    status = statuses.pop() if len(statuses) == 1 else Status.REVIEW
    linked = [verdict.linked[0] for verdict in verdicts] if status is Status.LINKED else []
    candidates = [" ".join(each.id for each in verdict.candidates) for verdict in verdicts]
    own = (
        [
            " ".join(i.value for i in identifiers.get(who, ()) if i.scheme == scheme)
            for who in linked
        ]
        for scheme in _SCHEMES.values()
    )
    return [status.value, *("; ".join(each) * any(each) for each in (linked, candidates, *own))]
