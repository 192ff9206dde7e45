"""What an import is asked to do, and what it did or would do."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from catalog.run import Finding
from crosswalks import rows
from crosswalks.pieces import Piece
from harvester.source import Source


@dataclass(frozen=True, slots=True)
class Options:
    """`own_prefix` begins this library's OAI identifiers. A row that has one is a correction."""

    name: str
    own_prefix: str
    correct: Callable[[list[tuple[str, Piece]]], list[list[str] | str]]
    """Takes such rows with their keys. Gives the fields that each changed, or why it did not."""
    volumes: dict[str, rows.Volume] = field(default_factory=dict)
    dry_run: bool = False
    prune: bool = False
    watch: Callable[[int], None] = lambda count: None
    folders: tuple[str, ...] = ()
    """The absolute paths of the folders that are imported whole."""
    source: Source | None = None
    """What the settings say under this name."""


@dataclass(slots=True)
class Report:
    """Each of `changes` has its outcome as the code, and the record's place as the message."""

    counts: Counter[str] = field(default_factory=Counter)
    changes: list[Finding] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unreadable: list[Finding] = field(default_factory=list)
    """Whole files, and corrections that were refused. Any of them makes the import incomplete."""
    passed_over: list[str] = field(default_factory=list)
    vanished: int = 0

    def count(self, outcome: str, key: str, place: str) -> None:
        self.counts[outcome] += 1
        if outcome not in ("unchanged", "set_aside"):
            self.changes.append(Finding(outcome, key, place))
