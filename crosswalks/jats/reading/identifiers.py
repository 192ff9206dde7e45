"""Identifiers and links."""

from catalog.identifiers import canonical, recognise
from catalog.record import Identifier, Link, LinkKind
from catalog.uris import as_url
from catalog.xml.elements import address_of, local_name
from crosswalks.jats import conventions
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    origin_of,
    use_of,
    value_of,
)
from crosswalks.jats.reading.subjects import codes_in_id

_TYPE_ATTRIBUTES = {
    "contrib-id": "contrib-id-type",
    "ext-link": "ext-link-type",
    "institution-id": "institution-id-type",
    "journal-id": "journal-id-type",
    "book-id": "book-id-type",
    "book-part-id": "book-part-id-type",
    "related-article": "ext-link-type",
}
_ADDRESS_TYPES = ("", "uri", "url", "other")
_PERSON_SCHEMES = (
    "orcid",
    "wikidata",
    "mathnet-person",
    "zbmath-author",
    "mr-author",
    "openlibrary",
)
_MEDIA_TYPES = conventions.our_words("media_types")
_LINK_KINDS = {kind.value: kind for kind in LinkKind}


def read_identifier(
    document: Document, element: Element, table: str = "work_schemes"
) -> Identifier:
    """The identifier in our scheme if it is valid there, and else as the source typed it."""
    name = local_name(element)
    declared = element.get(
        _TYPE_ATTRIBUTES.get(name, "pub-id-type"), element.get("pub-id-type", "")
    )
    value, address = value_of(element), address_of(element)
    if name in ("isbn", "issn"):
        declared = name
    if not document.is_verbatim:
        found = _foreign(declared.lower(), value, address, table)
    # Of our own payloads only EuDML's, and any person's id given as a URL, rename a scheme.
    elif document.root.get("dtd-version") == "1.0" or (name == "contrib-id" and as_url(value)):
        found = _in_our_scheme(declared, value or address, table)
    else:
        found = None
    found = found or Identifier(declared, value or address)
    return Identifier(found.scheme, found.value, origin_of(element))


def work_identifiers(document: Document, meta: Element) -> tuple[Identifier, ...]:
    """References have typed `ext-link`s too, so only the direct children count."""
    elements = document.take_all(meta, "article-id", "book-id", "book-part-id", "isbn")
    found = [read_identifier(document, e) for e in elements if not codes_in_id(document, e)]
    for link in children(meta, "ext-link"):
        kind = link.get("ext-link-type", "").lower()
        if kind.endswith("-id") or kind in ("doi", "arxiv", "zbl", "mr", "handle", "mathnet"):
            found.append(read_identifier(document, document.take(link)))
    return tuple(found)


def person_identifiers(document: Document, contrib: Element) -> tuple[Identifier, ...]:
    """NLM has no `contrib-id`, and older files give a person's ids as `uri` elements."""
    elements = document.take_all(contrib, "contrib-id")
    found = [read_identifier(document, element, "person_schemes") for element in elements]
    for link in children(contrib, "uri", "ext-link"):
        address = address_of(link) or value_of(link)
        known = canonical("orcid", address) or recognise(address)
        if known and known.scheme in _PERSON_SCHEMES:
            document.take(link)
            found.append(known)
    if not document.is_verbatim and (item := document.item_of(contrib)):
        found.append(Identifier("wikidata", item))
    return tuple(found)


def venue_identifiers(document: Document, venue: list[Element]) -> tuple[Identifier, ...]:
    numbers = document.take_all(venue, "issn", "isbn")
    others = document.take_all(venue, "journal-id", "book-id", "collection-id")
    return (
        *(Identifier(_number_scheme(e), value_of(e), origin_of(e)) for e in numbers),
        *(read_identifier(document, element, "") for element in others),
    )


def links(document: Document, meta: Element) -> tuple[Link, ...]:
    found = [_self_uri(document, element) for element in document.take_all(meta, "self-uri")]
    for element in children(meta, "ext-link"):
        _, is_file, media_type = element.get("ext-link-type", "").partition(
            conventions.FULL_TEXT_LINK
        )
        if is_file:
            url = address_of(document.take(element)) or value_of(element)
            found.append(Link(url, LinkKind.FULL_TEXT, media_type))
    return tuple(found)


def _foreign(declared: str, value: str, address: str, table: str) -> Identifier | None:
    for text in filter(None, (value, address)):
        if found := _in_our_scheme(declared, text, table) or canonical(declared, text):
            return found
    if declared not in _ADDRESS_TYPES:
        return Identifier(declared, value or address)
    # Under `other`, a manuscript number with the shape of an ISSN is still no ISSN.
    found = recognise(address or value) if declared != "other" or not value[:4].isdigit() else None
    url = as_url(address or value)
    return found or (Identifier("url", url) if url else None)


def _in_our_scheme(declared: str, text: str, table: str) -> Identifier | None:
    for scheme, words in conventions.VOCABULARY.get(table, {}).items():
        if declared in words and (found := canonical(scheme, text)):
            return found
    return None


def _number_scheme(number: Element) -> str:
    medium = (number.get("publication-format") or number.get("pub-type") or "").lower()
    is_online = local_name(number) == "issn" and medium in ("epub", "electronic", "online")
    return "eissn" if is_online else local_name(number)


def _self_uri(document: Document, element: Element) -> Link:
    url = address_of(element) or value_of(element)
    media_type = element.get("content-type", "")
    kind = conventions.implied_link_kind(media_type)
    if not document.is_verbatim and "/" not in media_type:
        # Publishers write `pdf`, `full_html` or `abstract`, or leave it to the file's name.
        word = media_type.lower() or ("pdf" if url.lower().endswith(".pdf") else "")
        media_type = _MEDIA_TYPES.get(word, "")
        kind = LinkKind.FULL_TEXT if media_type else LinkKind.PAGE
    return Link(url, _LINK_KINDS.get(use_of(element)[0], kind), media_type)
