"""The sources that the library has harvested."""

from dataclasses import dataclass

from sqlalchemy import insert, select, update

from catalog.store.backend import Section
from catalog.store.tables import sources


@dataclass(frozen=True, slots=True)
class StoredSource:
    """`definition` and `progress` are JSON that the harvester owns.

    `published` is None while the records are being published or withdrawn.
    """

    id: int
    name: str
    definition: str
    progress: str
    published: bool | None
    removed: bool


class Sources(Section):
    def all(self) -> list[StoredSource]:
        rows = self._execute(select(sources))
        return sorted((StoredSource(*row) for row in rows), key=lambda source: source.name)

    def find(self, name: str) -> StoredSource | None:
        row = self._execute(select(sources).where(sources.c.name == name)).first()
        return StoredSource(*row) if row else None

    def define(self, name: str, definition: str, *, published: bool) -> StoredSource:
        """Adds or redefines a source. `published` counts only for a new one."""
        values = {"definition": definition, "removed": False}
        statement = (
            update(sources).where(sources.c.name == name).values(values)
            if self.find(name)
            else insert(sources).values(name=name, progress="{}", published=published, **values)
        )
        self._execute(statement)
        return StoredSource(*self._execute(select(sources).where(sources.c.name == name)).one())

    def save_progress(self, source_id: int, progress: str) -> None:
        self._set(source_id, progress=progress)

    def mark_published(self, source_id: int, published: bool | None) -> None:
        self._set(source_id, published=published)

    def mark_removed(self, source_id: int) -> None:
        self._set(source_id, removed=True)

    def _set(self, source_id: int, **values: object) -> None:
        self._execute(update(sources).where(sources.c.id == source_id).values(values))
