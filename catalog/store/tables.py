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
_Columns = list[Column[Any]]


def _table(name: str, *parts: _Columns | Index, **options: Any) -> Table:
    items = (item for part in parts for item in (part if isinstance(part, list) else [part]))
    return Table(name, metadata, *items, **options)


def _key(**kinds: Any) -> _Columns:
    return [Column(name, kind, primary_key=True) for name, kind in kinds.items()]


def _required(**kinds: Any) -> _Columns:
    return [Column(name, kind, nullable=False) for name, kind in kinds.items()]


def _optional(**kinds: Any) -> _Columns:
    return [Column(name, kind) for name, kind in kinds.items()]


def _unique(name: str) -> _Columns:
    return [Column(name, Text, nullable=False, unique=True)]


def _numbered_by_us(name: str) -> _Columns:
    return [Column(name, Serial, primary_key=True, autoincrement=False)]


def _source(*, is_key: bool = False) -> _Columns:
    source = ForeignKey("sources.id")
    return [Column("source_id", Integer, source, nullable=False, primary_key=is_key)]


def _original() -> _Columns:
    header = _required(prefix=Text, datestamp=Text, sets=Text, deleted=Boolean)
    provenance = _required(base_url=Text, harvested=BigInteger)
    return _source(is_key=True) + _key(identifier=Text) + header + provenance


library = _table("library", _key(name=Text), _required(value=Text))

sources = _table(
    "sources",
    _key(id=Integer) + _unique("name") + _required(definition=Text, progress=Text),
    _optional(published=Boolean) + _required(removed=Boolean, files_at=Text, relinking=Boolean),
)

# The large columns come last, so that SQLite reaches the others without reading past them.
originals = _table(
    "originals",
    _original() + _unique("key") + _required(digest=LargeBinary, content=LargeBinary),
    # It holds only the deleted rows. To say so here would import both engines' dialects.
    Index("deleted_originals", "source_id"),
)

# Of live originals only. `enriched` is NULL if the additions change nothing, and empty until a
# record that release 0.1.0 enriched is next published.
records = _table(
    "records",
    _key(key=Text) + _required(source_id=Integer, digest=LargeBinary, record=LargeBinary),
    _optional(enriched=LargeBinary),
)

set_aside = _table("set_aside", _original(), _required(reason=Text, content=LargeBinary))

sightings = _table(
    "sightings",
    _key(source_id=Integer, identifier=Text, reading=Integer) + _required(attempt=Integer),
    sqlite_with_rowid=False,
)

runs = _table(
    "runs",
    _key(id=Serial) + _source(),
    _required(started=BigInteger, seconds=Float, outcome=Text, cause=Text),
    _required(new=Integer, changed=Integer, unchanged=Integer, deleted=Integer),
    _required(set_aside=Integer, repaired=Integer),
    Index("runs_by_source", "source_id", "id"),
)

findings = _table(
    "findings",
    _key(id=Serial),
    [Column("run_id", Serial, ForeignKey("runs.id"), nullable=False)],
    _required(code=Text, identifier=Text, message=Text),
    Index("findings_by_run", "run_id", "id"),
)

changes = _table(
    "changes",
    _numbered_by_us("first_serial"),
    _required(opened=BigInteger) + _optional(datestamp=BigInteger),
    Index("changes_by_datestamp", "datestamp", "first_serial"),
)

items = _table(
    "items",
    _numbered_by_us("serial") + _unique("key"),
    _required(change=BigInteger, deleted=Boolean, sets=Text),
    _required(digest=LargeBinary, content=LargeBinary),
)

memberships = _table("memberships", _key(spec=Text, serial=BigInteger), sqlite_with_rowid=False)

member_counts = _table(
    "member_counts",
    _key(spec=Text, start=BigInteger) + _required(members=Integer),
    sqlite_with_rowid=False,
)

sets = _table("sets", _key(spec=Text), _required(name=Text, served=Boolean))

enrichments = _table(
    "enrichments",
    _key(key=Text, step=Text) + _required(record_digest=LargeBinary, edition=Text),
    _optional(oldest=BigInteger) + _required(additions=LargeBinary),
)

links = _table(
    "links",
    _key(id=Serial) + _source(),
    _required(key=Text, step=Text, printed=Text, wording=Text, family=Text, occurrence=Integer),
    _required(status=Text, basis=Text, target=Text, verdict=LargeBinary),
    Index("links_by_key", "key"),
    Index("links_by_family", "source_id", "family"),
    Index("links_by_status", "status", "step", "source_id"),
    # A curator may still have the number of a link that is gone.
    sqlite_autoincrement=True,
)

decisions = _table(
    "decisions",
    _key(id=Serial) + _source() + _required(step=Text, wording=Text, key=Text, occurrence=Integer),
    _required(action=Text, target=Text, printed=Text, curator=Text, made=BigInteger),
    Index("decisions_by_wording", "wording"),
)

key_values = _table(
    "key_values", _key(namespace=Text, id=Text), _required(fetched=BigInteger, content=LargeBinary)
)

# `text` is NULL until the file has been read for it.
files = _table("files", _key(digest=Text), _required(size=BigInteger), _optional(text=LargeBinary))

file_chunks = _table(
    "file_chunks", _key(digest=Text, start=BigInteger), _required(content=LargeBinary)
)

person_keys = _table(
    "person_keys",
    _key(key=Text, id=Text) + _required(sync=Integer),
    Index("person_keys_by_id", "id"),
    sqlite_with_rowid=False,
)

corrections = _table(
    "corrections", _key(key=Text, field=Text), _required(value=Text, curator=Text, made=BigInteger)
)

works = _table(
    "works",
    _key(key=Text),
    _required(source_id=Integer, published=Boolean, record_digest=LargeBinary, profile=LargeBinary),
)

work_keys = _table(
    "work_keys",
    _key(block=Text, key=Text),
    Index("work_keys_by_key", "key"),
    sqlite_with_rowid=False,
)

relations = _table(
    "work_relations",
    _key(key=Text, kind=Text, other=Text, position=Integer),
    _required(is_sure=Boolean, reasons=Text),
    Index("work_relations_by_other", "other"),
)

# Each engine has its own full-text index of the documents, `search_terms`.
documents = _table(
    "search_documents",
    _numbered_by_us("id") + _unique("key"),
    _required(source_id=Integer, journal=Text, year=Integer, volume=Text, issue=Text, page=Integer),
    _required(languages=Text, msc=Text, fields=Integer, digest=LargeBinary),
    Index("search_documents_by_journal", "journal", "year"),
)

record_counts = _table(
    "record_counts",
    _key(journal=Text, source_id=Integer, year=Integer) + _required(title=Text, records=Integer),
    sqlite_with_rowid=False,
)

accounts = _table("accounts", _key(name=Text), _required(password_hash=Text, created=BigInteger))

logins = _table("logins", _key(token_digest=LargeBinary), _required(name=Text, expires=BigInteger))

login_failures = _table(
    "login_failures", _key(subject=Text), _required(failures=Integer, last=BigInteger)
)
