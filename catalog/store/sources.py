"""The sources that the library has harvested."""

from dataclasses import dataclass

from sqlalchemy import insert, select, update

from catalog.store.backend import Section
from catalog.store.tables import sources

_SITES_OF_FILES = select(sources.c.name, sources.c.files_at).where(sources.c.files_at != "")


@dataclass(frozen=True, slots=True)
class StoredSource:
    """`definition` and `progress` are JSON that the harvester owns.

    `published` is None while the records are being published or withdrawn. `files_at` is the site
    that the records' files are served at, or empty. While `relinking`, some records do not say so.
    """

    id: int
    name: str
    definition: str
    progress: str
    published: bool | None
    removed: bool
    files_at: str = ""
    relinking: bool = False


class Sources(Section):
    def all(self) -> list[StoredSource]:
        rows = self._execute(select(sources))
        return sorted((StoredSource(*row) for row in rows), key=lambda source: source.name)

    def find(self, name: str) -> StoredSource | None:
        row = self._execute(select(sources).where(sources.c.name == name)).first()
        return StoredSource(*row) if row else None

    def sites_of_files(self) -> dict[str, str]:
        """`files_at`, by the name of each source that serves its files."""
        return dict(self._fetch(_SITES_OF_FILES, {}))

    def define(
        self, name: str, definition: str, *, published: bool, files_at: str = ""
    ) -> StoredSource:
        """Adds or redefines a source. `published` and `files_at` count only for a new one."""
        first = {"progress": "{}", "published": published, "files_at": files_at, "relinking": False}
        values = {"definition": definition, "removed": False}
        statement = (
            update(sources).where(sources.c.name == name).values(values)
            if self.find(name)
            else insert(sources).values(name=name, **first, **values)
        )
        self._execute(statement)
        return StoredSource(*self._execute(select(sources).where(sources.c.name == name)).one())

    def save_progress(self, source_id: int, progress: str) -> None:
        self._set(source_id, progress=progress)

    def mark_published(self, source_id: int, published: bool | None) -> None:
        self._set(source_id, published=published)

    def mark_files(self, source_id: int, files_at: str, *, relinking: bool) -> None:
        self._set(source_id, files_at=files_at, relinking=relinking)

    def mark_removed(self, source_id: int) -> None:
        self._set(source_id, removed=True)

    def _set(self, source_id: int, **values: object) -> None:
        self._execute(update(sources).where(sources.c.id == source_id).values(values))
