"""Enriches one batch of records: reads, works with no lock held, and then writes at once."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from catalog.additions import Additions
from catalog.original import Item
from catalog.store import Store, Transaction
from catalog.store.enrichments import Enrichment, Subject
from enrichment.isolation import isolating
from enrichment.state import SetAside
from enrichment.step import AUTHORS, BUILDS_ON, STEPS, Step, Work
from publishing.items import item_for
from publishing.overlay import enriched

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
class _Draft:
    subject: Subject
    before: dict[str, Enrichment]
    after: dict[str, Enrichment]
    work: dict[str, Work] = field(default_factory=dict)
    is_changed: bool = False
    item: Item | None = None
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
                if step.name in BUILDS_ON.get(later, ()):
                    self.after[later] = replace(done, edition="")


def enrich_batch(
    store: Store, steps: Sequence[Step], keys: Collection[str], stale_before: int, tally: Tally
) -> None:
    """A harvest or a curator may change a record while we work on it. Then it is done again."""
    for _ in range(_TRIES):
        with store.reading() as transaction:
            decided = transaction.decisions.latest()
            known = transaction.enrichments.of(keys)
            subjects = transaction.enrichments.subjects(keys)
        drafts = [_Draft(s, known.get(s.key, {}), dict(known.get(s.key, {}))) for s in subjects]
        _draft(drafts, steps, stale_before)
        with store.writing() as transaction:
            sound = _sound(transaction, drafts) if transaction.decisions.latest() == decided else []
            tally.has_reopened |= _write(transaction, sound)
        _count(sound, tally)
        keys = {subject.key for subject in subjects} - {draft.subject.key for draft in sound}
        if not keys:
            return
    tally.waiting.update(keys)


def _draft(drafts: list[_Draft], steps: Sequence[Step], stale_before: int) -> None:
    for step in steps:
        due = [draft for draft in drafts if draft.needs(step, stale_before)]
        for draft, reason in isolating(partial(_work, step), due):
            draft.fail(step.name, reason)
    for draft, reason in isolating(_render, drafts):
        for name in list(draft.work):
            draft.fail(name, reason)


def _work(step: Step, drafts: Sequence[_Draft]) -> None:
    builds_on = BUILDS_ON.get(step.name, ())
    subjects = [
        replace(each.subject, record=enriched(each.subject.record, each.additions(builds_on)))
        for each in drafts
    ]
    for draft, work in zip(drafts, step.work(subjects), strict=True):
        draft.take(step, work)


def _render(drafts: Sequence[_Draft]) -> None:
    for draft in drafts:
        of = draft.subject
        if draft.is_changed:
            additions = draft.additions(STEPS)
            draft.item = item_for(of.key, of.source, of.sets, of.record, additions, of.about)


def _sound(transaction: Transaction, drafts: list[_Draft]) -> list[_Draft]:
    unchanged = transaction.enrichments.unchanged([draft.subject for draft in drafts])
    known = transaction.enrichments.of(unchanged)
    return [
        draft
        for draft in drafts
        if draft.subject.key in unchanged and known.get(draft.subject.key, {}) == draft.before
    ]


def _write(transaction: Transaction, drafts: list[_Draft]) -> bool:
    has_reopened = False
    for step in STEPS:
        transaction.enrichments.put(
            step,
            {
                d.subject.key: d.after[step]
                for d in drafts
                if d.after.get(step) != d.before.get(step)
            },
        )
        worked = {draft.subject.key: draft.work[step] for draft in drafts if step in draft.work}
        has_reopened |= _write_links(transaction, step, worked)
    _write_items(transaction, drafts)
    return has_reopened


def _count(drafts: list[_Draft], tally: Tally) -> None:
    for draft in drafts:
        key = draft.subject.key
        tally.seen.add(key)
        if draft.failure:
            tally.set_aside[key] = draft.failure
        tally.changed.update([key] * draft.is_changed)
        is_waiting = not all(work.grounds.is_whole for work in draft.work.values())
        tally.waiting.update([key] * is_waiting)


def _write_items(transaction: Transaction, drafts: list[_Draft]) -> None:
    transaction.items.publish([d.item for d in drafts if d.item and d.subject.serial is not None])
    cards = defaultdict(list)
    for draft in drafts:
        if draft.item and draft.item.card:
            cards[draft.subject.source_id].append(draft.item.card)
    for source_id, of_source in cards.items():
        transaction.documents.put(source_id, of_source)


def _write_links(transaction: Transaction, step: str, worked: dict[str, Work]) -> bool:
    """Says whether the new links are evidence for other records, which are then due again."""
    old = transaction.links.of(step, worked)
    new = {mention: found for work in worked.values() for mention, found in work.verdicts.items()}
    families: dict[int, set[str]] = defaultdict(set)
    for mention in [*new, *(case.mention for case in old)] if step == AUTHORS else []:
        families[mention.source_id].add(mention.family)
    before = {source: transaction.links.firm(source, families[source]) for source in families}
    transaction.links.replace(old, new)
    reopened: set[str] = set()
    for source, firm in before.items():
        moved = firm.items() ^ transaction.links.firm(source, families[source]).items()
        reopened |= transaction.links.keys_in_doubt(source, {family for (family, _), _ in moved})
    transaction.enrichments.expire(step, reopened)
    return bool(reopened)
