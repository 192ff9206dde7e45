"""Records that could not be read or fetched, with their bytes and the reason."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, exists, func, select

from catalog.original import Original
from catalog.store.backend import Section
from catalog.store.originals import header_of, original_from, packed
from catalog.store.tables import set_aside, sightings


@dataclass(frozen=True, slots=True)
class Rejected:
    """An original with no content is one that the source listed but did not deliver."""

    original: Original
    reason: str


class SetAside(Section):
    def put(self, source_id: int, rejected: Sequence[Rejected], *, overwrite: bool) -> None:
        rows = [(*header_of(source_id, r.original), r.reason, packed(r.original)) for r in rejected]
        self._merge(set_aside, rows, "" if overwrite else "reason = set_aside.reason")

    def release(self, source_id: int, identifiers: Collection[str]) -> None:
        if identifiers:
            statement = delete(set_aside).where(set_aside.c.source_id == source_id)
            self._execute(statement.where(self._among(set_aside.c.identifier, identifiers)))

    def release_all(self, source_id: int) -> None:
        self._execute(delete(set_aside).where(set_aside.c.source_id == source_id))

    def release_unsighted(self, source_id: int) -> None:
        """Drops those that no open reading has met: the source no longer lists them."""
        sighted = exists().where(
            sightings.c.source_id == source_id, sightings.c.identifier == set_aside.c.identifier
        )
        self._execute(delete(set_aside).where(set_aside.c.source_id == source_id, ~sighted))

    def count(self, source_id: int) -> int:
        return self._count_rows(set_aside.c.source_id == source_id)

    def find(self, source_id: int, identifier: str) -> Rejected | None:
        query = select(set_aside).where(
            set_aside.c.source_id == source_id, set_aside.c.identifier == identifier
        )
        row = self._execute(query).mappings().first()
        return Rejected(original_from(row), row["reason"]) if row else None

    def reasons(self, source_id: int, limit: int, offset: int = 0) -> list[tuple[str, str]]:
        """Identifiers in their order, each with its reason."""
        query = (
            select(set_aside.c.identifier, set_aside.c.reason)
            .where(set_aside.c.source_id == source_id)
            .order_by(set_aside.c.identifier)
            .offset(offset)
            .limit(limit)
        )
        return [(identifier, reason) for identifier, reason in self._execute(query)]

    def batch(self, source_id: int, after: str, limit: int, *, delivered: bool) -> list[Original]:
        """The originals after `after` that have their bytes, or those that have none."""
        size = func.length(set_aside.c.content)
        query = (
            select(set_aside)
            .where(set_aside.c.source_id == source_id, set_aside.c.identifier > after)
            .where(size > 0 if delivered else size == 0)
            .order_by(set_aside.c.identifier)
            .limit(limit)
        )
        return [original_from(row) for row in self._execute(query).mappings()]
