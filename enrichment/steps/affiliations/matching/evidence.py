"""What can speak for or against a link, with its weight and the reason that a curator is given."""

from collections.abc import Iterable
from enum import Enum
from typing import Self

import msgspec

from catalog.link import Reason
from enrichment.steps.affiliations.matching.index import Body, Index, Name

LINK = 10
"""The score that puts a candidate beyond doubt, unless a rival comes within the margin."""
MARGIN = 2
WIDE_MARGIN = 6
"""The margin for a record whose lack of a city hides it from the printed address."""
REVIEW = 3
"""The score that makes a candidate worth a curator's look."""


class Clue(Enum):
    NAME = 12, Reason("main-name")
    OTHER_NAME = 11, Reason("other-name")
    TRIMMED_NAME = 10, Reason("trimmed-name")
    DEPARTMENT = 10, Reason("department")
    ACRONYM = 4, Reason("acronym")
    INITIALS = 3, Reason("name-initials")
    BRANCH = 8, Reason("branch")
    LONGER_FORM = 5, Reason("longer-form")
    SIMILAR_NAME = 10, Reason("similar-name")

    REORDERED = -2, Reason("reordered")
    ADRIFT = -5, Reason("adrift")
    SCATTERED = -1, Reason("scattered")
    MISSPELT = -1, Reason("misspelt")
    LACKS_COMMON_WORD = -4, Reason("lacks-common-word")
    LACKS_RARE_WORD = -5, Reason("lacks-rare-word")
    ADDS_COMMON_WORD = -5, Reason("adds-common-word")
    ADDS_RARE_WORD = -6, Reason("adds-rare-word")

    GENERIC = -6, Reason("generic")
    COMMON_WORDS = -2, Reason("common-words")
    ONE_WORD = -3, Reason("one-word")
    LIKE_A_UNIT = -1, Reason("like-a-unit")
    NEAR_NAMESAKE = -3, Reason("near-namesake")
    NO_OWNER = -12, Reason("no-owner")
    SOLE_NAME = 4, Reason("sole-name")
    LEGAL_FORM = 4, Reason("legal-form")
    OWN_ACRONYM = 6, Reason("own-acronym")
    SOLE_ACRONYM = 6, Reason("sole-acronym")
    SYLLABLE = 7, Reason("syllable")
    CAMPUS = 3, Reason("campus")
    NAMED_TWICE = 6, Reason("named-twice")
    NEIGHBOUR = 6, Reason("neighbour")

    WORDS_BEFORE = -2, Reason("words-before")
    WORDS_AFTER = -2, Reason("words-after")
    LONGER_NAME = -12, Reason("longer-name")

    CITY = 5, Reason("same-city")
    CITY_RESOLVES = 2, Reason("city-resolves")
    SCRIPT = 1, Reason("same-script")
    REGION = 2, Reason("same-region")
    COUNTRY = 1, Reason("same-country")
    OTHER_CITY = -2, Reason("other-city")
    ALIAS_ELSEWHERE = -2, Reason("alias-elsewhere")
    NAMESAKE_THERE = -5, Reason("namesake-there")
    FOREIGN_CITY = -5, Reason("foreign-city")
    OTHER_COUNTRY = -20, Reason("other-country")

    DEDICATION = 6, Reason("dedication")
    WHOLE_DEDICATION = 2, Reason("whole-dedication")
    OTHER_DEDICATION = -1, Reason("other-dedication")
    WRONG_DEDICATION = -5, Reason("wrong-dedication")
    PARENT = 4, Reason("parent")
    RELATIVE = 2, Reason("relative")
    STRANGER = -4, Reason("stranger")
    MERE_UNIT = 0, Reason("mere-unit")
    MERE_OWNER = 0, Reason("mere-owner")
    MERE_PARTNER = 0, Reason("mere-partner")
    UNIVERSITY = 1, Reason("university")
    LARGE = 2, Reason("large")
    IN_TABLE = 2, Reason("in-table")
    SYSTEM = -4, Reason("system")
    ANY_CAMPUS = -4, Reason("any-campus")
    WITHDRAWN = -10, Reason("withdrawn")
    CLOSED = -3, Reason("closed")
    TAKEN_OVER = -6, Reason("taken-over")

    # The default hashes the name, which is slow in sets that every candidate is tested against.
    __hash__ = object.__hash__

    def __init__(self, weight: int, reason: Reason) -> None:
        self.weight = weight
        self.reason = reason


PLACED = frozenset({Clue.CITY, Clue.REGION, Clue.COUNTRY, Clue.SCRIPT})
_BARS = frozenset({Clue.WRONG_DEDICATION, Clue.NO_OWNER})
"""Whatever else agrees, a candidate with one of these is for a curator to decide."""


class Mention(msgspec.Struct, eq=False, gc=False):
    """The words from `start` up to `end` may be this name of this body."""

    start: int
    end: int
    span: range
    name: Name
    body: Body
    is_acronym: bool
    clues: list[Clue] = []
    score: int = 0

    @classmethod
    def of(cls, start: int, end: int, name: Name, index: Index, clues: Iterable[Clue]) -> Self:
        mention = cls(start, end, range(start, end), name, index.body_of(name), name.keys[0] == "#")
        mention.add(*clues)
        return mention

    def add(self, *clues: Clue) -> None:
        for clue in clues:
            self.clues.append(clue)
            self.score += clue.weight
        if self.score >= LINK and not _BARS.isdisjoint(self.clues):
            self.score = LINK - MARGIN

    @property
    def is_verbatim(self) -> bool:
        return Clue.SIMILAR_NAME not in self.clues and Clue.REORDERED not in self.clues

    def overlaps(self, other: "Mention") -> bool:
        return self.start < other.end and other.start < self.end

    def covers(self, other: "Mention") -> bool:
        """Whether the other's words are some of this one's, and not all."""
        inside = self.start <= other.start and other.end <= self.end
        return inside and other.end - other.start < self.end - self.start
