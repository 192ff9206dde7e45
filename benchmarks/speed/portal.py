"""The 95th percentile of search and record pages, from one worker to one reader.

A round is a hundred seeded searches in the proportions of `queries.MIX`, shuffled, and a hundred
records drawn at random. Each request is timed once, to the last byte of its HTML. A few pages that
are not timed first let the worker load its templates and dictionaries. A search page must link to
a record, in at least nine cases of ten for each kind.
"""

import json
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from urllib.parse import urlencode

from benchmarks.speed import corpus
from benchmarks.speed.client import Client
from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import CheckError, Figure, Target, expect, percentile_95
from benchmarks.speed.libraries import SOURCE, built
from benchmarks.speed.queries import MIX, Reader

RECORDS = 200_000
_MOST_MILLISECONDS = 150
_RECORD_PAGES = f"/records/{SOURCE}/"


def measure(engine: Engine, records: int, rounds: int) -> Iterator[Figure]:
    library, _ = built(engine, records)
    chance = random.Random(corpus.SEED)
    searches = _searches(records, rounds)
    chance.shuffle(searches)
    numbers = chance.choices(range(records), k=100 * rounds)
    with library.serving() as server, Client(server.address) as client:
        _warm_up(client, records)
        by_kind = _time_searches(client, searches)
        pages = [client.milliseconds(f"{_RECORD_PAGES}article/{number}") for number in numbers]
    everything = [each for times in by_kind.values() for each in times]
    for work, times in (("Search", everything), ("Record", pages)):
        target = Target(f"≤ {_MOST_MILLISECONDS} ms", percentile_95(times) <= _MOST_MILLISECONDS)
        yield _figure(f"{work} pages at {records:,}, p95", times, target)
    for kind, times in sorted(by_kind.items()):
        yield _figure(f"Search, {kind}, p95", times, Target())


def _searches(records: int, rounds: int) -> list[tuple[str, str]]:
    """The kind and the path of each."""
    reader = Reader(records)
    return [
        (make.__name__.replace("_", " "), f"/search?{urlencode(make(reader))}")
        for make, share in MIX.items()
        for _ in range(share * rounds)
    ]


def _warm_up(client: Client, records: int) -> None:
    everything = json.loads(client.get("/api/search?q="))
    expect("The records that can be searched", everything["total"], records)
    client.get(f"/records/{everything['records'][0]['key']}")
    client.get(f"/search?{urlencode({'q': 'Lobachevsky геометрия'})}")


def _time_searches(client: Client, searches: list[tuple[str, str]]) -> dict[str, list[float]]:
    times, fruitless = defaultdict(list), defaultdict(list)
    for kind, path in searches:
        start = time.perf_counter()
        body = client.get(path)
        times[kind].append((time.perf_counter() - start) * 1000)
        if _RECORD_PAGES.encode() not in body:
            fruitless[kind].append(path)
    for kind, paths in fruitless.items():
        if len(paths) * 10 > len(times[kind]):
            raise CheckError(f"{len(paths)} searches ({kind}) found nothing, such as {paths[0]}.")
    return times


def _figure(work: str, times: list[float], target: Target) -> Figure:
    spread = f"median {statistics.median(times):.0f}, most {max(times):.0f}, of {len(times)}"
    return Figure(work, f"{percentile_95(times):.0f} ms", spread, target=target)
