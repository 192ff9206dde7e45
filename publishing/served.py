"""Records as the publisher left them: corrected, and with their additions."""

from collections.abc import Collection

from catalog.item import unpack_record
from catalog.record import Record
from catalog.store import Transaction


def served_records(transaction: Transaction, keys: Collection[str]) -> dict[str, Record]:
    """The live ones, published or not, in this order."""
    packed = transaction.records.packed(keys)
    found = {
        key: unpack_record(packed[key].enriched or packed[key].record)
        for key in keys
        if key in packed
    }
    if from_first_release := [key for key, each in packed.items() if each.enriched == b""]:
        from publishing.drafts import ADDITIONS
        from publishing.overlay import enriched

        for key, additions in transaction.enrichments.additions(from_first_release).items():
            found[key] = enriched(found[key], map(ADDITIONS.decode, additions))
    return found
