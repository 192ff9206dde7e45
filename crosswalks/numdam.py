"""Numdam's JATS may lack the year, which its identifiers hold: `MSH_1994__125__5_0`."""

import re

from msgspec.structs import replace

from catalog.record import Date, Derivation, Record

_SCHEMES = ("numdam", "mathdoc-id", "cedram-id")
# Journal, year or years, series, volume, issue, page, place on the page.
_ID = re.compile(r"[^_:/\s]+_(1[5-9][0-9]{2}|20[0-9]{2})(?:-[0-9]{4})?(?:_[^_\s]*){3,6}")


def with_year(record: Record, oai_identifier: str = "") -> Record:
    if record.published:
        return record
    candidates = [each.value for each in record.identifiers if each.scheme in _SCHEMES]
    if "numdam" in oai_identifier or "centre-mersenne" in oai_identifier:
        candidates.append(oai_identifier.rpartition(":")[2])
    for match in filter(None, map(_ID.fullmatch, candidates)):
        derivations = (*record.derivations, Derivation("published", "numdam-id"))
        return replace(record, published=Date(int(match[1])), derivations=derivations)
    return record
