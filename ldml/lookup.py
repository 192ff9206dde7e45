"""Finds records as they are served: all of them, or one by any name that it is known under."""

from collections.abc import Iterator

from catalog.errors import LdmlError
from catalog.own_files import at_site
from catalog.record import Record
from catalog.store import Transaction
from catalog.store.originals import Holding
from catalog.store.set_aside import Rejected
from harvester.upkeep import holdings
from ldml.instance import Instance
from publishing.reading import bytes_of
from publishing.served import served_records


def records(instance: Instance, source: str | None) -> Iterator[tuple[str, Record]]:
    """Each live record with its key, read in batches."""
    for stored in [instance.stored_source(source)] if source else instance.stored_sources():
        for batch in holdings(instance.store, stored):
            with instance.store.reading() as transaction:
                found = served_records(transaction, [each.key for each in batch])
            yield from ((key, at_site(record, "")) for key, record in found.items())


def record(instance: Instance, identifier: str) -> tuple[str, Record]:
    """The key, and the Record as it is served."""
    holding, rejected = _find(instance, identifier)
    with instance.store.reading() as transaction:
        found = served_records(transaction, [holding.key] if holding else [])
    for key, served in found.items():
        return key, at_site(served, "")
    state = f"set aside: {rejected.reason}" if rejected else "deleted"
    raise LdmlError(f'The record is {state}. Add "--to original" to see what is kept of it.')


def original_bytes(instance: Instance, identifier: str) -> bytes:
    """What the source last sent, even if it was set aside."""
    for found in reversed(_find(instance, identifier)):
        if found and (original := found.original).content:
            return bytes_of(original)
    raise LdmlError("The source listed this record but never delivered it.")


def _find(instance: Instance, identifier: str) -> tuple[Holding | None, Rejected | None]:
    key = identifier.removeprefix(f"oai:{instance.identifier()}:")
    with instance.store.reading() as transaction:
        holding = transaction.originals.find(key) if key.isprintable() else None
        matches = _by_own_identifier(transaction, holding.original.identifier if holding else key)
    if holding:
        return matches[key.partition("/")[0]]
    if len(matches) > 1:
        choices = ", ".join(held.key if held else name for name, (held, _) in matches.items())
        raise LdmlError(f"Several sources use this identifier: {choices}.")
    if not matches:
        raise LdmlError(f'There is no record "{identifier}". Write it as SOURCE/ID.')
    return matches.popitem()[1]


def _by_own_identifier(
    transaction: Transaction, identifier: str
) -> dict[str, tuple[Holding | None, Rejected | None]]:
    matches = {}
    for source in transaction.sources.all():
        known = transaction.originals.known(source.id, [identifier]).get(identifier)
        rejected = transaction.set_aside.find(source.id, identifier)
        if known or rejected:
            holding = transaction.originals.find(known.key) if known else None
            matches[source.name] = (holding, rejected)
    return matches
