"""A first `ldml enrich`, with all steps, beside the Sickle script's harvest of the same records.

The library has the copy of ROR and the 63,600 people of `../shared`, and asks no service. Its
records have authors, but no affiliations and no references. Each round starts from one backup.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.author_links import ldml
from benchmarks.labelled import SHARED
from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import Figure, at_least, expect, medians
from benchmarks.speed.harvest import SCRIPT, script_rate
from benchmarks.speed.libraries import SOURCE, Library, upstream_of
from benchmarks.speed.processes import timed
from tests.support.wikidata import serving_wikidata, shared_graph

RECORDS = 20_000


def measure(engine: Engine, records: int, rounds: int) -> Iterator[Figure]:
    if not SHARED.is_dir():
        print(f"Enrichment is not measured, as there is no {SHARED}.", file=sys.stderr)
        return
    library = Library(engine, "enriched", records)
    with upstream_of(records) as url:
        backup = _backup(engine.folder / f"unenriched_{records}", url)
        rivals = {
            "first": lambda: _first(library, backup),
            "script": lambda: script_rate(engine, url, records),
        }
        first, script = medians(rounds, rivals).values()
    work, ours = f"First enrichment of {records:,}", f"{first:,.0f} records/s"
    yield at_least(work, ours, f"the Sickle script, {script:,.0f}", first / script, 0.5)
    for name in (library.name, SCRIPT):
        engine.drop(name)


def _backup(folder: Path, url: str) -> Path:
    backup = folder / "backup"
    if not backup.exists():
        folder.mkdir(exist_ok=True)
        ldml(folder, "harvest", url, "--name", SOURCE)
        ldml(folder, "sync", "ror", SHARED / "affiliations" / "ror.json.gz")
        with serving_wikidata(shared_graph()) as served:
            ldml(folder, "sync", "wikidata", endpoint=served.endpoint)
        ldml(folder, "backup", backup)
    return backup


def _first(library: Library, backup: Path) -> float:
    library.engine.create(library.name)
    timed(library.ldml("restore", str(backup)))
    outcome = timed(library.ldml("enrich", "--json"))
    expect("The records enriched", json.loads(outcome.output)["seen"], library.records)
    return library.records / outcome.seconds
