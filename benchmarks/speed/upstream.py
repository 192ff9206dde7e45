"""The corpus as an OAI-PMH repository on loopback: python -m benchmarks.speed.upstream --records N

It prints its address once it listens. Pages are made beforehand and kept on disk, where runs of
any size share them, so answering costs a file read. Nothing is compressed, and nothing ever
changes: a request with `from` gets noRecordsMatch.
"""

import argparse
import hashlib
import os
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from benchmarks.speed import corpus

PAGE = 100
DEFAULT_FOLDER = Path(tempfile.gettempdir(), "ldml-bench-pages")
_SETS = "".join(
    f"<set><setSpec>{corpus.set_spec(n)}</setSpec><setName>Journal {n}</setName></set>"
    for n in range(corpus.JOURNALS)
)
_ANSWERS = {
    "Identify": "<repositoryName>Journals</repositoryName>"
    "<baseURL>https://journals.example.org/oai</baseURL><protocolVersion>2.0</protocolVersion>"
    "<adminEmail>editor@example.org</adminEmail>"
    f"<earliestDatestamp>{corpus.DATESTAMP}</earliestDatestamp>"
    "<deletedRecord>persistent</deletedRecord><granularity>YYYY-MM-DDThh:mm:ssZ</granularity>",
    "ListMetadataFormats": "<metadataFormat><metadataPrefix>oai_dc</metadataPrefix>"
    "<schema>http://www.openarchives.org/OAI/2.0/oai_dc.xsd</schema><metadataNamespace>"
    "http://www.openarchives.org/OAI/2.0/oai_dc/</metadataNamespace></metadataFormat>",
    "ListSets": _SETS,
}


class Pages:
    """The first `records` records of the corpus, a file to a page."""

    def __init__(self, folder: Path, records: int, *, tagged: bool = True) -> None:
        if records <= 0 or records % PAGE:
            raise SystemExit(f"The number of records must be a multiple of {PAGE}.")
        self.records = records
        self.count = records // PAGE
        self._tagged = tagged
        self._folder = folder / edition() / ("tagged" if tagged else "untagged")

    def make(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        missing = [page for page in range(self.count) if not self._path(page).exists()]
        if len(missing) < 200:
            for page in missing:
                self._write(page)
            return
        with ProcessPoolExecutor() as pool:
            list(pool.map(self._write, missing, chunksize=20))

    def response(self, page: int) -> bytes:
        token = page + 1 if page + 1 < self.count else ""
        ending = (
            f'<resumptionToken completeListSize="{self.records}" cursor="{page * PAGE}">'
            f"{token}</resumptionToken></ListRecords>"
        )
        return _envelope(b"<ListRecords>", self._path(page).read_bytes(), ending.encode())

    def _path(self, page: int) -> Path:
        return self._folder / f"{page}.xml"

    def _write(self, page: int) -> None:
        draft = self._path(page).with_suffix(f".{os.getpid()}")
        records = b"".join(map(corpus.record, range(page * PAGE, (page + 1) * PAGE)))
        draft.write_bytes(records if self._tagged else corpus.without_language_tags(records))
        draft.replace(self._path(page))


def edition() -> str:
    """Pages of another version of the corpus are not reused."""
    names = ("corpus.py", "vocabulary.py", "words.toml")
    sources = b"".join(Path(__file__).with_name(name).read_bytes() for name in names)
    return hashlib.sha256(sources).hexdigest()[:12]


def _envelope(*content: bytes) -> bytes:
    opening = (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}</responseDate>"
        "<request>https://journals.example.org/oai</request>"
    )
    return b"".join((opening.encode(), *content, b"</OAI-PMH>"))


def answer(pages: Pages, arguments: dict[str, str]) -> bytes:
    verb, token = arguments.get("verb", ""), arguments.get("resumptionToken", "0")
    if verb in _ANSWERS:
        return _envelope(f"<{verb}>{_ANSWERS[verb]}</{verb}>".encode())
    if verb != "ListRecords" or "set" in arguments:
        return _envelope(b'<error code="badArgument">Only the whole list is served.</error>')
    if arguments.get("from", "") > corpus.DATESTAMP:
        return _envelope(b'<error code="noRecordsMatch"/>')
    if not token.isdecimal() or int(token) >= pages.count:
        return _envelope(b'<error code="badResumptionToken"/>')
    return pages.response(int(token))


def serve(pages: Pages, port: int) -> None:
    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            body = answer(pages, dict(parse_qsl(urlsplit(self.path).query)))
            self.send_response(200)
            self.send_header("Content-Type", "text/xml; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            """A line for each page would cost more than the page."""

    with ThreadingHTTPServer(("127.0.0.1", port), Handler) as server, suppress(KeyboardInterrupt):
        print(f"http://127.0.0.1:{server.server_port}/oai", flush=True)
        server.serve_forever()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=20_000)
    parser.add_argument("--port", type=int, default=0, help="any free one by default")
    parser.add_argument("--pages", type=Path, default=DEFAULT_FOLDER, help="where they are kept")
    parser.add_argument("--untagged", action="store_true", help="with no xml:lang attributes")
    options = parser.parse_args()
    pages = Pages(options.pages, options.records, tagged=not options.untagged)
    pages.make()
    serve(pages, options.port)


if __name__ == "__main__":
    main()
