"""Records fetched one at a time, where a list gives only their headers."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.store.set_aside import Rejected
from harvester.checkpoint import Checkpoint
from harvester.errors import GetRecordError, OaiError, PageError
from harvester.progress import Reading
from harvester.sources.oai.repository import Repository
from publishing.reading import derive

_RECORDS_PER_COMMIT = 20
_MOST_FAILURES_IN_A_ROW = 10
_MOST_UNDELIVERED = 1000


class Fetcher:
    """Asks for each record under the first of `prefixes` that the source has it in."""

    def __init__(
        self, checkpoint: Checkpoint, repository: Repository, prefixes: Sequence[str]
    ) -> None:
        self._checkpoint = checkpoint
        self._repository = repository
        self._prefixes = prefixes
        self._failures = 0

    def fetch(self, headers: Sequence[Original], reading: Reading | None = None) -> None:
        """A record that cannot be had is set aside, and asked for again by each later run."""
        for start in range(0, len(headers), _RECORDS_PER_COMMIT):
            originals: list[Original] = []
            undelivered: list[Rejected] = []
            try:
                for header in headers[start : start + _RECORDS_PER_COMMIT]:
                    self._fetch_into(header, originals, undelivered)
            finally:
                done = [*originals, *(each.original for each in undelivered)]
                self._checkpoint.commit(originals, undelivered, reading, done)

    def _fetch_into(
        self, header: Original, originals: list[Original], undelivered: list[Rejected]
    ) -> None:
        try:
            originals.append(header if header.deleted else self._record(header.identifier))
            self._failures = 0
        except PageError as error:
            undelivered.append(Rejected(replace(header, content=b""), str(error)))
            self._failures += 1
            if self._failures >= _MOST_FAILURES_IN_A_ROW or not self._repository.is_up():
                raise GetRecordError(f"GetRecord keeps failing: {error}") from error

    def _record(self, identifier: str) -> Original:
        for prefix in self._prefixes[:-1]:
            try:
                return self._repository.record(identifier, prefix)
            except OaiError:
                continue
        return self._repository.record(identifier, self._prefixes[-1])


def ask_again(checkpoint: Checkpoint, repository: Repository, prefixes: Sequence[str]) -> None:
    """No later list names a record set aside. One that came unreadable is asked for only once."""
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
