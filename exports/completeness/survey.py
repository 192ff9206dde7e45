"""Counts the fields and the links of records, by source and year."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.levels import FIELDS, LEVELS, lacking
from catalog.record import Identifier, Record, RelationKind
from exports.selection import select
from ldml import lookup
from ldml.instance import Instance

LINKS = ("authors", "affiliations", "references", "duplicates")


class Shortfall(NamedTuple):
    """`level` is the lowest that the record misses, and `lacks` all that the higher one needs."""

    key: str
    year: int | None
    title: str
    level: str
    lacks: list[str]


@dataclass(slots=True)
class SourceSurvey:
    """A year's counter holds `records`, each level and each field."""

    years: dict[int | None, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    linked: Counter[str] = field(default_factory=Counter)
    linkable: Counter[str] = field(default_factory=Counter)
    repairs: dict[str, int] = field(default_factory=dict)
    set_aside: int = 0

    def total(self) -> Counter[str]:
        return sum(self.years.values(), Counter())

    def add(self, record: Record) -> None:
        counts = self.years[record.published.year if record.published else None]
        present = {name for name, has in FIELDS.items() if has(record)}
        counts.update(["records", *present, *(k for k, v in LEVELS.items() if present >= set(v))])
        for name, outcomes in zip(LINKS, _links(record), strict=True):
            self.linked[name] += sum(outcomes)
            self.linkable[name] += len(outcomes)


class Survey:
    """`shortfalls` reads the records, and only then is `sources` complete."""

    def __init__(self, instance: Instance, set_spec: str, watch: Callable[[int], None]) -> None:
        self.sources: dict[str, SourceSurvey] = defaultdict(SourceSurvey)
        self.short = 0
        self.listed: list[Shortfall] = []
        self._instance, self._set_spec, self._watch = instance, set_spec, watch

    def shortfalls(self, keep: int | None) -> Iterator[Shortfall]:
        """The first `keep` of them, or with None all, are also `listed`."""
        for count, (key, record) in enumerate(self._records(), 1):
            self.sources[key.partition("/")[0]].add(record)
            if missed := [level for level in LEVELS if lacking(record, level)]:
                year = record.published.year if record.published else None
                found = Shortfall(key, year, record.title, missed[0], lacking(record, missed[-1]))
                self.short += 1
                self.listed += [found] * (keep is None or self.short <= keep)
                yield found
            if count % 100 == 0:
                self._watch(count)
        with self._instance.store.reading() as transaction:
            for source in transaction.sources.all():
                if own := self.sources.get(source.name):
                    own.repairs = transaction.runs.repairs(source.id)
                    own.set_aside = transaction.set_aside.count(source.id)

    def _records(self) -> Iterator[tuple[str, Record]]:
        """A source is surveyed even if it is not published."""
        names = {source.name for source in self._instance.stored_sources()}
        if not self._set_spec or self._set_spec in names:
            yield from lookup.records(self._instance, self._set_spec)
            return
        with self._instance.store.reading() as transaction:
            served = select(transaction, self._set_spec, None)
            yield from ((each.key, each.record) for each in served.publications())


def _links(record: Record) -> tuple[list[bool], ...]:
    people = [each for each in record.contributors if not each.is_organisation]
    # A string of several affiliations is counted through them, and an added employer not at all.
    places = {
        p for each in record.contributors for p in each.affiliations if p.origin != "wikidata"
    }
    places = {each for each in places if each.completeness} or places
    return (
        [_has(each.identifiers, "wikidata") for each in people],
        [_has(each.identifiers, "ror") for each in places],
        [_has(each.identifiers, "oai") for each in record.references],
        [any(each.kind is RelationKind.SAME_WORK for each in record.relations)],
    )


def _has(identifiers: tuple[Identifier, ...], scheme: str) -> bool:
    return any(each.scheme == scheme for each in identifiers)
