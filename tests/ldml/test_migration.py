"""The databases in `databases` were written by release 0.1.0, from its backup in `released`."""

import gzip
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from lxml import etree
from msgspec import msgpack

from catalog.search.query import Query
from harvester import attachments
from portal import accounts
from tests.ldml import test_released
from tests.support import postgresql
from tests.support.aggregator import Aggregator
from tests.support.command import ldml
from tests.support.importing import load, write

pytestmark = pytest.mark.unmigrated

DATABASES = Path(__file__).with_name("databases")
KILLED_HALF_WAY = """
import os, signal, sys
from catalog.store import Store
Store(sys.argv[1], lambda done, total: done * 2 >= total and os.kill(os.getpid(), signal.SIGKILL))
"""


@pytest.fixture(autouse=True)
def first_release(database_url):
    if database_url.startswith("sqlite"):
        Path("ldml.db").write_bytes(gzip.decompress((DATABASES / "0.1.0.db.gz").read_bytes()))
    else:
        with postgresql.connect(database_url) as connection:
            connection.execute(gzip.decompress((DATABASES / "0.1.0.sql.gz").read_bytes()))


def test_it_keeps_its_datestamps_and_tokens(library):
    test_released.test_released_library_is_served_as_it_was(library)


def test_it_keeps_its_links_decisions_corrections_and_files(library):
    test_released.test_released_library_keeps_its_links_decisions_corrections_and_files(library)


def test_it_serves_the_same_xml_and_shows_its_additions_with_no_rebuild(library):
    served = gzip.decompress((DATABASES / "0.1.0.xml.gz").read_bytes())
    aggregator = Aggregator(library)
    prefixes = ("oai_dc", "jats", "eudml-article2")
    pages = (page for each in prefixes for page in aggregator.pages(metadataPrefix=each))
    records = (etree.tostring(each) for page in pages for each in page.iter("{*}record"))
    assert b"\n".join(records) == served
    assert "Q570859" in aggregator.client.get("/api/records/up/z").text
    assert accounts.existing(library._instance.store, "curator")


def test_a_large_file_is_cut_into_chunks_under_the_same_digest(database_url, open_library):
    content = bytes(range(251)) * 10_000
    insertion = "INSERT INTO shelves VALUES ('attachments', 'its-digest', 0, %s)"
    if database_url.startswith("sqlite"):
        with closing(sqlite3.connect("ldml.db")) as database, database:
            database.execute(insertion % "?", [msgpack.encode(content)])
    else:
        with postgresql.connect(database_url) as connection:
            connection.execute(insertion, [msgpack.encode(content)])
    assert b"".join(attachments.chunks(open_library()._instance.store, "its-digest")) == content


def test_its_search_index_can_still_forget(library):
    load(write("fix.csv", "identifier,title\nup/c,On lattices"), name="")
    with library._instance.store.reading() as transaction:
        found = [
            transaction.search.find(Query(["up"], w), 0, 9).keys for w in ("кольцо", "lattice")
        ]
    assert found == [[], ["up/c"]]


def test_killed_migration_starts_over_and_shows_its_progress(database_url, open_library):
    killed = subprocess.run([sys.executable, "-c", KILLED_HALF_WAY, database_url], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert ldml("status").stderr.count("Upgrading the database") > 1
    assert ldml("status").stderr == ""
    test_released.test_released_library_is_served_as_it_was(open_library())
