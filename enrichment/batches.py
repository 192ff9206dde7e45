"""Enriches one batch of records: reads, works with no lock held, and then writes at once."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from catalog.additions import Additions
from catalog.store import Store, Transaction
from catalog.store.enrichments import Enrichment
from catalog.store.records import Subject
from enrichment.isolation import isolating
from enrichment.state import SetAside
from enrichment.step import AUTHORS, Step, Work
from enrichment.steps import STEPS
from publishing import publisher
from publishing.overlay import enriched
from publishing.publisher import Drafts
from publishing.workers import Workers

_TRIES = 5


@dataclass(slots=True)
class Tally:
    """`waiting` holds the records that lack an answer, or that kept changing meanwhile."""

    seen: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)
    waiting: set[str] = field(default_factory=set)
    set_aside: dict[str, SetAside] = field(default_factory=dict)
    has_reopened: bool = False
    """Whether a new link has given evidence for other records."""


@dataclass(slots=True)
class _Pending:
    subject: Subject
    before: dict[str, Enrichment]
    after: dict[str, Enrichment]
    work: dict[str, Work] = field(default_factory=dict)
    is_changed: bool = False
    failure: SetAside | None = None

    def additions(self, steps: Collection[str]) -> list[Additions]:
        return [self.after[step].additions for step in steps if step in self.after]

    def needs(self, step: Step, stale_before: int) -> bool:
        done = self.after.get(step.name)
        return (
            done is None
            or (done.edition, done.record_digest) != (step.edition, self.subject.record_digest)
            or (done.oldest is not None and done.oldest < stale_before)
        )

    def fail(self, step: str, reason: str) -> None:
        """It stays due. What it had stays too, unless lent: the lender may have been withdrawn."""
        self.failure = self.failure or SetAside(self.subject.key, step, reason)
        self.work.pop(step, None)
        earlier = self.before.get(step)
        kept = Additions() if not earlier or earlier.additions.work else earlier.additions
        self.after[step] = Enrichment(self.subject.record_digest, "", None, kept)
        self.is_changed = any(
            done.additions != (self.before[name].additions if name in self.before else Additions())
            for name, done in self.after.items()
        )

    def take(self, step: Step, work: Work) -> None:
        earlier = self.after.get(step.name)
        edition = step.edition if work.grounds.is_whole else ""
        digest = self.subject.record_digest
        self.work[step.name] = work
        self.after[step.name] = Enrichment(digest, edition, work.grounds.oldest, work.additions)
        if work.additions != (earlier.additions if earlier else Additions()):
            self.is_changed = True
            for later, done in self.after.items():
                if later in STEPS and step.name in STEPS[later].builds_on:
                    self.after[later] = replace(done, edition="")


def enrich_batch(
    store: Store,
    steps: Sequence[Step],
    keys: Collection[str],
    stale_before: int,
    tally: Tally,
    workers: Workers | None = None,
) -> None:
    """A curator may decide on a record while we work on it. Then it is done again."""
    for _ in range(_TRIES):
        with store.reading() as transaction:
            decided = transaction.decisions.latest()
            known = transaction.enrichments.of(keys)
            subjects = transaction.records.subjects(keys)
        batch = [_Pending(s, known.get(s.key, {}), dict(known.get(s.key, {}))) for s in subjects]
        for step in steps:
            due = [each for each in batch if each.needs(step, stale_before)]
            for each, reason in isolating(partial(_work, step), due):
                each.fail(step.name, reason)
        drafts = _drafts(store, batch, workers or Workers(spreads=False))
        with store.writing() as transaction:
            sound = _sound(transaction, batch) if transaction.decisions.latest() == decided else []
            tally.has_reopened |= _write(transaction, sound, drafts)
        _count(sound, tally)
        keys = {subject.key for subject in subjects} - {each.subject.key for each in sound}
        if not keys:
            return
    tally.waiting.update(keys)


def _work(step: Step, batch: Sequence[_Pending]) -> None:
    builds_on = STEPS[step.name].builds_on
    subjects = [
        replace(each.subject, record=enriched(each.subject.record, each.additions(builds_on)))
        for each in batch
    ]
    for each, work in zip(batch, step.work(subjects), strict=True):
        each.take(step, work)


def _drafts(store: Store, batch: list[_Pending], workers: Workers) -> Drafts:
    """What the new additions will make of each record. Those that it fails on are dropped."""
    changed = {each.subject.key: each for each in batch if each.is_changed}
    with store.reading() as transaction:
        tasks = publisher.tasks_from_records(transaction, changed)
    drafts = workers.finish(
        [task.with_additions(changed[task.key].additions(STEPS)) for task in tasks]
    )
    for task, draft in drafts.items():
        for step in list(changed[task.key].work) if isinstance(draft, str) else ():
            changed[task.key].fail(step, str(draft))
    return drafts


def _sound(transaction: Transaction, batch: list[_Pending]) -> list[_Pending]:
    known = transaction.enrichments.of([each.subject.key for each in batch])
    return [each for each in batch if known.get(each.subject.key, {}) == each.before]


def _write(transaction: Transaction, batch: list[_Pending], drafts: Drafts) -> bool:
    """Says whether other records have become due."""
    transaction.enrichments.put(
        {
            (each.subject.key, step): done
            for each in batch
            for step, done in each.after.items()
            if done != each.before.get(step)
        }
    )
    changed = {each.subject.key for each in batch if each.is_changed}
    publisher.publish(transaction, [task for task in drafts if task.key in changed], drafts)
    has_reopened = False
    for step in STEPS:
        worked = {each.subject.key: each.work[step] for each in batch if step in each.work}
        has_reopened |= _write_links(transaction, step, worked)
    return has_reopened


def _count(batch: list[_Pending], tally: Tally) -> None:
    for each in batch:
        key = each.subject.key
        tally.seen.add(key)
        if each.failure:
            tally.set_aside[key] = each.failure
        tally.changed.update([key] * each.is_changed)
        is_waiting = not all(work.grounds.is_whole for work in each.work.values())
        tally.waiting.update([key] * is_waiting)


def _write_links(transaction: Transaction, step: str, worked: dict[str, Work]) -> bool:
    """Says whether the new links are evidence for other records, which are then due again."""
    old = transaction.links.of(step, worked)
    new = {mention: found for work in worked.values() for mention, found in work.verdicts.items()}
    families: dict[int, set[str]] = defaultdict(set)
    for mention, verdict in [*new.items(), *((case.mention, case.verdict) for case in old)]:
        if step == AUTHORS and verdict.linked:
            families[mention.source_id].add(mention.family)
    before = {source: transaction.links.firm(source, families[source]) for source in families}
    transaction.links.replace(old, new)
    reopened: set[str] = set()
    for source, firm in before.items():
        moved = firm.items() ^ transaction.links.firm(source, families[source]).items()
        reopened |= transaction.links.keys_in_doubt(source, {family for (family, _), _ in moved})
    transaction.enrichments.expire(step, reopened)
    return bool(reopened)
