"""An organisation, as ROR or the library's own table describes it."""

from enum import StrEnum

from catalog.record import Value


class NameKind(StrEnum):
    RECOMMENDED = "recommended"
    USUAL = "usual"
    """What an affiliation prints, where that is not the recommended name."""
    OTHER = "other"
    FORMER = "former"
    SHORT = "short"


class OrganisationName(Value, frozen=True):
    text: str
    kind: NameKind = NameKind.OTHER
    lang: str = ""


class Address(Value, frozen=True):
    """One place in one language. `street` includes the house."""

    lang: str = ""
    street: str = ""
    city: str = ""
    region: str = ""
    postcode: str = ""
    country: str = ""
    country_code: str = ""


class Department(Value, frozen=True):
    names: tuple[OrganisationName, ...]
    addresses: tuple[Address, ...] = ()


class Organisation(Value, frozen=True):
    """`id` is the bare ROR id, or `local:` and the table's key for a body that ROR lacks.

    `origin` is `ror` or `library`. The relationships hold ids.
    """

    id: str
    origin: str
    names: tuple[OrganisationName, ...]
    addresses: tuple[Address, ...] = ()
    departments: tuple[Department, ...] = ()
    wikidata: str = ""
    website: str = ""
    status: str = "active"
    types: tuple[str, ...] = ()
    parents: tuple[str, ...] = ()
    children: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    successors: tuple[str, ...] = ()
