"""What a backup holds, told alike after writing it and after restoring it."""

from typing import NamedTuple

from catalog.store import Transaction
from catalog.times import utc_text


class Summary(NamedTuple):
    sources: int
    records: int
    deleted: int
    made: int

    def __str__(self) -> str:
        return (
            f"{_counted(self.sources, 'source')}, {_counted(self.records, 'record')} and "
            f"{_counted(self.deleted, 'deletion')}, as of {utc_text(self.made)}"
        )


def summary_of(transaction: Transaction, made: int) -> Summary:
    counts = [transaction.originals.count(source.id) for source in transaction.sources.all()]
    return Summary(len(counts), sum(live for live, _ in counts), sum(d for _, d in counts), made)


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
