"""The schema as the code sees it. A test holds it equal to what the migrations build."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Float,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

metadata = MetaData()

# SQLite stores rows in key order only when the key's type is spelt INTEGER.
Serial = BigInteger().with_variant(Integer, "sqlite")


def _required(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


def _source(*, primary_key: bool) -> Column[Any]:
    return Column(
        "source_id", Integer, ForeignKey("sources.id"), nullable=False, primary_key=primary_key
    )


def _original() -> list[Column[Any]]:
    return [
        _source(primary_key=True),
        Column("identifier", Text, primary_key=True),
        _required("prefix", Text),
        _required("datestamp", Text),
        _required("sets", Text),
        _required("deleted", Boolean),
        _required("base_url", Text),
        _required("harvested", BigInteger),
    ]


library = Table(
    "library", metadata, Column("name", Text, primary_key=True), _required("value", Text)
)

sources = Table(
    "sources",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    _required("definition", Text),
    _required("progress", Text),
    Column("published", Boolean),
    _required("removed", Boolean),
)

# The large columns come last, so that SQLite reaches the others without reading past them.
originals = Table(
    "originals",
    metadata,
    *_original(),
    Column("key", Text, nullable=False, unique=True),
    _required("digest", LargeBinary),
    _required("content", LargeBinary),
    # It holds only the deleted rows. To say so here would import both engines' dialects.
    Index("deleted_originals", "source_id"),
)

# Of live originals only. `enriched` is NULL if the additions change nothing, and empty until a
# record that release 0.1.0 enriched is next published.
records = Table(
    "records",
    metadata,
    Column("key", Text, primary_key=True),
    _required("source_id", Integer),
    _required("digest", LargeBinary),
    _required("record", LargeBinary),
    Column("enriched", LargeBinary),
)

set_aside = Table(
    "set_aside",
    metadata,
    *_original(),
    _required("reason", Text),
    _required("content", LargeBinary),
)

sightings = Table(
    "sightings",
    metadata,
    Column("source_id", Integer, primary_key=True),
    Column("identifier", Text, primary_key=True),
    Column("reading", Integer, primary_key=True),
    _required("attempt", Integer),
    sqlite_with_rowid=False,
)

runs = Table(
    "runs",
    metadata,
    Column("id", Serial, primary_key=True),
    _source(primary_key=False),
    _required("started", BigInteger),
    _required("seconds", Float),
    _required("outcome", Text),
    _required("cause", Text),
    *(
        _required(count, Integer)
        for count in ("new", "changed", "unchanged", "deleted", "set_aside", "repaired")
    ),
    Index("runs_by_source", "source_id", "id"),
)

findings = Table(
    "findings",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("run_id", Serial, ForeignKey("runs.id"), nullable=False),
    _required("code", Text),
    _required("identifier", Text),
    _required("message", Text),
    Index("findings_by_run", "run_id", "id"),
)

changes = Table(
    "changes",
    metadata,
    Column("first_serial", Serial, primary_key=True, autoincrement=False),
    _required("opened", BigInteger),
    Column("datestamp", BigInteger),
    Index("changes_by_datestamp", "datestamp", "first_serial"),
)

items = Table(
    "items",
    metadata,
    Column("serial", Serial, primary_key=True, autoincrement=False),
    Column("key", Text, nullable=False, unique=True),
    _required("change", BigInteger),
    _required("deleted", Boolean),
    _required("sets", Text),
    _required("digest", LargeBinary),
    _required("content", LargeBinary),
)

memberships = Table(
    "memberships",
    metadata,
    Column("spec", Text, primary_key=True),
    Column("serial", BigInteger, primary_key=True),
    sqlite_with_rowid=False,
)

member_counts = Table(
    "member_counts",
    metadata,
    Column("spec", Text, primary_key=True),
    Column("start", BigInteger, primary_key=True),
    _required("members", Integer),
    sqlite_with_rowid=False,
)

sets = Table(
    "sets",
    metadata,
    Column("spec", Text, primary_key=True),
    _required("name", Text),
    _required("served", Boolean),
)

enrichments = Table(
    "enrichments",
    metadata,
    Column("key", Text, primary_key=True),
    Column("step", Text, primary_key=True),
    _required("record_digest", LargeBinary),
    _required("edition", Text),
    Column("oldest", BigInteger),
    _required("additions", LargeBinary),
)

links = Table(
    "links",
    metadata,
    Column("id", Serial, primary_key=True),
    _source(primary_key=False),
    *(_required(name, Text) for name in ("key", "step", "printed", "wording", "family")),
    _required("occurrence", Integer),
    *(_required(name, Text) for name in ("status", "basis", "target")),
    _required("verdict", LargeBinary),
    Index("links_by_key", "key"),
    Index("links_by_family", "source_id", "family"),
    Index("links_by_status", "status", "step", "source_id"),
    # A curator may still have the number of a link that is gone.
    sqlite_autoincrement=True,
)

decisions = Table(
    "decisions",
    metadata,
    Column("id", Serial, primary_key=True),
    _source(primary_key=False),
    *(_required(name, Text) for name in ("step", "wording", "key")),
    _required("occurrence", Integer),
    *(_required(name, Text) for name in ("action", "target", "printed", "curator")),
    _required("made", BigInteger),
    Index("decisions_by_wording", "wording"),
)

key_values = Table(
    "key_values",
    metadata,
    Column("namespace", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    _required("fetched", BigInteger),
    _required("content", LargeBinary),
)

person_keys = Table(
    "person_keys",
    metadata,
    Column("key", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    _required("sync", Integer),
    Index("person_keys_by_id", "id"),
    sqlite_with_rowid=False,
)

corrections = Table(
    "corrections",
    metadata,
    Column("key", Text, primary_key=True),
    Column("field", Text, primary_key=True),
    _required("value", Text),
    _required("curator", Text),
    _required("made", BigInteger),
)

works = Table(
    "works",
    metadata,
    Column("key", Text, primary_key=True),
    _required("source_id", Integer),
    _required("published", Boolean),
    _required("record_digest", LargeBinary),
    _required("profile", LargeBinary),
)

work_keys = Table(
    "work_keys",
    metadata,
    Column("block", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Index("work_keys_by_key", "key"),
    sqlite_with_rowid=False,
)

ties = Table(
    "work_relations",
    metadata,
    *(Column(name, Text, primary_key=True) for name in ("key", "kind", "other")),
    Column("position", Integer, primary_key=True),
    _required("is_sure", Boolean),
    _required("reasons", Text),
    Index("work_relations_by_other", "other"),
)

# Each engine has its own full-text index of the documents, `search_terms`.
documents = Table(
    "search_documents",
    metadata,
    Column("id", Serial, primary_key=True, autoincrement=False),
    Column("key", Text, nullable=False, unique=True),
    _required("source_id", Integer),
    _required("journal", Text),
    _required("year", Integer),
    *(_required(name, Text) for name in ("volume", "issue")),
    _required("page", Integer),
    *(_required(name, Text) for name in ("languages", "msc")),
    _required("fields", Integer),
    _required("digest", LargeBinary),
    Index("search_documents_by_journal", "journal", "year"),
)

record_counts = Table(
    "record_counts",
    metadata,
    Column("journal", Text, primary_key=True),
    Column("source_id", Integer, primary_key=True),
    Column("year", Integer, primary_key=True),
    _required("title", Text),
    _required("records", Integer),
    sqlite_with_rowid=False,
)

accounts = Table(
    "accounts",
    metadata,
    Column("name", Text, primary_key=True),
    _required("password_hash", Text),
    _required("created", BigInteger),
)

logins = Table(
    "logins",
    metadata,
    Column("token_digest", LargeBinary, primary_key=True),
    _required("name", Text),
    _required("expires", BigInteger),
)

login_failures = Table(
    "login_failures",
    metadata,
    Column("subject", Text, primary_key=True),
    _required("failures", Integer),
    _required("last", BigInteger),
)
