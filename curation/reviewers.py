"""Loading the index of organisations takes long, so one Reviewer serves many requests."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from catalog.times import now
from curation.review import PATIENCE, Reviewer
from enrichment.state import INDEX, REGISTRY

if TYPE_CHECKING:
    from enrichment.enricher import Enricher

_KEPT_SECONDS = 3600


class Reviewers:
    def __init__(self, new_enricher: Callable[[float], "Enricher"]) -> None:
        self._new_enricher = new_enricher
        self._lock = threading.Lock()
        self._kept: tuple[object, Reviewer] | None = None

    @contextmanager
    def current(self) -> Iterator[Reviewer]:
        with self._lock:
            enricher = self._new_enricher(PATIENCE)
            grounds = _grounds(enricher)
            # After a failure it would never ask Wikidata again.
            if not self._kept or self._kept[0] != grounds or self._kept[1].enricher.online.failure:
                self._kept = grounds, Reviewer(enricher)
            yield self._kept[1]


def _grounds(enricher: "Enricher") -> object:
    """Changes when a Reviewer is out of date: after a sync, an edit of a table, or in time."""
    tables = filter(None, (enricher.organisations, enricher.journals))
    edited = [table.stat().st_mtime_ns for table in tables if table.exists()]
    with enricher.store.reading() as transaction:
        synced = transaction.key_values.one(INDEX), transaction.key_values.one(REGISTRY)
    return edited, synced, now() // _KEPT_SECONDS
