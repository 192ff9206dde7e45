"""The labelled files, their division into a tuning and a held-out half, and scores."""

import csv
import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"


def rows(name: str) -> list[dict[str, str]]:
    with (SHARED / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))


def is_held_out(key: str) -> bool:
    """Half of all keys. No rule or threshold is chosen by looking at these rows."""
    return hashlib.sha256(key.encode()).digest()[0] % 2 == 1


@dataclass
class Score:
    rows: int = 0
    right: int = 0
    given: int = 0
    expected: int = 0

    def add(self, given: Collection[object], expected: Collection[object]) -> None:
        self.rows += 1
        self.right += len(set(given) & set(expected))
        self.given += len(set(given))
        self.expected += len(set(expected))

    @property
    def precision(self) -> float:
        return self.right / self.given if self.given else 0

    @property
    def recall(self) -> float:
        return self.right / self.expected if self.expected else 0

    @property
    def f1(self) -> float:
        return 2 * self.right / (self.given + self.expected) if self.right else 0

    def __str__(self) -> str:
        return f"{self.rows:>5} rows  precision {self.precision:.3f}  recall {self.recall:.3f}"
