"""What a linker concluded about a byline or an affiliation, and what a curator decided."""

from collections.abc import Sequence
from enum import StrEnum

import msgspec

from catalog.record import Text, Value
from catalog.vocabulary import data_file

AUTHORS = "authors"
"""The step whose mentions are bylines."""
VERDICT_VERSION = 2
"""Raise it when verdicts are stored in another form, and every step makes them again."""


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


class Reason(Value, frozen=True, array_like=True):
    """A code of `reasons.toml`, and the values that its wording takes."""

    code: str
    values: "tuple[int | str | Reason, ...]" = ()

    def __str__(self) -> str:
        return self.worded("en")

    def worded(self, lang: str) -> str:
        wording: str = data_file("catalog", "reasons.toml")[self.code][lang]
        values = (each.worded(lang) if isinstance(each, Reason) else each for each in self.values)
        return wording.format(*values)


StoredReason = Reason | str
"""Release 0.1.0 stored English phrases, which stand until the step runs again."""


def in_words(reason: StoredReason, lang: str) -> Text:
    return Text(reason, "en") if isinstance(reason, str) else Text(reason.worded(lang), lang)


def encode_reasons(reasons: Sequence[Reason]) -> str:
    return msgspec.json.encode(reasons).decode()


def decode_reasons(stored: str) -> tuple[StoredReason, ...]:
    """Release 0.1.0 stored a phrase on each line."""
    if stored.startswith("["):
        return msgspec.json.decode(stored, type=tuple[Reason, ...])
    return tuple(stored.splitlines())


class Candidate(Value, frozen=True):
    """A person or an organisation. `about` tells it from its namesakes: life dates, a city."""

    id: str
    label: str = ""
    about: str = ""
    reasons: tuple[StoredReason, ...] = ()


class Verdict(Value, frozen=True):
    """`linked` holds the ids that are beyond doubt, and `candidates` has the best first.

    `reason` says why nothing is linked.
    """

    status: Status
    linked: tuple[str, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    reason: StoredReason = ""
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
