"""Offers each sample file as a small OAI-PMH repository on loopback."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from urllib.parse import parse_qs, urlsplit

from catalog.times import now
from harvester.source import Source
from provider.markup import answer, envelope, group

# The name of the file and of the source, its format, and its title.
_SAMPLES = {
    "izvestia": ("jats", "Известия физико-математического общества при Казанском университете"),
    "proceedings": ("oai_dc", "Proceedings of the Lobachevskii Mathematical Center"),
    "conference": ("jats", "Научный сервис в сети Интернет"),
    "invented": ("dim", "An invented university repository"),
}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        url = urlsplit(self.path)
        name, verb = url.path.strip("/"), parse_qs(url.query)["verb"][0]
        bodies = {
            "Identify": [group("Identify", repositoryName=_SAMPLES[name][1])],
            "ListRecords": [files("ldml.demo").joinpath(f"{name}.xml").read_bytes()],
        }
        self.send_response(200)
        self.end_headers()
        self.wfile.write(envelope(now(), url.path, {}, bodies.get(verb, answer(verb, []))))

    def log_message(self, format: str, *args: object) -> None:
        """The harvest's summary says all there is to say."""


@contextmanager
def sample_sources() -> Iterator[list[Source]]:
    owner = os.getpid()
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        try:
            yield [Source(n, f"{address}/{n}", prefix=p) for n, (p, _) in _SAMPLES.items()]
        finally:
            # A forked worker of the web server leaves through here too, and has no such thread.
            if os.getpid() == owner:
                server.shutdown()
