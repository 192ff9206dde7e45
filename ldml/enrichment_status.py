"""The state of enrichment, for `ldml status`, `ldml enrich` and /metrics."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import asdict, replace

from catalog.link import Status
from catalog.run import Outcome, cause_of_death
from catalog.times import now, utc_text
from enrichment.state import (
    INDEX,
    LAST_RUN,
    LOCK,
    REGISTRY,
    SET_ASIDE,
    UNFINISHED_SYNC,
    Enriched,
    Index,
    Registry,
    SetAside,
    UnfinishedSync,
)
from enrichment.steps import STEPS
from ldml import cron
from ldml.instance import Instance

STATUSES = [status.value for status in Status]


@dataclass(frozen=True, slots=True)
class EnrichmentStatus:
    """`links` counts by step and then by status."""

    last_run: Enriched | None
    next_run: int | None
    people: Index | None
    registry: Registry | None
    links: dict[str, dict[str, int]]
    set_aside: int
    set_aside_records: list[SetAside]
    sync: UnfinishedSync | None


def survey(instance: Instance, listed: int = 0) -> EnrichmentStatus:
    with instance.store.reading() as transaction:
        kept, found = transaction.key_values, transaction.links.counts()
        last, people, registry = kept.one(LAST_RUN), kept.one(INDEX), kept.one(REGISTRY)
        failed, sync = kept.one(SET_ASIDE) or [], kept.one(UNFINISHED_SYNC)
    links = {step: {s.value: found.get((step, s), 0) for s in Status} for step in STEPS}
    last = _noticing_death(instance, last)
    is_running = last and last.outcome is Outcome.RUNNING
    due = None if is_running else cron.due_at(instance.settings.enrichment.schedule, last)
    links = {step: each for step, each in links.items() if any(each.values())}
    due = None if due is None else max(due, now())
    return EnrichmentStatus(last, due, people, registry, links, len(failed), failed[:listed], sync)


def summary(run: Enriched) -> str:
    return f"enrich: {_done(run)}, in {run.seconds:.1f} s."


def counts(by_status: Mapping[str, int]) -> str:
    linked, review, none = (by_status[status] for status in STATUSES)
    return f"{linked:,} linked, {review:,} to review, {none:,} not linked"


def as_json(status: EnrichmentStatus) -> dict[str, Any]:
    run = status.last_run
    return {
        "last_run": asdict(run) | {"started": utc_text(run.started)} if run else None,
        "next_run": None if status.next_run is None else utc_text(status.next_run),
        "people": status.people.people if status.people else 0,
        "organisations": status.registry.organisations if status.registry else 0,
        "links": status.links,
        "set_aside_records": list(map(asdict, status.set_aside_records)),
    }


def rows(status: EnrichmentStatus) -> Iterator[tuple[str, str]]:
    if people := status.people:
        yield "wikidata", f"{people.people:,} people, synced {utc_text(people.built)}"
    if sync := status.sync:
        waits = f"waits until {utc_text(sync.not_before)}" if sync.not_before > now() else ""
        saved = f"a sync is unfinished, with {sync.people:,} people saved"
        yield "wikidata", "; ".join(filter(None, (saved, waits, sync.cause)))
    if ror := status.registry:
        yield "ror", f"{ror.organisations:,} organisations, loaded {utc_text(ror.loaded)}"
    yield from ((step, counts(each)) for step, each in status.links.items())
    if run := status.last_run:
        yield "last run", f"{utc_text(run.started)}, {run.outcome}, {run.seconds:.1f} s"
        yield "", _done(run)
        if run.cause:
            yield "cause", run.cause
    for each in status.set_aside_records:
        yield "set aside", f"{each.record}, by {each.step}: {each.reason}"
    if more := status.set_aside - len(status.set_aside_records):
        yield "set aside", f'{more:,} more. "ldml status --json" lists them'
    if (due := status.next_run) is not None:
        yield "next run", utc_text(due) if due > now() else "due now"


def _done(run: Enriched) -> str:
    waiting = f", {run.waiting:,} waiting" if run.waiting else ""
    set_aside = f", {run.set_aside:,} set aside" if run.set_aside else ""
    return f"{run.seen:,} records looked at, {run.changed:,} changed{waiting}{set_aside}"


def _noticing_death(instance: Instance, run: Enriched | None) -> Enriched | None:
    if not run or run.outcome is not Outcome.RUNNING:
        return run
    with instance.store.try_lock(LOCK) as is_free, instance.store.reading() as transaction:
        run = transaction.key_values.one(LAST_RUN) or run
    if is_free and run.outcome is Outcome.RUNNING:
        return replace(run, outcome=Outcome.INCOMPLETE, cause=cause_of_death("enrich"))
    return run
