"""The files that came with imported records. They are kept in the store, by their digest.

A file passes through memory a chunk at a time, and each chunk has a transaction of its own.
"""

import hashlib
from collections.abc import Iterator
from functools import partial
from typing import IO

from catalog.errors import StoreError, UnreadableError
from catalog.store import Store, Transaction
from catalog.store.files import CHUNK_BYTES
from harvester import upkeep
from harvester.source import is_collection
from publishing import imported
from publishing.imported import Attachment


def digest_of(file: IO[bytes]) -> str:
    return _fingerprints(file)[0]


def keep(store: Store, file: IO[bytes]) -> str:
    """Gives the digest. The file is read from its start, more than once."""
    digest, hashes = _fingerprints(file)
    size = file.tell()
    with store.reading() as transaction:
        if size_of(transaction, digest) is not None:
            return digest
    file.seek(0)
    for number, expected in enumerate(hashes):
        if hash(chunk := file.read(CHUNK_BYTES)) != expected:
            raise UnreadableError("it changed while it was being read")
        with store.writing() as transaction:
            transaction.files.put_chunk(digest, number * CHUNK_BYTES, chunk)
    with store.writing() as transaction:
        if not transaction.files.finish(digest, size):
            raise UnreadableError("it was discarded while it was being stored")
    return digest


def size_of(transaction: Transaction, digest: str) -> int | None:
    """None unless the store has the whole file."""
    return transaction.files.size(digest)


def chunks(store: Store, digest: str, start: int = 0, end: int | None = None) -> Iterator[bytes]:
    """The bytes that `[start:end]` would give. A slow reader keeps no transaction open."""
    with store.reading() as transaction:
        size = size_of(transaction, digest)
    if size is None:
        raise _lost(digest)
    end = size if end is None else min(end, size)
    while start < end:
        first = start - start % CHUNK_BYTES
        with store.reading() as transaction:
            chunk = transaction.files.chunk(digest, first)
        if chunk is None:
            raise _lost(digest)
        yield chunk[start - first : end - first]
        start = first + CHUNK_BYTES


def discard(store: Store, digest: str) -> None:
    """Removes a file, unless a record holds it. A deleted record does, since it may come back."""
    with store.reading() as transaction:
        collections = list(filter(is_collection, transaction.sources.all()))
    for batch in (batch for each in collections for batch in upkeep.holdings(store, each)):
        for holding in batch:
            if any(each.digest == digest for each in imported.attachments(holding.original)):
                return
    with store.writing() as transaction:
        transaction.files.remove(digest)


def attachments_of(transaction: Transaction, key: str) -> tuple[Attachment, ...]:
    holding = transaction.originals.find(key)
    return imported.attachments(holding.original) if holding else ()


def _fingerprints(file: IO[bytes]) -> tuple[str, list[int]]:
    """What `catalog.original.digest_of` gives for the whole, and a hash of each chunk."""
    # To seek the end instead would turn off the checksum of a file in a zip.
    digest, hashes = hashlib.sha256(sum(map(len, _read(file))).to_bytes(8)), []
    for chunk in _read(file):
        digest.update(chunk)
        hashes.append(hash(chunk))
    return digest.digest()[:16].hex(), hashes


def _read(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, CHUNK_BYTES), b"")


def _lost(digest: str) -> StoreError:
    return StoreError(f"The library no longer holds the file {digest}. Import it again.")
