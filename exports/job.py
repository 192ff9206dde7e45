"""What an export is asked for, what it works with, and what came of it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from catalog.errors import SettingsError
from catalog.store import Transaction
from catalog.times import parse_instant
from exports.downloads import Downloader
from exports.selection import Served

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Order:
    format: str
    out: Path
    set_spec: str | None = None
    since: str | None = None
    collections: tuple[str, ...] = ()
    by_volume: bool = False
    download: bool = False
    dspace6: bool = False

    def since_seconds(self) -> int | None:
        if self.since is None:
            return None
        if (seconds := parse_instant(self.since)) is None:
            raise SettingsError(
                f"--from {self.since[:60]!r} is not a date. "
                "Write it as 2026-01-31 or 2026-01-31T12:00:00Z."
            )
        return seconds


@dataclass(frozen=True, slots=True)
class Omission:
    identifier: str
    reason: str


@dataclass(slots=True)
class Outcome:
    """`left_out` are records that the format cannot take, and `failed` are full texts."""

    records: int = 0
    full_texts: int = 0
    left_out: list[Omission] = field(default_factory=list)
    failed: list[Omission] = field(default_factory=list)
    commands: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Job:
    transaction: Transaction
    order: Order
    served: Served
    repository: str
    watch: Callable[[int], None]
    downloader: Downloader
    outcome: Outcome = field(default_factory=Outcome)

    def identifier(self, key: str) -> str:
        return f"oai:{self.repository}:{key}"

    def counted(self, records: Iterable[T]) -> Iterator[T]:
        """Counts each record as exported once the next is asked for."""
        for record in records:
            yield record
            self.outcome.records += 1
            self.watch(self.outcome.records)
