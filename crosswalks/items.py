"""The sets and the XML under which a record is served."""

import re
from collections.abc import Iterable, Sequence

from catalog.additions import Additions, enriched, is_duplicate
from catalog.levels import lacking
from catalog.original import Item, digest_of
from catalog.record import Record
from catalog.sets import DISTINCT, LEVEL_SETS, MSC
from catalog.uris import as_set_spec
from crosswalks.formats import WRITERS

_MSC_CLASS = re.compile("[0-9]{2}")
_LONGEST_SET_SPEC = 300


def set_of(source: str, upstream_spec: str) -> str:
    spec = as_set_spec(upstream_spec)
    if len(spec) > _LONGEST_SET_SPEC:
        spec = spec[:_LONGEST_SET_SPEC].rstrip(":") + digest_of(spec.encode()).hex()
    return f"{source}:{spec}"


def item_for(
    key: str,
    source: str,
    upstream_sets: Iterable[str],
    record: Record | None,
    additions: Sequence[Additions] = (),
    about: bytes = b"",
) -> Item:
    """With no record, the item is a deletion."""
    sets = {source, *(set_of(source, spec) for spec in upstream_sets)}
    if record is None:
        return Item(key, tuple(sorted(sets)))
    sets.update([DISTINCT] * (not is_duplicate(record, additions)))
    record = enriched(record, additions)
    codes = (each.value for each in record.classifications if each.scheme == "msc")
    sets |= {f"{MSC}:{code[:2]}" for code in codes if _MSC_CLASS.match(code)}
    sets |= {spec for level, spec in LEVEL_SETS.items() if not lacking(record, level)}
    payloads = {prefix: writer.write(record, key).encode() for prefix, writer in WRITERS.items()}
    return Item(key, tuple(sorted(sets)), about, payloads)
