"""Cron expressions as cron reads them, in UTC, and when they make a job due.

cronsim would be shorter, but refuses schedules that 0.1.0 took: the day `last`, and `mon-sun`.
"""

import re
from datetime import UTC, datetime

from apscheduler.triggers.base import BaseTrigger
from apscheduler.triggers.combining import OrTrigger
from apscheduler.triggers.cron import CronTrigger

from catalog.errors import SettingsError
from catalog.run import INTERRUPTED, Outcome, Run
from catalog.times import now
from enrichment.state import Enriched

_CLOCK_TOLERANCE = 300
_WEEKDAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY_RANGE = re.compile(r"(?:\*|([0-7])(?:-([0-7]))?)(?:/([1-7]))?")


def trigger(schedule: str) -> BaseTrigger:
    try:
        minute, hour, day, month, weekday = schedule.lower().split()
        time = {"minute": minute, "hour": hour, "month": month, "timezone": UTC}
        weekdays = ",".join(map(_named, weekday.split(",")))
        if day.startswith("*") or weekday.startswith("*"):
            return CronTrigger(day=day, day_of_week=weekdays, **time)
        # Given both a day and a weekday, cron runs on either; APScheduler would want both.
        return OrTrigger([CronTrigger(day=day, **time), CronTrigger(day_of_week=weekdays, **time)])
    except ValueError as error:
        raise SettingsError(
            f'"{schedule}" is not a cron expression. '
            'Write minute, hour, day, month and weekday, as "30 3 * * *".'
        ) from error


def next_time(schedule: str, after: int) -> int | None:
    """The first scheduled second later than `after`."""
    found = trigger(schedule).get_next_fire_time(None, datetime.fromtimestamp(after + 1, UTC))
    return int(found.timestamp()) if found else None


def due_at(schedule: str, last: Run | Enriched | None, not_before: int = 0) -> int | None:
    """When the job is next to run; a past time means now. Missed times count once."""
    if not schedule:
        return None
    if last and last.started > now() + _CLOCK_TOLERANCE:
        # It ran under a clock that was ahead, and its next time may be a year away.
        return 0
    if not_before:
        return not_before
    if last is None or last.outcome is Outcome.RUNNING or last.cause.startswith(INTERRUPTED):
        return 0
    return next_time(schedule, last.started)


def _named(part: str) -> str:
    """APScheduler counts weekdays from Monday, and cron from Sunday."""
    part = re.sub(r"(?<=-)sun", "7", part)
    part = re.sub("[a-z]+", lambda name: str(_WEEKDAYS.index(name[0])), part)
    match = _WEEKDAY_RANGE.fullmatch(part)
    if not match:
        raise ValueError(part)
    first, last, step = match.groups()
    end = int(last or (first if first and not step else 6))
    return ",".join(_WEEKDAYS[int(first or 0) : end + 1 : int(step or 1)])
