"""Facts about people and organisations, where the markup names their properties."""

import re
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from catalog.record import Fact
from catalog.text.characters import clean
from catalog.text.dates import parse_date
from catalog.xml.elements import address_of, local_name
from crosswalks.jats import conventions
from crosswalks.jats.conventions import ENTITY, ITEM, WIKIDATA, property_in
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    origin_of,
    own_language,
)

# Older files put the property, or the item, in `id`.
_PROPERTY_ID = re.compile("P[1-9][0-9]*")
_NAME_PARTS = {"surname": "P734", "given-names": "P735"}
_LIFE_DATES = ("P569", "P570")
_CALENDAR = re.compile(r"\b(?:julian|gregorian)\b", re.IGNORECASE)
_WIKIPEDIA = re.compile(r"https?://([a-z]{2,3})\.wikipedia\.org/wiki/\S+")


def states_fact(element: Element) -> bool:
    return bool(_property_of(element))


def personal_facts(document: Document, contrib: Element, names: list[Element]) -> Iterator[Fact]:
    """An ordinary `degrees` or `bio` is left for the extras."""
    yield from (_fact(name) for name in names if states_fact(name))
    if not document.is_verbatim:
        yield from _older_facts(document, contrib, names)
    for degree in children(contrib, "degrees"):
        kind = degree.get("content-type", "")
        if kind.startswith(WIKIDATA) and ITEM.fullmatch(item := kind.removeprefix(WIKIDATA)):
            yield replace(_fact(document.take(degree)), property=conventions.DEGREE, item=item)
        elif states_fact(degree):
            yield _fact(document.take(degree))
    for bio in children(contrib, "bio"):
        # A list among prose stays with it.
        holders = [bio, *(p for p in children(bio, "p") if not _has_words(p))]
        for listing in children(holders, "def-list"):
            if property_in(listing.get("list-content", "")):
                items = children(document.take(listing), "def-item")
                yield from (_definition(document, listing, item) for item in items)


def organisation_facts(form: Element) -> list[Fact]:
    """In an `aff`, each value is followed by the elements that qualify it."""
    facts: list[Fact] = []
    for element in form.iterchildren("*"):
        if states_fact(element):
            facts.append(_fact(element))
        elif facts:
            facts[-1] = _qualified(facts[-1], [element])
    return facts


def _property_of(element: Element) -> str:
    stated = element.get("id", "")
    is_name = stated in conventions.NAME_PROPERTIES and local_name(element) == "string-name"
    return stated if is_name else property_in(element.get("content-type", ""))


def _fact(element: Element) -> Fact:
    code = _property_of(element)
    return Fact(code, _text([element]), own_language(element), origin=origin_of(element))


def _older_facts(document: Document, contrib: Element, names: list[Element]) -> Iterator[Fact]:
    yield from (_fact(name) for name in children(names, "string-name") if states_fact(name))
    for element in children(names, *_NAME_PARTS) + children(contrib, "degrees"):
        if item := document.item_of(element):
            code = _NAME_PARTS.get(local_name(element), conventions.DEGREE)
            yield replace(_fact(document.take(element)), property=code, item=item)
    for listing in children(children(contrib, "bio"), "def-list"):
        if _PROPERTY_ID.fullmatch(code := listing.get("id", "")):
            for entry in document.take_all(listing, "def-item"):
                fact = Fact(code, _text([entry]), document.language_of(entry))
                fact = replace(fact, item=document.item_of(entry))
                yield _dated(fact) if code in _LIFE_DATES else fact
    for link in children(contrib, "uri"):
        if page := _WIKIPEDIA.fullmatch(address_of(link) or _text([link])):
            document.take(link)
            yield Fact("wikipedia", page[0], page[1])


def _dated(fact: Fact) -> Fact:
    """`3 June 1894 Julian` as an ISO date in its calendar. What is no date stays as printed."""
    date = parse_date(_CALENDAR.sub("", fact.value).replace("()", ""))
    if not date:
        return fact
    calendar = "".join(_CALENDAR.findall(fact.value)[:1]).lower()
    precision = "day" if date.day else "month" if date.month else "year"
    return Fact(fact.property, str(date), calendar=calendar, precision=precision)


def _definition(document: Document, listing: Element, item: Element) -> Fact:
    terms = children(item, "term")
    spans = [span for term in terms for span in descendants(term, "named-content")]
    fact = Fact(
        property=property_in(listing.get("list-content", "")),
        value=_text(terms),
        lang=document.language_of(terms[0] if terms else item),
        calendar=spans[0].get("content-type", "") if spans else "",
        origin=origin_of(listing),
    )
    phrases = children(children(item, "def"), "p")
    links = children(terms, "ext-link")
    return _qualified(fact, [*terms, *links, *children(phrases, "named-content")])


def _qualified(fact: Fact, elements: list[Element]) -> Fact:
    for element in elements:
        address = element.get("vocab-term-identifier") or address_of(element)
        if address.startswith(ENTITY):
            fact = replace(fact, item=address.removeprefix(ENTITY))
        elif (field := element.get("content-type", "")) in conventions.QUALIFIERS:
            fact = replace(fact, **{field: _text([element])})
    return fact


def _text(elements: Iterable[Element]) -> str:
    """The bare characters: `value_of` would add a link's address to its label."""
    return clean("".join(str(text) for element in elements for text in element.itertext()))


def _has_words(paragraph: Element) -> bool:
    return any((text or "").strip() for text in (paragraph.text, *(c.tail for c in paragraph)))
