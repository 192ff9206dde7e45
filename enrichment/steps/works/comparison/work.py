"""A work as it is compared: what a record or a reference says, with its spelling evened out."""

from typing import Literal

from catalog.link import Reason
from catalog.record import Kind, Value
from enrichment.steps.works.comparison.words import folded

RelationName = Literal["same-work", "has-translation", "translation-of", "part"]


class Title(Value, frozen=True):
    """Plain words, without the mark of a part. `breaks` counts those before each subtitle.

    `scripts` holds the superscripts and subscripts, such as `^2`, which the words do not show.
    """

    plain: str
    breaks: tuple[int, ...] = ()
    scripts: tuple[str, ...] = ()
    lang: str = ""

    @property
    def words(self) -> str:
        """The words, folded so that transliterations agree."""
        return " ".join(map(folded, self.plain.split()))


class Part(Value, frozen=True):
    """`stage` is 1 for a continuation and 2 for an ending. `stem` is the title before the mark."""

    number: int = 0
    stage: int = 0
    stem: str = ""


class Person(Value, frozen=True):
    """The words of all of an author's names."""

    surnames: tuple[str, ...]
    given: tuple[str, ...] = ()
    is_body: bool = False


class Printing(Value, frozen=True):
    """Where one version of a work appeared. An identifier is written `doi:10.4213/sm274`.

    `journal` is a key of the journal table, and `translates` those of the ones it translates.
    """

    identifiers: tuple[str, ...] = ()
    journal: str = ""
    translates: tuple[str, ...] = ()
    is_translated: bool = False
    issns: tuple[str, ...] = ()
    venues: tuple[str, ...] = ()
    year: int = 0
    volumes: tuple[str, ...] = ()
    issues: tuple[str, ...] = ()
    first_page: str = ""
    last_page: str = ""
    is_supplement: bool = False
    has_article_number: bool = False


class Work(Value, frozen=True):
    """`order` sorts the parts of one work, and `richness` says how complete its record is."""

    titles: tuple[Title, ...] = ()
    part: Part = Part()
    authors: tuple[Person, ...] = ()
    kind: Kind = Kind.OTHER
    date: str = ""
    own: Printing = Printing()
    translations: tuple[Printing, ...] = ()
    originals: tuple[Printing, ...] = ()
    order: tuple[int, ...] = ()
    richness: int = 0

    @property
    def printings(self) -> tuple[Printing, ...]:
        return (self.own, *self.translations, *self.originals)


class Relation(Value, frozen=True):
    """What the second of two works is to the first. Only `same-work` can be unsure."""

    kind: RelationName
    is_sure: bool
    reasons: tuple[Reason, ...]
