"""Other publications: the reference list and related articles."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.identifiers import recognise
from catalog.record import Citation, Derivation, Identifier, Name, Relation, RelationKind, Text
from catalog.text.mixed_text import read_fields
from catalog.text.printed_identifiers import dois_in
from catalog.xml.elements import address_of, local_name
from crosswalks.jats.conventions import AS_PRINTED
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    first_value,
    origin_of,
    value_of,
)
from crosswalks.jats.reading.identifiers import read_identifier
from crosswalks.jats.reading.names import read_names
from crosswalks.jats.reading.texts import marked_text, with_marks

_CITATIONS = ("mixed-citation", "element-citation", "nlm-citation", "citation", "note")
_NAMES = ("name", "string-name", "collab")
_IDENTIFIERS = ("pub-id", "ext-link", "uri", "isbn")
_FIELDS = ("article-title", "chapter-title", "part-title", "source", "year", "volume", "issue")
_PAGES = ("page-range", "fpage", "lpage", "elocation-id")
_PART_OF_ELEMENT = {
    "person-group": "authors",
    "article-title": "title",
    "source": "venue",
    **{name: name for name in ("year", "volume", "issue")},
    **dict.fromkeys(_PAGES, "pages"),
}
_RELATION_KINDS = {kind.value: kind for kind in RelationKind}


def references(document: Document) -> tuple[Citation, ...]:
    """The references of the work itself, and not those of a reply that is printed with it."""
    sections = children(document.root, "back", "book-back", "body", "ref-list")
    sections += children(children(document.root, "book-part"), "back")
    refs = [ref for section in sections for ref in descendants(section, "ref")]
    return tuple(citation for ref in refs for citation in _reference(document, ref))


def relations(document: Document, meta: Element) -> tuple[Relation, ...]:
    elements = document.take_all(meta, "related-article")
    return tuple(_relation(document, element) for element in elements)


def pages(first: str, last: str, listed: str, number: str) -> str:
    """`page-range` says most, and an article number stands in for pages where there are none."""
    return listed or "-".join(filter(None, (first, last))) or number


def _reference(document: Document, ref: Element) -> Iterator[Citation]:
    label = first_value(children(ref, "label"))
    forms = children([ref, *children(ref, "citation-alternatives")], *_CITATIONS)
    if sorted(map(local_name, forms)) == ["element-citation", "mixed-citation"]:
        printed, listed = sorted(forms, key=local_name, reverse=True)
        yield _citation(document, [listed, printed], _printed(document, printed), label)
        return
    for form in forms:
        yield _citation(document, [form], _printed(document, form), label)


def _printed(document: Document, form: Element) -> Text | None:
    if not document.is_verbatim:
        # The fields of an unpunctuated citation are listed, for not all have a place of their own.
        return with_marks(document, read_fields(form, _is_unprinted), form)
    if local_name(form) != "mixed-citation":
        return None
    return marked_text(document, form, omit=lambda element: local_name(element) in _IDENTIFIERS)


def _is_unprinted(element: Element) -> bool:
    """Numdam opens a citation with the bare numbers of its reviews, and gives its pages twice."""
    if local_name(element) == "page-range":
        ends = [
            value_of(end) for end in element.itersiblings("{*}fpage", "{*}lpage", preceding=True)
        ]
        return re.split("[-–]+", value_of(element)) == ends[::-1]
    is_review = element.get("ext-link-type", "").endswith("-item-id")
    return is_review or local_name(element) == "object-id"


def _citation(
    document: Document, forms: list[Element], printed: Text | None, label: str
) -> Citation:
    fields: dict[str, str] = {}
    for form in forms:
        for element in descendants(form, *_FIELDS, *_PAGES):
            fields.setdefault(local_name(element), value_of(element))
    title = fields.get("article-title") or fields.get("chapter-title") or fields.get("part-title")
    venue = fields.get("source", "")
    if not title and forms[0].get("publication-type") in ("book", "thesis"):
        title, venue = venue, ""
    listed, first, last, number = (fields.get(name, "") for name in _PAGES)
    return Citation(
        printed=printed,
        label=label,
        authors=next(filter(None, (_authors(document, form) for form in forms)), ()),
        title=title or "",
        venue=venue,
        year=fields.get("year", ""),
        volume=fields.get("volume", ""),
        issue=fields.get("issue", ""),
        pages=pages(first, last, listed, number),
        identifiers=_identifiers(document, forms, printed),
        derivations=tuple(_derivations(forms)) if document.is_verbatim else (),
    )


def _derivations(forms: list[Element]) -> Iterator[Derivation]:
    for element in children(forms, *_PART_OF_ELEMENT):
        # A title's origin is on the `named-content` in it.
        for holder in (element, *children(element, "named-content")):
            if origin := origin_of(holder):
                yield Derivation(_PART_OF_ELEMENT[local_name(element)], origin)


def _authors(document: Document, form: Element) -> tuple[Name, ...]:
    elements = []
    for child in children(form, "person-group", *_NAMES):
        if local_name(child) != "person-group":
            elements.append(child)
        elif child.get("person-group-type", "author") in ("author", "allauthors"):
            elements += children(child, *_NAMES)
    return tuple(read_names(document, elements, is_cited=True))


def _identifiers(
    document: Document, forms: list[Element], printed: Text | None
) -> tuple[Identifier, ...]:
    elements = [element for form in forms for element in descendants(form, *_IDENTIFIERS)]
    found = [read_identifier(document, element) for element in elements]
    if printed and not document.is_verbatim and all(i.scheme != "doi" for i in found):
        found += dois_in(printed.value)
    return tuple(found)


def _relation(document: Document, element: Element) -> Relation:
    declared = element.get("related-article-type", "")
    if declared not in _RELATION_KINDS:
        document.note("related-article-type", declared)
    label = first_value(children(element, "label"))
    if document.is_verbatim:
        forms = [e for e in children(element, "comment") if e.get("content-type") == AS_PRINTED]
        printed = marked_text(document, forms[0]) if forms else None
        target = _citation(document, [element], printed, label)
    else:
        target = _with_attributes(
            _citation(document, [element], read_fields(element), label), element
        )
    return Relation(_RELATION_KINDS.get(declared, RelationKind.RELATED), target, origin_of(element))


def _with_attributes(target: Citation, element: Element) -> Citation:
    """A `related-article` is often empty, and names its target in attributes."""
    address = address_of(element)
    named = recognise(address) or Identifier(element.get("ext-link-type", "url"), address)
    return replace(
        target,
        volume=target.volume or element.get("vol", ""),
        issue=target.issue or element.get("issue", ""),
        pages=target.pages or element.get("page") or element.get("elocation-id", ""),
        identifiers=(*target.identifiers, named),
    )
