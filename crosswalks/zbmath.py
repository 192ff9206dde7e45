"""zbMATH Open's `oai_zb_preview`, which alone has the DOI, the Zbl number and the references."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from lxml import etree
from msgspec.structs import replace

from catalog.classifications import msc_codes
from catalog.errors import UnreadableError
from catalog.identifiers import canonical, recognise, url_of
from catalog.record import (
    Citation,
    Contributor,
    Extra,
    Identifier,
    Kind,
    Link,
    Record,
    Role,
    Text,
    Venue,
)
from catalog.text.characters import clean_paragraphs
from catalog.text.citations import Placement, page_range, parse_citation
from catalog.text.dates import parse_date
from catalog.text.languages import language_tag
from catalog.text.names import as_bylines, contributor_named, parse_name
from catalog.text.tex_prose import decode_text
from catalog.uris import as_url
from catalog.xml.elements import local_name
from crosswalks.placeholders import is_placeholder

NAMESPACE = "https://zbmath.org/OAI/2.0/oai_zb_preview/"

T = TypeVar("T")

_KINDS = {"j": Kind.ARTICLE, "a": Kind.CHAPTER, "b": Kind.BOOK}


def recognises(root: etree._Element) -> bool:
    """Whether the payload is an `oai_zb_preview` record."""
    return local_name(root) == "zbmath"


def read(root: etree._Element) -> Record:
    """The record in a `zbmath` element."""
    values = _Values(root)
    if not values.unread:
        raise UnreadableError("The zbMATH record has no values. Ask the source to correct it.")
    cited = parse_citation(values.first("source")) or Placement()
    held = [*values.take("zbl_id", _review_number), *values.take("doi", _doi), *cited.identifiers]
    values.take("source", lambda _: cited.is_whole)
    return Record(
        kind=next(iter(values.take("document_type", _KINDS.get)), Kind.OTHER),
        languages=_flat(values.take("language", _languages)),
        titles=values.take("document_title", Text),
        contributors=_authors(values),
        abstracts=_summary(values),
        keywords=values.take("keyword", Text),
        classifications=_flat(values.take("classification", _msc)),
        venue=_venue(() if cited.is_chapter else values.take("serial_title", Text), cited),
        publishers=values.take("serial_publisher", Text),
        series=cited.series,
        volume=cited.volume,
        issue=cited.issue,
        part=cited.part,
        pages=_pages(values, cited),
        published=next(iter(values.take("publication_year", parse_date)), parse_date(cited.year)),
        identifiers=(*held, *values.take("link", recognise)),
        links=(*values.take("document_id", _page), *map(Link, values.take("link", as_url))),
        rights=values.take("rights", Text),
        references=tuple(map(_reference, root.iterfind("{*}references/{*}reference"))),
        extras=(*values.rest(), *_subjects_of_references(root)),
    )


class _Values:
    """The record's values by name. What no field takes is left for the extras."""

    def __init__(self, root: etree._Element) -> None:
        self.unread: dict[str, list[str]] = {}
        self.author_ids = [_value(node) for node in root.iterfind("{*}author_ids/{*}author_id")]
        for node in _leaves(root):
            if value := _value(node):
                self.unread.setdefault(local_name(node), []).append(value)

    def first(self, name: str) -> str:
        return next(iter(self.unread.get(name, ())), "")

    def take(self, name: str, convert: Callable[[str], T | None]) -> tuple[T, ...]:
        """The values that `convert` accepts."""
        converted = [(value, convert(value)) for value in self.unread.get(name, ())]
        self.unread[name] = [value for value, result in converted if not result]
        return tuple(result for _, result in converted if result)

    def rest(self) -> tuple[Extra, ...]:
        unread = self.unread.items()
        return tuple(Extra(f"zbmath:{name}", value) for name, values in unread for value in values)


def _leaves(root: etree._Element) -> Iterator[etree._Element]:
    for child in root:
        if local_name(child) not in ("", "references"):
            yield from (node for node in child.iter(etree.Element) if not len(node))


def _value(node: etree._Element) -> str:
    value = clean_paragraphs(node.text or "")
    return "" if is_placeholder(value) else value


def _flat(groups: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(each for group in groups for each in group)


def _review_number(value: str) -> Identifier | None:
    return canonical("zbl", value) or canonical("jfm", value)


def _doi(value: str) -> Identifier | None:
    return canonical("doi", value)


def _document(number: str) -> Identifier | None:
    return canonical("zbl", number.zfill(8)) if number else None


def _page(number: str) -> Link | None:
    document = _document(number)
    return Link(url_of(document)) if document else None


def _languages(value: str) -> list[str]:
    tags = [language_tag(name) for name in re.split("[;,]", value)]
    return tags if all(tags) else []


def _msc(value: str) -> list[Identifier]:
    return [Identifier("msc", code) for code in msc_codes(value)]


def _authors(values: _Values) -> tuple[Contributor, ...]:
    """The ids follow the order of the names, which shows who is who only if none is missing."""
    pieces = _flat(values.take("author", lambda byline: byline.split(";")))
    names = [name for piece in pieces if not is_placeholder(name := piece.strip())]
    ids = [canonical("zbmath-author", value) for value in values.author_ids]
    if len(ids) == len(names):
        values.take("author_id", lambda value: canonical("zbmath-author", value))
    else:
        ids = [None] * len(names)
    return as_bylines(
        replace(contributor_named(parse_name(name)), identifiers=(author_id,) if author_id else ())
        for name, author_id in zip(names, ids, strict=True)
    )


def _summary(values: _Values) -> tuple[Text, ...]:
    """The authors' own summary. A signed review is another person's text, and stays an extra."""
    if values.first("review_text") and values.first("review_type") != "summary":
        return ()
    values.take("review_type", str)
    lang = "".join(values.take("review_language", language_tag)[:1])
    return values.take("review_text", lambda text: Text(text.removeprefix("Summary: "), lang))


def _venue(titles: tuple[Text, ...], cited: Placement) -> Venue:
    if not cited.venue or any(title.value == cited.venue for title in titles):
        return Venue(titles)
    return Venue((*titles, Text(cited.venue, role=Role.ABBREVIATION if titles else Role.ORIGINAL)))


def _pages(values: _Values, cited: Placement) -> str:
    """A book's pagination, such as "xii, 345 p.", is its length and not a place."""
    stated = values.take("pagination", lambda text: "" if text.endswith("p.") else page_range(text))
    return stated[0] if stated else cited.pages


def _reference(node: etree._Element) -> Citation:
    parts = {local_name(child): _value(child) for child in node}
    held = (_document(parts.get("ref_id", "")), _doi(parts.get("doi", "")))
    printed = Text(decode_text(parts["text"])) if parts.get("text") else None
    return Citation(printed, identifiers=tuple(filter(None, held)))


def _subjects_of_references(root: etree._Element) -> Iterator[Extra]:
    """The MSC codes of each cited work, after its document number."""
    for node in root.iterfind("{*}references/{*}reference"):
        if codes := " ".join(map(_value, node.iterfind(".//{*}ref_classification"))):
            yield Extra("zbmath:ref_classification", f"{node.findtext('{*}ref_id', '')}: {codes}")
