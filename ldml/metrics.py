"""Prometheus metrics. They are read from the store, so every process gives the same answer."""

from collections.abc import Callable, Iterator

from prometheus_client import generate_latest
from prometheus_client.core import CollectorRegistry, GaugeMetricFamily
from prometheus_client.registry import Collector

from catalog.run import COUNTS, Outcome, Run
from enrichment.state import Enriched
from ldml import enrichment_status, health
from ldml.instance import Instance
from ldml.status import SourceStatus, survey

_OF_SOURCE: dict[str, tuple[str, Callable[[SourceStatus], float | None]]] = {
    "records": ("Records that are not deleted", lambda s: s.records),
    "deleted_records": ("Deleted records", lambda s: s.deleted),
    "set_aside_records": ("Records that could not be read or fetched", lambda s: s.set_aside),
    "held_deletions": ("Vanished records that await confirmation", lambda s: s.held_deletions),
    "last_complete_run_timestamp_seconds": ("Its start", lambda s: s.last_complete),
}
_OF_LAST_RUN: dict[str, tuple[str, Callable[[Run | Enriched], float]]] = {
    "last_run_timestamp_seconds": ("Its start", lambda run: run.started),
    "last_run_duration_seconds": ("Its duration so far", lambda run: run.seconds),
    "last_run_failed": ("1 if it ended incomplete", lambda r: r.outcome is Outcome.INCOMPLETE),
}


class _Sources(Collector):
    def __init__(self, statuses: list[SourceStatus]) -> None:
        self._statuses = statuses

    def collect(self) -> Iterator[GaugeMetricFamily]:
        for name, (text, of_source) in _OF_SOURCE.items():
            family = GaugeMetricFamily(f"ldml_{name}", text, labels=["source"])
            for status in self._statuses:
                if (value := of_source(status)) is not None:
                    family.add_metric([status.source.name], value)
            yield family
        runs = [status.last_run for status in self._statuses if status.last_run]
        for name, (text, of_run) in _OF_LAST_RUN.items():
            family = GaugeMetricFamily(f"ldml_{name}", text, labels=["source"])
            for run in runs:
                family.add_metric([run.source], of_run(run))
            yield family
        labels = ["source", "result"]
        family = GaugeMetricFamily("ldml_last_run_records", "Its records by result", labels=labels)
        for run in runs:
            for count in COUNTS:
                family.add_metric([run.source, count], getattr(run, count))
        yield family


class _Enrichment(Collector):
    def __init__(self, status: enrichment_status.EnrichmentStatus) -> None:
        self._status = status

    def collect(self) -> Iterator[GaugeMetricFamily]:
        labels = ["step", "status"]
        family = GaugeMetricFamily("ldml_links", "Bylines and affiliations", labels=labels)
        for step, counts in self._status.links.items():
            for status, count in counts.items():
                family.add_metric([step, status], count)
        yield family
        text = "Records that a step failed on"
        yield GaugeMetricFamily("ldml_enrichment_set_aside_records", text, self._status.set_aside)
        if run := self._status.last_run:
            for name, (text, of_run) in _OF_LAST_RUN.items():
                yield GaugeMetricFamily(f"ldml_enrichment_{name}", text, of_run(run))


class _Health(Collector):
    def __init__(self, found: health.Health) -> None:
        self._health = found

    def collect(self) -> Iterator[GaugeMetricFamily]:
        # Prometheus keeps the label "job" for itself.
        family = GaugeMetricFamily("ldml_job_failed", "1 while it fails", labels=["name"])
        for name, state in self._health.jobs.items():
            family.add_metric([name], bool(state.condition.failure))
        yield family
        text = "1 while any process runs the schedules"
        yield GaugeMetricFamily("ldml_scheduler_running", text, self._health.has_scheduler)
        text = "How far ahead of the clock changes are dated"
        yield GaugeMetricFamily("ldml_clock_lead_seconds", text, self._health.clock_lead)


def exposition(instance: Instance) -> bytes:
    registry = CollectorRegistry()
    registry.register(_Health(health.survey(instance)))
    registry.register(_Sources(survey(instance, listed=0)))
    registry.register(_Enrichment(enrichment_status.survey(instance)))
    return generate_latest(registry)
