"""One affiliation, taken apart."""

from enum import StrEnum

from catalog.record import Value


class Completeness(StrEnum):
    """How much was printed, in the types of Gafurova and Lipachev (2022)."""

    FULL = "full"
    """Organisation, street, city, postcode and country."""
    PARTIAL = "partial"
    """An organisation, and only some of its address."""
    DEPARTMENT = "department"
    """A department, with or without its organisation, and no address."""
    ORGANISATION = "organisation"
    PLACE = "place"
    """A city or an address, and no organisation."""
    UNKNOWN = "unknown"


class Parts(Value, frozen=True):
    """`text` is this affiliation's stretch of the string, and each part is as written in it."""

    text: str
    lang: str = ""
    department: tuple[str, ...] = ()
    organisation: tuple[str, ...] = ()
    street: tuple[str, ...] = ()
    city: tuple[str, ...] = ()
    postcode: tuple[str, ...] = ()
    country: tuple[str, ...] = ()
    country_code: str = ""

    @property
    def completeness(self) -> Completeness:
        address = (self.street, self.city, self.postcode, self.country)
        if not (self.organisation or self.department):
            return Completeness.PLACE if any(address) else Completeness.UNKNOWN
        if any(address):
            return Completeness.FULL if self.organisation and all(address) else Completeness.PARTIAL
        return Completeness.DEPARTMENT if self.department else Completeness.ORGANISATION
