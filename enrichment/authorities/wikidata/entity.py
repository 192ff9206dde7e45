"""A Wikidata item, cut down to what the library uses."""

from collections.abc import Iterator

from catalog.record import Value

YEAR, MONTH, DAY = 9, 10, 11
"""Wikidata's precisions. 8 is a decade and 7 a century."""


class Label(Value, frozen=True):
    """`lang` is Wikidata's code, where `mul` stands for every language that has no label."""

    text: str
    lang: str = ""


class Time(Value, frozen=True):
    """As the query service gives it: a day is Gregorian even if it was entered as Julian."""

    year: int
    month: int = 0
    day: int = 0
    precision: int = YEAR
    is_julian: bool = False


class Statement(Value, frozen=True):
    """One value of a property: a `text`, an `item` with its `labels`, or a `time`.

    `is_best` is false for a value that a preferred one outranks, such as a former employer.
    `ror` is the ROR id of `item`. `start` and `end` are years.
    """

    property: str
    text: str = ""
    lang: str = ""
    item: str = ""
    labels: tuple[Label, ...] = ()
    ror: str = ""
    time: Time | None = None
    start: int | None = None
    end: int | None = None
    is_best: bool = True
    is_end_unknown: bool = False
    """It has ended, but nobody knows in which year."""


class Entity(Value, frozen=True):
    """Each list is sorted, so that an unchanged item is equal. `wikipedia` holds URLs."""

    id: str
    labels: tuple[Label, ...] = ()
    aliases: tuple[Label, ...] = ()
    descriptions: tuple[Label, ...] = ()
    statements: tuple[Statement, ...] = ()
    wikipedia: tuple[Label, ...] = ()

    def all(self, *properties: str) -> Iterator[Statement]:
        return (each for each in self.statements if each.property in properties)

    def best(self, *properties: str) -> Iterator[Statement]:
        return (each for each in self.all(*properties) if each.is_best)


def label_in(labels: tuple[Label, ...], *languages: str) -> Label | None:
    """The label in the first of the languages that has one."""
    return next((label for lang in languages for label in labels if label.lang == lang), None)
