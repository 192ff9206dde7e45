"""One run of enrichment over every record that is due, and what it did."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from catalog.run import INTERRUPTED, Outcome, cause_of
from catalog.store import Store
from catalog.times import now
from enrichment.batches import Tally, enrich_batch
from enrichment.online import Online
from enrichment.state import LAST_RUN, SET_ASIDE, Enriched, SetAside
from enrichment.step import Step
from publishing.workers import Workers

_BATCH = 200


def enrich(
    online: Online, steps: Sequence[Step], stop: threading.Event, watch: Callable[[int], None]
) -> Enriched:
    """The caller holds the lock. `watch` is told how many records have been seen."""
    run, tally, clock = Enriched(now()), Tally(), time.monotonic()
    _save(online.store, run, [], tally)
    cause, finished = f"{INTERRUPTED}.", []
    workers = Workers()
    try:
        for step in steps:
            for key, reason in step.prepare(stop):
                tally.set_aside[key] = SetAside(key, step.name, reason)
        # A link that rests on other records is no evidence itself, so a second pass is the last.
        for _ in range(2):
            for keys in _due(online, steps, stop):
                enrich_batch(online.store, steps, keys, online.stale_before, tally, workers)
                watch(len(tally.seen))
            if not tally.has_reopened:
                break
        if not stop.is_set():
            cause, finished = _cause(online, tally), [step.name for step in steps]
    except Exception as error:
        cause = cause_of(error)
        raise
    finally:
        workers.close()
        outcome = Outcome.INCOMPLETE if cause else Outcome.COMPLETE
        counts = map(len, (tally.seen, tally.changed, tally.waiting, tally.set_aside))
        run = Enriched(run.started, round(time.monotonic() - clock, 2), outcome, cause, *counts)
        _save(online.store, run, finished, tally)
    return run


def _due(online: Online, steps: Sequence[Step], stop: threading.Event) -> Iterator[list[str]]:
    editions, stale = {step.name: step.edition for step in steps}, online.stale_before
    batches = online.store.batches(
        lambda transaction, after: transaction.enrichments.due(editions, stale, after, _BATCH), str
    )
    return takewhile(lambda _: not stop.is_set(), batches)


def _cause(online: Online, tally: Tally) -> str:
    if not online.failure and not tally.waiting:
        return ""
    cause = online.failure.rstrip(".") or "Some records kept changing"
    return f'{cause}. The rest is done and saved. Run "ldml enrich" later to finish.'


def _save(store: Store, run: Enriched, finished: Sequence[str], tally: Tally) -> None:
    """A step that has finished has tried again all that it had set aside."""
    with store.writing() as transaction:
        earlier = transaction.key_values.one(SET_ASIDE) or []
        still = {each.record: each for each in earlier if each.step not in finished}
        transaction.key_values.put_one(SET_ASIDE, list((still | tally.set_aside).values()))
        transaction.key_values.put_one(LAST_RUN, run)
