"""Which identifiers a reading of a list has met. Kept here so that a killed run can go on."""

from collections.abc import Collection

from sqlalchemy import delete, select

from catalog.store.backend import Section
from catalog.store.tables import sightings


class Sightings(Section):
    def attempts(self, source_id: int, reading: int, identifiers: list[str]) -> dict[str, int]:
        """For each identifier that the reading has met, the last attempt that met it."""
        query = select(sightings.c.identifier, sightings.c.attempt).where(
            sightings.c.source_id == source_id,
            self._among(sightings.c.identifier, identifiers),
            sightings.c.reading == reading,
        )
        return {identifier: attempt for identifier, attempt in self._execute(query)}  # noqa: C416

    def add(self, source_id: int, reading: int, attempt: int, identifiers: list[str]) -> None:
        rows = [(source_id, each, reading, attempt) for each in dict.fromkeys(identifiers)]
        self._merge(sightings, rows)

    def count(self, source_id: int, reading: int) -> int:
        return self._count_rows(sightings.c.source_id == source_id, sightings.c.reading == reading)

    def forget(self, source_id: int, keep: Collection[int] = ()) -> None:
        """Drops what every reading but those in `keep` has met."""
        statement = delete(sightings).where(sightings.c.source_id == source_id)
        self._execute(statement.where(sightings.c.reading.not_in(keep)))
