"""A stretch of the string, and what it is taken for."""

from dataclasses import dataclass
from enum import StrEnum, auto

from enrichment.steps.affiliations.parsing.words import Word


class Kind(StrEnum):
    UNKNOWN = auto()
    UNIT = auto()
    BODY = auto()
    """An institute, a centre or the like: a department or an organisation, as its company shows."""
    ORGANISATION = auto()
    ACRONYM = auto()
    STREET = auto()
    HOUSE = auto()
    POSTBOX = auto()
    POSTCODE = auto()
    CITY = auto()
    REGION = auto()
    COUNTRY = auto()


NAMES = frozenset({Kind.UNIT, Kind.BODY, Kind.ORGANISATION, Kind.ACRONYM})
PLACES = frozenset({Kind.POSTCODE, Kind.CITY, Kind.REGION, Kind.COUNTRY})
ADDRESS = PLACES | {Kind.STREET, Kind.HOUSE, Kind.POSTBOX}


@dataclass(slots=True)
class Piece:
    """`words` is never empty."""

    kind: Kind
    words: list[Word]

    @property
    def start(self) -> int:
        return self.words[0].start

    @property
    def end(self) -> int:
        return self.words[-1].end


def spelt(text: str, words: list[Word]) -> str:
    """The text from the first of the words to the last."""
    return text[words[0].start : words[-1].end] if words else ""
