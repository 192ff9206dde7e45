"""A first harvest beside two Sickle scripts, and a second one in which every record is sent again.

Each is a whole process, timed by the wall clock from start to exit, and each first harvest starts
with an empty database. They take turns, and the median round counts. The script runs on the same
engine as ldml, with the driver's defaults. ldml may use every core; the scripts use one.
The first harvest is then repeated on the same records with no `xml:lang`, so that ldml must detect
the language of every title and abstract.
"""

import json
from collections.abc import Iterator

from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import Figure, at_least, expect, medians
from benchmarks.speed.libraries import Library, upstream_of
from benchmarks.speed.processes import python, timed

RECORDS = 20_000
SCRIPT = "script"


def measure(engine: Engine, records: int, rounds: int) -> Iterator[Figure]:
    library = Library(engine, "harvested", records)
    with upstream_of(records) as url:
        rivals = {
            "first": lambda: _first(library, url),
            "again": lambda: _again(library, url),
            "script": lambda: script_rate(engine, url, records),
            "alone": lambda: _peer("sickle_alone", records, url),
        }
        rates = medians(rounds, rivals)
    first, again, script, alone = rates.values()
    work, ours = f"First harvest of {records:,}", f"{first:,.0f} records/s"
    yield at_least(work, ours, f"the Sickle script, {script:,.0f}", first / script, 1)
    yield Figure(work, ours, f"Sickle alone, {alone:,.0f}", first / alone)
    beside = f"our first harvest, {first:,.0f}"
    yield at_least("Harvest again, --full", f"{again:,.0f} records/s", beside, again / first, 2)
    size, plain = library.bytes_per_record(), engine.size(SCRIPT) / records
    yield Figure("Disk per record", f"{size:,.0f} B", f"the script, {plain:,.0f}", size / plain)
    yield _untagged(library, rounds)
    for name in (library.name, SCRIPT):
        engine.drop(name)


def _untagged(library: Library, rounds: int) -> Figure:
    with upstream_of(library.records, "--untagged") as url:
        rivals = {
            "first": lambda: _first(library, url),
            "script": lambda: script_rate(library.engine, url, library.records),
        }
        first, script = medians(rounds, rivals).values()
    ours, beside = f"{first:,.0f} records/s", f"the Sickle script, {script:,.0f}"
    return at_least("First harvest, no language tags", ours, beside, first / script, 1)


def _first(library: Library, url: str) -> float:
    library.engine.create(library.name)
    outcome = timed(library.harvest(url))
    library.check_harvest(outcome, "new")
    (source,) = json.loads(timed(library.ldml("status", "--json")).output)["sources"]
    expect("The records stored", source["records"], library.records)
    return library.records / outcome.seconds


def _again(library: Library, url: str) -> float:
    outcome = timed(library.harvest(url, "--full"))
    library.check_harvest(outcome, "unchanged")
    return library.records / outcome.seconds


def script_rate(engine: Engine, url: str, records: int) -> float:
    engine.create(SCRIPT)
    return _peer("sickle_script", records, url, engine.url(SCRIPT))


def _peer(name: str, records: int, *arguments: str) -> float:
    outcome = timed(python(f"benchmarks.speed.peers.{name}", *arguments))
    expect(f"The records of {name}", int(outcome.output), records)
    return records / outcome.seconds
