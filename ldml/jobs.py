"""The scheduled jobs. What is due is read from the store, so any number of workers agree."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.interval import IntervalTrigger

from catalog.errors import BusyError, LdmlError
from catalog.run import Run
from catalog.times import now
from enrichment.state import INDEX, LAST_RUN, Enriched
from enrichment.step import AFFILIATIONS
from harvester import upkeep
from harvester.harvest import Options, harvest
from harvester.progress import Progress
from harvester.source import Source
from ldml import console, cron, enrichment_status, harvesting, settings
from ldml.hub import Hub

# Between cron's times, this finds a killed worker's source and the end of a Retry-After.
_LOOK_AGAIN_SECONDS = 30


class Job(NamedTuple):
    """`run` does nothing unless the job is due, and gives a line for the log."""

    name: str
    schedule: str
    run: Callable[[threading.Event], str]


def harvest_if_due(hub: Hub, source: Source, stop: threading.Event) -> Run | None:
    if not _is_due(hub, source):
        return None
    try:
        with upkeep.exclusively(hub.store, source.name):
            # Another worker may have done the run between the first look and the lock.
            if not _is_due(hub, source):
                return None
            hub.apply_publish_setting(source.name)
            return harvest(
                hub.store, source, Options(hub.settings.repository.admin_email, stop=stop)
            )
    except BusyError:
        return None


def enrich_if_due(hub: Hub, stop: threading.Event) -> Enriched | None:
    """First syncs an index that is missing or stale, if the settings name an endpoint."""
    with hub.store.try_lock("scheduled-enrichment") as held, suppress(BusyError):
        with hub.store.reading() as transaction:
            last, index = transaction.shelves.one(LAST_RUN), transaction.shelves.one(INDEX)
        due = cron.due_at(hub.settings.enrichment.schedule, last)
        if not held or due is None or due > now():
            return None
        from ldml.enriching import Enricher

        enricher = Enricher(hub, stop)
        # Wrong settings must fail here, or each new look would start a sync.
        enricher.steps(AFFILIATIONS)
        if enricher.online.service and (not index or index.built < enricher.online.stale_before):
            _reporting("wikidata", lambda: f"wikidata: {enricher.sync_wikidata().people:,} people.")
        return enricher.enrich()
    return None


def work(hub: Hub, stop: threading.Event) -> None:
    """Runs the schedules until `stop` is set, or until SIGINT or SIGTERM."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    running: dict[Job, threading.Thread] = {}

    def start(job: Job) -> None:
        if job not in running or not running[job].is_alive():
            arguments = job.name, partial(job.run, stop)
            running[job] = threading.Thread(target=_reporting, args=arguments, daemon=True)
            running[job].start()

    scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
    for job in scheduled(hub):
        scheduler.add_job(start, cron.trigger(job.schedule), [job])
        every = IntervalTrigger(seconds=_LOOK_AGAIN_SECONDS, timezone=UTC)
        scheduler.add_job(start, every, [job], next_run_time=datetime.now(UTC))
    scheduler.start()
    stop.wait()
    scheduler.shutdown()
    harvesting.wind_down(list(running.values()), stop)


def scheduled(hub: Hub) -> list[Job]:
    sources = hub.settings.sources.values()
    jobs = [Job(each.name, each.schedule, partial(_harvest, hub, each)) for each in sources]
    jobs.append(Job("enrichment", hub.settings.enrichment.schedule, partial(_enrich, hub)))
    return [job for job in jobs if job.schedule]


def _is_due(hub: Hub, source: Source) -> bool:
    with hub.store.reading() as transaction:
        stored = transaction.sources.find(source.name)
        last = transaction.runs.last(stored) if stored else None
    if stored and stored.removed:
        return False
    not_before = Progress.from_json(stored.progress).not_before if stored else 0
    due = cron.due_at(source.schedule, last, not_before)
    return due is not None and due <= now()


def _harvest(hub: Hub, source: Source, stop: threading.Event) -> str:
    run = harvest_if_due(hub, source, stop)
    return f"{console.summary(run)} {run.cause}" if run else ""


def _enrich(hub: Hub, stop: threading.Event) -> str:
    run = enrich_if_due(hub, stop)
    return f"{enrichment_status.summary(run)} {run.cause}" if run else ""


def _reporting(name: str, job: Callable[[], str]) -> None:
    try:
        if line := job():
            console.say(line.rstrip())
    except LdmlError as error:
        console.say(f"{name}: {error}")


def _work_for_server() -> None:
    stop = threading.Event()

    def stop_with_the_server() -> None:
        os.read(sys.stdin.fileno(), 1)
        stop.set()

    threading.Thread(target=stop_with_the_server, daemon=True).start()
    with closing(Hub(settings.load())) as hub:
        work(hub, stop)


if __name__ == "__main__":
    _work_for_server()
