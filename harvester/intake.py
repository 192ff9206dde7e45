"""Decides what arriving originals change, outside the write lock, and then stores them at once."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from catalog import limits
from catalog.original import Original, digest_of
from catalog.run import Finding
from catalog.store import Store, Transaction
from catalog.store.originals import Known
from catalog.store.set_aside import Rejected
from catalog.store.sources import StoredSource
from harvester.keys import keys_for
from publishing import publisher
from publishing.drafts import Draft, Task
from publishing.workers import Workers

_STAND_IN = re.compile(r"…[0-9a-f]{32}\Z")


@dataclass
class Batch:
    """`outcomes` gives each identifier one of: new, changed, unchanged, deleted, set_aside."""

    source: StoredSource
    outcomes: dict[str, str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)
    rejected: dict[str, Rejected] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    _originals: dict[str, Original] = field(default_factory=dict)
    _deleted_keys: list[str] = field(default_factory=list)
    _drafts: dict[Task, Draft | str] = field(default_factory=dict)

    def take(self, task: Task, known: Known | None, draft: Draft | str) -> None:
        original = task.original
        self._drafts[task] = draft
        if isinstance(draft, str):
            self.reject(original, draft)
        elif draft.record:
            self._keep(task, draft, known if known and not known.deleted else None)
        elif known:
            self.outcomes[original.identifier] = "unchanged" if known.deleted else "deleted"
            self._deleted_keys.append(task.key)
        else:
            self.outcomes[original.identifier] = "deleted"
            self._originals[task.key] = original

    def reject(self, original: Original, reason: str) -> None:
        identifier = storable(original.identifier)
        self.rejected[identifier] = Rejected(replace(original, identifier=identifier), reason)
        self.outcomes[identifier] = "set_aside"

    def counts(self) -> Counter[str]:
        return Counter(self.outcomes.values())

    def write(self, transaction: Transaction, *, keep_set_aside: bool = False) -> None:
        """What was set aside earlier yields to the records here, unless it is to be kept."""
        tasks, source = list(self._drafts), self.source
        failed = publisher.publish(transaction, tasks, self._drafts, served=source.published)
        for task in tasks:
            if task.key in failed:
                self._originals.pop(task.key, None)
                self.reject(task.original, failed[task.key])
            elif isinstance(self._drafts[task], str):
                # A correction that it failed on has been withdrawn meanwhile.
                self._originals[task.key] = task.original
                self.outcomes[task.original.identifier] = "changed"
                del self.rejected[task.original.identifier]
        transaction.originals.put(source.id, self._originals)
        transaction.originals.mark_deleted(self._deleted_keys)
        if not keep_set_aside:
            transaction.set_aside.release(source.id, self.outcomes.keys() - self.rejected)
        rejected = list(self.rejected.values())
        transaction.set_aside.put(source.id, rejected, overwrite=not keep_set_aside)

    def _keep(self, task: Task, draft: Draft, live: Known | None) -> None:
        original, identifier = task.original, task.original.identifier
        is_resent = live and (live.sets, live.digest) == (original.sets, original.digest)
        if not is_resent:
            self._originals[task.key] = original
        if draft.repairs:
            self.findings.append(Finding("repaired", identifier, ", ".join(draft.repairs)))
        if live and live.digest != original.digest and task.corrections:
            fields = ", ".join(name for name, _ in task.corrections)
            message = f"a curator's {fields} stands in place of what was sent"
            self.findings.append(Finding("overruled", identifier, message))
        now = original.sets, draft.record and draft.record.digest
        is_same = live and (live.sets, live.record_digest) == now
        self.outcomes[identifier] = "unchanged" if is_same else "changed" if live else "new"


def prepare(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    unread: Sequence[Rejected] = (),
    workers: Workers | None = None,
    *,
    again: bool = False,
) -> Batch:
    """The caller holds the source's lock, so the originals read here stay as they are.

    With `again`, an original is read even if these very bytes were read before.
    """
    batch = Batch(source)
    for original in originals:
        if _is_too_long(original.identifier):
            batch.reject(original, f"its identifier is over {limits.IDENTIFIER_BYTES} bytes long")
    batch.keys, known, tasks = _look_up(store, source, originals, again=again)
    batch.outcomes |= dict.fromkeys(batch.keys, "unchanged")
    drafts = (workers or Workers(spreads=False)).finish(tasks)
    for task in tasks:
        batch.take(task, known.get(task.original.identifier), drafts[task])
    for each in unread:
        batch.reject(each.original, each.reason)
    return batch


def anticipate(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    workers: Workers,
    *,
    again: bool = False,
) -> None:
    """Sets the workers on a later batch. What a write outdates meanwhile is redone."""
    workers.begin(_look_up(store, source, originals, again=again)[2])


def _look_up(
    store: Store, source: StoredSource, originals: Sequence[Original], *, again: bool
) -> tuple[dict[str, str], dict[str, Known], list[Task]]:
    """The keys and the holdings by identifier, and a task for each original that is news."""
    latest = {each.identifier: each for each in originals if not _is_too_long(each.identifier)}
    with store.reading() as transaction:
        known = transaction.originals.known(source.id, latest)
        new = _new_keys(transaction, source.name, [i for i in latest if i not in known])
        keys = {name: new.get(name) or known[name].key for name in latest}
        news = {
            keys[i]: each for i, each in latest.items() if again or _is_news(each, known.get(i))
        }
        return keys, known, publisher.tasks_from_originals(transaction, news)


def _is_news(original: Original, known: Known | None) -> bool:
    return original.deleted or not known or known.deleted or known.digest != original.digest


def _is_too_long(identifier: str) -> bool:
    return bool(_STAND_IN.search(storable(identifier)))


def storable(identifier: str) -> str:
    """The identifier, or a stand-in for one that is too long for a database's index."""
    if len(identifier.encode()) <= limits.IDENTIFIER_BYTES:
        return identifier
    return f"{identifier[:100]}…{digest_of(identifier.encode()).hex()}"


def _new_keys(transaction: Transaction, source: str, identifiers: list[str]) -> dict[str, str]:
    choices = {identifier: keys_for(source, identifier) for identifier in identifiers}
    keys: dict[str, str] = {}
    while choices:
        wanted = {identifier: next(choice) for identifier, choice in choices.items()}
        taken = transaction.originals.taken(list(wanted.values())) | set(keys.values())
        for identifier, key in wanted.items():
            if key not in taken:
                taken.add(key)
                keys[identifier] = key
                del choices[identifier]
    return keys
