"""Contributors and their affiliations."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Name
from catalog.text.names import is_organisation
from catalog.xml.elements import local_name
from crosswalks.jats.conventions import our_words
from crosswalks.jats.reading.affiliations import PART_HOLDERS, read_affiliation
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    origin_of,
    use_of,
)
from crosswalks.jats.reading.facts import personal_facts, states_fact
from crosswalks.jats.reading.identifiers import person_identifiers
from crosswalks.jats.reading.mixed_names import is_mixed, unmixed_names
from crosswalks.jats.reading.names import read_names

_ROLES = our_words("roles")
_NAMES = ("name", "string-name", "collab")
_AFFILIATIONS = ("aff", "aff-alternatives")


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
        names = self.names(elements)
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
            facts=tuple(personal_facts(document, contrib, elements)),
        )

    def names(self, elements: list[Element]) -> list[Name]:
        if not self.document.is_verbatim and any(map(is_mixed, elements)):
            return unmixed_names(self.document, elements)
        return read_names(self.document, [each for each in elements if not states_fact(each)])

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
        addresses = [a for a in children(contrib, "address") if descendants(a, *PART_HOLDERS)]
        yield from map(self.affiliation, children(contrib, *_AFFILIATIONS) + addresses + shared)

    def affiliation(self, element: Element) -> Affiliation:
        if element not in self.known:
            self.known[element] = read_affiliation(self.document, self.document.take(element))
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
