"""What a linker concluded about a byline or an affiliation, and what a curator decided."""

from enum import StrEnum

from catalog.record import Value

AUTHORS = "authors"
"""The step whose mentions are bylines."""


class Status(StrEnum):
    LINKED = "linked"
    REVIEW = "review"
    NONE = "none"


class Basis(StrEnum):
    EVIDENCE = "evidence"
    IDENTIFIER = "identifier"
    COLLECTION = "collection"
    """It took the author's other records. Such a link is no evidence for a further one."""
    CURATOR = "curator"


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
    basis: Basis = Basis.EVIDENCE


class Mention(Value, frozen=True):
    """A byline or an affiliation in one record.

    `wording` is the same however it is spelt or punctuated, and `family` for all namesakes.
    """

    source_id: int
    key: str
    step: str
    printed: str
    occurrence: int
    wording: str
    family: str = ""


class Case(Value, frozen=True):
    """A mention's stored verdict, under the number by which a curator names it."""

    number: int
    mention: Mention
    verdict: Verdict


class Decision(Value, frozen=True):
    """A curator's word. With nothing `linked`, the mention is linked to nobody."""

    linked: tuple[str, ...]
    covers_collection: bool
    curator: str
    made: int = 0
