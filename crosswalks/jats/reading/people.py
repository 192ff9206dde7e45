"""Contributors and their affiliations."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.elements import local_name
from catalog.names import is_organisation
from catalog.record import Affiliation, Contributor, Text
from crosswalks.jats.conventions import PARTS, our_words
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    origin_of,
    own_language,
    use_of,
    value_of,
)
from crosswalks.jats.reading.identifiers import person_identifiers, read_identifier
from crosswalks.jats.reading.names import read_names
from crosswalks.jats.reading.texts import with_marks
from crosswalks.mixed_text import read_fields, read_text

_ROLES = our_words("roles")
_PARTS = our_words("affiliation_parts")
_NAMES = ("name", "string-name", "collab")
_AFFILIATIONS = ("aff", "aff-alternatives")
_PART_HOLDERS = ("institution", "addr-line", "named-content", "city", "postal-code", "country")


def contributors(document: Document, meta: Element) -> tuple[Contributor, ...]:
    byline = _Byline(document)
    groups = children(meta, "contrib-group")
    found = []
    for group in groups:
        shared = _unlinked_affiliations(group, meta if len(groups) == 1 else group)
        found += [byline.contributor(each, group, shared) for each in descendants(group, "contrib")]
    return tuple(found)


class _Byline:
    """Reads each affiliation once, though a thousand authors may point to it."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.known: dict[Element, Affiliation] = {}

    def contributor(self, contrib: Element, group: Element, shared: list[Element]) -> Contributor:
        document = self.document
        holders = [contrib, *children(contrib, "name-alternatives", "collab-alternatives")]
        elements = document.take_all(holders, *_NAMES)
        elements.sort(key=lambda element: use_of(element)[0] != "primary")
        names = read_names(document, elements)
        is_body = any(local_name(element) == "collab" for element in elements)
        if names and not is_body and not document.is_verbatim:
            is_body = not any(name.surname for name in names) and is_organisation(names[0].printed)
        return Contributor(
            names=tuple(names),
            role=self.role(contrib, group),
            is_organisation=is_body,
            identifiers=person_identifiers(document, contrib),
            affiliations=tuple(self.affiliations(contrib, shared)),
            email=self.email(contrib),
        )

    def role(self, contrib: Element, group: Element) -> str:
        role = contrib.get("contrib-type", "")
        if self.document.is_verbatim:
            return role
        of_group = _ROLES.get(group.get("content-type", ""), "author")
        return _ROLES.get(role.lower(), role.lower()) or of_group

    def affiliations(self, contrib: Element, shared: list[Element]) -> Iterator[Affiliation]:
        for pointer in [contrib, *children(contrib, "xref")]:
            for target in self.document.targets(pointer):
                if local_name(target) in _AFFILIATIONS:
                    yield replace(self.affiliation(target), origin=origin_of(pointer))
        # EuDML gives the affiliation as the author's address.
        addresses = [a for a in children(contrib, "address") if children(a, *_PART_HOLDERS)]
        yield from map(self.affiliation, children(contrib, *_AFFILIATIONS) + addresses + shared)

    def affiliation(self, element: Element) -> Affiliation:
        if element not in self.known:
            self.known[element] = _affiliation(self.document, self.document.take(element))
        return self.known[element]

    def email(self, contrib: Element) -> str:
        holders = [contrib, *children(contrib, "address", "collab")]
        holders += children(holders[1:], "address")
        for pointer in children(contrib, "xref"):
            notes = [t for t in self.document.targets(pointer) if local_name(t) == "corresp"]
            # A note with several addresses does not say whose is whose.
            holders += [note for note in notes if len(children(note, "email")) == 1]
        return self.document.take_value(holders, "email")


def _unlinked_affiliations(group: Element, scope: Element) -> list[Element]:
    """Where nobody points to an affiliation, it is everybody's, if that is beyond doubt."""
    people = children(group, "contrib")
    if any(person.get("rid") for person in people) or children(people, *_AFFILIATIONS):
        return []
    if any(xref.get("ref-type", "aff") == "aff" for xref in children(people, "xref")):
        return []
    places = children(group, *_AFFILIATIONS) or children(scope, *_AFFILIATIONS)
    return places if len(places) == 1 or len(people) == 1 else []


def _affiliation(document: Document, element: Element) -> Affiliation:
    forms = children(element, "aff") or [element]
    ids = [e for e in descendants(element, "institution-id", "ext-link") if _is_id(document, e)]
    codes = (country.get("country", "") for country in descendants(element, "country"))
    parts = next(filter(None, map(_parts, forms)), {})
    return Affiliation(
        printed=tuple(_printed(document, f) for f in forms if f.get("content-type") != PARTS),
        department=parts.get("department", ""),
        organisation=parts.get("organisation", ""),
        street=parts.get("street", ""),
        city=parts.get("city", ""),
        postcode=parts.get("postcode", ""),
        country=parts.get("country", ""),
        country_code=next(filter(None, codes), ""),
        identifiers=tuple(read_identifier(document, e, "organisation_schemes") for e in ids),
    )


def _printed(document: Document, form: Element) -> Text:
    def is_unprinted(element: Element) -> bool:
        name = local_name(element)
        is_leading = element.getprevious() is None and not (form.text or "").strip()
        is_mark = name == "label" or (name == "sup" and is_leading and element.getparent() is form)
        is_personal = name == "email" and local_name(form) == "address"
        return is_mark or is_personal or _is_id(document, element)

    read = read_text if document.is_verbatim else read_fields
    text = with_marks(document, read(form, omit=is_unprinted), form)
    lines = children(form, "addr-line")
    return replace(text, lang=own_language(lines[0])) if lines and not text.lang else text


def _is_id(document: Document, element: Element) -> bool:
    name = local_name(element)
    is_typed = document.is_verbatim or element.get("ext-link-type") in ("ror", "wikidata")
    return name == "institution-id" or (name == "ext-link" and is_typed)


def _parts(form: Element) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    # An untyped `addr-line` is often the whole address; beside a `city` it is the street.
    line = "street" if children(form, "city") else ""
    for element in descendants(form, *_PART_HOLDERS):
        part = _PARTS.get(element.get("content-type", "")) or _PARTS.get(local_name(element), line)
        if part and (value := value_of(element)):
            found.setdefault(part, []).append(value)
    return {part: ", ".join(dict.fromkeys(values)) for part, values in found.items()}
