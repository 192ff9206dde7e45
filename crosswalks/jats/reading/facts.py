"""Facts about people and organisations, where the markup names their properties."""

from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from catalog.characters import clean
from catalog.elements import address_of
from catalog.record import Fact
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


def states_fact(element: Element) -> bool:
    return bool(property_in(element.get("content-type", "")))


def personal_facts(document: Document, contrib: Element, names: list[Element]) -> Iterator[Fact]:
    """An ordinary `degrees` or `bio` is left for the extras."""
    yield from (_fact(name) for name in names if states_fact(name))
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


def _fact(element: Element) -> Fact:
    code = property_in(element.get("content-type", ""))
    return Fact(code, _text([element]), own_language(element), origin=origin_of(element))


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
