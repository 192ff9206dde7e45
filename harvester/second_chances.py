"""Asks again for records that earlier runs set aside, since a later list will not name them."""

from collections.abc import Sequence
from contextlib import suppress

from catalog.errors import UnreadableError
from harvester.checkpoint import Checkpoint
from harvester.errors import GetRecordError, PageError
from harvester.fetching import Fetcher
from harvester.repository import Repository
from publishing.reading import derive

_MOST_UNDELIVERED = 1000


def ask_again(checkpoint: Checkpoint, repository: Repository, prefixes: Sequence[str]) -> None:
    """One that never came is asked for by every run; one that came unreadable, by the next."""
    with checkpoint.store.reading() as transaction:
        source_id = checkpoint.source.id
        headers = transaction.set_aside.batch(source_id, "", _MOST_UNDELIVERED, delivered=False)
    try:
        Fetcher(checkpoint, repository, prefixes).fetch(headers)
    except GetRecordError as error:
        checkpoint.remark("retry", str(error))
    for identifier in list(checkpoint.progress.unreadable):
        with suppress(PageError, UnreadableError):
            original = repository.record(identifier, prefixes[0], tries=1)
            if original.deleted or derive(original):
                checkpoint.commit([original])
        checkpoint.progress.unreadable.remove(identifier)
