"""What can speak for or against a link, with its weight and its wording for a curator."""

from collections.abc import Iterable
from enum import Enum
from typing import Self

import msgspec

from enrichment.steps.affiliations.matching.index import Body, Index, Name

LINK = 10
"""The score that puts a candidate beyond doubt, unless a rival comes within the margin."""
MARGIN = 2
WIDE_MARGIN = 6
"""The margin for a record whose lack of a city hides it from the printed address."""
REVIEW = 3
"""The score that makes a candidate worth a curator's look."""


class Clue(Enum):
    NAME = 12, "its name is printed"
    OTHER_NAME = 11, "one of its other names is printed"
    TRIMMED_NAME = 10, "its name is printed without its legal form or academy"
    DEPARTMENT = 10, "one of its departments is printed"
    ACRONYM = 4, "its acronym is printed"
    INITIALS = 3, "the initials of its name are printed"
    BRANCH = 8, "its name is the printed one together with the printed city"
    LONGER_FORM = 5, "its name is a longer form of the printed one, and it is in the printed city"
    SIMILAR_NAME = 10, "a similar name is printed"

    REORDERED = -2, "the words are in another order"
    ADRIFT = -5, "nothing shows where the name begins and ends"
    SCATTERED = -1, "the words of the name are apart"
    MISSPELT = -1, "a word is spelt otherwise"
    LACKS_COMMON_WORD = -4, "a common word of its name is not printed"
    LACKS_RARE_WORD = -5, "a rare word of its name is not printed"
    ADDS_COMMON_WORD = -5, "a common word is printed that its name lacks"
    ADDS_RARE_WORD = -6, "a rare word is printed that its name lacks"

    GENERIC = -6, "many organisations could have this name"
    SHUFFLED = -3, "only common words agree, and not in their order"
    COMMON_WORDS = -2, "the name has only common words"
    ONE_WORD = -3, "the name is a single word"
    LIKE_A_UNIT = -1, "the name could be that of a department"
    NEAR_NAMESAKE = -3, "its one telling word is spelt otherwise, and no place confirms it"
    NO_OWNER = -12, "a branch or a centre is printed without the owner that its name has"
    SOLE_NAME = 4, "only it has this name in the printed country"
    LEGAL_FORM = 4, "it is a company, and a company's legal form is printed"
    OWN_ACRONYM = 6, "only it has this acronym, which the library lists"
    SOLE_ACRONYM = 6, "only it has this long Russian acronym"
    SYLLABLE = 7, "only its name gives this syllable and these initials"
    CAMPUS = 3, "a university may have a campus elsewhere"
    NAMED_TWICE = 6, "its name or its department is printed beside the acronym"
    NEIGHBOUR = 6, "another organisation that is printed is in its city"

    WORDS_BEFORE = -2, "other words come before the name"
    WORDS_AFTER = -2, "other words follow the name"
    LONGER_NAME = -12, "the name seems to be part of a longer one"

    CITY = 5, "the city agrees"
    CITY_RESOLVES = 2, "the acronym is printed with its city"
    SCRIPT = 1, "the text is in Cyrillic, as its country writes"
    REGION = 2, "the region agrees"
    COUNTRY = 1, "the country agrees"
    OTHER_CITY = -2, "another city is printed"
    ALIAS_ELSEWHERE = -2, "neither its main name nor its city is printed"
    NAMESAKE_THERE = -5, "a namesake or a campus of it is in the printed city"
    FOREIGN_CITY = -5, "a place in another country is printed"
    OTHER_COUNTRY = -20, "another country is printed"

    DEDICATION = 6, "the person it is named after agrees"
    WHOLE_DEDICATION = 2, "every word of the dedication agrees"
    OTHER_DEDICATION = -1, "it is not known to be named after this person"
    WRONG_DEDICATION = -5, "none of its known names has the printed dedication"
    PARENT = 4, "the organisation that it belongs to is printed too"
    RELATIVE = 2, "an organisation related to it is printed too"
    STRANGER = -4, "it seems to be a part of another organisation that is printed"
    MERE_UNIT = 0, "it is taken as a part of the organisation that is linked"
    MERE_OWNER = 0, "it is printed only as the owner of an institute"
    MERE_PARTNER = 0, "it is one of several bodies beside a university, and may only be a sponsor"
    UNIVERSITY = 1, "it is a place of education"
    LARGE = 2, "it has many branches"
    IN_TABLE = 2, "it is in the library's table"
    SYSTEM = -4, "it is a system of universities, and a campus may be meant"
    ANY_CAMPUS = -4, "the name is that of its whole system, and no city tells the campus"
    WITHDRAWN = -10, "its record was withdrawn from the registry"
    CLOSED = -3, "its record is no longer active"
    TAKEN_OVER = -6, "its staff may belong to a successor"

    # The default hashes the name, which is slow in sets that every candidate is tested against.
    __hash__ = object.__hash__

    def __init__(self, weight: int, wording: str) -> None:
        self.weight = weight
        self.wording = wording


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
