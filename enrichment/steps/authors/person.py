"""A person from Wikidata, and the byline that may name them."""

import functools
from dataclasses import dataclass

from catalog.identifiers import canonical
from catalog.record import Identifier, Name
from catalog.text.sounds import first_letters
from enrichment.authorities.wikidata.entity import YEAR, Entity, label_in
from enrichment.steps.authors.forms import Form, forms_of, readings_of

IDENTIFIERS = {
    "P4252": "mathnet-person",
    "P1556": "zbmath-author",
    "P648": "openlibrary",
    "P496": "orcid",
    "P4955": "mr-author",
}
"""Wikidata's properties, and our schemes."""


@dataclass(frozen=True)
class Author:
    """All that a record says of one author.

    `organisations` holds the ROR and Wikidata ids of the linked affiliations.
    """

    names: tuple[Name, ...]
    year: int | None = None
    lang: str = ""
    title: str = ""
    affiliations: tuple[str, ...] = ()
    organisations: frozenset[str] = frozenset()
    identifiers: tuple[Identifier, ...] = ()

    @functools.cached_property
    def forms(self) -> tuple[Form, ...]:
        return tuple(dict.fromkeys(f for name in self.names for f in readings_of(name, self.lang)))

    @functools.cached_property
    def initials(self) -> frozenset[str]:
        """Of which a candidate must have one. Empty if a name is only a surname."""
        if not all(form.given for form in self.forms):
            return frozenset()
        words = [word for form in self.forms for word in (form.given[0], form.surname[0])]
        return frozenset().union(*map(first_letters, words))


@dataclass(frozen=True)
class Person:
    entity: Entity

    @functools.cached_property
    def forms(self) -> tuple[Form, ...]:
        return forms_of(self.entity)

    @functools.cached_property
    def initials(self) -> frozenset[str]:
        words = (word for form in self.forms for word in form.words[:-1])
        return frozenset().union(*map(first_letters, words))

    @functools.cached_property
    def surnames(self) -> frozenset[str]:
        return frozenset(form.surname[-1] for form in self.forms)

    @functools.cached_property
    def occupations(self) -> frozenset[str]:
        return frozenset(each.item for each in self.entity.all("P106"))

    @functools.cached_property
    def identifiers(self) -> tuple[Identifier, ...]:
        stated = self.entity.all(*IDENTIFIERS)
        return tuple(filter(None, (canonical(IDENTIFIERS[s.property], s.text) for s in stated)))

    def years(self, name: str) -> tuple[int, int] | None:
        """The earliest and the latest year that a date's statements allow."""
        times = [each.time for each in self.entity.best(name) if each.time]
        if exact := [time.year for time in times if time.precision >= YEAR]:
            return min(exact), max(exact)
        # Wikidata's "20th century" may be stored as any year in it.
        spans = [(time.year, 10 ** (YEAR - time.precision) - 1) for time in times]
        return (min(y - s for y, s in spans), max(y + s for y, s in spans)) if spans else None

    def label(self, lang: str) -> str:
        names = (*self.entity.labels, *self.entity.aliases)
        found = label_in(self.entity.labels, lang, "mul", "en") or next(iter(names), None)
        return found.text if found else self.entity.id

    def about(self) -> str:
        """What tells a person from a namesake at a glance."""
        born, died = (
            str(span[0]) if (span := self.years(name)) and span[1] - span[0] < 5 else ""
            for name in ("P569", "P570")
        )
        life = f"{born or '?'}–{died}" if died else f"born {born}" if born else ""
        labels = [
            label.text
            for name in ("P106", "P108")
            for each in list(self.entity.all(name))[:3]
            if (label := label_in(each.labels, "en", "mul", "ru"))
        ]
        return ", ".join(filter(None, (life, *dict.fromkeys(labels))))
