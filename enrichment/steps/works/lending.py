"""What one record of the library gives to another: a pointer to itself, and what it lacks."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from msgspec.structs import replace

from catalog.citing import citation_of
from catalog.record import Citation, Derivation, Identifier, Record, Text

T = TypeVar("T", Text, Identifier)

ORIGIN = "works"
_SHARED_SCHEMES = ("doi", "zbl", "jfm", "mr")
_PARTS = ("authors", "title", "venue", "year", "volume", "issue", "pages")
_MOST_AUTHORS = 10


def pointer(record: Record) -> Citation:
    people = [each for each in record.contributors if each.role == "author" and each.names]
    shared = (each for each in record.identifiers if each.scheme in _SHARED_SCHEMES)
    return citation_of(record, (each.names[0] for each in people[:_MOST_AUTHORS]), shared)


def identified(pointer: Citation, oai_identifier: str) -> Citation:
    return replace(pointer, identifiers=(Identifier("oai", oai_identifier), *pointer.identifiers))


def completed(reference: Citation, key: str, target: Citation) -> Citation:
    """A reference to a translation points to the original, and takes nothing else from it."""
    origin = f"record:{key}"
    differing = (
        getattr(reference, name) and getattr(target, name) not in ("", getattr(reference, name))
        for name in ("year", "volume")
    )
    is_same_edition = not any(differing)
    gaps = [
        n for n in _PARTS if is_same_edition and getattr(target, n) and not getattr(reference, n)
    ]
    schemes = {each.scheme for each in reference.identifiers}
    offered = target.identifiers if is_same_edition else target.identifiers[:1]
    added = (replace(each, origin=origin) for each in offered if each.scheme not in schemes)
    return replace(
        reference,
        identifiers=(*reference.identifiers, *added),
        derivations=(*reference.derivations, *(Derivation(name, origin) for name in gaps)),
        **{name: getattr(target, name) for name in gaps},
    )


def lent(record: Record, twins: Mapping[str, Record]) -> Record:
    """The values that fill the record's gaps, each from the first twin that has it."""
    records = {"": record, **twins}

    def gap(values: Mapping[str, Sequence[T]]) -> tuple[T, ...]:
        key = next((key for key in values if values[key]), "")
        return tuple(replace(each, origin=f"record:{key}") for each in values[key]) if key else ()

    def of_scheme(field: str, scheme: str) -> tuple[Identifier, ...]:
        return gap(
            {k: [i for i in getattr(r, field) if i.scheme == scheme] for k, r in records.items()}
        )

    return Record(
        abstracts=gap({key: each.abstracts for key, each in records.items()}),
        keywords=gap({key: each.keywords for key, each in records.items()}),
        classifications=of_scheme("classifications", "msc"),
        identifiers=tuple(i for each in _SHARED_SCHEMES for i in of_scheme("identifiers", each)),
    )
