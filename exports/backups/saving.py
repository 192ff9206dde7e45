"""Writes one snapshot of a library, while others go on changing it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from importlib.metadata import version
from itertools import islice
from pathlib import Path

import msgspec

import migrations
from catalog.store import Store
from exports.backups import file
from exports.backups.summary import Summary, summary_of

_PART_BYTES = 1024 * 1024
_KEYS_IN_A_PART = 500


def back_up(store: Store, path: Path, watch: Callable[[int], None]) -> Summary:
    """`watch` is told how many rows have been written."""
    count = 0
    with file.writing(path) as write, store.reading() as transaction:
        header = file.Header(
            migrations.revisions()[-1], transaction.now, version("lobachevskii-dml")
        )
        write(header)
        for layout in transaction.contents.layouts():
            write(file.Table(layout))
            with closing(transaction.contents.rows(layout)) as rows:
                for some in _in_parts(rows):
                    write(file.Rows(some))
                    watch(count := count + len(some))
        with closing(transaction.contents.live_keys()) as rows:
            while keys := [key for (key,) in islice(rows, _KEYS_IN_A_PART)]:
                write(file.Keys(keys))
        return summary_of(transaction, header.made)


def _in_parts(rows: Iterable[tuple[object, ...]]) -> Iterator[list[msgspec.Raw]]:
    """By size and not by number, because one row may be the full text of a book."""
    some, size = [], 0
    for row in rows:
        some.append(msgspec.Raw(msgspec.msgpack.encode(row)))
        size += len(some[-1])
        if size >= _PART_BYTES:
            yield some
            some, size = [], 0
    if some:
        yield some
