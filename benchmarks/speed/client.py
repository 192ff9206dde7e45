"""One keep-alive connection that does the least a harvester can, the same for every server.

It asks for no compression, reads each body whole, and finds the token without parsing.
"""

import time
from collections.abc import Iterator
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlencode

from benchmarks.speed.figures import expect


class Page(NamedTuple):
    path: str
    body: bytes


class Client:
    def __init__(self, address: str) -> None:
        self._connection = HTTPConnection(address, timeout=300)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self._connection.close()

    def get(self, path: str) -> bytes:
        self._connection.request("GET", path, headers={"Accept-Encoding": "identity"})
        response = self._connection.getresponse()
        body = response.read()
        expect(f"The status of {path}", response.status, 200)
        expect(f"Closing the connection after {path}", response.will_close, False)
        return body

    def milliseconds(self, path: str) -> float:
        start = time.perf_counter()
        self.get(path)
        return (time.perf_counter() - start) * 1000

    def pages(self, prefix: str, selection: dict[str, str] | None = None) -> Iterator[Page]:
        arguments = {"metadataPrefix": prefix, **(selection or {})}
        while True:
            path = f"/oai?{urlencode({'verb': 'ListRecords', **arguments})}"
            body = self.get(path)
            yield Page(path, body)
            if not (token := _token(body)):
                return
            arguments = {"resumptionToken": token}


def _token(body: bytes) -> str:
    before, closing, _ = body[-2000:].rpartition(b"</resumptionToken>")
    return before.rpartition(b">")[2].decode() if closing else ""
