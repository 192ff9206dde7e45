"""Prometheus metrics. They are read from the store, so every process gives the same answer."""

from collections.abc import Iterator
from functools import cache

from prometheus_client import CollectorRegistry, Gauge, generate_latest

from catalog.run import COUNTS, Outcome, Run
from enrichment.state import Enriched
from ldml import enrichment_status, health, status_report
from ldml.instance import Instance

_Sample = tuple[str, str, dict[str, str], float | None]
"""A gauge's name and help, its labels, and its value if it has one."""


def exposition(instance: Instance) -> bytes:
    registry = CollectorRegistry()

    @cache
    def gauge(name: str, text: str, *labels: str) -> Gauge:
        return Gauge(f"ldml_{name}", text, labels, registry=registry)

    for part in (_health, _sources, _enrichment):
        for name, text, labels, value in part(instance):
            if value is not None:
                family = gauge(name, text, *labels)
                (family.labels(**labels) if labels else family).set(value)
    return generate_latest(registry)


def _health(instance: Instance) -> Iterator[_Sample]:
    found = health.survey(instance)
    for name, state in found.jobs.items():
        # Prometheus keeps the label "job" for itself.
        yield "job_failed", "1 while it fails", {"name": name}, bool(state.condition.failure)
    yield "scheduler_running", "1 while any process runs the schedules", {}, found.has_scheduler
    yield "clock_lead_seconds", "How far ahead of the clock changes are dated", {}, found.clock_lead


def _sources(instance: Instance) -> Iterator[_Sample]:
    for each in status_report.survey(instance, listed=0):
        of = {"source": each.source.name}
        yield "records", "Records that are not deleted", of, each.records
        yield "deleted_records", "Deleted records", of, each.deleted
        yield "set_aside_records", "Records that could not be read or fetched", of, each.set_aside
        yield "held_deletions", "Vanished records that await confirmation", of, each.held_deletions
        yield "last_complete_run_timestamp_seconds", "Its start", of, each.last_complete
        if run := each.last_run:
            yield from _last_run("last_run", run, of)
            for result in COUNTS:
                labels = of | {"result": result}
                yield "last_run_records", "Its records by result", labels, getattr(run, result)


def _enrichment(instance: Instance) -> Iterator[_Sample]:
    found = enrichment_status.survey(instance)
    for step, counts in found.links.items():
        for status, count in counts.items():
            yield "links", "Bylines and affiliations", {"step": step, "status": status}, count
    yield "enrichment_set_aside_records", "Records that a step failed on", {}, found.set_aside
    if found.last_run:
        yield from _last_run("enrichment_last_run", found.last_run, {})


def _last_run(name: str, run: Run | Enriched, labels: dict[str, str]) -> Iterator[_Sample]:
    yield f"{name}_timestamp_seconds", "Its start", labels, run.started
    yield f"{name}_duration_seconds", "Its duration so far", labels, run.seconds
    yield f"{name}_failed", "1 if it ended incomplete", labels, run.outcome is Outcome.INCOMPLETE
