"""Contributors and their roles."""

import re

from catalog.record import Contributor, Name
from catalog.text.names import is_organisation
from catalog.xml.elements import local_name
from crosswalks.jats.conventions import VOCABULARY, our_words
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    use_of,
)
from crosswalks.jats.reading.facts import personal_facts, states_fact
from crosswalks.jats.reading.identifiers import person_identifiers
from crosswalks.jats.reading.mixed_names import is_mixed, unmixed_names
from crosswalks.jats.reading.names import read_names
from crosswalks.jats.reading.places import Places

_ROLES = our_words("roles")
_NAMES = ("name", "string-name", "collab")


def contributors(document: Document, meta: Element) -> tuple[Contributor, ...]:
    byline = _Byline(document, meta)
    groups = children(meta, "contrib-group")
    is_only_group = sum(not _lists_members(group) for group in groups) == 1
    found = []
    for group in groups:
        scope = meta if is_only_group and not _lists_members(group) else group
        shared = byline.places.unlinked(group, scope)
        found += [byline.contributor(each, group, shared) for each in descendants(group, "contrib")]
    byline.places.keep_unclaimed()
    return tuple(found)


class _Byline:
    def __init__(self, document: Document, meta: Element) -> None:
        self.document = document
        self.places = Places(document, meta)
        self.group_authors = {
            xml_id: group
            for group in children(meta, "contrib-group")
            for collab in descendants(group, "collab")
            for holder in (collab, *collab.iterancestors("{*}contrib"))
            if (xml_id := holder.get("id"))
        }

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
            affiliations=tuple(self.places.affiliations(contrib, shared)),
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
        role = _ROLES.get(role.lower(), role.lower()) or of_group
        if role.endswith("non-byline"):
            return "contributor"
        return "contributor" if role == "author" and self.is_member(contrib, group) else role

    def is_member(self, contrib: Element, group: Element) -> bool:
        """A group author's members are listed inside it, or apart from the byline."""
        if contrib.getparent() is not group or _lists_members(group):
            return True
        rids = contrib.get("rid", "").split()
        return any(self.group_authors.get(rid, group) is not group for rid in rids)

    def email(self, contrib: Element) -> str:
        holders = [contrib, *children(contrib, "address", "collab")]
        holders += children(holders[1:], "address")
        for pointer in children(contrib, "xref"):
            notes = [t for t in self.document.targets(pointer) if local_name(t) == "corresp"]
            # A note with several addresses does not say whose is whose.
            holders += [note for note in notes if len(children(note, "email")) == 1]
        return self.document.take_value(holders, "email")


def _lists_members(group: Element) -> bool:
    words = re.split(r"[\W_]+", group.get("content-type", "").lower())
    return any(word in VOCABULARY["words"]["member_lists"] for word in words)
