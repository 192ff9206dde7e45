"""Whatever happens upstream and on the way, an incremental aggregator ends up with the source."""

import random
from contextlib import suppress

import pytest

from catalog.store.sources import Sources
from tests.support.aggregator import Aggregator
from tests.support.loopback import DROP, Reply


class Killed(BaseException):
    """Stands for the death of the process: no handler of ours catches it."""


class World:
    def __init__(self, seed, upstream):
        self.random = random.Random(seed)
        self.upstream = upstream
        self.expected = {}
        self.is_calm = False
        self.outage = 0
        upstream.has_seconds = self.random.random() < 0.7
        upstream.faults.append(self.meddle)

    def edit(self):
        name, dice = f"r{self.random.randrange(16)}", self.random.random()
        if dice < 0.25 and self.expected.get(name):
            self.upstream.delete(name)
            self.expected[name] = None
        else:
            # A bare & makes the record ill-formed.
            self.expected[name] = f"Edition {self.random.randrange(999)}" + " & more" * (dice > 0.8)
            self.upstream.put(name, self.expected[name], sets=self.random.sample("xy", 1))
        self.upstream.clock += self.random.choice([0, 0, 86400])

    def meddle(self, request, reply):
        dice = 1 if self.is_calm else self.random.random()
        self.outage = 0 if self.is_calm else 8 if dice < 0.03 else max(self.outage - 1, 0)
        if self.outage:
            return Reply(status=503)
        if dice < 0.15:
            return self.random.choice([DROP, Reply(b"<html>"), Reply(reply.body[:-40])])
        if dice < 0.22 and "resumptionToken" in request.args:
            return self.upstream.error("badResumptionToken")
        if dice < 0.3:
            self.edit()
        return reply

    def maybe_die(self):
        if not self.is_calm and self.random.random() < 0.04:
            raise Killed


@pytest.mark.parametrize("seed", range(8))
def test_aggregator_converges_on_the_source(seed, upstream, open_library, monkeypatch):
    world = World(seed, upstream)
    library = open_library("[repository]\npage_size = 4")
    aggregator = Aggregator(library)
    save = Sources.save_progress
    monkeypatch.setattr(Sources, "save_progress", lambda *args: (save(*args), world.maybe_die()))

    for _ in range(10):
        for _ in range(world.random.randrange(7)):
            world.edit()
        with suppress(Killed):
            library.harvest(upstream.url, name="up", full=world.random.random() < 0.2)
        if world.random.random() < 0.7:
            aggregator.catch_up()

    world.is_calm = True
    assert library.harvest("up").complete
    live = {name: title for name, title in aggregator.catch_up().items() if title}
    assert live == {name: title for name, title in world.expected.items() if title}
