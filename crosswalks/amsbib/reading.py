"""An AMSBIB item as a Record."""

import re

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Extra,
    Kind,
    Link,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.text.amsbib import Fields, Item, parse
from catalog.text.dates import parse_date
from catalog.text.names import contributor_named, is_incomplete, parse_name, read_byline
from crosswalks.amsbib.splitting import NO_FIELDS

_CYRILLIC = re.compile("[А-яЁё]")
_BRACED_NAMES = re.compile(r"\{[^{}]++\}(?:, \{[^{}]++\})++")


def read(text: str) -> Record:
    """One item. Each `\\moreref` in it is a related publication."""
    items = parse(text)
    if not items:
        raise UnreadableError(NO_FIELDS)
    record = with_translated_forms(read_item(items[0]))
    further = [
        pair for item in items[1:] for pair in ((item.opener, item.fields), *item.translations)
    ]
    relations = [Relation(RelationKind.RELATED, _citation(fields)) for _, fields in further]
    extras = [extra for name, fields in further for extra in fields.rest(f"amsbib:{name}")]
    return replace(
        record, relations=(*record.relations, *relations), extras=(*record.extras, *extras)
    )


def read_item(item: Item) -> Record:
    """The item as a record, with each translation as a relation. This empties the item."""
    fields = item.fields
    kind = _kind(fields)
    title = fields.take("paper", "book", "thesis", "preprint")
    byline = fields.take("by")
    relations = tuple(
        Relation(RelationKind.HAS_TRANSLATION, _citation(own)) for _, own in item.translations
    )
    return Record(
        kind=kind,
        languages=("ru",) if item.opener in {"RBibitem", "morerref"} and russian(title) else (),
        titles=_texts(title),
        contributors=_people(byline, "author") + _people(fields.take("ed", "eds"), "editor"),
        venue=Venue(_texts(fields.take("jour", "inbook", "book") or _serial(fields, kind))),
        series=fields.take("serial"),
        publishers=_texts(fields.take("publ")),
        place=fields.take("publaddr"),
        volume=fields.take("vol", "bookvol"),
        issue=hyphenated(fields.take("issue")),
        pages=hyphenated(fields.take("pages", "page", "papernumber")),
        published=_published(fields),
        identifiers=fields.take_identifiers(),
        links=_links(fields),
        relations=relations,
        extras=fields.rest("amsbib")
        + ((Extra("amsbib:by", byline),) if is_incomplete(byline) else ())
        + tuple(extra for name, own in item.translations for extra in own.rest(f"amsbib:{name}")),
    )


def with_translated_forms(record: Record) -> Record:
    """The record with the title and the authors' names that its translations print."""
    for relation in record.relations:
        target = relation.target
        if relation.kind is not RelationKind.HAS_TRANSLATION:
            continue
        if target.title and all(title.value != target.title for title in record.titles):
            title = Text(target.title, russian(target.title) or "en", Role.TRANSLATION)
            record = replace(record, titles=(*record.titles, title))
        record = replace(record, contributors=_also_named(record.contributors, target.authors))
    return record


def russian(text: str) -> str:
    """`ru` for a text with Cyrillic letters; Latin letters alone do not tell a language."""
    return "ru" if _CYRILLIC.search(text) else ""


def hyphenated(span: str) -> str:
    """A range of pages or issues with a plain hyphen."""
    return "-".join(part.strip() for part in re.split("[-–—]+", span))


def _kind(fields: Fields) -> Kind:
    if fields.has("thesis") or fields.has("preprint"):
        return Kind.THESIS if fields.has("thesis") else Kind.REPORT
    if fields.has("jour"):
        return Kind.ARTICLE
    if fields.has("inbook") or fields.has("book"):
        return Kind.CHAPTER if fields.has("paper") or fields.has("inbook") else Kind.BOOK
    return Kind.ARTICLE if fields.has("paper") else Kind.OTHER


def _serial(fields: Fields, kind: Kind) -> str:
    """A serial holds an article as a journal does; for a book it is the series."""
    return fields.take("serial") if kind is Kind.ARTICLE else ""


def _texts(value: str) -> tuple[Text, ...]:
    return (Text(value, russian(value)),) if value else ()


def _names(printed: str) -> tuple[Name, ...]:
    return tuple(each.names[0] for each in _people(printed, "author") if each.role == "author")


def _people(printed: str, role: str) -> tuple[Contributor, ...]:
    if _BRACED_NAMES.fullmatch(printed):
        people = [contributor_named(parse_name(name), role) for name in printed[1:-1].split("}, {")]
    else:
        people = read_byline(printed, role)
    return tuple(
        replace(person, names=tuple(replace(n, lang=russian(n.printed)) for n in person.names))
        for person in people
    )


def _also_named(
    people: tuple[Contributor, ...], names: tuple[Name, ...]
) -> tuple[Contributor, ...]:
    if len(names) != sum(person.role == "author" for person in people):
        return people
    named = tuple(
        person
        if any(name.printed == known.printed for known in person.names)
        else replace(person, names=(*person.names, replace(name, lang=name.lang or "en")))
        for person, name in zip(people, names, strict=False)
    )
    return named + people[len(named) :]


def _published(fields: Fields) -> Date | None:
    year = fields.take("yr")
    date = parse_date(year)
    if year and str(date) != year:
        fields.values.append(("yr", year))  # `1946--1947` says more than a date can.
    return date


def _links(fields: Fields) -> tuple[Link, ...]:
    address = fields.take("elink")
    if re.fullmatch(r"https?://\S+", address):
        return (Link(address),)
    fields.values += [("elink", address)] if address else []
    return ()


def _citation(fields: Fields) -> Citation:
    return Citation(
        authors=_names(fields.take("by")),
        title=fields.take("paper", "book"),
        venue=fields.take("jour", "inbook", "serial", "book"),
        year=fields.take("yr"),
        volume=fields.take("vol"),
        issue=hyphenated(fields.take("issue")),
        pages=hyphenated(fields.take("pages", "page")),
        identifiers=fields.take_identifiers(),
    )
