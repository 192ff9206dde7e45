"""Where each value that a record's source did not send came from."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from catalog.record import Affiliation, Contributor, Record
from portal.languages import gettext as _
from portal.readers import labels

_LENDER = "record:"
_Added = tuple[str, str, str]
"""An origin, a field of the Record, and the value in short."""


class Origin(NamedTuple):
    """`values` are by the label of their field. `key` is that of the record that lent them."""

    label: str
    key: str
    values: dict[str, list[str]]


def of(record: Record, sources: Collection[str]) -> list[Origin]:
    found: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    fields = _field_labels()
    for origin, field, value in (*_of_work(record), *_of_references(record)):
        if origin:
            found[origin][fields.get(field, field)][value] = None
    return [
        Origin(*_named(origin, sources), {f: list(filter(None, v)) for f, v in values.items()})
        for origin, values in found.items()
    ]


def _of_work(record: Record) -> Iterator[_Added]:
    for each in record.derivations:
        yield each.origin, "language_tags" if each.field.endswith(".lang") else each.field, ""
    for field in ("titles", "keywords", "publishers", "rights"):
        yield from ((each.origin, field, each.value) for each in getattr(record, field))
    yield from ((each.origin, "abstracts", "") for each in record.abstracts)
    yield from ((each.origin, "venue", each.value) for each in record.venue.titles)
    for field in ("identifiers", "classifications"):
        yield from ((i.origin, field, labels.identifier(i)) for i in getattr(record, field))
    yield from ((each.origin, "relations", "") for each in record.relations)
    for person in record.contributors:
        yield from _of_person(person)


def _of_person(person: Contributor) -> Iterator[_Added]:
    yield from ((each.origin, "names", each.printed) for each in person.names)
    yield from ((i.origin, "identifiers", labels.identifier(i)) for i in person.identifiers)
    for name in person.names[:1]:
        yield from ((each.origin, "facts", name.printed) for each in person.facts)
    for place in person.affiliations:
        yield from _of_place(place)


def _of_place(place: Affiliation) -> Iterator[_Added]:
    yield place.origin, "affiliations", "" if place.printed else place.organisation
    yield from ((each.origin, "affiliations", each.value) for each in place.printed)
    yield from ((i.origin, "identifiers", labels.identifier(i)) for i in place.identifiers)
    for part in ("department", "organisation", "street", "city", "postcode", "country"):
        derived = (each for each in place.derivations if each.field == part)
        yield from ((each.origin, "affiliation_parts", getattr(place, part)) for each in derived)


def _of_references(record: Record) -> Iterator[_Added]:
    for number, reference in enumerate(record.references, 1):
        added = [each.origin for each in reference.derivations]
        added += [each.origin for each in reference.identifiers]
        label = reference.label.strip("[].") or number
        yield from ((origin, "references", f"[{label}]") for origin in added)


def _named(origin: str, sources: Collection[str]) -> tuple[str, str]:
    if origin.startswith(_LENDER):
        key = origin.removeprefix(_LENDER)
        return _("Taken from another record"), key if key.partition("/")[0] in sources else ""
    known = {
        "wikidata": _("Taken from Wikidata"),
        "ror": _("Taken from ROR"),
        "library": _("Taken from the library's table of organisations"),
        "curator": _("Accepted or corrected by a curator"),
        "extracted": _("Read from the PDF"),
        "parsed": _("Read from the printed text"),
        "completed": _("Written out in full"),
        "modernised": _("Put into modern spelling"),
        "transliterated": _("Transliterated"),
        "detected": _("Recognised from the text"),
        "works": _("Found by comparing records"),
        "title": _("Inferred from the title"),
        "numdam-id": _("Read from the Numdam identifier"),
    }
    return known.get(origin, origin), ""


def _field_labels() -> dict[str, str]:
    return {
        "kind": _("Kind of work"),
        "languages": _("Language"),
        "language_tags": _("Languages of the texts"),
        "titles": _("Title"),
        "contributors": _("Authors"),
        "names": _("Forms of names"),
        "facts": _("Biography"),
        "affiliations": _("Affiliations"),
        "affiliation_parts": _("Parts of affiliations"),
        "abstracts": _("Abstract"),
        "keywords": _("Keywords"),
        "classifications": _("Classification"),
        "venue": _("Journal"),
        "publishers": _("Publisher"),
        "series": _("Series"),
        "volume": _("Volume"),
        "issue": _("Issue"),
        "part": _("Part"),
        "pages": _("Pages"),
        "published": _("Date of publication"),
        "history": _("Dates of receipt and acceptance"),
        "identifiers": _("Identifiers"),
        "links": _("Links"),
        "rights": _("Rights"),
        "references": _("References"),
        "relations": _("Related works"),
    }
