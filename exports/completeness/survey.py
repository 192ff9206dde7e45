"""Counts the fields and the links of records, by source and year."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.levels import LEVELS, Tally, as_bits, lacking
from catalog.record import Identifier, Record, RelationKind
from catalog.store import Store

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
    years: dict[int | None, Tally] = field(default_factory=lambda: defaultdict(Tally))
    linked: Counter[str] = field(default_factory=Counter)
    linkable: Counter[str] = field(default_factory=Counter)
    repairs: dict[str, int] = field(default_factory=dict)
    set_aside: int = 0

    def add(self, record: Record) -> None:
        self.years[record.published.year if record.published else None].add(as_bits(record))
        for name, outcomes in zip(LINKS, _links(record), strict=True):
            self.linked[name] += sum(outcomes)
            self.linkable[name] += len(outcomes)


class Survey:
    """`shortfalls` reads the records, and only then is `sources` complete."""

    def __init__(self, store: Store, watch: Callable[[int], None]) -> None:
        self.sources: dict[str, SourceSurvey] = defaultdict(SourceSurvey)
        self.short = 0
        self.listed: list[Shortfall] = []
        self._store, self._watch = store, watch

    def shortfalls(
        self, records: Iterable[tuple[str, Record]], keep: int | None
    ) -> Iterator[Shortfall]:
        """The first `keep` of them, or with None all, are also `listed`."""
        for count, (key, record) in enumerate(records, 1):
            self.sources[key.partition("/")[0]].add(record)
            if missed := [level for level in LEVELS if lacking(record, level)]:
                year = record.published.year if record.published else None
                found = Shortfall(key, year, record.title, missed[0], lacking(record, missed[-1]))
                self.short += 1
                self.listed += [found] * (keep is None or self.short <= keep)
                yield found
            if count % 100 == 0:
                self._watch(count)
        with self._store.reading() as transaction:
            for source in transaction.sources.all():
                if own := self.sources.get(source.name):
                    own.repairs = transaction.runs.repairs(source.id)
                    own.set_aside = transaction.set_aside.count(source.id)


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
