"""Curators' decisions from the staff pages."""

import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.link import Case, Decision
from catalog.times import now
from enrichment.authorities.wikidata.entity import Entity
from enrichment.state import INDEX, REGISTRY
from ldml.instance import Instance

if TYPE_CHECKING:
    from ldml.reviewing import Reviewer

_KEPT_SECONDS = 3600


class Decisions:
    """Loading the index of organisations takes long, so one Reviewer serves many requests."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._lock = threading.Lock()
        self._kept: tuple[object, Reviewer] | None = None

    def people(self, ids: Collection[str]) -> dict[str, Entity]:
        from enrichment.authorities.wikidata.lookups import PEOPLE

        with self._instance.store.reading() as transaction:
            kept = transaction.key_values.get(PEOPLE, ids)
        return {name: each.value for name, each in kept.items() if each.value}

    def accept(
        self, case: Case, ids: Sequence[str], curator: str, seen: int, *, collection: bool
    ) -> int:
        with self._reviewer() as reviewer:
            linked = tuple(reviewer.named(case, ids))
            return reviewer.decide(case, Decision(linked, collection, curator), seen)

    def reject(self, case: Case, curator: str, seen: int, *, collection: bool) -> int:
        with self._reviewer() as reviewer:
            return reviewer.decide(case, Decision((), collection, curator), seen)

    def undo(self, case: Case, curator: str, seen: int) -> int:
        with self._reviewer() as reviewer:
            return reviewer.undo(case, curator, seen)

    @contextmanager
    def _reviewer(self) -> Iterator["Reviewer"]:
        from ldml.reviewing import Reviewer

        with self._lock:
            grounds = self._grounds()
            # After a failure it would never ask Wikidata again.
            if not self._kept or self._kept[0] != grounds or self._kept[1].enricher.online.failure:
                self._kept = grounds, Reviewer(self._instance)
            yield self._kept[1]

    def _grounds(self) -> object:
        """Changes when a Reviewer is out of date: after a sync, an edit of a table, or in time."""
        own = self._instance.settings.enrichment
        tables = [Path(each) for each in (own.organisations, own.journals) if each]
        edited = [table.stat().st_mtime_ns for table in tables if table.exists()]
        with self._instance.store.reading() as transaction:
            synced = transaction.key_values.one(INDEX), transaction.key_values.one(REGISTRY)
        return edited, synced, now() // _KEPT_SECONDS
