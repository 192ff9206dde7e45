"""The sets, the XML and the card under which a record is served."""

from collections.abc import Iterable, Sequence

from catalog.additions import Additions
from catalog.levels import lacking
from catalog.original import Item, digest_of
from catalog.record import Record
from catalog.sets import DISTINCT, LEVEL_SETS, MSC, msc_classes
from catalog.uris import as_set_spec
from crosswalks.formats import payloads
from publishing.overlay import enriched, is_duplicate
from publishing.search_documents import search_document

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
    sets |= {f"{MSC}:{code}" for code in msc_classes(record)}
    sets |= {spec for level, spec in LEVEL_SETS.items() if not lacking(record, level)}
    return Item(
        key, tuple(sorted(sets)), about, payloads(record, key), search_document(key, record)
    )
