"""The canonical form of a Record. Every reader's result passes through here."""

import calendar
import re
import sys
from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import astuple, replace

from catalog import mathml, tex
from catalog.characters import PARAGRAPH_BREAK, clean, clean_paragraphs
from catalog.identifiers import canonical
from catalog.languages import OLD_RUSSIAN, detect_language, language_tag
from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Date,
    Derivation,
    Event,
    Extra,
    Fact,
    Formula,
    Identifier,
    Link,
    Name,
    Record,
    Relation,
    Role,
    Text,
    Venue,
)
from catalog.russian import is_old_spelling
from catalog.uris import as_url

T = TypeVar("T")

_ROLE_ORDER = {role: position for position, role in enumerate(Role)}
_VENUE_SCHEME_ORDER = {"issn": 0, "eissn": 0, "isbn": 1}
_PAGE_RANGE = re.compile(r"(\w++) ?(?:--?|[‐‑‒–—−]) ?(\w++)")
_NO_AFFILIATION = Affiliation()
_NO_CITATION = Citation()
# The default itself, which JSON leaves out.
_NO_VENUE = Record().venue


def normalise(record: Record) -> Record:
    """The same facts in canonical form. What cannot stand in its field moves to `extras`."""
    return _Normaliser(record).result()


class _Normaliser:
    """One pass over one record, which notes what it displaces and what it adds."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.displaced: list[Extra] = []
        self.derived: list[Derivation] = []
        self.languages = _distinct(map(self.language, record.languages))

    def result(self) -> Record:
        record = self.record
        return Record(
            kind=record.kind,
            languages=self.languages,
            titles=self.texts(record.titles, "titles"),
            contributors=tuple(filter(None, map(self.contributor, record.contributors))),
            abstracts=self.texts(record.abstracts, "abstracts"),
            keywords=self.texts(record.keywords, "keywords"),
            classifications=_identifiers(record.classifications),
            venue=self.venue(record.venue),
            publishers=self.texts(record.publishers, "publishers"),
            place=clean(record.place),
            series=clean(record.series),
            volume=clean(record.volume),
            issue=clean(record.issue),
            part=clean(record.part),
            pages=_pages(record.pages),
            published=self.date(record.published, "published") if record.published else None,
            history=_distinct(map(self.event, record.history)),
            identifiers=tuple(sorted(_identifiers(record.identifiers), key=_is_isbn)),
            links=_distinct(map(self.link, record.links)),
            rights=self.texts(record.rights, "rights"),
            references=_distinct(map(self.citation, record.references)),
            relations=_distinct(map(self.relation, record.relations)),
            # These two come last, because the fields above add to them.
            extras=_distinct([*map(self.extra, record.extras), *self.displaced]),
            derivations=_distinct([*map(_derivation, record.derivations), *self.derived]),
        )

    def displace(self, name: str, value: str) -> None:
        if value := clean(value):
            self.displaced.append(Extra(name, value))

    def language(self, given: str) -> str:
        tag = language_tag(clean(given)) if given else ""
        if not tag:
            self.displace("language", given)
        return tag

    def texts(self, texts: tuple[Text, ...], field: str) -> tuple[Text, ...]:
        found = _distinct([self.text(text, field) for text in texts])
        return found if len(found) < 2 else tuple(sorted(found, key=lambda t: _ROLE_ORDER[t.role]))

    def text(self, text: Text, field: str) -> Text | None:
        value = clean_paragraphs(text.value) if field == "abstracts" else clean(text.value)
        formulas = self.formulas(text.formulas, value) if text.formulas else ()
        if not value:
            return None
        lang = self.language_of(value, self.language(text.lang), field)
        return Text(value, lang, text.role, formulas, clean(text.origin))

    def language_of(self, value: str, stated: str, field: str) -> str:
        lang = stated
        if not lang and field in ("titles", "abstracts"):
            lang = detect_language(tex.prose_of(value), self.languages)
        if lang == "ru" and is_old_spelling(value):
            lang = OLD_RUSSIAN
        if lang != stated:
            self.derived.append(Derivation(f"{field}.lang", "detected"))
        return lang

    def formulas(self, formulas: tuple[Formula, ...], value: str) -> tuple[Formula, ...]:
        """One valid MathML for each formula of the text that has any, in the text's order."""
        slots: dict[str, Formula | None] = {
            span.text: None
            for paragraph in value.split(PARAGRAPH_BREAK)
            for span in tex.split(paragraph)
            if span.is_formula
        }
        for given in formulas:
            formula = _formula(given)
            if formula.mathml and formula.tex in slots and slots[formula.tex] in (None, formula):
                slots[formula.tex] = formula
            else:
                self.displace("mathml", given.mathml)
                if formula.tex not in slots:
                    self.displace("tex", formula.tex)
        return _distinct(slots.values())

    def contributor(self, person: Contributor) -> Contributor | None:
        names = _distinct(map(self.name, person.names))
        if person.is_organisation:
            names = _distinct(map(self.undivided, names))
        identifiers = _identifiers(person.identifiers)
        affiliations = _distinct(map(self.affiliation, person.affiliations))
        email, facts = clean(person.email), self.facts(person.facts)
        if not (names or identifiers or affiliations or email or facts):
            return None
        # msgspec omits a default by identity, so equal records would differ as JSON.
        role = sys.intern(clean(person.role) or "contributor")
        is_body = person.is_organisation
        return Contributor(names, role, is_body, identifiers, affiliations, email, facts)

    def facts(self, facts: tuple[Fact, ...]) -> tuple[Fact, ...]:
        if not facts:
            return ()
        return tuple(sorted(_distinct(map(self.fact, facts)), key=lambda fact: fact.property))

    def fact(self, given: Fact) -> Fact | None:
        fact = Fact(*map(clean, astuple(given)))
        if not (fact.value or fact.item):
            return None
        item = known.value if (known := canonical("wikidata", fact.item)) else fact.item
        lang = self.language(fact.lang)
        return replace(fact, property=fact.property or "other", lang=lang, item=item)

    def name(self, name: Name) -> Name | None:
        surname, given, suffix = clean(name.surname), clean(name.given), clean(name.suffix)
        printed = clean(name.printed) or clean(f"{given} {surname} {suffix}")
        if not printed:
            return None
        return Name(printed, surname, given, suffix, self.language(name.lang), clean(name.origin))

    def undivided(self, name: Name) -> Name:
        """An organisation has no surname."""
        for part in (name.surname, name.given, name.suffix):
            if part not in name.printed:
                self.displace("name", part)
        return Name(name.printed, lang=name.lang, origin=name.origin)

    def affiliation(self, given: Affiliation) -> Affiliation | None:
        found = Affiliation(
            printed=self.texts(given.printed, "affiliations"),
            department=clean(given.department),
            organisation=clean(given.organisation),
            street=clean(given.street),
            city=clean(given.city),
            postcode=clean(given.postcode),
            country=clean(given.country),
            country_code=clean(given.country_code),
            identifiers=_identifiers(given.identifiers),
            facts=self.facts(given.facts),
        )
        if found == _NO_AFFILIATION:
            return None
        if not (given.origin or given.lang or given.completeness or given.derivations):
            return found
        return replace(
            found,
            origin=clean(given.origin),
            lang=self.language(given.lang) if given.lang and _has_parts(found) else "",
            completeness=clean(given.completeness),
            derivations=_part_derivations(given.derivations) if given.derivations else (),
        )

    def venue(self, venue: Venue) -> Venue:
        identifiers = sorted(
            _identifiers(venue.identifiers), key=lambda i: _VENUE_SCHEME_ORDER.get(i.scheme, 2)
        )
        found = Venue(self.texts(venue.titles, "venue.titles"), tuple(identifiers))
        return _NO_VENUE if found == _NO_VENUE else found

    def date(self, date: Date, field: str) -> Date | None:
        valid = _valid_part(date)
        if valid != Date(date.year, date.month or None, date.day or None):
            self.displace(field, f"{date.year:04}-{date.month or 0:02}-{date.day or 0:02}")
        return valid

    def event(self, event: Event) -> Event | None:
        kind = clean(event.kind)
        date = self.date(event.date, kind or "date")
        return Event(kind, date) if date else None

    def link(self, link: Link) -> Link | None:
        if url := as_url(clean(link.url)):
            return Link(url, link.kind, clean(link.media_type))
        self.displace("link", link.url)
        return None

    def citation(self, given: Citation) -> Citation | None:
        found = Citation(
            printed=self.text(given.printed, "references") if given.printed else None,
            label=clean(given.label),
            authors=tuple(filter(None, map(self.name, given.authors))),
            title=clean(given.title),
            venue=clean(given.venue),
            year=clean(given.year),
            volume=clean(given.volume),
            issue=clean(given.issue),
            pages=_pages(given.pages),
            identifiers=_identifiers(given.identifiers),
        )
        return None if found == _NO_CITATION else found

    def relation(self, relation: Relation) -> Relation | None:
        target = self.citation(relation.target)
        return Relation(relation.kind, target, clean(relation.origin)) if target else None

    def extra(self, extra: Extra) -> Extra | None:
        value = clean(extra.value)
        return Extra(clean(extra.name), value, self.language(extra.lang)) if value else None


def _distinct(values: Iterable[T | None]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(filter(None, values)))


def _identifiers(identifiers: tuple[Identifier, ...]) -> tuple[Identifier, ...]:
    return _distinct(map(_identifier, identifiers)) if identifiers else ()


def _identifier(given: Identifier) -> Identifier | None:
    scheme, value = clean(given.scheme) or "other", clean(given.value)
    if not value:
        return None
    known = canonical(scheme, value) or Identifier(scheme, value)
    return replace(known, origin=clean(given.origin)) if given.origin else known


def _is_isbn(identifier: Identifier) -> bool:
    return identifier.scheme == "isbn"


def _derivation(given: Derivation) -> Derivation | None:
    field, origin = clean(given.field), clean(given.origin)
    return Derivation(field, origin) if field or origin else None


def _part_derivations(given: tuple[Derivation, ...]) -> tuple[Derivation, ...]:
    stated = (each for each in _distinct(map(_derivation, given)) if each.origin)
    return tuple(sorted(stated, key=lambda each: each.field))


def _has_parts(place: Affiliation) -> bool:
    return replace(place, printed=(), identifiers=(), facts=()) != _NO_AFFILIATION


def _formula(given: Formula) -> Formula:
    spelling, markup = clean(given.tex), mathml.canonical(given.mathml)
    is_derived = given.tex_is_derived and bool(markup) and mathml.tex_of(markup) == spelling
    return Formula(spelling, markup, is_derived)


def _pages(given: str) -> str:
    pages = clean(given)
    match = _PAGE_RANGE.fullmatch(pages)
    return f"{match[1]}-{match[2]}" if match else pages


def _valid_part(date: Date) -> Date | None:
    if not 1 <= date.year <= 9999:
        return None
    if not date.month or not 1 <= date.month <= 12:
        return Date(date.year)
    if not date.day or not 1 <= date.day <= calendar.monthrange(date.year, date.month)[1]:
        return Date(date.year, date.month)
    return date
