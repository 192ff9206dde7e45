"""What a harvest did."""

from dataclasses import dataclass
from enum import StrEnum

from catalog.errors import LdmlError

# The causes of runs that a scheduler takes up again at once start with this.
INTERRUPTED = "interrupted"


class Outcome(StrEnum):
    RUNNING = "running"
    COMPLETE = "complete"
    INCOMPLETE = "incomplete"


@dataclass(frozen=True, slots=True)
class Finding:
    """A remark on one record, or on the source when `identifier` is empty."""

    code: str
    identifier: str
    message: str


@dataclass(frozen=True, slots=True)
class Run:
    """One harvest of one source. `cause` says why it is incomplete; `started` is Unix seconds."""

    source: str
    started: int
    seconds: float = 0
    outcome: Outcome = Outcome.RUNNING
    cause: str = ""
    new: int = 0
    changed: int = 0
    unchanged: int = 0
    deleted: int = 0
    set_aside: int = 0
    repaired: int = 0

    @property
    def complete(self) -> bool:
        return self.outcome is Outcome.COMPLETE


COUNTS = ("new", "changed", "unchanged", "deleted", "set_aside", "repaired")


def cause_of(error: BaseException) -> str:
    """Why a run, or the work on one record, ended in this exception."""
    if isinstance(error, LdmlError):
        return str(error)
    if isinstance(error, Exception):
        return f"ldml failed on it: {error!r:.300}"
    return f"{INTERRUPTED}."


def cause_of_death(command: str) -> str:
    return f'{INTERRUPTED}: its process ended. Run "ldml {command}" to resume.'
