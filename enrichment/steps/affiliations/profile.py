"""All that is known of one organisation, from the library's table, ROR and Wikidata."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.record import Fact, Identifier
from enrichment.authorities.ror.organisation import (
    Address,
    NameKind,
    Organisation,
    OrganisationName,
)
from enrichment.authorities.wikidata.entity import Entity, Statement, label_in
from enrichment.authorities.wikidata.facts import ORIGIN, facts_of
from enrichment.steps.affiliations import places

LOCAL = "local:"
_PROPERTIES = ("P1705", "P1813", "P17", "P131", "P159", "P1365", "P856")
_NAME_ORDER = (NameKind.USUAL, NameKind.RECOMMENDED, NameKind.OTHER)


@dataclass(frozen=True, slots=True)
class Profile:
    """`records` has the table's entry before ROR's, as it outranks it. It may have neither."""

    id: str
    records: tuple[Organisation, ...] = ()
    item: Entity | None = None

    @property
    def wikidata(self) -> Identifier | None:
        """An item that was merged is known under its new id."""
        stated = [Identifier("wikidata", r.wikidata, r.origin) for r in self.records if r.wikidata]
        if self.item and not (stated and stated[0].value == self.item.id):
            return Identifier("wikidata", self.item.id, ORIGIN)
        return next(iter(stated), None)

    def identifiers(self) -> tuple[Identifier, ...]:
        origin = self.records[0].origin if self.records else "curator"
        ror = None if self.id.startswith(LOCAL) else Identifier("ror", self.id, origin)
        return tuple(filter(None, (ror, self.wikidata)))

    def name(self, lang: str = "") -> tuple[str, str] | None:
        """The present name in the language, or in any with none given, and its origin."""
        for record in self.records:
            if name := present_name(record.names, lang):
                return name, record.origin
        label = label_in(self.item.labels, lang) if self.item else None
        return (label.text, ORIGIN) if label else None

    def addresses(self, lang: str) -> list[tuple[Address, str]]:
        """Each with its origin, best first."""
        found = [
            (address, record.origin)
            for record in self.records
            for address in sorted(record.addresses, key=lambda a: (a.lang != lang, a.lang != "en"))
        ]
        return [*found, (_address_of(self.item, lang), ORIGIN)] if self.item else found

    def facts(self) -> tuple[Fact, ...]:
        found = [fact for record in self.records for fact in _facts_of(record)]
        if self.item:
            for statement in (*self.item.all("P1448"), *self.item.best(*_PROPERTIES)):
                found += facts_of(statement)
        first: dict[tuple[str, ...], Fact] = {}
        for fact in found:
            first.setdefault((fact.property, fact.value.rstrip("/"), fact.start, fact.end), fact)
        return tuple(first.values())


def present_name(names: tuple[OrganisationName, ...], lang: str) -> str:
    # ROR's older records do not say the language of their display name, which is mostly English.
    languages = ("en", "") if lang == "en" else (lang,)
    for kind in _NAME_ORDER:
        for name in names:
            if name.kind is kind and (not lang or name.lang in languages):
                return name.text
    return ""


def _facts_of(record: Organisation) -> Iterator[Fact]:
    for name in record.names:
        if name.kind is NameKind.RECOMMENDED and record.origin == "library":
            yield Fact("P1448", name.text, name.lang, origin=record.origin)
    if record.website:
        yield Fact("P856", record.website, origin=record.origin)


def _address_of(item: Entity, lang: str) -> Address:
    def only(name: str) -> str:
        """Of several values, nothing says which belongs with the rest of the address."""
        statements = list(item.best(name))
        own = [each for each in statements if each.lang == lang] or statements
        return _text(own[0], lang) if len(own) == 1 else ""

    # P131 is as often a district or a state as it is a city.
    city = only("P159") or (only("P131") if places.country_of_city(only("P131")) else "")
    country = only("P17")
    code = places.country_code(country)
    return Address(lang, only("P6375"), city, "", only("P281"), country, code)


def _text(statement: Statement, lang: str) -> str:
    label = label_in(statement.labels, lang, "mul", "en")
    return label.text if label else statement.text
