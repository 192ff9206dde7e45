"""Libraries that `ldml harvest` has filled from the corpus, each size built once."""

import json
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

import msgspec

from benchmarks.speed import upstream
from benchmarks.speed.engines import Engine
from benchmarks.speed.figures import expect
from benchmarks.speed.processes import Command, Outcome, Server, listening, python, watched

SOURCE = "bench"


@dataclass(frozen=True, slots=True)
class Library:
    engine: Engine
    name: str
    records: int

    def ldml(self, *arguments: str) -> Command:
        program = str(Path(sys.executable).with_name("ldml"))
        return Command([program, *arguments], self.engine.folder, self.engine.url(self.name))

    def harvest(self, url: str, *options: str) -> Command:
        return self.ldml("harvest", url, "--name", SOURCE, "--json", *options)

    def check_harvest(self, outcome: Outcome, count: str) -> None:
        """`count` is the one that every record should be under: `new` or `unchanged`."""
        (run,) = json.loads(outcome.output)["runs"]
        expect(f"The harvest's {count} records", run[count], self.records)

    def serving(self) -> AbstractContextManager[Server]:
        return listening(self.ldml("serve", "--port", "0", "--workers", "1", "--no-jobs"))

    def bytes_per_record(self) -> float:
        return self.engine.size(self.name) / self.records


class Build(msgspec.Struct, frozen=True):
    """What the harvest that filled a library took. It is written only once that is complete."""

    corpus: str
    seconds: float
    megabytes: float


@contextmanager
def upstream_of(records: int, *options: str) -> Iterator[str]:
    with listening(python(upstream.__name__, "--records", records, *options)) as server:
        yield f"http://{server.address}/oai"


def built(engine: Engine, records: int) -> tuple[Library, Build]:
    library = Library(engine, f"library_{records}", records)
    note = engine.folder / f"{library.name}.json"
    if note.exists():
        build = msgspec.json.decode(note.read_bytes(), type=Build)
        if build.corpus == upstream.edition():
            return library, build
        note.unlink()
    print(f"Building a library of {records:,} records on {engine.title}.", file=sys.stderr)
    engine.create(library.name)
    with upstream_of(records) as url:
        outcome = watched(library.harvest(url))
    library.check_harvest(outcome, "new")
    build = Build(upstream.edition(), outcome.seconds, outcome.megabytes)
    note.write_bytes(msgspec.json.encode(build))
    return library, build
