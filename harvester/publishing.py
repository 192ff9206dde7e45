"""The key, the sets and the XML under which a record is served."""

import re
from collections.abc import Iterator
from itertools import count

from catalog.original import Item, Original, digest_of
from catalog.uris import as_local_identifier, as_set_spec
from crosswalks import provenance
from crosswalks.formats import WRITERS
from harvester.originals import Derived

_OAI_SCHEME = re.compile(r"oai:[^:]*:(?=.)", re.DOTALL)
_MSC_CLASS = re.compile("[0-9]{2}")
_LONGEST_SET_SPEC = 300


def keys_for(source: str, identifier: str) -> Iterator[str]:
    """Keys for a new record, best first. Two of a source's identifiers may end alike."""
    scheme = _OAI_SCHEME.match(identifier)
    yield f"{source}/{as_local_identifier(identifier[scheme.end() if scheme else 0 :])}"
    whole = f"{source}/{as_local_identifier(identifier)}"
    yield whole
    for number in count(2):
        yield f"{whole}~{number}"


def set_of(source: str, upstream_spec: str) -> str:
    spec = as_set_spec(upstream_spec)
    if len(spec) > _LONGEST_SET_SPEC:
        spec = spec[:_LONGEST_SET_SPEC].rstrip(":") + digest_of(spec.encode()).hex()
    return f"{source}:{spec}"


def item_for(source: str, key: str, original: Original, derived: Derived | None) -> Item:
    """With nothing derived, the item is a deletion."""
    sets = {source, *(set_of(source, spec) for spec in original.sets)}
    if derived is None:
        return Item(key, tuple(sorted(sets)))
    record = derived.record
    codes = (each.value for each in record.classifications if each.scheme == "msc")
    sets |= {f"msc:{code[:2]}" for code in codes if _MSC_CLASS.match(code)}
    payloads = {prefix: writer.write(record, key).encode() for prefix, writer in WRITERS.items()}
    return Item(key, tuple(sorted(sets)), provenance.write(derived.origins).encode(), payloads)
