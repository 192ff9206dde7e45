"""Full texts leave the key-value store, where each was one value, for rows of a megabyte.

A collection may now serve its files, whose text is then searched.
"""

import sqlalchemy as sa
from alembic import context, op
from msgspec import msgpack

revision = "0003"
down_revision = "0002"

_CHUNK_BYTES = 1024 * 1024
_OLD = "FROM key_values WHERE namespace = 'attachments'"


def upgrade() -> None:
    files = op.create_table(
        "files",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("text", sa.LargeBinary),
    )
    chunks = op.create_table(
        "file_chunks",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("start", sa.BigInteger, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.add_column("sources", sa.Column("files_at", sa.Text, nullable=False, server_default=""))
    op.add_column(
        "sources", sa.Column("relinking", sa.Boolean, nullable=False, server_default=sa.false())
    )
    if op.get_bind().dialect.name == "sqlite":
        op.execute(
            "CREATE VIRTUAL TABLE search_texts "
            "USING fts5(terms, content = '', tokenize = \"ascii tokenchars '_'\")"
        )
    else:
        # A PDF is compressed already.
        op.execute("ALTER TABLE file_chunks ALTER content SET STORAGE EXTERNAL")
    _move(files, chunks)


def _move(files: sa.Table, chunks: sa.Table) -> None:
    execute = op.get_bind().execute
    digests = execute(sa.text(f"SELECT id {_OLD}")).scalars().all()
    for done, digest in enumerate(digests):
        context.config.attributes["watch"](done, len(digests))
        one = {"digest": digest}
        packed = execute(sa.text(f"SELECT content {_OLD} AND id = :digest"), one).scalar_one()
        content = msgpack.decode(packed, type=memoryview)
        # First, so that SQLite uses its pages again.
        execute(sa.text(f"DELETE {_OLD} AND id = :digest"), one)
        for start in range(0, len(content), _CHUNK_BYTES):
            chunk = bytes(content[start : start + _CHUNK_BYTES])
            execute(chunks.insert(), one | {"start": start, "content": chunk})
        execute(files.insert(), one | {"size": len(content)})
