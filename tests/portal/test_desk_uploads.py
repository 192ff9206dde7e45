"""An upload's way in: its limits, its reading, and the process that does it."""

import os
import tempfile
from pathlib import Path

import psutil
import pytest
from flask import request, request_finished

from curation.uploads import state
from extraction import limits
from harvester import attachments
from ldml.desk_uploads import Uploads
from portal.staff.access import IS_UPLOAD
from tests.support.command import ldml, wait_until
from tests.support.pdfs import Typesetter, pdf_of, small_issue
from tests.support.proofreading import (
    UPLOADS,
    article,
    listed,
    opened,
    press,
    send,
    text_of,
    upload,
    without_processes,
)
from tests.support.visitor import Visitor

LOCK = b"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(%b)/U(%b)>>/ID[(a)(a)]" % (b"o" * 32, b"u" * 32)
# So many strokes and no letters are taken for a page whose text is drawn.
DRAWN = b"".join(b"50 %d m 300 %d l S\n" % (y, y) for y in range(100, 400))


@pytest.fixture
def issue(folder):
    return small_issue(folder / "notes.pdf").read_bytes()


@pytest.fixture
def _at_once(monkeypatch):
    without_processes(monkeypatch)


def workers():
    children = psutil.Process().children()
    return [e for e in children if e.status() != "zombie" and "ldml.desk_uploads" in e.cmdline()]


def test_a_reading_whose_process_died_says_so_and_starts_again(library, curator, store, issue):
    elsewhere = Visitor(library.wsgi_app()).log_in("boris")
    with store.exclusively("uploads-read", "another upload is being read"):
        address = upload(curator, issue)
        wait_until(lambda: "Waiting for another upload" in elsewhere.text(address))
        assert elsewhere.get(address).headers["Refresh"]
        [worker] = workers()
        worker.kill()
        wait_until(lambda: "was cut short" in elsewhere.text(address))
        assert "Refresh" not in elsewhere.get(address).headers
        stale = opened(curator, address)
        press(elsewhere, address, "Try again")
        press(curator, stale, "Try again")
        assert "so nothing was done" in curator.text(address)
    wait_until(lambda: len(listed(curator, address)) == 3)
    wait_until(lambda: not workers())
    assert list(library.records()) == []


@pytest.mark.one_engine
def test_a_discarded_upload_ends_its_reading(curator, store, issue):
    with store.exclusively("uploads-read", "another upload is being read"):
        address = upload(curator, issue)
        wait_until(lambda: "Waiting for another upload" in curator.text(address))
        press(curator, address, "Discard the upload")
        wait_until(lambda: not workers())
    assert "notes.pdf" not in curator.text(UPLOADS)


@pytest.mark.one_engine
def test_a_process_that_never_began_is_given_up(curator, issue, clock, monkeypatch):
    monkeypatch.setattr(Uploads, "start", lambda self, upload: None)
    address = upload(curator, issue)
    assert "Opening the file" in curator.text(address)
    clock.offset += 61
    assert "was cut short" in curator.text(address)


@pytest.mark.one_engine
@pytest.mark.usefixtures("_at_once")
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (pdf_of([b""], LOCK), "it is encrypted"),
        (b"%PDF-1.4\n" + bytes(500), "it is damaged, or is not a PDF"),
        (b"", "it is damaged, or is not a PDF"),
        (pdf_of([b""] * (limits.PAGES + 1)), "more than the limit of 5,000 pages"),
    ],
    ids=["encrypted", "damaged", "empty", "endless"],
)
def test_a_bad_file_is_told_why(curator, content, cause, folder, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    address = upload(curator, content)
    assert "The file could not be read: it " in curator.text(address)
    assert cause in curator.text(address)
    assert "Publish" not in curator.page(address).xpath("string(//main//button)")
    assert list(folder.glob("ldml-upload-*")) == []


@pytest.mark.one_engine
@pytest.mark.usefixtures("_at_once")
def test_only_a_curators_upload_may_be_large_and_slow(app, curator, reader, issue):
    awaited = []

    @request_finished.connect_via(app, weak=True)
    def note(sender, response):
        awaited.append(IS_UPLOAD in request.environ)

    large = issue + b"%" + os.urandom(200_000).hex().encode()
    sent = send(curator, large)
    assert awaited == [False, True]
    assert len(listed(curator, sent.location)) == 3
    assert curator.post(sent.location, do="describe", journal="x" * 100_000).status_code == 413
    assert curator.client.post(UPLOADS, data={"collection": "notes"}).status_code == 400
    for address in (UPLOADS, sent.location, f"{sent.location}/pages/1.jpg"):
        assert reader.get(address).location.startswith("/staff/login")
    refused = reader.client.post(UPLOADS, data={"collection": "notes"})
    assert refused.location == "/staff/login"
    assert not awaited[-1]


@pytest.mark.one_engine
def test_a_file_past_the_limit_is_refused_unread(curator):
    claimed = {"CONTENT_LENGTH": str(3 * 1024**3)}
    kind = "multipart/form-data; boundary=x"
    refused = curator.client.post(UPLOADS, data=b"x", content_type=kind, environ_overrides=claimed)
    assert refused.status_code == 413
    assert "larger than the limit of 2,048 MB" in text_of(refused)


@pytest.mark.one_engine
@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ({"collection": "../x"}, "cannot name a source"),
        ({"collection": "up"}, "up is a harvested source"),
        ({"year": "soon"}, '"year"'),
    ],
)
def test_a_wrong_description_is_refused(open_library, issue, typed, problem):
    library = open_library('[sources.up]\nurl = "http://127.0.0.1/oai"')
    curator = Visitor(library.wsgi_app()).log_in()
    refused = send(curator, issue, journal="Notes", **typed)
    assert refused.status_code == 422
    assert problem in text_of(refused)
    assert 'value="Notes"' in refused.text
    assert "notes.pdf" not in curator.text(UPLOADS)


@pytest.mark.one_engine
@pytest.mark.usefixtures("_at_once")
def test_pages_that_need_ocr_are_named_and_can_be_typed_in(library, curator, monkeypatch):
    monkeypatch.setattr("extraction.reading.ocr.models", lambda languages: "")
    address = upload(curator, pdf_of([DRAWN, DRAWN, b"", DRAWN]), journal="Notes")
    assert "These pages still need OCR: 1–2, 4." in curator.text(address)
    assert "No article was found" in curator.text(address)
    first = press(curator, address, "Start it", page="2").location
    press(curator, address, "Publish")
    assert "Give each article a title" in curator.text(address)
    press(curator, first, "Save", title="On chords", authors="P. A. Shirokov")
    press(curator, address, "Publish")
    [(_, record)] = library.records()
    assert (record.title, record.venue.titles[0].value) == ("On chords", "Notes")


@pytest.mark.one_engine
@pytest.mark.usefixtures("_at_once")
def test_reading_again_keeps_what_a_curator_did(curator, issue):
    address = upload(curator, issue)
    press(curator, article(curator, address, "density"), "Save", title="On primes")
    press(curator, article(curator, address, "tensor"), "Drop")
    before = listed(curator, address)
    curator.post(address, do="read", revision="0")
    assert listed(curator, address) == before


@pytest.mark.usefixtures("_at_once")
def test_discarding_leaves_only_what_records_hold(curator, store, issue, folder):
    single = Typesetter().header("On chords of a circle", "P. A. Shirokov").text()
    addresses = [upload(curator, each) for each in (issue, single.save(folder / "a").read_bytes())]
    press(curator, addresses[1], "Publish")
    for address in addresses:
        press(curator, address, "Discard the upload")
        assert curator.get(address).location == UPLOADS
    with store.reading() as transaction:
        sizes = [attachments.size_of(transaction, each.rpartition("/")[2]) for each in addresses]
        namespaces = state.UPLOADS, state.PROOFS, state.PAGES, state.PICTURES
        assert not any(map(transaction.key_values.ids, namespaces))
    assert sizes == [None, (folder / "a").stat().st_size]


@pytest.mark.one_engine
@pytest.mark.usefixtures("_at_once")
def test_a_backup_holds_the_proofreading(curator, open_library, issue):
    address = upload(curator, issue)
    press(curator, article(curator, address, "density"), "Save", title="On primes")
    assert ldml("backup", "saved.zip").returncode == 0
    Path("ldml.toml").write_text(settings := 'database_url = "sqlite:///restored.db"')
    assert ldml("restore", "saved.zip").returncode == 0
    restored = open_library(settings)
    curator = Visitor(restored.wsgi_app()).log_in()
    assert curator.get(f"{address}/pages/2.jpg").data.startswith(b"\xff\xd8")
    press(curator, address, "Publish")
    assert "On primes" in [record.title for _, record in restored.records()]
