"""What a linker concludes about one byline or one affiliation."""

from enum import StrEnum

from catalog.record import Value


class Status(StrEnum):
    LINKED = "linked"
    REVIEW = "review"
    NONE = "none"


class Candidate(Value, frozen=True):
    """A person or an organisation. `about` tells it from its namesakes: life dates, a city."""

    id: str
    label: str = ""
    about: str = ""
    reasons: tuple[str, ...] = ()


class Verdict(Value, frozen=True):
    """`linked` holds the ids that are beyond doubt, and `candidates` has the best first.

    `reason` says why nothing is linked. All reasons are short phrases for a curator.
    """

    status: Status
    linked: tuple[str, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    reason: str = ""
