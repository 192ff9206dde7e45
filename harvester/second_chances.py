"""Asks again for records that earlier runs set aside, since a later list will not name them."""

from collections.abc import Sequence
from contextlib import suppress

from catalog.errors import UnreadableError
from harvester.errors import GetRecordError, PageError
from harvester.fetching import Fetcher
from harvester.ledger import Ledger
from harvester.originals import derive
from harvester.repository import Repository

_MOST_UNDELIVERED = 1000


def ask_again(ledger: Ledger, repository: Repository, prefixes: Sequence[str]) -> None:
    """One that never came is asked for by every run; one that came unreadable, by the next."""
    with ledger.store.reading() as transaction:
        source_id = ledger.source.id
        headers = transaction.set_aside.batch(source_id, "", _MOST_UNDELIVERED, delivered=False)
    try:
        Fetcher(ledger, repository, prefixes).fetch(headers)
    except GetRecordError as error:
        ledger.remark("retry", str(error))
    for identifier in list(ledger.progress.unreadable):
        with suppress(PageError, UnreadableError):
            original = repository.record(identifier, prefixes[0], tries=1)
            if original.deleted or derive(original):
                ledger.commit([original])
        ledger.progress.unreadable.remove(identifier)
