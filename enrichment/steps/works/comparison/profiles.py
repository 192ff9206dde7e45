"""The profile of a record or of a reference."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING
from urllib.parse import unquote

from catalog.record import Citation, Identifier, Kind, Record, RelationKind, Role, Text
from catalog.spellings import MODERNISED
from catalog.text.russian import is_old_spelling, modernize
from enrichment.steps.works.comparison.parts import ENDING
from enrichment.steps.works.comparison.people import person_of
from enrichment.steps.works.comparison.printings import LABELS
from enrichment.steps.works.comparison.titles import LONGEST, read_title
from enrichment.steps.works.comparison.venues import venue_forms
from enrichment.steps.works.comparison.words import roman
from enrichment.steps.works.comparison.work import Part, Person, Printing, Title, Work

if TYPE_CHECKING:
    from enrichment.steps.works.journals import Journals

MOST_AUTHORS = 30
MOST_FORMS = 4
MOST_IDENTIFIERS = 12
LAST_PART = 999

_SAID = ("", MODERNISED)
_ARXIV_DOI = "10.48550/arxiv."
# What a reference prints of a book or a thesis: its kind, its edition, its publisher or its city.
_BOOK = re.compile(
    r"(?i:thes[ie]s|thèse|\bdiss|\bдис+[.е]|автореф|\bизд|\bed[n.]|edition|auflage|press\b|verlag)"
    r"|\b(?:М|Л|СПб)\. ?[,:]|\d ?(?:с|pp?)\.$"
)
_NUMBER = re.compile(r"\d{1,9}")
_PAGE = re.compile(r"\d{1,9}|\b[ivxl]+\b")
_ARTICLE_NUMBER = re.compile(r"(?:e|art\D{0,12})\d|(?:[a-z]|\d)\d{4,}$")
_SUPPLEMENT = re.compile(r"(?<![a-z])sup|\bs\d|\ds\b")
_YEAR = re.compile(r"\b[12]\d{3}")


def work_of(record: Record, journals: Journals) -> Work:
    """What the source said of the record. Nothing that enrichment added counts."""
    translations = _versions(record, RelationKind.HAS_TRANSLATION)
    originals = _versions(record, RelationKind.TRANSLATION_OF)
    foreign = [Text(version.title) for version in (*translations, *originals) if version.title]
    titles, part = _titles([*_full_titles(record), *foreign])
    own = _own_printing(record, journals)
    return Work(
        titles=titles,
        part=part,
        authors=_authors(record),
        kind=record.kind,
        date=str(record.published or ""),
        own=own,
        translations=tuple(_printing(version, journals) for version in translations),
        originals=tuple(_printing(version, journals) for version in originals),
        order=_order(part, own),
        richness=_richness(record),
    )


def cited(citation: Citation, journals: Journals) -> Work:
    """The work that a parsed reference describes."""
    titles, part = _titles([Text(_modern(citation.title))])
    people = (person_of([name]) for name in citation.authors[:MOST_AUTHORS])
    own = _printing(citation, journals)
    authors = tuple(person for person in people if person.surnames)
    is_book = citation.printed and not own.venues and _BOOK.search(citation.printed.value)
    kind = Kind.BOOK if is_book else Kind.OTHER
    return Work(titles, part, authors, kind, own=own, order=_order(part, own))


def _versions(record: Record, kind: RelationKind) -> list[Citation]:
    return [r.target for r in record.relations if r.kind is kind and not r.origin][:MOST_FORMS]


def _modern(text: str) -> str:
    return modernize(text) if len(text) <= LONGEST and is_old_spelling(text) else text


def _said(texts: Sequence[Text]) -> list[Text]:
    """The source's texts, with those in old spelling replaced by their modern forms."""
    modern = [text for text in texts if text.origin == MODERNISED]
    own = [text for text in texts if not text.origin]
    if not modern:
        return own
    kept = [text for text in own if "petr1708" not in text.lang]
    return [*modern, *kept] if own and own[0] not in kept else [*kept, *modern]


def _full_titles(record: Record) -> list[Text]:
    texts = _said(record.titles)
    titles = [text for text in texts if text.role is not Role.SUBTITLE]
    subtitle = next((text for text in texts if text.role is Role.SUBTITLE), None)
    if titles and subtitle:
        titles[0] = Text(f"{titles[0].value}: {subtitle.value}", titles[0].lang)
    return titles


def _titles(texts: list[Text]) -> tuple[tuple[Title, ...], Part]:
    read = [read_title(text.value, text.lang) for text in texts[:MOST_FORMS]]
    titles: dict[str, Title] = {}
    for title, _ in read:
        if title.plain:
            titles.setdefault(title.words, title)
    return tuple(titles.values()), read[0][1] if read else Part()


def _authors(record: Record) -> tuple[Person, ...]:
    authors = [person for person in record.contributors if person.role == "author"]
    read = (
        person_of((name for name in author.names if name.origin in _SAID), author.is_organisation)
        for author in authors[:MOST_AUTHORS]
    )
    people = tuple(person for person in read if person.surnames)
    return tuple(person for person in people if not person.is_body) or people


def _own_printing(record: Record, journals: Journals) -> Printing:
    added = {derivation.field for derivation in record.derivations}
    year = record.published.year if record.published and "published" not in added else ""
    citation = Citation(
        year=str(year),
        volume="" if "volume" in added else record.volume,
        issue="" if "issue" in added else record.issue,
        pages="" if "pages" in added else record.pages,
        identifiers=record.identifiers,
    )
    names = [text.value for text in _said(record.venue.titles)]
    issns = [i.value for i in record.venue.identifiers if "issn" in i.scheme and not i.origin]
    return _printing(citation, journals, names, issns)


def _printing(
    citation: Citation, journals: Journals, names: Sequence[str] = (), issns: Sequence[str] = ()
) -> Printing:
    names = [_modern(citation.venue)] if citation.venue else names[:MOST_FORMS]
    journal = journals.find(names, issns)
    year = _YEAR.search(citation.year)
    pages = citation.pages[:100].lower()
    first_page, last_page = _page_ends(pages)
    placing = f"{citation.volume[:100]} / {citation.issue[:100]} / {pages}".lower()
    return Printing(
        identifiers=_identifiers(citation.identifiers),
        journal=journal.key if journal else "",
        translates=journal.translates if journal else (),
        is_translated=bool(journal and journal.is_translated),
        issns=tuple(issns[:MOST_FORMS]),
        venues=tuple(dict.fromkeys(form for name in names for form in venue_forms(name) if form)),
        year=int(year[0]) if year else 0,
        volumes=_numbers(citation.volume[:100]),
        issues=_numbers(citation.issue[:100]),
        first_page=first_page,
        last_page=last_page,
        is_supplement=bool(_SUPPLEMENT.search(placing)) or any("Conference:" in n for n in names),
        has_article_number=bool(_ARTICLE_NUMBER.match(pages)),
    )


def _page_ends(pages: str) -> tuple[str, str]:
    """Of the first range. `123-9` ends on page 129."""
    first, last, *_ = *(page.lstrip("0") or page for page in _PAGE.findall(pages)), "", ""
    if (first + last).isdecimal() and 0 < len(last) < len(first):
        last = first[: -len(last)] + last
    return first, last


def _identifiers(identifiers: Iterable[Identifier]) -> tuple[str, ...]:
    found = {
        f"{i.scheme}:{unquote(i.value).lower()}".replace(f"doi:{_ARXIV_DOI}", "arxiv:")
        for i in identifiers
        if i.scheme in LABELS and i.value and not i.origin
    }
    return tuple(sorted(found)[:MOST_IDENTIFIERS])


@functools.lru_cache(4096)
def _numbers(text: str) -> tuple[str, ...]:
    """Both numbers of `24(66)` or `5-6`, since a source may give either."""
    found = [str(number) for number in map(int, _NUMBER.findall(text)) if number]
    # An article ahead of print may be in "volume 0".
    word = text.lower().strip(" .0")
    return tuple(found[:MOST_FORMS]) or ((str(roman(word) or word),) if word else ())


def _order(part: Part, own: Printing) -> tuple[int, ...]:
    number = part.number or (LAST_PART if part.stage == ENDING else 1)
    places = ((*own.volumes, "")[0], (*own.issues, "")[0], own.first_page)
    return (number, part.stage, own.year, *(int(n) if n.isdecimal() else 0 for n in places))


def _richness(record: Record) -> int:
    """A field counts for more than any number of further values in the others."""
    lists = (
        record.titles,
        record.abstracts,
        record.keywords,
        record.classifications,
        record.identifiers,
        record.venue.titles,
        record.venue.identifiers,
    )
    counts = [sum(not value.origin for value in values) for values in lists]
    counts += map(len, (record.contributors, record.references, record.links, record.languages))
    counts += map(bool, (record.published, record.volume, record.issue, record.pages))
    counts.append(sum(bool(person.affiliations) for person in record.contributors))
    return sum(100 + min(count, 5) for count in counts if count)
