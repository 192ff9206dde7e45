"""The served records of a set and a time, as OAI-PMH selects them, read in batches."""

import difflib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.errors import SettingsError
from catalog.record import Record
from catalog.store import Transaction
from catalog.store.feed import Entry, Selection
from catalog.uris import SET_SPEC
from publishing.served import served_records

BATCH = 200
_MOST_SETS = 100_000


class Publication(NamedTuple):
    key: str
    source: str
    record: Record


class Served:
    """The live items that follow a serial. With no serial, there are none."""

    def __init__(self, transaction: Transaction, set_spec: str | None, after: int | None) -> None:
        self._transaction = transaction
        self._set_spec = set_spec
        self._after = after

    def is_empty(self) -> bool:
        return not any(self._batches(None))

    def payloads(self, prefix: str) -> Iterator[tuple[str, bytes]]:
        """Each key with the XML that the provider sends for it."""
        return ((each.key, each.xml or b"") for batch in self._batches(prefix) for each in batch)

    def publications(self) -> Iterator[Publication]:
        for batch in self._batches(None):
            yield from self.under([each.key for each in batch])

    def under(self, keys: Sequence[str]) -> Iterator[Publication]:
        """The records with these keys, in the same order."""
        for start in range(0, len(keys), BATCH):
            records = served_records(self._transaction, keys[start : start + BATCH])
            yield from (Publication(key, key.partition("/")[0], r) for key, r in records.items())

    def _batches(self, prefix: str | None) -> Iterator[list[Entry]]:
        after, feed = self._after, self._transaction.feed
        while after is not None:
            page = feed.page(Selection(after, self._set_spec), prefix, BATCH)
            yield [entry for entry in page if not entry.deleted]
            after = page[-1].serial if len(page) == BATCH else None


def select(transaction: Transaction, set_spec: str | None, since: int | None) -> Served:
    if set_spec is not None:
        _check_set(transaction, set_spec)
    after = 0 if since is None else transaction.feed.serial_before(since)
    return Served(transaction, set_spec, after)


def _check_set(transaction: Transaction, spec: str) -> None:
    sources = {source.name: source for source in transaction.sources.all()}
    source = sources.get(spec.partition(":")[0])
    if source and not source.published and not source.removed:
        raise SettingsError(
            f'The source "{source.name}" is not published, and only what is served is exported. '
            "Give it publish = true in the settings."
        )
    feed = transaction.feed
    if spec in sources or (SET_SPEC.fullmatch(spec) and feed.page(Selection(0, spec), None, 1)):
        return
    known = [each for each, _ in feed.sets("", _MOST_SETS)]
    if spec not in known:
        raise SettingsError(f'There is no set "{spec[:300]}". {_hint(spec[:300], known)}')


def _hint(spec: str, known: list[str]) -> str:
    if close := difflib.get_close_matches(spec, known):
        return f"The closest are: {', '.join(close)}."
    tops = [each for each in known if ":" not in each]
    return f"The top sets are: {', '.join(tops)}." if tops else "The library serves no records yet."
