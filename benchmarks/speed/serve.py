"""A full ListRecords from one worker to one keep-alive client, beside pyoai and ready-made pages.

No server is asked for gzip. The peers run on one threaded Gunicorn worker, and hold the records as
the upstream sent them; ours are longer by their provenance and sets. A first walk of each list,
which is not timed, parses every page and counts the distinct records. In the timed walks, which
take turns, the client only reads the bytes and checks their number. The median round counts.
"""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack

from lxml import etree

from benchmarks.speed.client import Client
from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import MEGABYTE, Figure, at_least, expect, medians
from benchmarks.speed.libraries import built
from benchmarks.speed.processes import Server, listening, python

RECORDS = 20_000
_RICH_PREFIXES = ("jats", "eudml-article2")
_GUNICORN = "--bind 127.0.0.1:0 --worker-class gthread --threads 4 --timeout 0 --no-control-socket"


class _List:
    def __init__(self, server: Server, prefix: str, records: int) -> None:
        self._address, self._prefix = server.address, prefix
        self.size = 0
        identifiers = set()
        with Client(self._address) as client:
            for page in client.pages(prefix):
                self.size += len(page.body)
                for each in etree.fromstring(page.body).iterfind("*/{*}record[{*}metadata]"):
                    identifiers.add(each.findtext("{*}header/{*}identifier"))
        expect(f"The records in {prefix} at {self._address}", len(identifiers), records)

    def walk(self) -> float:
        with Client(self._address) as client:
            start = time.perf_counter()
            size = sum(len(page.body) for page in client.pages(self._prefix))
            seconds = time.perf_counter() - start
        expect(f"The bytes of {self._prefix} at {self._address}", size, self.size)
        return seconds


def measure(engine: Engine, records: int, rounds: int) -> Iterator[Figure]:
    library, _ = built(engine, records)
    with ExitStack() as stack:
        ours = stack.enter_context(library.serving())
        lists = {prefix: _List(ours, prefix, records) for prefix in ("oai_dc", *_RICH_PREFIXES)}
        for name in ("pyoai", "ready_made"):
            lists[name] = _List(stack.enter_context(_peer(name, records)), "oai_dc", records)
        # A walk is short, so it can be repeated more often than a harvest.
        seconds = medians(3 * rounds, {name: each.walk for name, each in lists.items()})
    flow = {name: each.size / seconds[name] / MEGABYTE for name, each in lists.items()}

    def rate(name: str) -> str:
        return f"{records / seconds[name]:,.0f} records/s ({flow[name]:,.0f} MB/s)"

    work, own = f"Serve {records:,} in oai_dc", seconds["oai_dc"]
    least = 4 if engine.title == "SQLite" else 3
    yield at_least(work, rate("oai_dc"), f"pyoai, {rate('pyoai')}", seconds["pyoai"] / own, least)
    limit = f"ready-made pages, {rate('ready_made')}"
    yield Figure(work, rate("oai_dc"), limit, seconds["ready_made"] / own)
    for prefix in _RICH_PREFIXES:
        beside, ratio = f"our oai_dc, {flow['oai_dc']:,.0f} MB/s", flow[prefix] / flow["oai_dc"]
        yield at_least(f"Serve {records:,} in {prefix}", rate(prefix), beside, ratio, 0.8)


def _peer(name: str, records: int) -> AbstractContextManager[Server]:
    application = f"benchmarks.speed.peers.{name}:application({records})"
    return listening(python("gunicorn", *_GUNICORN.split(), application))
