"""Stores the records of one import in their collection, in batches."""

from collections.abc import Iterator
from contextlib import contextmanager

import msgspec

from catalog.errors import SettingsError
from catalog.original import Original
from catalog.run import Finding, cause_of
from catalog.store import Store
from catalog.store.sources import StoredSource
from harvester import attachments, file_texts, intake, upkeep
from harvester.checkpoint import Checkpoint
from harvester.importing import volumes
from harvester.importing.detection import Pieces
from harvester.importing.input_files import FullText, InputFile
from harvester.importing.planning import BATCH, Plan, Planner
from harvester.importing.report import Options, Report
from harvester.source import Source, is_collection
from publishing import imported, publisher
from publishing.workers import Workers

_MOST_FINDINGS = 1000
_ALL = 2**31 - 1


@contextmanager
def loading(store: Store, options: Options, report: Report) -> Iterator["Loader"]:
    """Holds the collection's lock, and records the run however it ends."""
    definition = options.source or Source(options.name, "", kind="files")
    with upkeep.exclusively(store, options.name):
        source = _opened(store, definition, options)
        checkpoint = None if options.dry_run else Checkpoint(store, source, lambda run, size: None)
        if checkpoint:
            # A file's records wait in memory, which leaves no room for child processes.
            checkpoint.workers = Workers(spreads=False)
        try:
            loader = Loader(store, source, checkpoint, options, report)
            yield loader
            loader.finish()
            cause = "; ".join(f"{f.identifier}: {f.message}" for f in report.unreadable[:3])
        except BaseException as error:
            cause = cause_of(error)
            raise
        finally:
            if checkpoint:
                checkpoint.close(cause)


def _opened(store: Store, definition: Source, options: Options) -> StoredSource:
    with store.writing() as transaction:
        stored = transaction.sources.find(definition.name)
        if definition.kind != "files" or (stored and not is_collection(stored)):
            raise SettingsError(
                f"{options.name} is a harvested source. Import under another --name."
            )
        if options.dry_run:
            return stored or StoredSource(0, definition.name, "", "{}", True, False)
        encoded = msgspec.json.encode(definition).decode()
        return transaction.sources.define(
            definition.name, encoded, published=definition.publish, files_at=definition.files_at
        )


class Loader:
    """With no checkpoint, it only reports what it would store."""

    def __init__(
        self,
        store: Store,
        source: StoredSource,
        checkpoint: Checkpoint | None,
        options: Options,
        report: Report,
    ) -> None:
        self._store, self._source, self._checkpoint = store, source, checkpoint
        self._options, self._report = options, report
        known = volumes.known_volumes(store, source.name) | options.volumes
        if checkpoint and options.volumes:
            volumes.remember(store, source.name, known)
        holdings = (each for batch in upkeep.holdings(store, source) for each in batch)
        self._planner = Planner(holdings, known, self._keep)
        self._pending = Plan()
        self._stored: set[Finding] = set()
        self._files: set[str] = set()
        self._rejected: set[str] = set()
        self._with_new_text: set[str] = set()

    def load(self, input_file: InputFile, pieces: Pieces) -> None:
        self._files.add(input_file.name)
        findings: dict[Finding, None] = {}
        for plan in self._planner.plans(input_file, pieces):
            findings.update(dict.fromkeys(plan.findings))
            pending = self._pending
            pending.originals += plan.originals
            pending.rejected += plan.rejected
            pending.refiled |= plan.refiled
            pending.places |= plan.places
            if len(pending.originals) + len(pending.rejected) >= BATCH:
                self._flush()
        self._report.findings += findings

    def finish(self) -> None:
        vanished = self._planner.vanished(self._options.folders)
        if self._options.prune:
            self._pending.originals += [Original(each, deleted=True) for each in vanished]
        else:
            self._report.vanished = len(vanished)
        self._flush()
        if self._checkpoint:
            self._release_mended()
            # What is set aside, and the repairs of single records, are stored already.
            own = [each for each in self._report.findings if each not in self._stored]
            for each in own[:_MOST_FINDINGS]:
                self._checkpoint.remark(each.code, each.message, intake.storable(each.identifier))
            self._checkpoint.commit()

    def _keep(self, found: FullText) -> str:
        if not self._checkpoint:
            return attachments.digest_of(found.file)
        digest = attachments.keep(self._store, found.file)
        if file_texts.keep(self._store, digest, found.text, found.path):
            self._with_new_text.add(digest)
        return digest

    def _index_new_texts(self, originals: list[Original], batch: intake.Batch) -> None:
        """A file's text may change while the file and its record stay the same."""
        stale = {
            batch.keys[original.identifier]: original
            for original in originals
            if self._source.files_at
            and batch.outcomes.get(original.identifier) == "unchanged"
            and any(each.digest in self._with_new_text for each in imported.attachments(original))
        }
        if stale:
            with self._store.writing() as transaction:
                publisher.publish(transaction, publisher.tasks_from_originals(transaction, stale))

    def _flush(self) -> None:
        plan, self._pending = self._pending, Plan()
        for start in range(0, max(len(plan.originals), len(plan.rejected)), BATCH):
            originals = plan.originals[start : start + BATCH]
            rejected = plan.rejected[start : start + BATCH]
            if self._checkpoint:
                batch = self._checkpoint.commit(originals, rejected)
                self._index_new_texts(originals, batch)
            else:
                batch = intake.prepare(self._store, self._source, originals, rejected)
            self._tell(batch, plan)

    def _tell(self, batch: intake.Batch, plan: Plan) -> None:
        report = self._report
        for identifier, outcome in batch.outcomes.items():
            is_refiled = outcome == "unchanged" and identifier in plan.refiled
            outcome = "changed" if is_refiled else outcome
            report.count(outcome, batch.keys.get(identifier, ""), plan.places.get(identifier, ""))
        reasons = (Finding("set aside", i, each.reason) for i, each in batch.rejected.items())
        for each in (*reasons, *batch.findings):
            place = plan.places.get(each.identifier, each.identifier)
            report.findings.append(Finding(each.code, place, each.message))
            self._stored.add(report.findings[-1])
        self._rejected |= batch.rejected.keys()
        self._options.watch(report.counts.total())

    def _release_mended(self) -> None:
        """A bad row is known by its place, so it stays set aside only while it is still there."""
        with self._store.writing() as transaction:
            for place, _ in transaction.set_aside.reasons(self._source.id, _ALL):
                parts = place.split(", ")
                files = (", ".join(parts[:length]) for length in range(1, len(parts) + 1))
                if place not in self._rejected and not self._files.isdisjoint(files):
                    transaction.set_aside.release(self._source.id, [place])
