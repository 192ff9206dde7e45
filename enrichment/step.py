"""What a step of enrichment is."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Protocol

from catalog import link
from catalog.additions import Additions
from catalog.link import Basis, Candidate, Decision, Mention, Reason, Status, Verdict
from catalog.original import digest_of
from catalog.store.records import Subject
from enrichment.online import Grounds

AFFILIATIONS = "affiliations"
AUTHORS = link.AUTHORS
WORKS = "works"
_LONGEST_WORDING = 300


@dataclass(slots=True)
class Work:
    """One step's result for one record."""

    additions: Additions = field(default_factory=Additions)
    verdicts: dict[Mention, Verdict] = field(default_factory=dict)
    grounds: Grounds = field(default_factory=Grounds)


class Step(Protocol):
    name: str
    edition: str

    def prepare(self, stop: threading.Event) -> list[tuple[str, str]]:
        """Runs once before a run, and may make records due. Gives those it failed on, and why."""

    def work(self, subjects: Sequence[Subject]) -> list[Work]:
        """Each subject's record has the additions of the steps that this one builds on."""


def edition_of(*parts: object) -> str:
    """Changes with the parts and with the program, and then every record is looked at again."""
    return digest_of(repr((version("lobachevskii-dml"), parts)).encode()).hex()[:12]


def shortened(wording: str) -> str:
    """Short enough for a database's index, and still its own."""
    if len(wording) <= _LONGEST_WORDING:
        return wording
    return f"{wording[:_LONGEST_WORDING]} {digest_of(wording.encode()).hex()}"


def as_decided(decision: Decision, candidates: tuple[Candidate, ...]) -> Verdict:
    """The curator's word as a verdict, which still shows the candidates."""
    scope = Reason("the-collection" if decision.covers_collection else "this-record")
    reason = Reason("accepted" if decision.linked else "rejected", (decision.curator, scope))
    status = Status.LINKED if decision.linked else Status.NONE
    return Verdict(status, decision.linked, candidates, reason, Basis.CURATOR)
