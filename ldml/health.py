"""What is wrong with the library as a whole: a failing job, no scheduler, the clock."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from msgspec.msgpack import Decoder

from catalog.errors import SettingsError
from catalog.record import Value
from catalog.store.key_values import Namespace
from catalog.times import now, utc_text
from ldml.instance import Instance
from ldml.settings import Settings

ENRICH, SYNC, SETTINGS = "enrich", "sync wikidata", "settings"
SCHEDULER_LOCK = "scheduler"
_CLOCK_TOLERANCE = 60


class Condition(Value, frozen=True):
    """Of a job: why it fails, if it does, and how many deletions it holds."""

    failure: str = ""
    held: int = 0


class JobState(Value, frozen=True):
    """`since` is when it began to fail. `told` is what each channel of alerts last heard."""

    condition: Condition = Condition()
    since: int = 0
    told: dict[str, Condition] = {}  # noqa: RUF012


JOBS = Namespace("jobs", Decoder(JobState))


@dataclass(frozen=True, slots=True)
class Health:
    jobs: dict[str, JobState]
    has_scheduler: bool
    clock_lead: int


def harvest_job(source: str) -> str:
    return f"harvest {source}"


def scheduled(settings: Settings) -> list[str]:
    """The jobs, each named as its command is."""
    names = [harvest_job(each.name) for each in settings.sources.values() if each.schedule]
    if settings.enrichment.schedule:
        names += [SYNC, ENRICH] if settings.wikidata.endpoint else [ENRICH]
    return names


def survey(instance: Instance) -> Health:
    jobs = {}
    try:
        instance.reload()
    except SettingsError as error:
        jobs[SETTINGS] = JobState(Condition(str(error)), now())
    names = scheduled(instance.settings)
    with instance.store.reading() as transaction:
        kept, lead = transaction.key_values.get(JOBS, names), transaction.clock.lead()
    jobs |= {name: kept[name].value if name in kept else JobState() for name in names}
    with instance.store.try_lock(SCHEDULER_LOCK) as is_free:
        return Health(jobs, not is_free, lead if lead > _CLOCK_TOLERANCE else 0)


def as_json(health: Health) -> dict[str, Any]:
    failing = [
        {"job": name, "since": utc_text(state.since), "cause": state.condition.failure}
        for name, state in health.jobs.items()
        if state.condition.failure
    ]
    return {
        "scheduler_running": health.has_scheduler,
        "failing_jobs": failing,
        "clock_lead_seconds": health.clock_lead,
    }


def rows(health: Health) -> Iterator[tuple[str, str]]:
    if health.jobs and not health.has_scheduler:
        yield "scheduler", 'none is running, so no job will. Start "ldml serve" or "ldml worker"'
    for name, state in health.jobs.items():
        if state.condition.failure:
            yield "job", f"{name} fails since {utc_text(state.since)}: {state.condition.failure}"
    if health.clock_lead:
        latest = utc_text(now() + health.clock_lead)
        yield "clock", f"the library has used the time {latest}, which is later than the clock's"
        yield "", "Changes get that date, so that no aggregator misses them"
        yield "", 'Set the clock, or if it is right, run "ldml rebuild --confirm-clock"'
