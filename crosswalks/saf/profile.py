"""Where each part of a Record lies among the fields that a stock DSpace has from 7.6 on.

One field that is not registered stops a whole import, so there are none of our own.
"""

from typing import NamedTuple

from catalog.record import Kind, LinkKind
from catalog.vocabulary import data_file

_PROFILE = data_file("crosswalks.saf", "profile.toml")

TYPES = {Kind(kind): name for kind, name in _PROFILE["types"].items()}
LINKS = {LinkKind(kind): field for kind, field in _PROFILE["links"].items()}
PEOPLE: dict[str, str] = _PROFILE["people"]
EVENTS: dict[str, str] = _PROFILE["events"]
IDENTIFIERS: dict[str, str] = _PROFILE["identifiers"]
NOTES: frozenset[str] = frozenset(_PROFILE["notes"])
FIELDS = NOTES.union(
    _PROFILE["fields"], *(each.values() for each in (LINKS, PEOPLE, EVENTS, IDENTIFIERS))
)
CITED_BY = "dcterms.isReferencedBy"
ONLINE = " (online)"


class Statement(NamedTuple):
    field: str
    """As DSpace names it: `dc.title.alternative`."""
    value: str
    lang: str = ""


SIGNATURE = Statement("dc.description.provenance", "Exported by ldml.", "en")
"""Tells the reader that each value is exactly one value, in plain text."""
