import gzip
import hashlib
import threading

import pytest

from enrichment.authorities.ror import download as ror_download
from enrichment.authorities.ror.download import DownloadError, download
from enrichment.authorities.ror.dump import read_dump
from tests.support.loopback import DROP, Reply, serving
from tests.support.ror import KAZAN, as_json, record, write_dump

CONTACT = "librarian@example.org"
KEY = "v2.0-2025-12-16-ror-data.zip"


class Zenodo:
    def __init__(self, archive, folder):
        self.archive, self.folder = archive, folder
        self.requests = []
        self.replies = {"/latest": moved("/records/7"), "/content": Reply(archive)}

    def answer(self, request):
        self.requests.append(request)
        return self.replies.get(request.path, Reply(status=404))

    def publish(self, **changes):
        listed = {
            "key": KEY,
            "size": len(self.archive),
            "checksum": f"md5:{hashlib.md5(self.archive).hexdigest()}",
            "links": {"self": f"{self.url}/content"},
        }
        files = [listed | changes, listed | {"key": "README.md", "size": 1}]
        self.replies["/records/7"] = Reply(b'{"id": 7, "files": %b}' % as_json(files))

    def download(self):
        return download(f"{self.url}/latest", self.folder, CONTACT)

    def refusal(self):
        with pytest.raises(DownloadError) as caught:
            self.download()
        assert not any(self.folder.iterdir())
        return str(caught.value)


def moved(location):
    return Reply(status=302, headers={"Location": location})


@pytest.fixture
def zenodo(folder):
    site = Zenodo(write_dump(folder / "release.zip", [record()]).read_bytes(), folder / "dumps")
    with serving(site.answer) as site.url:
        site.publish()
        yield site


def test_record_of_zenodo_is_followed_to_its_zip(zenodo):
    path = zenodo.download()
    assert list(zenodo.folder.iterdir()) == [path] == [zenodo.folder / KEY]
    assert [each.id for each in read_dump(path)] == [KAZAN]
    assert [CONTACT in request.headers["User-Agent"] for request in zenodo.requests] == [True] * 3


def test_address_of_a_dump_gives_that_dump(zenodo):
    plain = as_json([record()])
    for reply, name in [
        (Reply(zenodo.archive), "ror-data.zip"),
        (Reply(gzip.compress(plain)), "ror-data.json.gz"),
        (Reply(gzip.compress(plain), headers={"Content-Encoding": "gzip"}), "ror-data.json"),
    ]:
        zenodo.replies["/latest"] = reply
        path = zenodo.download()
        assert (path.name, [each.id for each in read_dump(path)]) == (name, [KAZAN])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"checksum": "md5:" + "0" * 32}, "does not match Zenodo's checksum"),
        ({"checksum": "crc:0"}, "unknown kind"),
        ({"size": 10}, "longer than 10 bytes"),
        ({"size": 99_999}, "where Zenodo lists 99,999"),
        ({"size": 10**12}, "longer than 1,000,000,000 bytes"),
        ({"key": "data.csv"}, "lists no zip"),
        ({"links": None}, "not a record of Zenodo"),
    ],
)
def test_zip_that_is_not_as_listed_is_not_kept(zenodo, changes, cause):
    zenodo.publish(**changes)
    assert cause in zenodo.refusal()


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(status=404), "HTTP 404. Check the address"),
        (Reply(status=503), "HTTP 503. Try again later"),
        (Reply(b"<html>Sign in</html>"), "a web page"),
        (Reply(), "empty"),
        (Reply(b"id,name"), "not a dump"),
        (Reply(b'{"files": ['), "not a record of Zenodo"),
        (Reply(b"PK", headers={"Content-Length": 500}), "broke off"),
        (Reply(b"PK", headers={"Content-Length": 10**12}), "longer than"),
        (DROP, "broke off"),
        (moved("/latest"), "redirects more than 10 times"),
    ],
)
def test_failure_names_the_address_and_the_cause(zenodo, reply, cause):
    zenodo.replies["/latest"] = reply
    message = zenodo.refusal()
    assert cause in message
    assert zenodo.url in message


def test_failure_keeps_the_earlier_download(zenodo):
    path = zenodo.download()
    zenodo.replies["/content"] = Reply(zenodo.archive[::-1])
    with pytest.raises(DownloadError, match="checksum"):
        zenodo.download()
    assert path.read_bytes() == zenodo.archive


def test_listed_name_cannot_lead_out_of_the_folder(zenodo):
    zenodo.publish(key="../elsewhere.zip")
    assert zenodo.download() == zenodo.folder / "ror-data.zip"


def test_server_that_the_user_did_not_name_is_not_asked(zenodo):
    other = Zenodo(zenodo.archive, zenodo.folder)
    with serving(other.answer) as elsewhere:
        zenodo.publish(links={"self": f"{elsewhere}/content"})
        assert f"leads on to '{elsewhere}/content'" in zenodo.refusal()
        zenodo.replies["/latest"] = moved(f"{elsewhere}/content")
        assert f"leads on to '{elsewhere}/content'" in zenodo.refusal()
    assert not other.requests


def test_size_limit_holds_for_a_compressed_answer(zenodo, monkeypatch):
    monkeypatch.setattr(ror_download, "LARGEST_DOWNLOAD", 5_000)
    body = gzip.compress(b"[" + b" " * 100_000)
    zenodo.replies["/latest"] = Reply(body, headers={"Content-Encoding": "gzip"})
    assert "longer than 5,000 bytes" in zenodo.refusal()


def test_transfer_past_its_deadline_is_given_up(zenodo, monkeypatch):
    monkeypatch.setattr(ror_download, "TRANSFER_SECONDS", -1)
    assert "it took over" in zenodo.refusal()


def test_silent_server_is_given_up(folder, monkeypatch):
    monkeypatch.setattr(ror_download, "SILENCE_SECONDS", 0.05)
    given_up = threading.Event()
    with serving(lambda request: given_up.wait(30) and DROP) as url:
        with pytest.raises(DownloadError, match="no answer for"):
            download(url, folder, CONTACT)
        given_up.set()


def test_path_is_not_taken_for_an_address(folder):
    with pytest.raises(DownloadError, match="not an http or https address"):
        download("release.zip", folder, CONTACT)


def test_folder_that_cannot_be_made_is_named(zenodo):
    zenodo.folder.touch()
    with pytest.raises(DownloadError, match=r"cannot be saved in .*dumps"):
        zenodo.download()
