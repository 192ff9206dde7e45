"""The file: what the documented format promises, and what is refused."""

import errno
import gzip
import io
import stat
import tracemalloc
from contextlib import closing
from pathlib import Path
from random import Random

import msgspec
import pytest

from catalog.errors import LdmlError, SettingsError
from catalog.files import check_new
from catalog.store import Store
from exports.backups.restoring import restore
from exports.backups.saving import back_up
from harvester import attachments
from tests.support.command import ldml

pytestmark = pytest.mark.usefixtures("folder")

FILE = Path("library.backup")
TARGET = "sqlite:///new.db"
HEADER = {"part": "header", "schema": "0001", "made": 86400, "version": "0.1.0"}
LAYOUT = {"name": "accounts", "columns": ["created", "name", "password_hash"], "last_number": 0}
TABLE = {"part": "table", "layout": LAYOUT}
ROWS = {"part": "rows", "rows": [[1, "curator", "a hash"]]}
END = {"part": "end"}


def unwatched(rows):
    pass


def packed(*parts, first_line=b"ldml backup 1\n"):
    """As docs/backup.md describes it, with none of the product's code."""
    encoded = map(msgspec.msgpack.encode, parts)
    return gzip.compress(first_line + b"".join(len(e).to_bytes(4) + e for e in encoded), mtime=0)


def accounts(url=TARGET):
    with closing(Store(url)) as store, store.reading() as transaction:
        return transaction.accounts.names()


SOUND = packed(HEADER, TABLE, ROWS, END)


def test_file_in_the_documented_format_is_restored():
    FILE.write_bytes(SOUND)
    assert restore(TARGET, FILE, unwatched).made == 86400
    assert accounts() == ["curator"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a backup"),
        (b"SQLite format 3\0", "not a backup"),
        (gzip.compress(b"-- PostgreSQL database dump\n"), "not a backup"),
        (packed(first_line=b"ldml backup 2\n"), r"newer ldml \(format 2\)"),
        (packed(HEADER | {"schema": "9999"}, END), "newer ldml .*schema 9999"),
        (SOUND[:-1], "cut off"),
        (SOUND[:40], "cut off"),
        (SOUND[:-8] + bytes(8), "damaged"),
        (SOUND + b"and more", "damaged|cut off"),
        (packed(TABLE, END), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_file_is_refused_before_a_database_is_opened(content, message, folder):
    FILE.write_bytes(content)
    with pytest.raises(LdmlError, match=message):
        restore(TARGET, FILE, unwatched)
    assert list(folder.iterdir()) == [folder / FILE]


def test_no_cut_and_no_changed_byte_goes_unnoticed():
    gzip_header = 10
    cut = [SOUND[:size] for size in range(len(SOUND))]
    places = range(gzip_header, len(SOUND))
    changed = [SOUND[:at] + bytes([SOUND[at] ^ 0xFF]) + SOUND[at + 1 :] for at in places]
    for content in cut + changed:
        FILE.write_bytes(content)
        with pytest.raises(LdmlError, match="Nothing was restored"):
            restore(TARGET, FILE, unwatched)


@pytest.mark.parametrize(
    "ending",
    [
        [],
        [END, END],
        [TABLE, END],
        [{"part": "unknown"}, END],
        [ROWS | {"rows": [[1, "too short"]]}, END],
        [TABLE | {"layout": LAYOUT | {"name": "sources"}}, END],
    ],
)
def test_file_that_contradicts_itself_restores_nothing(ending):
    FILE.write_bytes(packed(HEADER, TABLE, ROWS, *ending))
    with pytest.raises(LdmlError, match="Nothing was restored"):
        restore(TARGET, FILE, unwatched)
    assert accounts() == []


def test_row_that_the_database_refuses_is_blamed_on_the_file(database_url):
    for row in ([1, None, "a hash"], [2**63, "curator", "a hash"]):
        FILE.write_bytes(packed(HEADER, TABLE, ROWS | {"rows": [row]}, END))
        with pytest.raises(LdmlError, match='damaged: a row does not fit its table "accounts"'):
            restore(database_url, FILE, unwatched)


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_file_that_appears_meanwhile_is_not_overwritten(has_hard_links, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    if not has_hard_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    with closing(Store("sqlite:///ldml.db")) as store:
        with store.writing() as transaction:
            transaction.accounts.put("curator", "a hash")
        with pytest.raises(LdmlError, match="exists"):
            back_up(store, FILE, lambda rows: FILE.write_text("Another's"))
        back_up(store, Path("second"), unwatched)
    with pytest.raises(SettingsError, match="exists, and is left as it is"):
        check_new(FILE)
    assert (FILE.read_text(), list(Path().glob(".ldml-*"))) == ("Another's", [])
    assert gzip.decompress(Path("second").read_bytes()).startswith(b"ldml backup 1\n")


def test_memory_does_not_grow_with_the_full_texts(store):
    megabyte, chance = 2**20, Random(1)
    for _ in range(16):
        content = chance.randbytes(megabyte)
        attachments.keep(store, io.BytesIO(content))
    Store(TARGET).close()
    tracemalloc.start()
    try:
        back_up(store, FILE, unwatched)
        restore(TARGET, FILE, unwatched)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < FILE.stat().st_size * 0.75


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_commands_back_up_and_restore(upstream, open_library, monkeypatch):
    upstream.fill(2)
    open_library().harvest(upstream.url, name="up")
    saved = ldml("backup", FILE)
    assert (saved.returncode, saved.stderr) == (0, "")
    assert saved.stdout.startswith(f"Wrote {FILE}: 1 source, 2 records and 0 deletions, as of 2")
    assert stat.S_IMODE(FILE.stat().st_mode) == 0o600

    monkeypatch.setenv("LDML_DATABASE_URL", TARGET)
    restored = ldml("restore", FILE)
    assert (restored.returncode, restored.stdout) == (0, saved.stdout.replace("Wrote", "Restored"))
