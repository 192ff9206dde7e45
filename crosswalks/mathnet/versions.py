"""Tells an article's own citation from that of its translation."""

import re

from msgspec.structs import replace

from catalog.citing import citation_of
from catalog.identifiers import recognise
from catalog.record import Citation, Identifier, Record, Relation, RelationKind, Role, Text, Venue
from catalog.text.dates import parse_date
from crosswalks.amsbib.reading import hyphenated, russian
from crosswalks.mathnet.markup import Run, lines_of, text_of

_YEAR = re.compile(r", ([0-9]{4})(?=,| |$)")
_VOLUME = re.compile(r", (?:том|volume) ([^,]++)", re.IGNORECASE)
_ISSUE = re.compile(r", (?:номер|выпуск|number|issue) ([^,]++)", re.IGNORECASE)
_PAGES = re.compile(r", (?:страниц[аы]|pages?) ([^, ]++)", re.IGNORECASE)


def read_imprint(runs: list[Run]) -> Citation:
    """A line such as `Sbornik: Mathematics, 1997, Volume 188, Issue 12, Pages 1799–1832`."""
    line = next((text for text in map(text_of, lines_of(runs)) if _YEAR.search(text)), "")
    year = _YEAR.search(line)
    volume, issue, pages = (
        match[1] if (match := pattern.search(line)) else "" for pattern in (_VOLUME, _ISSUE, _PAGES)
    )
    return Citation(
        venue=line[: year.start()] if year else "",
        year=year[1] if year else "",
        volume=volume,
        issue=hyphenated(issue),
        pages=hyphenated(pages),
        identifiers=tuple(i for i in linked_identifiers(runs) if i.scheme == "doi"),
    )


def linked_identifiers(runs: list[Run]) -> tuple[Identifier, ...]:
    """The identifiers that the runs link to."""
    found = (recognise(href) for href in dict.fromkeys(run.href for run in runs) if href)
    return tuple(dict.fromkeys(filter(None, found)))


def translation_of(record: Record) -> Citation | None:
    """The citation of the record's translation."""
    kind = RelationKind.HAS_TRANSLATION
    return next((relation.target for relation in record.relations if relation.kind is kind), None)


def with_translation(record: Record, citation: Citation) -> Record:
    """The record with that translation. What it knows of its translation already is kept."""
    known = translation_of(record)
    if known is None:
        relation = Relation(RelationKind.HAS_TRANSLATION, citation)
        return replace(record, relations=(relation, *record.relations))
    if are_different(known, citation):
        return record
    gaps = {
        name: getattr(citation, name)
        for name in known.__struct_fields__
        if not getattr(known, name)
    }
    filled = replace(
        known, **gaps | {"identifiers": united(known.identifiers, citation.identifiers)}
    )
    relations = (replace(r, target=filled) if r.target is known else r for r in record.relations)
    return replace(record, relations=tuple(relations))


def united(own: tuple[Identifier, ...], other: tuple[Identifier, ...]) -> tuple[Identifier, ...]:
    """The first identifiers, and those of the others that are in a new scheme."""
    schemes = {identifier.scheme for identifier in own}
    return own + tuple(identifier for identifier in other if identifier.scheme not in schemes)


def are_different(one: Citation, other: Citation) -> bool:
    """Whether two citations name different printings: by DOI if both have one, else by pages."""
    dois = [{i.value.lower() for i in c.identifiers if i.scheme == "doi"} for c in (one, other)]
    if all(dois):
        return dois[0].isdisjoint(dois[1])
    return bool(one.pages and other.pages and one.pages != other.pages)


def as_citation(record: Record) -> Citation:
    """How the record would be cited. The Math-Net id is that of both versions, so it stays out."""
    authors = (person.names[0] for person in record.contributors if person.role == "author")
    return citation_of(record, authors, (i for i in record.identifiers if i.scheme == "doi"))


def as_original(translated: Record, original: Citation) -> Record:
    """The record of a page that leads with the translation, turned to describe the original."""
    journal = Text(original.venue, russian(original.venue) or "en", Role.VARIANT)
    shared = tuple(i for i in translated.identifiers if i.scheme != "doi")
    return replace(
        translated,
        venue=Venue((journal,) if original.venue else ()),
        published=parse_date(original.year),
        volume=original.volume,
        issue=original.issue,
        pages=original.pages,
        identifiers=united(shared, original.identifiers),
        relations=(
            Relation(RelationKind.HAS_TRANSLATION, as_citation(translated)),
            *(r for r in translated.relations if r.kind is not RelationKind.HAS_TRANSLATION),
        ),
    )
