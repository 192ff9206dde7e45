"""The served records of a set and a time, as OAI-PMH selects them, read in batches."""

import difflib
from collections.abc import Iterator, Sequence
from itertools import starmap
from typing import NamedTuple

from catalog.errors import SettingsError
from catalog.own_files import UNKNOWN_SITE, with_whole_addresses
from catalog.record import Record
from catalog.store import Transaction
from catalog.store.feed import Entry, Selection
from catalog.uris import SET_SPEC
from crosswalks import formats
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
        for entry in (each for batch in self._batches(prefix) for each in batch):
            xml = entry.xml or b""
            if UNKNOWN_SITE.encode() in xml:
                xml = formats.payloads(next(self.under([entry.key])).record, entry.key)[prefix]
            yield entry.key, xml

    def records(self) -> Iterator[tuple[str, Record]]:
        """Each key with its record as it is stored."""
        for batch in self._batches(None):
            yield from served_records(self._transaction, [each.key for each in batch]).items()

    def publications(self) -> Iterator[Publication]:
        return starmap(_publication, self.records())

    def under(self, keys: Sequence[str]) -> Iterator[Publication]:
        """The records with these keys, in the same order."""
        for start in range(0, len(keys), BATCH):
            records = served_records(self._transaction, keys[start : start + BATCH])
            yield from starmap(_publication, records.items())

    def _batches(self, prefix: str | None) -> Iterator[list[Entry]]:
        after, feed = self._after, self._transaction.feed
        while after is not None:
            page = feed.page(Selection(after, self._set_spec), prefix, BATCH)
            yield [entry for entry in page if not entry.deleted]
            after = page[-1].serial if len(page) == BATCH else None


def _publication(key: str, record: Record) -> Publication:
    return Publication(key, key.partition("/")[0], with_whole_addresses(record))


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
