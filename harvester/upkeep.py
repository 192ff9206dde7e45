"""Work on a source's stored records that needs no network."""

from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing
from dataclasses import replace
from itertools import chain, pairwise
from operator import attrgetter

from catalog.store import Store
from catalog.store.originals import Holding
from catalog.store.sources import StoredSource

_BATCH = 200


def exclusively(store: Store, name: str) -> AbstractContextManager[None]:
    """No other run changes the source's originals meanwhile, in this process or in another."""
    busy = f'{name}: another run is working on it. See "ldml status".'
    return store.exclusively(lock_name(name), busy)


def lock_name(source: str) -> str:
    return f"source-{source}"


def rebuild(store: Store, source: StoredSource) -> Counter[str]:
    """Reads every original again, and then those that were set aside. Counts the outcomes."""
    # They bring in every crosswalk, which would add a quarter to the start of `ldml status`.
    from harvester import intake
    from publishing.workers import Workers

    counts: Counter[str] = Counter()
    batches = ([each.original for each in held] for held in holdings(store, source))
    with closing(Workers()) as workers:
        with store.reading() as transaction:
            workers.expect(transaction.originals.count(source.id)[0])
        for originals, following in pairwise(chain([[]], batches, [[]])):
            if workers.is_large:
                intake.anticipate(store, source, following, workers, again=True)
            batch = intake.prepare(store, source, originals, (), workers, again=True)
            with store.writing() as transaction:
                # What is set aside is newer than what is held, so it stays to be tried below.
                batch.write(transaction, keep_set_aside=True)
            counts += batch.counts()
            counts["unchanged"] -= sum(each.deleted for each in originals)
    for originals in store.batches(
        lambda reading, after: reading.set_aside.batch(source.id, after, _BATCH, delivered=True),
        attrgetter("identifier"),
    ):
        batch = intake.prepare(store, source, originals, again=True)
        with store.writing() as transaction:
            batch.write(transaction)
        counts += batch.counts()
    with store.reading() as transaction:
        counts["set_aside"] = transaction.set_aside.count(source.id)
    return counts


def set_served(store: Store, source: StoredSource, published: bool, files_at: str) -> None:
    """Serves the records and their files, or withdraws them. If cut short, it is done again."""
    with store.writing() as transaction:
        if source.published != published:
            transaction.sources.mark_published(source.id, None)
        transaction.sources.mark_files(source.id, files_at, relinking=True)
    rebuild(store, replace(source, published=published))
    with store.writing() as transaction:
        transaction.sources.mark_published(source.id, published)
        transaction.sources.mark_files(source.id, files_at, relinking=False)


def remove(store: Store, source: StoredSource) -> int:
    """Turns the source's records into deletions, and counts them. Their originals stay."""
    from publishing import publisher

    with store.writing() as transaction:
        # First, so that a later harvest starts over even if this is cut short.
        transaction.sources.save_progress(source.id, "{}")
        transaction.sightings.forget(source.id)
    count = 0
    for held in holdings(store, source):
        live = {each.key: each.original for each in held if not each.original.deleted}
        with store.writing() as transaction:
            transaction.originals.mark_deleted(live)
            publisher.delete(transaction, live)
        count += len(live)
    with store.writing() as transaction:
        transaction.set_aside.release_all(source.id)
        transaction.sources.mark_removed(source.id)
    return count


def holdings(store: Store, source: StoredSource) -> Iterator[list[Holding]]:
    return store.batches(
        lambda transaction, after: transaction.originals.batch(source.id, after, _BATCH),
        attrgetter("original.identifier"),
    )
