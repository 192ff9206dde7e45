"""One BibTeX or BibLaTeX entry as a Record."""

import re
from collections.abc import Iterator
from itertools import islice

from catalog.classifications import CODE_READERS, is_only_codes
from catalog.errors import UnreadableError
from catalog.identifiers import canonical, recognise
from catalog.record import (
    Contributor,
    Date,
    Extra,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Record,
    Role,
    Text,
    Venue,
)
from catalog.text.citations import page_range
from catalog.text.dates import parse_date
from catalog.text.languages import language_tag
from catalog.text.lists import keywords_in
from catalog.text.prose import plain
from catalog.text.tex_source import ungrouped
from crosswalks.bibtex.fields import SCHEMES, Fields, is_url, verbatim
from crosswalks.bibtex.names import read_names
from crosswalks.bibtex.syntax import TYPES, Entry, entries
from crosswalks.coded_fields import codes_apart, with_linked_identifiers

KINDS = {name: Kind(kind) for kind, names in TYPES.items() for name in names}
ROLES = ("author", "editor", "translator")
_OF_SERIALS = ("issn", "eissn")
_CODES = dict.fromkeys(("mrclass", "msc", "msc2010", "msc2020"), "msc")
_CODES |= dict.fromkeys(("udc", "udk"), "udc")
_LINKS = {"url": LinkKind.PAGE, "howpublished": LinkKind.PAGE, "pdf": LinkKind.FULL_TEXT}
_LIST = re.compile(r"[,;] ?| and ")


def read(text: str) -> Record:
    """The first entry of the text. A second one is the parent that its `crossref` names."""
    entry, parent = _entry_and_parent(text)
    fields, kind = Fields(entry, parent), KINDS.get(entry.type, Kind.OTHER)
    identifiers = [*_identifiers(fields), *_eprint(fields)]
    of_venue = (*_OF_SERIALS, "isbn") if kind in (Kind.ARTICLE, Kind.CHAPTER) else _OF_SERIALS
    keywords, codes = codes_apart(keywords_in(Text(plain(fields.text("keywords", "keyword")))))
    record = Record(
        kind=kind,
        languages=_languages(fields),
        titles=_texts(fields.text("title")) + _texts(fields.text("subtitle"), Role.SUBTITLE),
        contributors=tuple(_contributors(fields)),
        abstracts=_texts(_paragraphs(fields.source("abstract"))),
        keywords=keywords,
        classifications=(*_classifications(fields), *codes),
        venue=Venue(_venue_titles(fields), tuple(i for i in identifiers if i.scheme in of_venue)),
        publishers=_texts(fields.text("publisher", "school", "institution")),
        place=fields.text("address", "location"),
        series=fields.text("series"),
        volume=fields.text("volume").replace("–", "-"),
        issue=fields.text("number", "issue").replace("–", "-"),
        part=fields.text("part"),
        pages=page_range(fields.text("pages", "eid", "articleno", "article-number")),
        published=_published(fields),
        identifiers=tuple(each for each in identifiers if each.scheme not in of_venue),
        links=tuple(_links(fields)),
        rights=_texts(fields.text("copyright", "rights", "license")),
        # This comes last, because it holds what the fields above have left.
        extras=(*_heading(entry, kind), *fields.rest()),
    )
    return with_linked_identifiers(record)


def _entry_and_parent(text: str) -> tuple[Entry, Entry | None]:
    found = list(islice(entries(text), 2))
    if not found:
        raise UnreadableError("The text holds no BibTeX entry, such as @article{key, …}.")
    entry, last = found[0], found[-1]
    if entry.problem or not entry.fields:
        raise UnreadableError(entry.problem or "the entry has no fields")
    named = entry.value("crossref").strip().lower()
    return entry, last if named and last is not entry and last.key.lower() == named else None


def _heading(entry: Entry, kind: Kind) -> Iterator[Extra]:
    if entry.key:
        yield Extra("bibtex:key", entry.key)
    if entry.type not in (kind, "misc"):
        yield Extra("bibtex:entrytype", entry.type)


def _texts(value: str, role: Role = Role.ORIGINAL) -> tuple[Text, ...]:
    return (Text(value, role=role),) if value else ()


def _paragraphs(source: str) -> str:
    return "\n\n".join(filter(None, map(ungrouped, re.split(r"\n[ \t]*+\n", source))))


def _languages(fields: Fields) -> tuple[str, ...]:
    stated = fields.source("language", "langid")
    tags = tuple(language_tag(name) for name in _LIST.split(ungrouped(stated)))
    if not all(tags):
        fields.keep("language", stated)
    return tuple(filter(None, tags))


def _contributors(fields: Fields) -> Iterator[Contributor]:
    for role in ROLES:
        people, unnamed = read_names(fields.source(role), role)
        fields.keep(role, unnamed)
        yield from people


def _venue_titles(fields: Fields) -> tuple[Text, ...]:
    """MathSciNet and zbMATH put the abbreviation in `journal`, and the name in `fjournal`."""
    full = fields.text("fjournal", "journaltitle", "journal", "booktitle")
    short = fields.text("shortjournal", "journal")
    return _texts(full) + _texts(short if short != full else "", Role.ABBREVIATION)


def _published(fields: Fields) -> Date | None:
    stated = fields.source("date")
    if date := parse_date(stated):
        return date
    fields.keep("date", stated)
    year, month = fields.source("year"), fields.source("month")
    if month and (date := parse_date(ungrouped(f"{month} {year}"))) and date.month:
        return date
    fields.keep("month", month)
    if date := parse_date(ungrouped(year)):
        return date
    # `1946/47` and `2001a` say more than a date can.
    fields.keep("year", year)
    first = re.match(r"\d{4}(?!\d)", ungrouped(year or stated))
    return parse_date(first[0]) if first else None


def _identifiers(fields: Fields) -> Iterator[Identifier]:
    for name, scheme in SCHEMES.items():
        source = fields.source(name)
        value = verbatim(source)
        values = _LIST.split(value) if scheme in (*_OF_SERIALS, "isbn") else [value]
        # zbMATH puts the number of a Jahrbuch review in `zbl` too.
        found = [
            canonical(scheme, each) or (canonical("jfm", each) if scheme == "zbl" else None)
            for each in values
        ]
        if not all(found):
            fields.keep(name, source)
        yield from filter(None, found)


def _eprint(fields: Fields) -> Iterator[Identifier]:
    archive, eprint = fields.source("eprinttype", "archiveprefix"), fields.source("eprint")
    number = verbatim(eprint)
    if found := recognise(f"{archive or 'arxiv'}:{number}") or recognise(number):
        yield found
    else:
        fields.keep("eprinttype", archive)
        fields.keep("eprint", eprint)


def _links(fields: Fields) -> Iterator[Link]:
    for name, kind in _LINKS.items():
        source = fields.source(name)
        if is_url(url := verbatim(source)):
            yield Link(url, kind, "application/pdf" if name == "pdf" else "")
        else:
            fields.keep(name, source)


def _classifications(fields: Fields) -> Iterator[Identifier]:
    for name, scheme in _CODES.items():
        source = fields.source(name)
        codes = CODE_READERS[scheme](ungrouped(source)) if source else []
        if not codes or (scheme == "msc" and not is_only_codes(source)):
            fields.keep(name, source)
        yield from (Identifier(scheme, code) for code in codes)
