"""What an unfinished sync keeps in the store, so that no answer has to be asked for twice."""

from collections import defaultdict
from collections.abc import Mapping

from msgspec.msgpack import Decoder
from msgspec.structs import replace

from catalog.http import PostponedError
from catalog.store import Store, Transaction
from catalog.store.key_values import Namespace
from catalog.times import now
from enrichment.authorities.wikidata.sparql import Portion, Row
from enrichment.state import UNFINISHED_SYNC, UnfinishedSync

_ANSWERS = Namespace("wikidata-sync-answers", Decoder(tuple[str, dict[str, list[Row]]]))
_PORTIONS = Namespace("wikidata-sync-portions", Decoder(dict[str, Portion]))


def pending_wait(store: Store, endpoint: str) -> PostponedError | None:
    """The wait that this service has asked of a sync, unless it is over."""
    with store.reading() as transaction:
        sync = transaction.key_values.one(UNFINISHED_SYNC)
    if sync and sync.endpoint == endpoint and sync.not_before > now():
        return PostponedError(sync.cause, sync.not_before)
    return None


class Checkpoint:
    """A person is made of several answers, which are kept here until the last has come.

    `rows` has them by kind of query and by item, so that a batch of any size can use them.
    The caller holds the sync's lock.
    """

    def __init__(self, store: Store, endpoint: str) -> None:
        self._store = store
        self._endpoint = endpoint
        self.rows: defaultdict[str, dict[str, list[Row]]] = defaultdict(dict)
        with store.reading() as transaction:
            self.portions = transaction.key_values.one(_PORTIONS) or {}
            answers = transaction.key_values.get(_ANSWERS, transaction.key_values.ids(_ANSWERS))
        for kind, rows in (each.value for each in answers.values()):
            self.rows[kind] |= rows

    def advance(self, transaction: Transaction, people: int) -> None:
        """The sync has so many people stored, and needs the answers about them no longer."""
        self._drop_answers(transaction)
        self.begin(transaction, people)

    def begin(self, transaction: Transaction, people: int) -> None:
        last = transaction.key_values.one(UNFINISHED_SYNC)
        sync = UnfinishedSync(self._endpoint, last.answers if last else 0, people)
        transaction.key_values.put_one(UNFINISHED_SYNC, sync)

    def keep(self, kind: str, rows: Mapping[str, list[Row]]) -> None:
        with self._store.writing() as transaction:
            number = self.count_answer(transaction)
            transaction.key_values.put(_ANSWERS, {str(number): (kind, dict(rows))})
        self.rows[kind] |= rows

    def count_answer(self, transaction: Transaction) -> int:
        sync = transaction.key_values.one(UNFINISHED_SYNC)
        assert sync
        sync = replace(sync, answers=sync.answers + 1, not_before=0, cause="")
        transaction.key_values.put_one(UNFINISHED_SYNC, sync)
        return sync.answers

    def _drop_answers(self, transaction: Transaction) -> None:
        transaction.key_values.refill(_ANSWERS, {})
        self.rows.clear()

    def note(self, cause: str, not_before: int = 0) -> UnfinishedSync:
        """Stores why the sync is held up, and gives what is saved. A wait is never cut short."""
        with self._store.writing() as transaction:
            sync = transaction.key_values.one(UNFINISHED_SYNC)
            if (
                sync
                and sync.endpoint == self._endpoint
                and (not_before or sync.not_before <= now())
            ):
                sync = replace(sync, cause=cause, not_before=not_before)
                transaction.key_values.put_one(UNFINISHED_SYNC, sync)
                # A throttled run may have no turn to spare for a batch that is known to time out.
                # An outage, though, leaves batches far smaller than they need be.
                transaction.key_values.put_one(_PORTIONS, self.portions if not_before else {})
        return sync or UnfinishedSync(self._endpoint)

    def end(self, transaction: Transaction) -> None:
        self._drop_answers(transaction)
        transaction.key_values.refill(_PORTIONS, {})
        transaction.key_values.refill(UNFINISHED_SYNC, {})
