"""Files by their digests, in chunks. A file has its row in `files` only when it is whole."""

from collections.abc import Collection, Iterator

from sqlalchemy import bindparam, func, select, update

from catalog.compressed import zstd
from catalog.limits import MEGABYTE
from catalog.store.backend import Section
from catalog.store.tables import file_chunks, files

CHUNK_BYTES = MEGABYTE
"""Stored chunks start at its multiples, so it must never change."""

_CHUNK = select(file_chunks.c.content).where(
    file_chunks.c.digest == bindparam("digest"), file_chunks.c.start == bindparam("start")
)


class Files(Section):
    def size(self, digest: str) -> int | None:
        return self._execute(select(files.c.size).where(files.c.digest == digest)).scalar()

    def chunk(self, digest: str, start: int) -> bytes | None:
        rows = self._fetch(_CHUNK, {"digest": digest, "start": start})
        return rows[0][0] if rows else None

    def chunks(self, digest: str) -> Iterator[bytes]:
        starts = range(0, self.size(digest) or 0, CHUNK_BYTES)
        return filter(None, (self.chunk(digest, start) for start in starts))

    def put_chunk(self, digest: str, start: int, content: bytes) -> None:
        """One that an interrupted write has left is kept: the digest says that it is the same."""
        if not self._count_rows(file_chunks.c.digest == digest, file_chunks.c.start == start):
            self._copy(file_chunks, [(digest, start, content)])

    def finish(self, digest: str, size: int) -> bool:
        """Says whether all the chunks are there."""
        lengths = select(func.sum(func.length(file_chunks.c.content)))
        if (self._execute(lengths.where(file_chunks.c.digest == digest)).scalar() or 0) != size:
            return False
        self._merge(files, [(digest, size, None)], "size = excluded.size")
        return True

    def text(self, digest: str) -> str | None:
        """None if the file has not been read for it."""
        packed = self.packed_texts([digest]).get(digest)
        return None if packed is None else zstd.decompress(packed).decode()

    def packed_texts(self, digests: Collection[str]) -> dict[str, bytes]:
        query = select(files.c.digest, files.c.text).where(files.c.text.is_not(None))
        return {row.digest: row.text for row in self._where_in(query, files.c.digest, digests)}

    def unread(self, digests: Collection[str]) -> list[str]:
        query = select(files.c.digest).where(files.c.text.is_(None))
        return [digest for (digest,) in self._where_in(query, files.c.digest, digests)]

    def put_text(self, digest: str, text: str) -> None:
        packed = zstd.compress(text.encode(errors="replace"))
        self._execute(update(files).where(files.c.digest == digest).values(text=packed))

    def remove(self, digest: str) -> None:
        self._delete(files.c.digest, [digest])
        self._delete(file_chunks.c.digest, [digest])
