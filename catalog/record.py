"""The Record: one publication, as every reader gives it and every writer takes it.

An empty string or tuple means "not known". `origin` is empty for what the source said, and
otherwise names what added the value. Language tags are BCP 47; pre-1918 Russian is `ru-petr1708`.
"""

from enum import StrEnum

import msgspec


class Value(msgspec.Struct, frozen=True, omit_defaults=True, repr_omit_defaults=True, gc=False):
    """Immutable, hashable, and stored as JSON without its empty fields. It holds no cycles."""


class Kind(StrEnum):
    ARTICLE = "article"
    BOOK = "book"
    CHAPTER = "chapter"
    THESIS = "thesis"
    LETTER = "letter"
    MINUTES = "minutes"
    REPORT = "report"
    NOTICE = "notice"
    OTHER = "other"


class Role(StrEnum):
    """How a text stands to the others in its list."""

    ORIGINAL = "original"
    SUBTITLE = "subtitle"
    TRANSLATION = "translation"
    VARIANT = "variant"
    ABBREVIATION = "abbreviation"


class Formula(Value, frozen=True):
    """The MathML of a formula that a text spells as `tex`, delimiters included."""

    tex: str
    mathml: str
    tex_is_derived: bool = False


class Text(Value, frozen=True):
    """Readable text with its TeX in place. A blank line separates paragraphs."""

    value: str
    lang: str = ""
    role: Role = Role.ORIGINAL
    formulas: tuple[Formula, ...] = ()
    origin: str = ""


class Identifier(Value, frozen=True):
    """A bare value in a scheme, such as `doi` and `10.4213/sm274`, or `msc` and `11R18`."""

    scheme: str
    value: str
    origin: str = ""


class Date(Value, frozen=True):
    """A date that is only as precise as its source."""

    year: int
    month: int | None = None
    day: int | None = None

    def __str__(self) -> str:
        if not self.month:
            return f"{self.year:04}"
        return f"{self.year:04}-{self.month:02}" + (f"-{self.day:02}" if self.day else "")


class Event(Value, frozen=True):
    """A date other than that of publication: `received`, `accepted`, `deposited`."""

    kind: str
    date: Date


class Name(Value, frozen=True):
    """A name as printed, and its parts where they can be told apart."""

    printed: str
    surname: str = ""
    given: str = ""
    suffix: str = ""
    lang: str = ""
    origin: str = ""


class Derivation(Value, frozen=True):
    """The origin of an added value that has no `origin` of its own, such as `published`."""

    field: str
    origin: str


class Fact(Value, frozen=True):
    """What is known of a person or a body, under Wikidata's property (`P569`) or `wikipedia`.

    `value` is a name, the label of `item`, a URL, or an ISO date in `calendar` that is exact to
    `precision`. `start` and `end` are the years between which the fact held.
    """

    property: str
    value: str
    lang: str = ""
    item: str = ""
    calendar: str = ""
    precision: str = ""
    start: str = ""
    end: str = ""
    origin: str = ""


class Affiliation(Value, frozen=True):
    """An affiliation as printed in each language, and its parts where they are known.

    `lang` is the language of the parts, and `completeness` says how much was printed.
    `derivations` gives the origin of each part that the source did not mark up itself.
    """

    printed: tuple[Text, ...] = ()
    department: str = ""
    organisation: str = ""
    street: str = ""
    city: str = ""
    postcode: str = ""
    country: str = ""
    country_code: str = ""
    identifiers: tuple[Identifier, ...] = ()
    origin: str = ""
    lang: str = ""
    completeness: str = ""
    facts: tuple[Fact, ...] = ()
    derivations: tuple[Derivation, ...] = ()


class Contributor(Value, frozen=True):
    """A person or a body. The first name is the byline's; the rest are its alternatives."""

    names: tuple[Name, ...]
    role: str = "author"
    is_organisation: bool = False
    identifiers: tuple[Identifier, ...] = ()
    affiliations: tuple[Affiliation, ...] = ()
    email: str = ""
    facts: tuple[Fact, ...] = ()


class Venue(Value, frozen=True):
    """The journal, proceedings or book that holds the publication."""

    titles: tuple[Text, ...] = ()
    identifiers: tuple[Identifier, ...] = ()


class LinkKind(StrEnum):
    PAGE = "page"
    FULL_TEXT = "full-text"
    THUMBNAIL = "thumbnail"


class Link(Value, frozen=True):
    url: str
    kind: LinkKind = LinkKind.PAGE
    media_type: str = ""


class Citation(Value, frozen=True):
    """Another publication, as printed and in parts.

    `derivations` gives the origin of each part that the source did not mark up itself.
    """

    printed: Text | None = None
    label: str = ""
    authors: tuple[Name, ...] = ()
    title: str = ""
    venue: str = ""
    year: str = ""
    volume: str = ""
    issue: str = ""
    pages: str = ""
    identifiers: tuple[Identifier, ...] = ()
    derivations: tuple[Derivation, ...] = ()


class RelationKind(StrEnum):
    HAS_TRANSLATION = "has-translation"
    TRANSLATION_OF = "translation-of"
    CONTINUES = "continues"
    CONTINUED_BY = "continued-by"
    PART_OF = "part-of"
    SAME_WORK = "same-work"
    CITED_BY = "cited-by"
    RELATED = "related"


class Relation(Value, frozen=True):
    kind: RelationKind
    target: Citation
    origin: str = ""


class Extra(Value, frozen=True):
    """A value that fits no field, under the name that its source gave it: `dc:coverage`."""

    name: str
    value: str
    lang: str = ""


class Record(Value, frozen=True):
    """One publication. In each list of texts the original comes first."""

    kind: Kind = Kind.OTHER
    languages: tuple[str, ...] = ()
    titles: tuple[Text, ...] = ()
    contributors: tuple[Contributor, ...] = ()
    abstracts: tuple[Text, ...] = ()
    keywords: tuple[Text, ...] = ()
    classifications: tuple[Identifier, ...] = ()
    venue: Venue = Venue()
    publishers: tuple[Text, ...] = ()
    place: str = ""
    series: str = ""
    volume: str = ""
    issue: str = ""
    part: str = ""
    pages: str = ""
    published: Date | None = None
    history: tuple[Event, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    links: tuple[Link, ...] = ()
    rights: tuple[Text, ...] = ()
    references: tuple[Citation, ...] = ()
    relations: tuple[Relation, ...] = ()
    extras: tuple[Extra, ...] = ()
    derivations: tuple[Derivation, ...] = ()

    @property
    def title(self) -> str:
        """The original title, or an empty string."""
        return self.titles[0].value if self.titles else ""
