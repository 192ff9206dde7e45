"""Reads back what `writing` wrote, with none of the guesses that a cataloguer's values need."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import takewhile
from typing import TypeVar

from msgspec.structs import replace

from catalog.record import (
    Citation,
    Contributor,
    Date,
    Event,
    Extra,
    Identifier,
    Kind,
    Link,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.text.citations import Placement, parse_citation
from catalog.text.names import contributor_named, parse_name
from crosswalks.dublin_core.addresses import RELATION_LABELS, other_work
from crosswalks.dublin_core.fields import Field
from crosswalks.dublin_core.texts import role_beside
from crosswalks.saf import profile
from crosswalks.saf.profile import Statement

T = TypeVar("T")


def _inverse(table: Mapping[T, str]) -> dict[str, T]:
    return {value: key for key, value in table.items()}


_KINDS = _inverse(profile.TYPES)
_LINKS = _inverse(profile.LINKS)
_EVENTS = _inverse(profile.EVENTS)
_RELATIONS = _inverse(RELATION_LABELS)
_PEOPLE = _inverse(profile.PEOPLE) | {"dc.contributor.other": "contributor"}
_SCHEMES = _inverse(profile.IDENTIFIERS) | {"dc.identifier.other": ""}
_ROLES = {
    "dc.title": Role.ORIGINAL,
    "dcterms.alternative": Role.SUBTITLE,
    "dc.source": Role.ABBREVIATION,
}
_OAI = re.compile(r"oai:[^\s:]++:\S++")
_SINGLE = (
    *("dc.date.issued", "dc.identifier.citation", "dcterms.extent"),
    *(f"oaire.citation.{part}" for part in ("volume", "issue", "startPage", "endPage")),
)


def is_ours(statements: list[Statement]) -> bool:
    """Whether the item is as we wrote it. DSpace adds a note of its own to each that it takes."""
    notes = [each for each in statements if each.field == profile.SIGNATURE.field]
    if notes != [profile.SIGNATURE] or any(each.field not in profile.FIELDS for each in statements):
        return False
    item = _Item(statements)
    links = set(item.values(*_LINKS))
    return (
        all(len(item.values(field)) < 2 for field in _SINGLE)
        and all(map(_date, item.values("dc.date.issued", *_EVENTS)))
        and all(text.rpartition(" ")[2] in links for text in item.values("dc.format"))
    )


class _Item:
    def __init__(self, statements: list[Statement]) -> None:
        self.statements = [each for each in statements if each.value]

    def under(self, fields: Collection[str]) -> list[Statement]:
        return [each for each in self.statements if each.field in fields]

    def values(self, *fields: str) -> list[str]:
        return [each.value for each in self.under(fields)]

    def value(self, field: str) -> str:
        return next(iter(self.values(field)), "")

    def texts(self, *fields: str) -> tuple[Text, ...]:
        return tuple(Text(each.value, each.lang) for each in self.under(fields))

    def versions(self, *fields: str) -> tuple[Text, ...]:
        """The first text is the original, and its language tells a translation from a variant."""
        found = [Field(each.field, "", each.value, each.lang) for each in self.under(fields)]
        first = next((each for each in found if each.element == fields[0]), None)
        return tuple(each.as_text(_role(each, first or found[0])) for each in found)


def to_record(statements: list[Statement]) -> Record:
    item = _Item(statements)
    kind = _KINDS.get(item.value("dc.type"), Kind.OTHER)
    cited = parse_citation(item.value("dc.identifier.citation")) or Placement()
    pages = item.values("oaire.citation.startPage", "oaire.citation.endPage")
    return Record(
        kind=kind,
        languages=tuple(item.values("dc.language.iso")),
        titles=item.versions("dc.title", "dc.title.alternative", "dcterms.alternative"),
        contributors=tuple(map(_contributor, item.under(_PEOPLE))),
        abstracts=item.versions("dc.description.abstract"),
        keywords=item.texts("dc.subject"),
        classifications=tuple(map(_labelled, item.values("dc.subject.classification"))),
        venue=_venue(item),
        publishers=item.texts("dc.publisher"),
        series=cited.series,
        volume=item.value("oaire.citation.volume"),
        issue=item.value("oaire.citation.issue"),
        part=cited.part,
        pages=item.value("dcterms.extent") or "-".join(pages),
        published=_date(item.value("dc.date.issued")),
        history=tuple(_events(item)),
        identifiers=tuple(map(_identifier, item.under(_SCHEMES))),
        links=tuple(_links(item)),
        rights=item.texts("dc.rights", "dc.rights.uri"),
        references=tuple(map(_work, item.under(["dcterms.references"]))),
        relations=tuple(map(_relation, item.under(["dc.relation", profile.CITED_BY]))),
        extras=tuple(_extras(item, kind)),
    )


def _date(text: str) -> Date | None:
    """Any year is taken, since it is the one that the record had."""
    match = re.fullmatch(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?", text)
    return Date(*(int(part) for part in match.groups() if part)) if match else None


def _role(field: Field, original: Field) -> Role:
    if field.element in _ROLES:
        return _ROLES[field.element]
    return Role.ORIGINAL if field is original else role_beside(field, original)


def _contributor(statement: Statement) -> Contributor:
    field, printed, lang = statement
    name, parts = parse_name(printed, lang), printed.split(", ")
    if name.surname and len(parts) in (2, 3):
        surname, given, suffix = [*parts, ""][:3]
        name = Name(printed, surname, given, suffix, lang)
    return contributor_named(name, _PEOPLE[field])


def _labelled(text: str) -> Identifier:
    if _OAI.fullmatch(text):
        return Identifier("oai", text)
    scheme, colon, value = text.partition(":")
    return Identifier(scheme, value) if colon and value else Identifier("other", text)


def _identifier(statement: Statement) -> Identifier:
    scheme = _SCHEMES[statement.field]
    return Identifier(scheme, statement.value) if scheme else _labelled(statement.value)


def _venue(item: _Item) -> Venue:
    serials = (
        Identifier("eissn" if text.endswith(profile.ONLINE) else "issn", bare)
        for text in item.values("dc.identifier.issn")
        if (bare := text.removesuffix(profile.ONLINE))
    )
    others = map(_labelled, item.values("dcterms.isPartOf"))
    return Venue(item.versions("oaire.citation.title", "dc.source"), (*serials, *others))


def _events(item: _Item) -> Iterator[Event]:
    for field, value, _ in item.under(_EVENTS):
        if date := _date(value):
            yield Event(_EVENTS[field], date)


def _links(item: _Item) -> Iterator[Link]:
    described = (text.rpartition(" ") for text in item.values("dc.format"))
    media_types = {url: media_type for media_type, _, url in described}
    for field, url, _ in item.under(_LINKS):
        yield Link(url, _LINKS[field], media_types.get(url, ""))


def _work(statement: Statement) -> Citation:
    """The work, with the OAI identifier that stands among its addresses."""
    words = statement.value.split(" ")
    addresses = takewhile(lambda word: word.startswith(("http", "oai:")), reversed(words))
    own = list(filter(_OAI.fullmatch, addresses))
    rest = " ".join(word for word in words if word not in own[:1])
    work = other_work(Field(statement.field, "", rest, statement.lang)) if rest else Citation()
    return replace(work, identifiers=(*map(_labelled, own[:1]), *work.identifiers))


def _relation(statement: Statement) -> Relation:
    if statement.field == profile.CITED_BY:
        return Relation(RelationKind.CITED_BY, _work(statement))
    label, _, work = statement.value.partition(": ")
    if label in _RELATIONS:
        return Relation(_RELATIONS[label], _work(statement._replace(value=work)))
    return Relation(RelationKind.RELATED, _work(statement))


def _extras(item: _Item, kind: Kind) -> Iterator[Extra]:
    for field, value, lang in item.under(profile.NOTES):
        if (field, value) != ("dc.type", profile.TYPES.get(kind)):
            yield Extra(field.replace(".", ":", 1), value, lang)
