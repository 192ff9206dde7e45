"""The scheduled jobs. What is due is read from the store, so any number of workers agree."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import closing, suppress
from datetime import UTC, datetime
from functools import partial

from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.interval import IntervalTrigger

from catalog.errors import BusyError, SettingsError, StoreError
from catalog.run import INTERRUPTED, Outcome, Run, cause_of
from catalog.times import now
from enrichment.state import INDEX, LAST_RUN, UNFINISHED_SYNC, Enriched
from enrichment.step import AFFILIATIONS
from harvester import held, upkeep
from harvester.background import in_background
from harvester.harvest import Options, harvest
from harvester.progress import Progress
from harvester.source import Source
from ldml import console, cron, enrichment_status, harvesting, health
from ldml.alerts import Alerts
from ldml.health import Condition
from ldml.instance import Instance

Job = Callable[[], Condition | None]
"""Does nothing unless it is due. Gives its condition, or None while a run is under way."""

_LOOK_AGAIN_SECONDS = 30


class Jobs:
    def __init__(self, instance: Instance, stop: threading.Event) -> None:
        self._instance = instance
        self._stop = stop
        self._alerts = Alerts(instance)
        self.runs: dict[str, Future[None]] = {}

    def look(self) -> None:
        """Under settings that cannot be read nothing runs: the old ones may undo the new."""
        try:
            self._instance.reload()
        except (SettingsError, StoreError) as error:
            self._alerts.note(health.SETTINGS, Condition(str(error)))
            return
        self._alerts.note(health.SETTINGS, Condition())
        for source in self._instance.settings.sources.values():
            if source.schedule:
                self._start(health.harvest_job(source.name), partial(self._harvest, source))
        if self._instance.settings.wikidata.endpoint:
            self._start(health.SYNC, self._resume_sync)
        if self._instance.settings.enrichment.schedule:
            self._start(health.ENRICH, self._enrich)

    def _start(self, name: str, job: Job) -> None:
        if name not in self.runs or self.runs[name].done():
            self.runs[name] = in_background(partial(self._run, name, job))

    def _run(self, name: str, job: Job) -> None:
        try:
            condition = job()
        except BusyError:
            condition = None
        except Exception as error:
            condition = Condition(cause_of(error))
        if condition and not self._stop.is_set():
            self._alerts.note(name, condition)

    def _harvest(self, source: Source) -> Condition | None:
        run = harvest_if_due(self._instance, source, self._stop)
        if run:
            console.say(f"{console.summary(run)} {run.cause}".rstrip())
        with self._instance.store.reading() as transaction:
            stored = transaction.sources.find(source.name)
            run = run or (transaction.runs.last(stored) if stored else None)
            if not stored or not run or stored.removed:
                return Condition()
            waiting = held.held(transaction, stored)
        if waiting.value and run.started <= waiting.fetched:
            return Condition(held=len(waiting.value))
        return _condition(run, len(waiting.value))

    def _enrich(self) -> Condition | None:
        instance = self._instance
        with upkeep.exclusively(instance.store, "scheduled enrichment"):
            with instance.store.reading() as transaction:
                last = transaction.key_values.one(LAST_RUN)
                index = transaction.key_values.one(INDEX)
            due = cron.due_at(instance.settings.enrichment.schedule, last)
            if due is not None and due <= now():
                enricher = instance.enricher()
                # Wrong settings must fail here, or each new look would start a sync.
                enricher.steps(AFFILIATIONS)
                online = enricher.online
                if online.service and (not index or index.built < online.stale_before):
                    self._run(health.SYNC, self._sync)
                last = instance.enrich(stop=self._stop)
                console.say(f"{enrichment_status.summary(last)} {last.cause}".rstrip())
        return _condition(last) if last else None

    def _resume_sync(self) -> Condition | None:
        """A sync that was told to wait goes on at that time; one that failed, with enrichment."""
        with self._instance.store.reading() as transaction:
            sync = transaction.key_values.one(UNFINISHED_SYNC)
        if not sync:
            return Condition()
        return self._sync() if 0 < sync.not_before <= now() else None

    def _sync(self) -> Condition:

        counts = self._instance.enricher(stop=self._stop).sync("wikidata")
        console.say(f"wikidata: {counts['people']:,} people.")
        return Condition()


def _condition(run: Run | Enriched, held_deletions: int = 0) -> Condition | None:
    if run.outcome is Outcome.RUNNING or run.cause.startswith(INTERRUPTED):
        return None
    return Condition(run.cause, held_deletions)


def harvest_if_due(instance: Instance, source: Source, stop: threading.Event) -> Run | None:
    if not _is_due(instance, source):
        return None
    with suppress(BusyError), upkeep.exclusively(instance.store, source.name):
        # Another worker may have done the run between the first look and the lock.
        if _is_due(instance, source):
            instance.apply_publish_setting(source.name)
            return harvest(instance.store, source, Options(instance.contact, stop=stop))
    return None


def _is_due(instance: Instance, source: Source) -> bool:
    with instance.store.reading() as transaction:
        stored = transaction.sources.find(source.name)
        last = transaction.runs.last(stored) if stored else None
    if stored and stored.removed:
        return False
    not_before = Progress.from_json(stored.progress).not_before if stored else 0
    due = cron.due_at(source.schedule, last, not_before)
    return due is not None and due <= now()


def work(instance: Instance, stop: threading.Event) -> None:
    """Runs the schedules until `stop` is set."""
    jobs = Jobs(instance, stop)
    scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
    # Cron's times are whole minutes. In between, this finds a killed worker's source.
    looks = IntervalTrigger(seconds=_LOOK_AGAIN_SECONDS, start_date=datetime.fromtimestamp(0, UTC))
    scheduler.add_job(jobs.look, looks, next_run_time=datetime.now(UTC))
    scheduler.start()
    while not stop.is_set():
        with (
            suppress(StoreError, OSError),
            instance.store.try_lock(health.SCHEDULER_LOCK) as is_ours,
        ):
            while is_ours and not stop.wait(_LOOK_AGAIN_SECONDS):
                # A write fails if the database has restarted, and so has dropped the lock.
                instance.store.stamp()
        stop.wait(1)
    scheduler.shutdown()
    harvesting.wind_down(list(jobs.runs.values()), stop)


def stop_event(*, with_input: bool = False) -> threading.Event:
    """Set by SIGINT and SIGTERM; `with_input`, also when the server closes our standard input."""
    stop = threading.Event()

    def await_the_end_of_input() -> None:
        os.read(sys.stdin.fileno(), 1)
        stop.set()

    if with_input:
        threading.Thread(target=await_the_end_of_input, daemon=True).start()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    return stop


if __name__ == "__main__":
    console.has_times = True
    with closing(Instance.open()) as served:
        work(served, stop_event(with_input=True))
