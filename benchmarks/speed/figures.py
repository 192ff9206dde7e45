"""What was measured, how it stands against its target, and the table of it all."""

import platform
import sqlite3
import statistics
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import psutil

MEGABYTE = 1_000_000
HEADING = "| Engine | Work | Measured | Beside | Ratio | Target | |\n|---|---|--:|---|--:|---|---|"


class CheckError(Exception):
    """What was measured did not do its work, so the figure would mean nothing."""


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise CheckError(f"{what}: expected {wanted}, found {found}.")


@dataclass(frozen=True, slots=True)
class Target:
    text: str = ""
    is_reached: bool | None = None


@dataclass(frozen=True, slots=True)
class Figure:
    work: str
    measured: str
    beside: str = ""
    ratio: float | None = None
    target: Target = Target()

    def row(self, engine: str) -> str:
        ratio = "" if self.ratio is None else f"{self.ratio:.2f}×"
        verdict = {True: "reached", False: "**missed**", None: ""}[self.target.is_reached]
        cells = engine, self.work, self.measured, self.beside, ratio, self.target.text, verdict
        return f"| {' | '.join(cells)} |"


def at_least(work: str, measured: str, beside: str, ratio: float, least: float) -> Figure:
    return Figure(work, measured, beside, ratio, Target(f"≥ {least:g}×", ratio >= least))


def at_most(work: str, measured: str, beside: str, ratio: float, most: float) -> Figure:
    return Figure(work, measured, beside, ratio, Target(f"≤ {most:g}×", ratio <= most))


def medians(rounds: int, rivals: Mapping[str, Callable[[], float]]) -> dict[str, float]:
    """The rivals take turns, so that a slow minute of the machine falls on them all."""
    turns = [{name: measure() for name, measure in rivals.items()} for _ in range(rounds)]
    return {name: statistics.median(turn[name] for turn in turns) for name in rivals}


def percentile_95(values: Iterable[float]) -> float:
    ordered = sorted(values)
    return ordered[-(len(ordered) // 20) - 1]


def machine() -> str:
    return (
        f"{_processor()}, {psutil.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, "
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    )


def _processor() -> str:
    facts = Path("/proc/cpuinfo")
    lines = facts.read_text().splitlines() if facts.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())
