"""The state of each source, for `ldml status` and for /metrics."""

from dataclasses import dataclass, field, replace

from catalog.run import INTERRUPTED, Finding, Outcome, Run
from catalog.store import Transaction
from catalog.store.sources import StoredSource
from harvester import held
from harvester.progress import Progress
from harvester.source import Source
from harvester.upkeep import lock_name
from ldml.instance import Instance


@dataclass(frozen=True, slots=True)
class SourceStatus:
    """Times are Unix seconds. The lists hold no more than was asked for."""

    source: Source
    is_served: bool = False
    """It differs from `source.publish` until that setting is applied."""
    removed: bool = False
    records: int = 0
    deleted: int = 0
    set_aside: int = 0
    held_deletions: int = 0
    not_before: int = 0
    last_run: Run | None = None
    last_complete: int | None = None
    set_aside_records: list[tuple[str, str]] = field(default_factory=list)
    held_records: list[tuple[str, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def survey(instance: Instance, listed: int, only: str | None = None) -> list[SourceStatus]:
    found = {
        name: SourceStatus(each, each.publish) for name, each in instance.settings.sources.items()
    }
    with instance.store.reading() as transaction:
        for stored in transaction.sources.all():
            if only in (None, stored.name):
                found[stored.name] = _status(
                    transaction, instance.definition_of(stored), stored, listed
                )
    return [
        _noticing_death(instance, found[name]) for name in sorted(found) if only in (None, name)
    ]


def _status(
    transaction: Transaction, source: Source, stored: StoredSource, listed: int
) -> SourceStatus:
    progress = Progress.from_json(stored.progress)
    records, deleted = transaction.originals.count(stored.id)
    return SourceStatus(
        source=source,
        is_served=stored.published is not False,
        held_records=held.titles(transaction, stored, 0, listed),
        removed=stored.removed,
        records=records,
        deleted=deleted,
        set_aside=transaction.set_aside.count(stored.id),
        held_deletions=progress.held,
        not_before=progress.not_before,
        last_run=transaction.runs.last(stored),
        last_complete=transaction.runs.last_complete(stored.id),
        set_aside_records=transaction.set_aside.reasons(stored.id, listed),
        findings=transaction.runs.last_findings(stored.id, listed),
    )


def _noticing_death(instance: Instance, status: SourceStatus) -> SourceStatus:
    """A run that is marked as running while its lock is free was killed."""
    run = status.last_run
    if not run or run.outcome is not Outcome.RUNNING:
        return status
    with instance.store.try_lock(lock_name(run.source)) as is_free:
        if not is_free:
            return status
        with instance.store.reading() as transaction:
            stored = transaction.sources.find(run.source)
            run = (stored and transaction.runs.last(stored)) or run
    if run.outcome is Outcome.RUNNING:
        command = "import" if status.source.kind == "files" else f"harvest {run.source}"
        cause = f'{INTERRUPTED}: its process ended. Run "ldml {command}" to resume.'
        run = replace(run, outcome=Outcome.INCOMPLETE, cause=cause)
    return replace(status, last_run=run)
