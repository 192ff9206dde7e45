"""The full texts that came with imported records. They are kept in the store, by their digest."""

from collections.abc import Iterator

from msgspec.msgpack import Decoder

from catalog.original import digest_of
from catalog.store import Store, Transaction
from catalog.store.key_values import Namespace
from publishing import imported
from publishing.imported import Attachment

_FILES = Namespace("attachments", Decoder(bytes))


def describe(name: str, content: bytes) -> Attachment:
    return Attachment(name, digest_of(content).hex())


def keep(store: Store, attachment: Attachment, content: bytes) -> None:
    with store.writing() as transaction:
        if not transaction.key_values.has(_FILES, attachment.digest):
            transaction.key_values.put(_FILES, {attachment.digest: content})


def attachments_of(transaction: Transaction, key: str) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    holding = transaction.originals.find(key)
    envelope = imported.unpack(holding.original) if holding else None
    for each in envelope.attachments if envelope else ():
        yield each.name, transaction.key_values.get(_FILES, [each.digest])[each.digest].value
