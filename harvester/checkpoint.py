"""The one door from a run to the store: records, progress and counts commit together."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from catalog.errors import StoreError
from catalog.original import Original
from catalog.run import INTERRUPTED, Finding, Outcome, Run
from catalog.store import Store, Transaction
from catalog.store.originals import Known
from catalog.store.set_aside import Rejected
from catalog.store.sources import StoredSource
from catalog.times import now
from harvester import intake
from harvester.progress import Progress, Reading
from publishing.workers import Workers

Watcher = Callable[[Run, int], None]
"""Told the run so far and the size that the source announced, or 0, after each commit."""

_MOST_RECORD_FINDINGS = 1000
_MOST_SECOND_CHANCES = 100


class Checkpoint:
    def __init__(self, store: Store, source: StoredSource, watch: Watcher) -> None:
        self.store = store
        self.source = source
        self.progress = Progress.from_json(source.progress)
        self.run = Run(source.name, started=now())
        self.workers = Workers()
        self._watch = watch
        self._clock = time.monotonic()
        self._counts: Counter[str] = Counter()
        self._remarks: list[Finding] = []
        self._room = _MOST_RECORD_FINDINGS
        with store.writing() as transaction:
            transaction.runs.close_abandoned(source.id, f"{INTERRUPTED}: its process ended.")
            self._run_id = transaction.runs.start(source.id, self.run)

    @property
    def has_met_records(self) -> bool:
        return self._counts.total() > 0

    def remark(self, code: str, message: str, place: str = "") -> None:
        """Notes something about the source, or a place in it, for the next commit to save."""
        self._remarks.append(Finding(code, place, message))

    def met(self, reading: Reading, originals: Sequence[Original]) -> dict[str, int]:
        """For each of these that the reading has met, the last attempt that met it."""
        with self.store.reading() as transaction:
            return transaction.sightings.attempts(self.source.id, reading.number, _ids(originals))

    def count_met(self, reading: Reading) -> int:
        with self.store.reading() as transaction:
            return transaction.sightings.count(self.source.id, reading.number)

    def known(self, identifiers: Sequence[str]) -> dict[str, Known]:
        with self.store.reading() as transaction:
            return transaction.originals.known(self.source.id, identifiers)

    def anticipate(self, originals: Sequence[Original]) -> None:
        """Starts on the records of a later commit. It writes nothing, so any thread may call it."""
        intake.anticipate(self.store, self.source, originals, self.workers)

    def commit(
        self,
        originals: Sequence[Original] = (),
        undelivered: Sequence[Rejected] = (),
        reading: Reading | None = None,
        listed: Sequence[Original] = (),
    ) -> intake.Batch:
        """Stores the originals, and that the reading has met the `listed` ones."""
        batch = intake.prepare(self.store, self.source, originals, undelivered, self.workers)
        unreadable = [o.identifier for o in originals if o.identifier in batch.rejected]
        if reading and reading.verb:
            pending = dict.fromkeys([*self.progress.unreadable, *unreadable])
            self.progress.unreadable = list(pending)[:_MOST_SECOND_CHANCES]
        with self.store.writing() as transaction:
            batch.write(transaction)
            repeats = self._sight(transaction, reading, _ids(listed)) if reading else set()
            counts = self._counts + _counts_of(batch, repeats, self._remarks)
            findings = [*self._remarks, *batch.findings[: self._room]]
            transaction.sources.save_progress(self.source.id, self.progress.to_json())
            transaction.runs.save(self._run_id, self._counted(counts), findings)
        # Only now, since a page that a full disk refused must not be counted.
        self._counts, self._remarks, self.run = counts, [], self._counted(counts)
        self._room = max(self._room - len(batch.findings), 0)
        self._watch(self.run, reading.announced if reading else 0)
        return batch

    def close(self, cause: str) -> Run:
        """Ends the run, as incomplete if there is a cause."""
        self.workers.close()
        outcome = Outcome.INCOMPLETE if cause else Outcome.COMPLETE
        self.run = replace(self._counted(self._counts), outcome=outcome, cause=cause)
        try:
            with self.store.writing() as transaction:
                transaction.runs.save(self._run_id, self.run, self._remarks)
        except StoreError as error:
            self.run = replace(self.run, outcome=Outcome.INCOMPLETE, cause=cause or str(error))
        return self.run

    def _sight(self, transaction: Transaction, reading: Reading, listed: list[str]) -> set[str]:
        earlier = transaction.sightings.attempts(self.source.id, reading.number, listed)
        transaction.sightings.add(self.source.id, reading.number, reading.attempt, listed)
        return set(earlier)

    def _counted(self, counts: Counter[str]) -> Run:
        seconds = round(time.monotonic() - self._clock, 2)
        return replace(self.run, seconds=seconds, **counts)  # type: ignore[arg-type]


def _counts_of(batch: intake.Batch, repeats: set[str], remarks: list[Finding]) -> Counter[str]:
    # A list that starts over sends its first pages again; they are counted once.
    counts = Counter(
        outcome
        for identifier, outcome in batch.outcomes.items()
        if identifier not in repeats or outcome not in ("unchanged", "set_aside")
    )
    counts["repaired"] = sum(each.code == "repaired" for each in remarks + batch.findings)
    return counts


def _ids(originals: Sequence[Original]) -> list[str]:
    return [intake.storable(original.identifier) for original in originals]
