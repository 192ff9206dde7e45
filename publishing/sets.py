"""The OAI-PMH sets that a record is in."""

from collections.abc import Iterable

from catalog.levels import lacking
from catalog.original import digest_of
from catalog.record import Record
from catalog.sets import DISTINCT, LEVEL_SETS, MSC, msc_classes
from catalog.uris import as_set_spec

_LONGEST_SET_SPEC = 300


def set_of(source: str, upstream_spec: str) -> str:
    spec = as_set_spec(upstream_spec)
    if len(spec) > _LONGEST_SET_SPEC:
        spec = spec[:_LONGEST_SET_SPEC].rstrip(":") + digest_of(spec.encode()).hex()
    return f"{source}:{spec}"


def of_source(source: str, upstream_specs: Iterable[str]) -> set[str]:
    return {source, *(set_of(source, spec) for spec in upstream_specs)}


def of_library(record: Record, *, is_distinct: bool) -> set[str]:
    return {
        *([DISTINCT] if is_distinct else ()),
        *(f"{MSC}:{code}" for code in msc_classes(record)),
        *(spec for level, spec in LEVEL_SETS.items() if not lacking(record, level)),
    }
