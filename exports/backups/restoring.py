"""Fills an empty library from a backup, in one transaction."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import migrations
from catalog.errors import LdmlError
from catalog.store import Store, Transaction
from catalog.store.contents import MisfitError
from exports.backups import file
from exports.backups.summary import Summary, summary_of
from publishing import publisher

Watcher = Callable[[int], None]


def restore(database_url: str, path: Path, watch: Watcher) -> Summary:
    """`watch` is told how many rows have been stored. A refused file opens no database."""
    with file.reading(path) as (header, parts):
        if header.schema not in migrations.revisions():
            raise file.NewerError(path, f"version {header.version}, schema {header.schema}")
        with closing(Store(database_url)) as store:
            with store.writing() as transaction:
                _check_empty(transaction)
                try:
                    _fill(transaction, header.schema, parts, watch)
                except MisfitError as error:
                    raise file.DamagedError(path, f"damaged: {error}") from error
                summary = summary_of(transaction, header.made)
            # The snapshot may have fallen between a change and the dating of it.
            store.stamp()
    return summary


def _check_empty(transaction: Transaction) -> None:
    if not transaction.contents.is_empty():
        raise LdmlError(
            "The library is not empty, and is left as it is. Restore into a new database: "
            "name it in LDML_DATABASE_URL, or as database_url in ldml.toml."
        )


def _fill(
    transaction: Transaction, schema: str, parts: Iterator[file.Part], watch: Watcher
) -> None:
    loader, count = transaction.contents.start_over(schema), 0
    for part in parts:
        match part:
            case file.Table(layout):
                loader.begin(layout)
            case file.Rows(rows):
                loader.add(rows)
                count += len(rows)
            case file.Keys(keys):
                loader.migrate()
                publisher.index(transaction, keys)
                count += len(keys)
        watch(count)
    loader.finish()
