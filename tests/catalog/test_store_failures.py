"""Each way in which a database fails has its own cause and next step."""

import os
import re
import socket
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from sqlalchemy import Engine, event, make_url

from catalog.errors import StoreError
from catalog.store import Store, postgresql, sqlite
from tests.support import postgresql as servers
from tests.support.command import ldml

NOBODY = 65534


def write(url, size=1):
    with closing(Store(url)) as store, store.try_lock("a"), store.writing() as transaction:
        transaction.sources.define("a", "x" * size, published=True)


def failure(url, size=1):
    with pytest.raises(StoreError) as raised:
        write(url, size)
    return str(raised.value)


@contextmanager
def listening(name, listener):
    event.listen(Engine, name, listener)
    try:
        yield
    finally:
        event.remove(Engine, name, listener)


@contextmanager
def unprivileged():
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.fixture
def file():
    """A library that a user with no privileges can reach."""
    with tempfile.TemporaryDirectory() as folder:
        write(f"sqlite:///{folder}/ldml.db")
        for each in (Path(folder), *Path(folder).rglob("*")):
            each.chmod(0o777)
        yield Path(folder, "ldml.db")


def test_sqlite_before_3_35_is_sent_no_returning(monkeypatch, upstream, folder):
    monkeypatch.setattr(sqlite3.dbapi2, "sqlite_version_info", (3, 34, 1))
    upstream.fill(2)
    sent = []
    with listening("before_cursor_execute", lambda *call: sent.append(call[2])):
        assert ldml("harvest", upstream.url, "--name", "x").returncode == 0
    assert any("INSERT INTO runs" in each for each in sent)
    assert not any("RETURNING" in each for each in sent)


def test_too_old_sqlite_is_refused_before_a_file_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    assert "needs 3.32 or later" in failure(f"sqlite:///{tmp_path}/ldml.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("extension", ["FTS5", "JSON"])
def test_sqlite_without_an_extension_is_refused(tmp_path, monkeypatch, extension):
    def connect(name, connect=sqlite3.connect):
        connection = connect(name)
        connection.set_authorizer(lambda *call: str(call[2]).startswith(extension.lower()))
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect)
    assert f"without {extension}, and" in failure(f"sqlite:///{tmp_path}/ldml.db")


def test_full_file_asks_for_space(file):
    with listening("connect", lambda driver, _: driver.execute("PRAGMA max_page_count = 1")):
        assert "is full. Free some space" in failure(f"sqlite:///{file}", 10**6)


def test_commit_that_finds_no_room_asks_for_space(file):
    script = f"""
import resource
from tests.catalog.test_store_failures import failure
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
print(failure("sqlite:///{file}", 500_000))
"""
    root = Path(__file__).parents[2]
    assert b"Free some space" in subprocess.check_output([sys.executable, "-c", script], cwd=root)


@pytest.mark.parametrize("journal", ["WAL", "DELETE"])
def test_locked_file_names_the_other_program(file, monkeypatch, journal):
    monkeypatch.setattr(sqlite, "_WAIT_FOR_WRITER_SECONDS", 0.1)
    with closing(sqlite3.connect(file)) as other:
        other.executescript(f"PRAGMA journal_mode = {journal}; BEGIN IMMEDIATE")
        assert "Another program is holding it" in failure(f"sqlite:///{file}")


@pytest.mark.parametrize(
    ("name", "mode", "said"),
    [
        ("ldml.db", 0o444, "to ldml.db"),
        ("ldml.db", 0o000, "to ldml.db"),
        (".", 0o555, "to the folder"),
        (".", 0o000, "to the folder"),
        ("ldml.db-locks", 0o555, "ldml.db-locks: Permission denied"),
    ],
)
def test_missing_right_names_what_must_be_writable(file, name, mode, said):
    (file.parent / "ldml.db-locks/a").unlink(missing_ok=True)
    (file.parent / name).chmod(mode)
    with unprivileged():
        message = failure(f"sqlite:///{file}")
    assert said in message
    assert "correct their permissions" in message


def test_missing_folder_is_not_blamed_on_rights(tmp_path):
    assert "create the folder" in failure(f"sqlite:///{tmp_path}/absent/ldml.db")


def test_damaged_file_asks_for_a_backup(file):
    file.write_bytes(file.read_bytes()[:20_000])
    assert "ldml restore" in failure(f"sqlite:///{file}")


def test_failed_rollback_does_not_hide_the_first_error(store, caplog):
    def fail():
        with store.writing() as transaction:
            transaction.sources.all()
            driver = transaction.sources._connection.connection.driver_connection
            if isinstance(driver, sqlite3.Connection):
                driver.set_authorizer(lambda *_: sqlite3.SQLITE_DENY)
            else:
                with socket.socket(fileno=os.dup(driver.fileno())) as link:
                    link.shutdown(socket.SHUT_RDWR)
            raise LookupError("the first")

    with pytest.raises(LookupError, match="the first"):
        fail()
    assert caplog.text == ""
    store.stamp()


class TestPostgresql:
    @pytest.fixture(scope="class")
    @staticmethod
    def cluster():
        servers.require_binaries()
        with servers.Cluster(tempfile.gettempdir()) as cluster:
            rules = cluster.data / "pg_hba.conf"
            rules.write_text("local all guarded scram-sha-256\n" + rules.read_text())
            cluster.restart()
            run(cluster.url, "CREATE USER guarded PASSWORD 'right'; CREATE USER stranger")
            run(cluster.url, "CREATE USER crowded CONNECTION LIMIT 0")
            yield cluster

    @pytest.fixture
    def url(self, cluster):
        url = cluster.new_database()
        write(url)
        return url

    @pytest.mark.parametrize(
        ("user", "password", "said"),
        [
            ("guarded", None, "wants a password"),
            ("guarded", "secret", "Check the user, the password"),
            ("crowded", None, "The server is running. If it has too many connections"),
            ("stranger", None, "GRANT"),
        ],
    )
    def test_refused_user_is_told_why(self, url, user, password, said):
        address = make_url(url).set(username=user, password=password)
        message = failure(address.render_as_string(hide_password=False))
        assert said in message
        assert "secret" not in message

    def test_absent_server_is_not_said_to_run(self, tmp_path):
        assert "Check that the server is running" in failure(f"postgresql:///a?host={tmp_path}")

    def test_read_only_server_asks_for_the_primary(self, url):
        assert "primary" in failure(f"{url}&options=-cdefault_transaction_read_only%3Don")

    def test_locked_table_names_the_other_session(self, url):
        with servers.connect(url) as other:
            other.execute("BEGIN; LOCK TABLE sources")
            assert "Another session" in failure(f"{url}&options=-clock_timeout%3D50")

    def test_full_disk_at_the_commit_asks_for_space(self, url):
        run(
            url,
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql "
            "AS $$ BEGIN RAISE disk_full USING MESSAGE = 'нет места'; END $$; "
            "CREATE CONSTRAINT TRIGGER no_room AFTER UPDATE ON sources INITIALLY DEFERRED "
            "FOR EACH ROW EXECUTE FUNCTION no_room()",
        )
        assert "нет места. The server's disk is full" in failure(url)

    @pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1", "WIN1251"])
    def test_other_encoding_is_refused_with_a_command_that_works(self, cluster, encoding):
        name = encoding.lower()
        message = failure(url := encoded(cluster, name, encoding))
        assert f"has the encoding {encoding}" in message
        with servers.connect(f"{url}&client_encoding=utf8") as connection:
            assert not connection.execute("SELECT * FROM pg_stat_user_tables").fetchall()

        command = re.search('"(createdb .*?)"', message)[1]
        program, *words = command.replace("USER", "ldml").replace("NAME", f"{name}_2").split()
        where = ["-U", "ldml", "-h", make_url(url).query["host"]]
        subprocess.run([servers.binaries() / program, *where, *words], check=True)
        write(url.replace(name, f"{name}_2"))

    def test_library_already_in_another_encoding_opens_to_be_moved(self, cluster, monkeypatch):
        url = encoded(cluster, "released", "LATIN1")
        with monkeypatch.context() as patch:
            patch.setattr(postgresql, "_has_library", lambda _: True)
            write(url)
        with (
            closing(Store(url)) as store,
            pytest.raises(StoreError, match="ldml backup"),
            store.writing() as transaction,
        ):
            transaction.sources.define("a", "Казань", published=True)


def run(url, statements):
    with servers.connect(url) as connection:
        connection.execute(statements)


def encoded(cluster, name, encoding):
    run(cluster.url, f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0")
    return cluster.url.replace("/postgres?", f"/{name}?")
