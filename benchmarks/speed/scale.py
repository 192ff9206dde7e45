"""Whether a page, the memory and the start-up stay flat: a library against one a tenth its size.

Three lists are walked to their ends: the whole, one journal's set, and from the datestamp a tenth
of the way in. Their first, second and last full pages are then asked for in turn, and the medians
compared. The second is there because the first also counts the list, which flatters the ratio.

Memory is the peak of the whole process tree, without the PostgreSQL server. That of a harvest is
from when the library was built; that of the server is over one walk of the whole list. The quick
figures come first.
"""

import json
import re
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from benchmarks.speed import corpus
from benchmarks.speed.client import Client
from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import CheckError, Figure, Target, at_most, expect, medians
from benchmarks.speed.libraries import SOURCE, Library, built
from benchmarks.speed.processes import Peak, timed, watched
from benchmarks.speed.upstream import PAGE

RECORDS = 1_000_000
_DATESTAMP = re.compile(rb"<datestamp>([^<]+)")


class _Seen(NamedTuple):
    path: str
    datestamps: list[bytes]


class _Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(engine: Engine, records: int, rounds: int) -> Iterator[Figure]:
    small, small_build = built(engine, max(records // 10 // PAGE, 1) * PAGE)
    large, large_build = built(engine, records)

    def memory(work: str, before: _Cost, after: _Cost) -> Iterator[Figure]:
        ratio = after.megabytes / before.megabytes
        target = Target("≤ 1.3×, < 500 MB", ratio <= 1.3 and after.megabytes < 500)
        beside = f"at {small.records:,}, {before.megabytes:,.0f} MB"
        measured = f"{after.megabytes:,.0f} MB"
        yield Figure(f"Memory of {work} at {records:,}", measured, beside, ratio, target)
        if after.seconds:
            rate, small_rate = records / after.seconds, small.records / before.seconds
            beside = f"at {small.records:,}, {small_rate:,.0f}"
            measured = f"{rate:,.0f} records/s"
            yield Figure(f"Speed of {work} at {records:,}", measured, beside, rate / small_rate)

    builds = (_Cost(each.seconds, each.megabytes) for each in (small_build, large_build))
    yield from memory("harvest", *builds)
    yield Figure(f"Disk per record at {records:,}", f"{large.bytes_per_record():,.0f} B")
    yield from _start_up(large, rounds)
    yield from _depth(large, rounds)
    for work, cost in _WORKS.items():
        yield from memory(work, cost(small), cost(large))


def _start_up(library: Library, rounds: int) -> Iterator[Figure]:
    for argument, most in (("--help", 0.3), ("status", 1)):
        seconds = medians(2 * rounds + 1, {argument: partial(_seconds, library, argument)})
        target = Target(f"≤ {most} s", seconds[argument] <= most)
        work = f"`ldml {argument}` at {library.records:,}"
        yield Figure(work, f"{seconds[argument]:.2f} s", target=target)


def _seconds(library: Library, argument: str) -> float:
    return timed(library.ldml(argument)).seconds


def _depth(library: Library, rounds: int) -> Iterator[Figure]:
    with library.serving() as server, Client(server.address) as client:
        whole = _walk(client, {}, library.records)
        yield from _ends(client, f"of {library.records:,}", whole, rounds)
        members = library.records // corpus.JOURNALS
        of_set = _walk(client, {"set": f"{SOURCE}:{corpus.set_spec(0)}"}, members)
        yield from _ends(client, f"of a set of {members:,}", of_set, rounds)
        since = whole[len(whole) // 10].datestamps[0]
        later = sum(each >= since for page in whole for each in page.datestamps)
        recent = _walk(client, {"from": since.decode()}, later)
        yield from _ends(client, f"of {later:,} from a date", recent, rounds)


def _walk(client: Client, selection: dict[str, str], records: int) -> list[_Seen]:
    seen = [_Seen(p.path, _own_datestamps(p.body)) for p in client.pages("oai_dc", selection)]
    expect(f"The records of {selection}", sum(len(page.datestamps) for page in seen), records)
    return seen


def _own_datestamps(body: bytes) -> list[bytes]:
    """A record's first datestamp is its header's; another follows in its provenance."""
    found = (_DATESTAMP.search(record) for record in body.split(b"<record>")[1:])
    return [each[1] for each in found if each]


def _ends(client: Client, which: str, seen: list[_Seen], rounds: int) -> Iterator[Figure]:
    full = [page.path for page in seen if len(page.datestamps) == PAGE]
    if len(full) < 2:
        raise CheckError(f"The list {which} has under two full pages. Ask for more --records.")
    paths = {"first": full[0], "second": full[1], "last": full[-1]}
    took = medians(10 * rounds, {n: partial(client.milliseconds, p) for n, p in paths.items()})
    last = took.pop("last")
    for name, other in took.items():
        beside = f"the {name}, {other:.1f} ms"
        yield at_most(f"Last page {which}", f"{last:.1f} ms", beside, last / other, 1.5)


def _serve(library: Library) -> _Cost:
    with library.serving() as server, Peak(server.pid) as peak, Client(server.address) as client:
        count = sum(page.body.count(b"<record>") for page in client.pages("oai_dc"))
    expect("The records served", count, library.records)
    return _Cost(0, peak.megabytes)


def _export(format_name: str, file_name: str, library: Library) -> _Cost:
    with tempfile.TemporaryDirectory(dir=library.engine.folder) as folder:
        out = f"{folder}/{file_name}"
        outcome = watched(library.ldml("export", format_name, "--out", out, "--json"))
    expect("The records exported", json.loads(outcome.output)["records"], library.records)
    return _Cost(outcome.seconds, outcome.megabytes)


def _rebuild(library: Library) -> _Cost:
    outcome = watched(library.ldml("rebuild", "--json"))
    (source,) = json.loads(outcome.output)["sources"]
    expect("The records rebuilt", source["changed"] + source["unchanged"], library.records)
    return _Cost(outcome.seconds, outcome.megabytes)


_WORKS: dict[str, Callable[[Library], _Cost]] = {
    "serve": _serve,
    "export jsonl": partial(_export, "jsonl", "all.jsonl"),
    "rebuild": _rebuild,
    "export saf to a zip": partial(_export, "saf", "all.zip"),
}
