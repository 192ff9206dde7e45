"""What is done to an upload as a whole: it is received, described, published and discarded."""

from collections.abc import Mapping
from contextlib import suppress
from typing import IO

from msgspec.structs import replace

from catalog.errors import BusyError, ColumnError, OvertakenError
from catalog.record import Record
from catalog.store import Store, Transaction
from crosswalks import rows
from curation.uploads import jobs, proofreading, state
from curation.uploads.state import GoneError, Task, Upload
from harvester import attachments

GIVEN = ("journal", "year", "volume", "issue")


def receive(
    store: Store, file: IO[bytes], name: str, collection: str, cells: Mapping[str, str], by: str
) -> tuple[Upload, bool]:
    """The upload, and whether it is new and so waits to be read. Raises ColumnError."""
    given, digest = _checked(cells), attachments.keep(store, file)
    with store.writing() as transaction:
        if earlier := state.find(transaction, digest):
            return earlier, False
        upload = Upload(digest, name, collection, given, by, transaction.now)
        return jobs.ask(transaction, upload, Task.READ), True


def every_upload(store: Store) -> list[Upload]:
    """The latest first."""
    with store.reading() as transaction:
        digests = transaction.key_values.ids(state.UPLOADS)
    found = []
    for digest in digests:
        with suppress(GoneError):
            found.append(jobs.surveyed(store, digest))
    return sorted(found, key=lambda each: -each.received)


def describe(
    store: Store, digest: str, seen: int, collection: str, cells: Mapping[str, str]
) -> None:
    """Records never leave their collection, so that stays once they are published."""
    with store.writing() as transaction:
        upload = _as_seen(transaction, digest, seen)
        if upload.is_busy:
            raise BusyError(f"{upload.name} is being worked on.")
        collection = upload.collection if upload.publication else collection
        if (new := replace(upload, collection=collection, given=_checked(cells))) != upload:
            state.save(transaction, replace(new, revision=upload.revision + 1))


def ask_to_read(store: Store, digest: str) -> Upload:
    with store.writing() as transaction:
        return jobs.ask(transaction, state.upload_of(transaction, digest), Task.READ)


def ask_to_publish(store: Store, digest: str, seen: int) -> Upload:
    """Raises ColumnError if an article has no title."""
    with store.writing() as transaction:
        upload = _as_seen(transaction, digest, seen)
        for proof in proofreading.kept(state.proofs_of(transaction, digest)):
            if not proofreading.record_of(upload, proof).title:
                raise ColumnError("title", f"is empty on page {proof.first_page}.")
        return jobs.ask(transaction, upload, Task.PUBLISH)


def discard(store: Store, digest: str, seen: int) -> None:
    """Its published records stay. A reading that is under way notices, and ends."""
    with store.writing() as transaction:
        upload = _as_seen(transaction, digest, seen)
        if upload.is_busy and upload.job and upload.job.task is Task.PUBLISH:
            raise BusyError(f"{upload.name} is being published.")
        transaction.key_values.remove(state.UPLOADS, digest)
        transaction.key_values.remove(state.PROOFS, digest)
        transaction.key_values.remove(state.PAGES, digest)
        transaction.key_values.remove(state.PICTURES, digest)
    attachments.discard(store, digest)


def _as_seen(transaction: Transaction, digest: str, seen: int) -> Upload:
    upload = state.upload_of(transaction, digest)
    if upload.revision != seen:
        raise OvertakenError(f"{upload.name} has changed meanwhile.")
    return upload


def _checked(cells: Mapping[str, str]) -> dict[str, str]:
    given = {name: cells[name] for name in GIVEN if cells.get(name)}
    rows.corrected(Record(), given)
    return given
