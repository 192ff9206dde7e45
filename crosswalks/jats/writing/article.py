"""The `article` element, field by field in the order that the schemas demand."""

import functools
from operator import attrgetter
from typing import NamedTuple

from catalog.record import Date, Event, Extra, Identifier, Link, LinkKind, Record, Text
from catalog.text import mathml
from catalog.text.mathml.grammar import Version
from catalog.xml.markup import escape, language
from crosswalks.jats import conventions
from crosswalks.jats.writing import citations, identifiers, people, texts
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.tags import attribute, href, leaf, use, wrap

_ARTICLE_TYPES = {kind: words[0] for kind, words in conventions.VOCABULARY["kinds"].items()}
_FORMULAS = attrgetter("formulas")


class _Common(NamedTuple):
    """The runs of elements that are the same in every dialect."""

    journal: str
    publisher: str
    titles: str
    date: str
    numbers: str
    history_to_links: str
    contents: str


def write_article(record: Record, key: str, dialect: Dialect) -> str:
    """One element that declares every namespace it uses, so that it can be cut out as text."""
    common = _common(record, dialect.mathml_version if _has_mathml(record) else 3)
    numbers = identifiers.standard_numbers(record.venue.identifiers, dialect)
    lang = language(record.languages[0]) if record.languages else ""
    return (
        f'<article xmlns="{dialect.namespace}" xmlns:mml="{mathml.NAMESPACE}"'
        ' xmlns:xlink="http://www.w3.org/1999/xlink"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{dialect.namespace} {dialect.schema}"'
        f' dtd-version="{dialect.version}" article-type="{_ARTICLE_TYPES[record.kind]}"'
        f' specific-use="{conventions.VERBATIM}"{lang}>'
        f"<front>{wrap('journal-meta', common.journal + numbers + common.publisher)}"
        f"<article-meta>{_article_meta(record, key, dialect, common)}</article-meta></front>"
        f"{wrap('back', citations.reference_list(record.references, dialect))}</article>"
    )


def _article_meta(record: Record, key: str, dialect: Dialect, common: _Common) -> str:
    fields = [
        _article_ids(record.identifiers, key, dialect),
        common.titles,
        people.contributor_group(record.contributors, key, dialect),
        wrap("pub-date", common.date, dialect.publication_date),
        common.numbers,
        _eudml_links(record, dialect) if dialect.is_eudml else "",
        common.history_to_links,
        *[citations.related_article(relation, dialect) for relation in record.relations],
        common.contents,
        _custom_meta_group(record, key, dialect),
    ]
    return "".join(fields)


def _has_mathml(record: Record) -> bool:
    """Whether the version of MathML matters to the common elements."""
    prose = record.titles + record.abstracts + record.keywords + record.rights
    return any(map(_FORMULAS, prose + record.venue.titles + record.publishers))


@functools.lru_cache(maxsize=1)
def _common(record: Record, version: Version) -> _Common:
    """A record is written in one dialect right after the other."""
    venue = record.venue
    return _Common(
        journal=identifiers.journal_ids(venue.identifiers)
        + texts.journal_title_group(venue.titles, version),
        publisher=_publisher(record.publishers, record.place, version),
        titles=_further_languages(record.languages[1:]) + texts.title_group(record.titles, version),
        date=_date(record.published),
        numbers=_numbers(record),
        history_to_links=wrap("history", "".join(map(_event, record.history)))
        + texts.permissions(record.rights, version)
        + "".join(map(_self_uri, record.links)),
        contents=texts.abstracts(record.abstracts, version)
        + texts.keyword_groups(record.keywords, version)
        + texts.classification_groups(record.classifications),
    )


def _numbers(record: Record) -> str:
    fields = [
        leaf("volume", record.volume),
        leaf("volume-series", record.series),
        leaf("issue", record.issue),
        leaf("issue-part", record.part),
        *[identifiers.isbn(i) for i in record.identifiers if i.scheme == "isbn"],
        *[markup for _, markup in citations.page_parts(record.pages)],
    ]
    return "".join(fields)


def _publisher(publishers: tuple[Text, ...], place: str, version: Version) -> str:
    names = "".join([texts.text_element("publisher-name", name, version) for name in publishers])
    if place:
        names = (names or "<publisher-name/>") + leaf("publisher-loc", place)
    return wrap("publisher", names)


def _article_ids(known: tuple[Identifier, ...], key: str, dialect: Dialect) -> str:
    own = (Identifier("ldml-id", key),) if dialect.is_eudml else ()
    return "".join(
        identifiers.work_id("article-id", identifier, dialect)
        for identifier in own + known
        if identifier.scheme != "isbn" and identifier.scheme not in dialect.link_types
    )


def _further_languages(tags: tuple[str, ...]) -> str:
    """Before version 1.4 an article has one `xml:lang` and no element for its other languages."""
    if not tags:
        return ""
    subjects = "".join(leaf("subject", tag) for tag in tags)
    group = wrap("subj-group", subjects, f' subj-group-type="{conventions.LANGUAGE}"')
    return wrap("article-categories", group)


def _date(date: Date | None) -> str:
    if not date:
        return ""
    day = f"<day>{date.day:02}</day>" if date.day else ""
    month = f"<month>{date.month:02}</month>" if date.month else ""
    return f"{day}{month}<year>{date.year:04}</year>"


def _event(event: Event) -> str:
    return wrap("date", _date(event.date), attribute("date-type", event.kind))


def _self_uri(link: Link) -> str:
    is_implied = link.kind is conventions.implied_link_kind(link.media_type)
    kind = attribute("content-type", link.media_type) + use("", "" if is_implied else link.kind)
    address = href(link.url)
    return f"<self-uri{kind}{address}/>" if address else leaf("self-uri", link.url, kind)


def _eudml_links(record: Record, dialect: Dialect) -> str:
    items = [i for i in record.identifiers if i.scheme in dialect.link_types]
    files = [link for link in record.links if link.kind is LinkKind.FULL_TEXT and link.media_type]
    return "".join([*(identifiers.item_link(i, dialect) for i in items), *map(_file_link, files)])


def _file_link(link: Link) -> str:
    kind = attribute("ext-link-type", conventions.FULL_TEXT_LINK + link.media_type)
    return leaf("ext-link", link.url, kind + href(link.url))


def _custom_meta_group(record: Record, key: str, dialect: Dialect) -> str:
    extras = record.extras
    if dialect.is_eudml and all(extra.name != "provider" for extra in extras):
        extras += (Extra("provider", key.partition("/")[0]),)
    content = [_custom_meta(extra.name, extra.value, language(extra.lang)) for extra in extras]
    for added in record.derivations:
        content.append(_custom_meta(added.field, added.origin, use("", conventions.DERIVATION)))
    return wrap("custom-meta-group", "".join(content))


def _custom_meta(name: str, value: str, attributes: str) -> str:
    content = f"<meta-name>{escape(name)}</meta-name><meta-value>{escape(value)}</meta-value>"
    return wrap("custom-meta", content, attributes)
