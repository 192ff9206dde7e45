"""A real PostgreSQL: the one that LDML_TEST_DATABASE_URL names, or a throw-away cluster."""

import os
import shutil
import subprocess
import tempfile
import uuid
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import make_url

_IN_HASTE = "-c fsync=off -c full_page_writes=off"


def binaries():
    """The folder of the newest PostgreSQL that is installed, if any is."""
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    if found := shutil.which("initdb"):
        folders.append(Path(found).parent)
    return next((folder for folder in folders if (folder / "initdb").exists()), None)


def require_binaries():
    if binaries() is None:
        refuse = pytest.fail if os.environ.get("CI") else pytest.skip
        refuse("no PostgreSQL: install it")


class Cluster:
    """A server of its own, on a Unix socket, that runs inside the `with` and is then deleted.

    It keeps its data under `folder`, and with `durable` has the stock settings, fsync among them.
    PostgreSQL refuses to run as root, so root runs it as `nobody`, and in the system's temporary
    folder if that user cannot reach `folder`.
    """

    def __init__(self, folder, durable=False):
        self._folder = Path(folder).resolve()
        self._durable = durable
        self._user = "nobody" if os.geteuid() == 0 else None
        self._binaries = binaries()
        if self._binaries is None:
            raise FileNotFoundError("PostgreSQL is not installed: no initdb was found.")

    def __enter__(self):
        self._folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            self.data = self._scratch(stack, self._folder if self._is_in_reach() else None)
            # The path of a socket may be only about 100 bytes long.
            self._sockets = self._scratch(stack, None)
            self.url = f"postgresql://ldml@/postgres?host={self._sockets}"
            self._run("initdb", "-U", "ldml", "-A", "trust", "-E", "UTF8", "--no-locale", "-N")
            stack.callback(self.stop, "immediate")
            self.start()
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def start(self):
        options = f"-k {self._sockets} -c listen_addresses='' {'' if self._durable else _IN_HASTE}"
        self._run("pg_ctl", "start", "-w", "-l", self._sockets / "log", "-o", options)

    def stop(self, mode="fast"):
        """The mode `immediate` is a crash, which the next start recovers from."""
        if (self.data / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "-w", "-m", mode)

    def restart(self):
        self.stop()
        self.start()

    def new_database(self):
        """Makes an empty database, and gives its URL."""
        return _create(self.url, "template1")

    def _is_in_reach(self):
        folders = self._folder, *self._folder.parents
        return not self._user or all(each.stat().st_mode & 0o001 for each in folders)

    def _scratch(self, stack, parent):
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="ldml-pg-", dir=parent))
        if self._user:
            shutil.chown(folder, self._user)
        return Path(folder)

    def _run(self, program, *arguments):
        command = [self._binaries / program, "-D", self.data, *arguments]
        subprocess.run(command, user=self._user, cwd="/", check=True, stdout=subprocess.DEVNULL)


@contextmanager
def server():
    """Gives a URL whose user may create databases."""
    if url := os.environ.get("LDML_TEST_DATABASE_URL"):
        yield url
        return
    require_binaries()
    with Cluster(tempfile.gettempdir()) as cluster:
        yield cluster.url


def connect(server_url):
    url = make_url(server_url).set(drivername="postgresql")
    return psycopg.connect(url.render_as_string(hide_password=False), autocommit=True)


@contextmanager
def database(server_url, like=None):
    """Empty, or a copy of the database at the URL `like`."""
    url = _create(server_url, make_url(like).database if like else "template1")
    try:
        yield url
    finally:
        with connect(server_url) as connection:
            connection.execute(f"DROP DATABASE {make_url(url).database} WITH (FORCE)")


def _create(server_url, template):
    url = make_url(server_url).set(drivername="postgresql", database=f"ldml_{uuid.uuid4().hex}")
    with connect(server_url) as connection:
        connection.execute(f"CREATE DATABASE {url.database} TEMPLATE {template}")
    return url.render_as_string(hide_password=False)
