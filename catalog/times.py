"""Instants, which the store keeps as Unix seconds and OAI-PMH writes in UTC."""

import functools
import time
from datetime import UTC, datetime


def now() -> int:
    return int(time.time())


@functools.lru_cache(256)
def utc_text(seconds: int) -> str:
    """`2026-01-31T12:00:00Z`."""
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def parse_instant(text: str) -> int | None:
    """An ISO 8601 date or time, taken as UTC unless it names a zone."""
    try:
        moment = datetime.fromisoformat(text.strip())
        moment = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
    return int(moment.timestamp())
