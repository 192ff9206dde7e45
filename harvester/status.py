"""The state of a source, for `ldml status`, /metrics and the desk."""

from dataclasses import dataclass, field, replace

from catalog.run import Finding, Outcome, Run, cause_of_death
from catalog.store import Store
from harvester import held
from harvester.progress import Progress
from harvester.source import Source
from harvester.upkeep import lock_name


@dataclass(frozen=True, slots=True)
class SourceStatus:
    """Times are Unix seconds. The lists hold no more than was asked for."""

    source: Source
    is_served: bool
    """It differs from `source.publish` until that setting is applied."""
    files_await_rebuild: bool = False
    removed: bool = False
    records: int = 0
    deleted: int = 0
    set_aside: int = 0
    held_deletions: int = 0
    not_before: int = 0
    last_run: Run | None = None
    last_complete: int | None = None
    next_run: int | None = None
    set_aside_records: list[tuple[str, str]] = field(default_factory=list)
    held_records: list[tuple[str, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def is_running(self) -> bool:
        return bool(self.last_run and self.last_run.outcome is Outcome.RUNNING)

    @property
    def can_be_harvested(self) -> bool:
        return self.source.kind != "files" and not self.removed


def status_of(store: Store, source: Source, listed: int) -> SourceStatus:
    """A run that is marked as running while its lock is free was killed."""
    if (status := _stored(store, source, listed)).is_running:
        with store.try_lock(lock_name(source.name)) as is_free:
            status = _stored(store, source, listed)
        if is_free and status.last_run and status.is_running:
            cause = cause_of_death("import" if source.kind == "files" else f"harvest {source.name}")
            run = replace(status.last_run, outcome=Outcome.INCOMPLETE, cause=cause)
            return replace(status, last_run=run)
    return status


def _stored(store: Store, source: Source, listed: int) -> SourceStatus:
    with store.reading() as transaction:
        if not (stored := transaction.sources.find(source.name)):
            return SourceStatus(source, source.publish)
        progress = Progress.from_json(stored.progress)
        records, deleted = transaction.originals.count(stored.id)
        return SourceStatus(
            source,
            is_served=stored.published is not False,
            files_await_rebuild=stored.files_at != source.files_at,
            removed=stored.removed,
            records=records,
            deleted=deleted,
            set_aside=transaction.set_aside.count(stored.id),
            held_deletions=progress.held,
            not_before=progress.not_before,
            last_run=transaction.runs.last(stored),
            last_complete=transaction.runs.last_complete(stored.id),
            set_aside_records=transaction.set_aside.reasons(stored.id, listed),
            held_records=held.titles(transaction, stored, 0, listed),
            findings=transaction.runs.last_findings(stored.id, listed),
        )
