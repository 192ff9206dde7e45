"""Makes, measures and drops databases by name, under one folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import make_url

from tests.support import postgresql


class Sqlite:
    title = "SQLite"

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def url(self, name: str) -> str:
        return f"sqlite:///{self.folder / name}.db"

    def create(self, name: str) -> None:
        """The first connection makes the file."""
        self.drop(name)

    def drop(self, name: str) -> None:
        for path in self._files(name):
            path.unlink()

    def size(self, name: str) -> int:
        return sum(path.stat().st_size for path in self._files(name))

    def _files(self, name: str) -> list[Path]:
        return [path for path in self.folder.glob(f"{name}.db*") if path.is_file()]


class Postgresql:
    def __init__(self, folder: Path, server_url: str) -> None:
        self.folder = folder
        self._server_url = server_url
        self.title = f"PostgreSQL {self._ask('SHOW server_version').split()[0]}"

    def url(self, name: str) -> str:
        return make_url(self._server_url).set(database=name).render_as_string()

    def create(self, name: str) -> None:
        self.drop(name)
        self._ask(f"CREATE DATABASE {name}")

    def drop(self, name: str) -> None:
        self._ask(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")

    def size(self, name: str) -> int:
        """Without the write-ahead log, whose size is bounded."""
        return int(self._ask(f"SELECT pg_database_size('{name}')"))

    def _ask(self, statement: str) -> Any:
        with postgresql.connect(self._server_url) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchone()[0] if cursor.description else None


Engine = Sqlite | Postgresql


@contextmanager
def running(name: str, root: Path) -> Iterator[Engine]:
    """PostgreSQL has its stock settings, fsync among them, and is reached by a Unix socket."""
    folder = root / name
    folder.mkdir(parents=True, exist_ok=True)
    if name == "sqlite":
        yield Sqlite(folder)
        return
    if not postgresql.binaries():
        raise SystemExit("PostgreSQL is not installed. Install it, or pass --engine sqlite.")
    with postgresql.Cluster(folder, durable=True) as cluster:
        if not cluster.data.is_relative_to(folder):
            raise SystemExit(f"PostgreSQL's user cannot reach {folder}. Choose another folder.")
        # A cluster deletes the data folder that it made, so a lasting one takes its place.
        cluster.stop()
        lasting = folder / "data"
        cluster.data = lasting if lasting.exists() else cluster.data.rename(lasting)
        cluster.start()
        try:
            yield Postgresql(folder, cluster.url)
        finally:
            cluster.stop()
