"""Which affiliations are whose: by `rid`, by a printed label, or for want of any other."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.record import Affiliation
from catalog.xml.elements import local_name
from crosswalks.jats.reading.affiliations import PART_HOLDERS, read_affiliation
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    origin_of,
    value_of,
)
from crosswalks.jats.reading.labels import Body, bodies_in, labels_in, opening_labels
from crosswalks.jats.reading.names import is_label

_NAMES = ("name", "string-name", "collab")
_AFFILIATIONS = ("aff", "aff-alternatives")


class Places:
    """Reads each affiliation once, though a thousand authors may point to it."""

    def __init__(self, document: Document, meta: Element) -> None:
        self.document = document
        self.known: dict[Element, Affiliation] = {}
        self.bodies: dict[Element, list[Body]] = {}
        # Under the element that holds the affiliation, and under None.
        self.labelled: dict[tuple[Element | None, str], list[tuple[Element, Body]]] = {}
        if not document.is_verbatim:
            self.index(meta)

    def index(self, meta: Element) -> None:
        groups = descendants(meta, "contrib-group")
        people = children(groups, "contrib")
        cited = {label for person in people for m in _marks(person) for label in labels_in(m)}
        for holder in [meta, *children(meta, "author-notes"), *groups, *people]:
            places = children(holder, *_AFFILIATIONS)
            opening = {label for place in places for label in opening_labels(place)}
            for place in places:
                others = opening.difference(opening_labels(place))
                self.bodies[place] = bodies_in(self.document, place, cited, others)
                for body in self.bodies[place]:
                    for label in body.labels:
                        for scope in (holder, None):
                            self.labelled.setdefault((scope, label), []).append((place, body))

    def affiliations(self, contrib: Element, shared: list[Element]) -> Iterator[Affiliation]:
        for pointer in [contrib, *_marks(contrib)]:
            for place, body in self.linked(pointer, contrib):
                yield replace(self.affiliation(place, body), origin=origin_of(pointer))
        # EuDML gives the affiliation as the author's address.
        addresses = [a for a in children(contrib, "address") if descendants(a, *PART_HOLDERS)]
        for place in children(contrib, *_AFFILIATIONS) + addresses + shared:
            yield from (self.affiliation(place, body) for body in self.bodies_of(place))

    def linked(self, pointer: Element, contrib: Element) -> list[tuple[Element, Body]]:
        """What the pointer's `rid` names, and what its printed labels do if they agree with it."""
        named = [
            (place, body)
            for target in self.document.targets(pointer)
            for place in self.places_of(target)
            for body in self.meant(place, target, contrib)
        ]
        if not self.labelled or pointer is contrib or pointer.get("ref-type", "aff") != "aff":
            return named
        if not named and self.document.targets(pointer):
            return []
        labelled = [
            found
            for label in labels_in(pointer)
            for found in self.labelled.get((contrib.getparent(), label))
            or self.labelled.get((None, label), [])
        ]
        if labelled and local_name(pointer) == "sup":
            self.document.take(pointer)
        # Each group of authors may number its affiliations from 1.
        is_further = len(labels_in(pointer)) > len(named) and set(named) <= set(labelled)
        return labelled if is_further or not named else named

    def places_of(self, target: Element) -> list[Element]:
        """The affiliation that the target is, or lies in."""
        is_whole = local_name(target) in (*_AFFILIATIONS, "fn", "corresp")
        around = [target] if is_whole else [target, *target.iterancestors()]
        return [each for each in around if local_name(each) in _AFFILIATIONS][-1:]

    def meant(self, place: Element, target: Element, contrib: Element) -> list[Body]:
        bodies = self.bodies_of(place)
        if len(bodies) == 1:
            return bodies
        own = {label for mark in _marks(contrib) for label in labels_in(mark)}
        by_id = [body for body in bodies if target.get("id") in body.ids]
        return by_id or [body for body in bodies if own.intersection(body.labels)] or bodies

    def bodies_of(self, place: Element) -> list[Body]:
        return self.bodies.get(place) or [Body(place)]

    def affiliation(self, place: Element, body: Body) -> Affiliation:
        if body.element not in self.known:
            self.document.take(place)
            self.known[body.element] = read_affiliation(self.document, body.element)
        return self.known[body.element]

    def unlinked(self, group: Element, scope: Element) -> list[Element]:
        """Where nobody points to an affiliation, it is everybody's, if that is beyond doubt."""
        people = children(group, "contrib")
        if children(people, *_AFFILIATIONS):
            return []
        if any(xref.get("ref-type", "aff") == "aff" for xref in children(people, "xref")):
            return []
        if any(
            self.linked(mark, person) for person in people for mark in [person, *_marks(person)]
        ):
            return []
        places = children(group, *_AFFILIATIONS) or children(scope, *_AFFILIATIONS)
        count = sum(len(self.bodies_of(place)) for place in places)
        return places if count == 1 or len(people) == 1 else []

    def keep_unclaimed(self) -> None:
        """A body that is nobody's stays an extra, though the rest of its `aff` was read."""
        for bodies in self.bodies.values():
            unclaimed = [body for body in bodies if body.element not in self.known]
            for body in unclaimed if len(unclaimed) < len(bodies) else []:
                self.document.note("aff", value_of(body.element))


def _marks(contrib: Element) -> list[Element]:
    """The pointers, and the bare superscripts beside the name or at its end."""
    inner = [sup for name in children(contrib, *_NAMES) for sup in descendants(name, "sup")]
    beside = children(contrib, "xref", "sup")
    wrapped = children(beside, "xref")
    pointers = children(children(contrib, *_NAMES), "xref")
    plain = [mark for mark in beside if not children(mark, "xref")]
    return [*pointers, *filter(is_label, inner), *plain, *wrapped]
