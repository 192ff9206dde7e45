"""Records leave their originals, payloads join their items, and both are compressed."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import sqlalchemy as sa
from alembic import context, op
from msgspec import msgpack
from zstandard import ZstdCompressor

revision = "0002"
down_revision = "0001"

Serial = sa.BigInteger().with_variant(sa.Integer, "sqlite")
Rows = Sequence[sa.Row[*tuple[Any, ...]]]
_BATCH = 500


class _Walk:
    """Reads the old tables in batches, and tells how far it has come."""

    def __init__(self, *tables: str) -> None:
        self._watch: Callable[[int, int], None] = context.config.attributes["watch"]
        self._done = 0
        self._total = sum(_rows(f"SELECT count(*) FROM {each}")[0][0] for each in tables)

    def batches(self, table: str, key: str, start: object, columns: str) -> Iterator[Rows]:
        query = f"SELECT {key}, {columns} FROM {table} WHERE {key} > :after ORDER BY {key}"
        while rows := _rows(f"{query} LIMIT {_BATCH}", after=start):
            self._watch(self._done, self._total)
            yield rows
            start, self._done = rows[-1][0], self._done + len(rows)


def upgrade() -> None:
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    walk = _Walk("originals", "items", *["cards"] * is_sqlite)
    _rename()
    records, items = _create_tables()
    if not is_sqlite:
        _fit_to_postgresql()
    _move_originals(walk, records)
    _move_items(walk, items)
    if is_sqlite:
        _move_terms(walk)


def _rows(query: str, **parameters: object) -> Rows:
    return op.get_bind().execute(sa.text(query), parameters).all()


def _required(**kinds: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in kinds.items()]


def _rename() -> None:
    for index in ("cards_by_journal", "ties_by_other", "deleted_originals"):
        op.drop_index(index)
    op.rename_table("cards", "search_documents")
    op.rename_table("card_counts", "record_counts")
    op.rename_table("ties", "work_relations")
    op.rename_table("shelves", "key_values")
    op.rename_table("originals", "old_originals")
    op.rename_table("items", "old_items")
    op.execute("ALTER TABLE key_values RENAME COLUMN shelf TO namespace")
    op.create_index("search_documents_by_journal", "search_documents", ["journal", "year"])
    op.create_index("work_relations_by_other", "work_relations", ["other"])


def _create_tables() -> tuple[sa.Table, sa.Table]:
    op.create_table(
        "originals",
        *_required(source_id=sa.Integer, identifier=sa.Text, prefix=sa.Text, datestamp=sa.Text),
        *_required(sets=sa.Text, deleted=sa.Boolean, base_url=sa.Text, harvested=sa.BigInteger),
        *_required(key=sa.Text, digest=sa.LargeBinary, content=sa.LargeBinary),
        sa.PrimaryKeyConstraint("source_id", "identifier"),
        sa.UniqueConstraint("key"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"]),
    )
    deleted = sa.column("deleted") == sa.true()
    op.create_index(
        "deleted_originals",
        "originals",
        ["source_id"],
        sqlite_where=deleted,
        postgresql_where=deleted,
    )
    records = op.create_table(
        "records",
        sa.Column("key", sa.Text, primary_key=True),
        *_required(source_id=sa.Integer, digest=sa.LargeBinary, record=sa.LargeBinary),
        sa.Column("enriched", sa.LargeBinary),
    )
    items = op.create_table(
        "items",
        sa.Column("serial", Serial, primary_key=True, autoincrement=False),
        *_required(key=sa.Text, change=sa.BigInteger, deleted=sa.Boolean, sets=sa.Text),
        *_required(digest=sa.LargeBinary, content=sa.LargeBinary),
        sa.UniqueConstraint("key"),
    )
    return records, items


def _fit_to_postgresql() -> None:
    op.rename_table("card_terms", "search_terms")
    op.execute("ALTER INDEX card_terms_by_term RENAME TO search_terms_by_term")
    # These are compressed already, and in its row a value is read with no look-up in TOAST.
    for column in ("originals.content", "records.record", "records.enriched", "items.content"):
        table, name = column.split(".")
        op.execute(f"ALTER TABLE {table} ALTER {name} SET STORAGE EXTERNAL")
        op.execute(f"ALTER TABLE {table} SET (toast_tuple_target = 8160)")


def _move_originals(walk: _Walk, records: sa.Table) -> None:
    """An empty `enriched` marks a record whose additions have yet to be laid over it."""
    compress = ZstdCompressor().compress
    kept = "source_id, identifier, prefix, datestamp, sets, deleted, base_url, harvested, key"
    copy = f"INSERT INTO originals SELECT {kept}, digest, content FROM old_originals"
    is_enriched = "EXISTS (SELECT 1 FROM enrichments WHERE enrichments.key = old_originals.key)"
    columns = f"source_id, record_digest, record, {is_enriched}"
    for rows in walk.batches("old_originals", "key", "", columns):
        op.execute(
            sa.text(f"{copy} WHERE key BETWEEN :first AND :last").bindparams(
                first=rows[0].key, last=rows[-1].key
            )
        )
        live = (
            (key, source_id, digest, compress(record), b"" if has_additions else None)
            for key, source_id, digest, record, has_additions in rows
            if record
        )
        op.bulk_insert(records, [dict(zip(records.c.keys(), row, strict=True)) for row in live])
    op.drop_table("old_originals")


def _move_items(walk: _Walk, items: sa.Table) -> None:
    compress = ZstdCompressor().compress
    query = "SELECT serial, prefix, xml FROM payloads WHERE serial BETWEEN :first AND :last"
    for rows in walk.batches("old_items", "serial", 0, "key, change, deleted, sets, digest, about"):
        payloads: dict[int, dict[str, bytes]] = defaultdict(dict)
        for serial, prefix, xml in _rows(query, first=rows[0].serial, last=rows[-1].serial):
            payloads[serial][prefix] = xml
        moved = []
        for row in rows:
            values = row._asdict()
            content = msgpack.encode((values.pop("about"), payloads[row.serial]))
            moved.append(values | {"content": b"" if row.deleted else compress(content)})
        op.bulk_insert(items, moved)
    op.drop_table("old_items")
    op.drop_table("payloads")


def _move_terms(walk: _Walk) -> None:
    op.execute(
        "CREATE VIRTUAL TABLE search_terms "
        "USING fts5(head, body, facets, content = '', tokenize = \"ascii tokenchars '_'\")"
    )
    op.execute("CREATE TABLE search_terms_copy (id INTEGER PRIMARY KEY, terms BLOB NOT NULL)")
    compress, execute = ZstdCompressor().compress, op.get_bind().exec_driver_sql
    for rows in walk.batches("card_terms", "rowid", 0, "head, body, facets"):
        statement = "INSERT INTO search_terms (rowid, head, body, facets) VALUES (?, ?, ?, ?)"
        execute(statement, list(map(tuple, rows)))
        copies = [(number, compress(msgpack.encode(terms))) for number, *terms in rows]
        execute("INSERT INTO search_terms_copy VALUES (?, ?)", copies)
    op.drop_table("card_terms")
