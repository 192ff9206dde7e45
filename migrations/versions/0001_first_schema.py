"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Serial = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    _create_sources()
    _create_originals()
    _create_runs()
    _create_items()
    _create_links()
    _create_shelves()
    _create_works()
    _create_cards()
    _create_accounts()
    if op.get_bind().dialect.name == "sqlite":
        _fit_to_sqlite()
    else:
        _fit_to_postgresql()


def _required(**kinds: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in kinds.items()]


def _key(**kinds: Any) -> list[sa.Column[Any]]:
    return [
        sa.Column(name, kind, primary_key=True, autoincrement=False) for name, kind in kinds.items()
    ]


def _of_source() -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(["source_id"], ["sources.id"])


def _create_sources() -> None:
    op.create_table("library", *_key(name=sa.Text), *_required(value=sa.Text))
    op.create_table(
        "sources",
        sa.Column("id", sa.Integer, primary_key=True),
        *_required(name=sa.Text, definition=sa.Text, progress=sa.Text),
        sa.Column("published", sa.Boolean),
        *_required(removed=sa.Boolean),
        sa.UniqueConstraint("name"),
    )


def _header() -> list[sa.Column[Any]]:
    return [
        *_key(source_id=sa.Integer, identifier=sa.Text),
        *_required(prefix=sa.Text, datestamp=sa.Text, sets=sa.Text, deleted=sa.Boolean),
        *_required(base_url=sa.Text, harvested=sa.BigInteger),
    ]


def _create_originals() -> None:
    op.create_table(
        "originals",
        *_header(),
        *_required(key=sa.Text, digest=sa.LargeBinary, record_digest=sa.LargeBinary),
        sa.Column("record", sa.LargeBinary),
        *_required(content=sa.LargeBinary),
        sa.UniqueConstraint("key"),
        _of_source(),
    )
    deleted = sa.column("deleted") == sa.true()
    op.create_index(
        "deleted_originals",
        "originals",
        ["source_id"],
        sqlite_where=deleted,
        postgresql_where=deleted,
    )
    op.create_table(
        "set_aside", *_header(), *_required(reason=sa.Text, content=sa.LargeBinary), _of_source()
    )
    op.create_table(
        "sightings",
        *_key(source_id=sa.Integer, identifier=sa.Text, reading=sa.Integer),
        *_required(attempt=sa.Integer),
        sqlite_with_rowid=False,
    )


def _create_runs() -> None:
    counts = ("new", "changed", "unchanged", "deleted", "set_aside", "repaired")
    op.create_table(
        "runs",
        sa.Column("id", Serial, primary_key=True),
        *_required(source_id=sa.Integer, started=sa.BigInteger, seconds=sa.Float),
        *_required(outcome=sa.Text, cause=sa.Text, **dict.fromkeys(counts, sa.Integer)),
        _of_source(),
    )
    op.create_index("runs_by_source", "runs", ["source_id", "id"])
    op.create_table(
        "findings",
        sa.Column("id", Serial, primary_key=True),
        *_required(run_id=Serial, code=sa.Text, identifier=sa.Text, message=sa.Text),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"]),
    )
    op.create_index("findings_by_run", "findings", ["run_id", "id"])


def _create_items() -> None:
    op.create_table(
        "changes",
        *_key(first_serial=Serial),
        *_required(opened=sa.BigInteger),
        sa.Column("datestamp", sa.BigInteger),
    )
    op.create_index("changes_by_datestamp", "changes", ["datestamp", "first_serial"])
    op.create_table(
        "items",
        *_key(serial=Serial),
        *_required(key=sa.Text, change=sa.BigInteger, deleted=sa.Boolean, sets=sa.Text),
        *_required(digest=sa.LargeBinary, about=sa.LargeBinary),
        sa.UniqueConstraint("key"),
    )
    op.create_table(
        "payloads", *_key(serial=sa.BigInteger, prefix=sa.Text), *_required(xml=sa.LargeBinary)
    )
    op.create_table(
        "memberships", *_key(spec=sa.Text, serial=sa.BigInteger), sqlite_with_rowid=False
    )
    op.create_table(
        "member_counts",
        *_key(spec=sa.Text, start=sa.BigInteger),
        *_required(members=sa.Integer),
        sqlite_with_rowid=False,
    )
    op.create_table("sets", *_key(spec=sa.Text), *_required(name=sa.Text, served=sa.Boolean))


def _texts(*names: str) -> list[sa.Column[Any]]:
    return _required(**dict.fromkeys(names, sa.Text))


def _create_links() -> None:
    op.create_table(
        "enrichments",
        *_key(key=sa.Text, step=sa.Text),
        *_required(record_digest=sa.LargeBinary, edition=sa.Text),
        sa.Column("oldest", sa.BigInteger),
        *_required(additions=sa.LargeBinary),
    )
    op.create_table(
        "links",
        sa.Column("id", Serial, primary_key=True),
        *_required(source_id=sa.Integer, occurrence=sa.Integer),
        *_texts("key", "step", "printed", "wording", "family", "status", "basis", "target"),
        *_required(verdict=sa.LargeBinary),
        _of_source(),
        sqlite_autoincrement=True,
    )
    op.create_index("links_by_key", "links", ["key"])
    op.create_index("links_by_family", "links", ["source_id", "family"])
    op.create_index("links_by_status", "links", ["status", "step", "source_id"])
    op.create_table(
        "decisions",
        sa.Column("id", Serial, primary_key=True),
        *_required(source_id=sa.Integer, occurrence=sa.Integer, made=sa.BigInteger),
        *_texts("step", "wording", "key", "action", "target", "printed", "curator"),
        _of_source(),
    )
    op.create_index("decisions_by_wording", "decisions", ["wording"])
    op.create_table(
        "corrections",
        *_key(key=sa.Text, field=sa.Text),
        *_texts("value", "curator"),
        *_required(made=sa.BigInteger),
    )


def _create_shelves() -> None:
    op.create_table(
        "shelves",
        *_key(shelf=sa.Text, id=sa.Text),
        *_required(fetched=sa.BigInteger, content=sa.LargeBinary),
    )
    op.create_table(
        "person_keys",
        *_key(key=sa.Text, id=sa.Text),
        *_required(sync=sa.Integer),
        sqlite_with_rowid=False,
    )
    op.create_index("person_keys_by_id", "person_keys", ["id"])


def _create_works() -> None:
    op.create_table(
        "works",
        *_key(key=sa.Text),
        *_required(source_id=sa.Integer, published=sa.Boolean),
        *_required(record_digest=sa.LargeBinary, profile=sa.LargeBinary),
    )
    op.create_table("work_keys", *_key(block=sa.Text, key=sa.Text), sqlite_with_rowid=False)
    op.create_index("work_keys_by_key", "work_keys", ["key"])
    op.create_table(
        "ties",
        *_key(key=sa.Text, kind=sa.Text, other=sa.Text, position=sa.Integer),
        *_required(is_sure=sa.Boolean, reasons=sa.Text),
    )
    op.create_index("ties_by_other", "ties", ["other"])


def _create_cards() -> None:
    op.create_table(
        "cards",
        *_key(id=Serial),
        *_required(source_id=sa.Integer, year=sa.Integer, page=sa.Integer, fields=sa.Integer),
        *_texts("key", "journal", "volume", "issue", "languages", "msc"),
        *_required(digest=sa.LargeBinary),
        sa.UniqueConstraint("key"),
    )
    op.create_index("cards_by_journal", "cards", ["journal", "year"])
    op.create_table(
        "card_counts",
        *_key(journal=sa.Text, source_id=sa.Integer, year=sa.Integer),
        *_required(title=sa.Text, records=sa.Integer),
        sqlite_with_rowid=False,
    )


def _create_accounts() -> None:
    op.create_table(
        "accounts", *_key(name=sa.Text), *_required(password_hash=sa.Text, created=sa.BigInteger)
    )
    op.create_table(
        "logins",
        *_key(token_digest=sa.LargeBinary),
        *_required(name=sa.Text, expires=sa.BigInteger),
    )
    op.create_table(
        "login_failures",
        *_key(subject=sa.Text),
        *_required(failures=sa.Integer, last=sa.BigInteger),
    )


def _fit_to_sqlite() -> None:
    op.execute(
        "CREATE VIRTUAL TABLE card_terms "
        "USING fts5(head, body, facets, tokenize = \"ascii tokenchars '_'\")"
    )


def _fit_to_postgresql() -> None:
    op.execute("CREATE TABLE card_terms (id bigint PRIMARY KEY, terms tsvector NOT NULL)")
    op.execute("CREATE INDEX card_terms_by_term ON card_terms USING gin (terms)")
    op.execute("ALTER TABLE originals ALTER content SET STORAGE EXTERNAL")
    # In its row, a payload is read without a look-up in the TOAST table.
    op.execute("ALTER TABLE payloads ALTER xml SET STORAGE MAIN")
    methods = "SELECT enumvals FROM pg_settings WHERE name = 'default_toast_compression'"
    # The default method is several times slower, but not every build has this one.
    if "lz4" in (op.get_bind().scalar(sa.text(methods)) or ()):
        for column in ("originals.record", "payloads.xml", "card_terms.terms"):
            op.execute("ALTER TABLE {} ALTER {} SET COMPRESSION lz4".format(*column.split(".")))
