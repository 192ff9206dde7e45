"""HTTP servers on loopback."""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from werkzeug.serving import WSGIRequestHandler, make_server


@dataclass
class Request:
    path: str
    args: dict
    headers: dict
    method: str = "GET"

    @property
    def verb(self):
        return self.args.get("verb")


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)


DROP = Reply(status=0)
"""Closes the connection with no answer."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._answer({})

    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        readers = {
            "application/sparql-query": lambda text: {"query": text},
            "application/json": json.loads,
        }
        self._answer(dict(readers.get(self.headers.get_content_type(), parse_qsl)(body)))

    def _answer(self, form):
        url = urlsplit(self.path)
        args = dict(parse_qsl(url.query)) | form
        reply = self.server.answer(Request(url.path, args, self.headers, self.command))
        if reply is DROP:
            return
        with suppress(ConnectionError):
            self.send_response(reply.status)
            for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body)

    def log_message(self, *arguments):
        pass


class _QuietWsgi(WSGIRequestHandler):
    def log(self, *arguments):
        pass


@contextmanager
def _running(server):
    with server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def serving(answer, port=0):
    """Serves a function from Request to Reply, and gives the address."""
    server = ThreadingHTTPServer(("127.0.0.1", port), _Handler)
    server.answer = answer
    return _running(server)


def serving_app(app):
    return _running(make_server("127.0.0.1", 0, app, threaded=True, request_handler=_QuietWsgi))
