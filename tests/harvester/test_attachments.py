import io
import random
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from catalog.errors import StoreError, UnreadableError
from catalog.original import digest_of
from catalog.store.files import CHUNK_BYTES
from harvester import attachments
from tests.support.command import ldml
from tests.support.importing import load, table, write
from tests.support.visitor import Visitor

CONTENT = random.Random(1).randbytes(2 * CHUNK_BYTES + 100)
DIGEST = digest_of(CONTENT).hex()
TABLE = table(
    ("Чеботарев Н.Г.", "О плотностях", 1, 1, "a.djvu"), header="author;title;volume;pages;file"
)


def size(store, digest=DIGEST):
    with store.reading() as transaction:
        return attachments.size_of(transaction, digest)


class Failing(io.BytesIO):
    """Calls `fault` when the second chunk is about to be stored."""

    def __init__(self, store, fault):
        super().__init__(CONTENT)
        self._store, self._fault = store, fault

    def read(self, size):
        with self._store.reading() as transaction:
            is_begun = transaction.files.chunk(DIGEST, 0)
        if is_begun and self.tell() == CHUNK_BYTES:
            self._fault(self)
        return super().read(size)


@pytest.mark.parametrize("content", [b"", CONTENT[:CHUNK_BYTES], CONTENT], ids=len)
def test_any_part_of_a_kept_file_comes_back(store, content):
    digest = attachments.keep(store, io.BytesIO(content))
    assert (digest, size(store, digest)) == (digest_of(content).hex(), len(content))
    edges = (0, 1, CHUNK_BYTES - 1, CHUNK_BYTES, 2 * CHUNK_BYTES + 1, 9 * CHUNK_BYTES)
    for start in edges:
        for end in (*edges, None):
            assert b"".join(attachments.chunks(store, digest, start, end)) == content[start:end]


def test_an_interrupted_write_leaves_no_file_and_is_finished_by_the_next(store):
    def interrupt(file):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        attachments.keep(store, Failing(store, interrupt))
    assert size(store) is None
    with pytest.raises(StoreError, match="no longer holds"):
        next(attachments.chunks(store, DIGEST))
    attachments.keep(store, io.BytesIO(CONTENT))
    assert b"".join(attachments.chunks(store, DIGEST)) == CONTENT


def test_a_file_that_changes_or_is_discarded_meanwhile_never_looks_whole(store):
    with pytest.raises(UnreadableError, match="discarded"):
        attachments.keep(store, Failing(store, lambda file: attachments.discard(store, DIGEST)))
    with pytest.raises(UnreadableError, match="changed"):
        attachments.keep(store, Failing(store, lambda file: file.write(b"new")))
    assert size(store) is None


def test_only_a_file_that_no_record_holds_is_discarded(store):
    write("a.djvu", CONTENT)
    load(write("t.csv", TABLE))
    loose = attachments.keep(store, io.BytesIO(b"an upload"))
    for digest in (DIGEST, loose):
        attachments.discard(store, digest)
    assert (size(store), size(store, loose)) == (len(CONTENT), None)


def test_a_file_that_is_damaged_in_its_zip_is_reported_and_not_kept(store):
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.writestr("t.csv", TABLE)
        archive.writestr("a.djvu", CONTENT)
    write("in.zip", Path("in.zip").read_bytes().replace(CONTENT[:9], bytes(9)))
    (finding,) = load("in.zip").findings
    assert "damaged in the zip" in finding.message


def test_a_large_file_is_never_in_memory_whole(open_library):
    reader = Visitor(open_library("[sources.own]\nserve_files = true").wsgi_app())
    large = 24 * CHUNK_BYTES

    def go_through(length):
        with zipfile.ZipFile("in.zip", "w") as archive:
            archive.writestr("t.csv", TABLE)
            archive.writestr("a.djvu", bytes(length))
        tracemalloc.start()
        try:
            load("in.zip")
            assert sum(map(len, reader.client.get("/files/own/1-1/a.djvu").response)) == length
            assert ldml("export", "saf", "--out", f"{length}.zip").returncode == 0
            assert ldml("backup", f"{length}.backup").returncode == 0
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    go_through(1)
    assert go_through(large) < large / 2
    with zipfile.ZipFile(f"{large}.zip") as exported:
        assert max(each.file_size for each in exported.infolist()) == large
