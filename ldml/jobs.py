"""The scheduled harvests. What is due is read from the store, so any number of workers agree."""

import os
import signal
import sys
import threading
from contextlib import closing
from datetime import UTC, datetime

from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.interval import IntervalTrigger

from catalog.errors import BusyError, LdmlError
from catalog.run import Run
from catalog.times import now
from harvester import upkeep
from harvester.harvest import Options, harvest
from harvester.progress import Progress
from harvester.source import Source
from ldml import console, cron, harvesting, settings
from ldml.hub import Hub

# Between cron's times, this finds a killed worker's source and the end of a Retry-After.
_LOOK_AGAIN_SECONDS = 30


def harvest_if_due(hub: Hub, source: Source, stop: threading.Event) -> Run | None:
    if not _is_due(hub, source):
        return None
    try:
        with upkeep.exclusively(hub.store, source.name):
            # Another worker may have done the run between the first look and the lock.
            if not _is_due(hub, source):
                return None
            return harvest(
                hub.store, source, Options(hub.settings.repository.admin_email, stop=stop)
            )
    except BusyError:
        return None


def work(hub: Hub, stop: threading.Event) -> None:
    """Runs the schedules until `stop` is set, or until SIGINT or SIGTERM."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    running: dict[str, threading.Thread] = {}

    def start(source: Source) -> None:
        if source.name not in running or not running[source.name].is_alive():
            thread = threading.Thread(target=_job, args=(hub, source, stop), daemon=True)
            running[source.name] = thread
            thread.start()

    scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
    for source in scheduled(hub):
        scheduler.add_job(start, cron.trigger(source), [source])
        every = IntervalTrigger(seconds=_LOOK_AGAIN_SECONDS, timezone=UTC)
        scheduler.add_job(start, every, [source], next_run_time=datetime.now(UTC))
    scheduler.start()
    stop.wait()
    scheduler.shutdown()
    harvesting.wind_down(list(running.values()), stop)


def scheduled(hub: Hub) -> list[Source]:
    return [source for source in hub.settings.sources.values() if source.schedule]


def _is_due(hub: Hub, source: Source) -> bool:
    with hub.store.reading() as transaction:
        stored = transaction.sources.find(source.name)
        last = transaction.runs.last(stored) if stored else None
    if stored and stored.removed:
        return False
    due = cron.due_at(source, last, Progress.from_json(stored.progress).not_before if stored else 0)
    return due is not None and due <= now()


def _job(hub: Hub, source: Source, stop: threading.Event) -> None:
    try:
        if run := harvest_if_due(hub, source, stop):
            console.say(f"{console.summary(run)} {run.cause}".rstrip())
    except LdmlError as error:
        console.say(f"{source.name}: {error}")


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
