"""Decides what arriving originals change, outside the write lock, and then writes it at once."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog import limits
from catalog.original import Item, Original, Packed, digest_of, pack
from catalog.run import Finding
from catalog.store import Store, Transaction
from catalog.store.originals import Known
from catalog.store.set_aside import Rejected
from catalog.store.sources import StoredSource
from harvester.keys import keys_for
from publishing.drafts import Product, Task, process
from publishing.items import item_for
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
    _packed: list[Packed] = field(default_factory=list)
    _deleted_keys: list[str] = field(default_factory=list)
    _rejected_keys: list[str] = field(default_factory=list)
    _items: dict[str, Item] = field(default_factory=dict)
    _read: dict[str, Task] = field(default_factory=dict)

    def take(self, task: Task, known: Known | None, product: Product | str | None) -> None:
        """With no product, the original is a deletion, or these very bytes were read before."""
        original = task.original
        self.keys[original.identifier] = task.key
        if original.deleted:
            self._delete(original, task.key, known)
        elif product is None:
            self.outcomes[original.identifier] = "unchanged"
        elif isinstance(product, str):
            self.reject(original, product)
            self._rejected_keys.append(task.key)
        else:
            self._keep(task, product, known if known and not known.deleted else None)

    def reject(self, original: Original, reason: str) -> None:
        identifier = storable(original.identifier)
        self.rejected[identifier] = Rejected(replace(original, identifier=identifier), reason)
        self.outcomes[identifier] = "set_aside"

    def counts(self) -> Counter[str]:
        return Counter(self.outcomes.values())

    def write(self, transaction: Transaction, *, keep_set_aside: bool = False) -> None:
        """What was set aside earlier yields to the records here, unless it is to be kept."""
        transaction.originals.put(self.source.id, self._packed)
        transaction.originals.mark_deleted(self._deleted_keys)
        if not keep_set_aside:
            transaction.set_aside.release(self.source.id, self.outcomes.keys() - self.rejected)
        rejected = list(self.rejected.values())
        transaction.set_aside.put(self.source.id, rejected, overwrite=not keep_set_aside)
        self._catch_up(transaction)
        items = list(self._items.values())
        transaction.documents.remove(self._deleted_keys)
        transaction.documents.put(self.source.id, [item.card for item in items if item.card])
        if self.source.published:
            transaction.items.publish(items)
        else:
            transaction.items.withdraw([*self._items, *self._rejected_keys])

    def _catch_up(self, transaction: Transaction) -> None:
        """Enrichment does not take the source's lock, so it may have added to a record since."""
        for key, additions in transaction.enrichments.additions(self._read).items():
            if tuple(additions) != self._read[key].additions:
                product = process(replace(self._read[key], additions=tuple(additions)))
                self._items[key] = product.item

    def _delete(self, original: Original, key: str, known: Known | None) -> None:
        self.outcomes[original.identifier] = "unchanged" if known and known.deleted else "deleted"
        if known:
            self._deleted_keys.append(key)
        else:
            self._packed.append(pack(key, original, None))
        self._items[key] = item_for(key, self.source.name, original.sets, None)

    def _keep(self, task: Task, product: Product, live: Known | None) -> None:
        identifier, packed = task.original.identifier, product.packed
        same = live and (live.sets, live.record_digest) == (
            task.original.sets,
            packed.record_digest,
        )
        if not (live and same and live.digest == packed.digest):
            self._packed.append(packed)
        self._items[task.key] = product.item
        self._read[task.key] = task
        if product.repairs:
            self.findings.append(Finding("repaired", identifier, ", ".join(product.repairs)))
        if live and live.digest != packed.digest and task.corrections:
            fields = ", ".join(name for name, _ in task.corrections)
            message = f"a curator's {fields} stands in place of what was sent"
            self.findings.append(Finding("overruled", identifier, message))
        self.outcomes[identifier] = "unchanged" if same else "changed" if live else "new"


def prepare(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    unread: Sequence[Rejected] = (),
    processor: Workers | None = None,
    *,
    again: bool = False,
    corrections: Mapping[str, dict[str, str]] | None = None,
) -> Batch:
    """The caller holds the source's lock, so what is read here stays true until it is written.

    With `again`, an original is read even if these very bytes were read before. `corrections`
    stand in for the stored ones of their keys.
    """
    batch = Batch(source)
    for original in originals:
        if _is_too_long(original.identifier):
            batch.reject(original, f"its identifier is over {limits.IDENTIFIER_BYTES} bytes long")
    tasks = _tasks(store, source, originals, corrections or {})
    products = (processor or Workers()).finish(_due(tasks, again=again))
    for task, known in tasks:
        batch.take(task, known, products.get(task.key))
    for each in unread:
        batch.reject(each.original, each.reason)
    return batch


def anticipate(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    processor: Workers,
    *,
    again: bool = False,
) -> None:
    """Sets the other cores to work on a later batch. What a write outdates meanwhile is redone."""
    processor.begin(_due(_tasks(store, source, originals, {}), again=again))


def _tasks(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    corrections: Mapping[str, dict[str, str]],
) -> list[tuple[Task, Known | None]]:
    latest = {each.identifier: each for each in originals if not _is_too_long(each.identifier)}
    with store.reading() as transaction:
        known = transaction.originals.known(source.id, latest)
        held = {identifier: each.key for identifier, each in known.items()}
        keys = held | _new_keys(transaction, source.name, [i for i in latest if i not in known])
        additions = transaction.enrichments.additions(list(held.values()))
        cells = transaction.corrections.of(held.values()) | dict(corrections)

    def task(key: str, original: Original) -> Task:
        corrected = tuple(sorted(cells.get(key, {}).items()))
        return Task(key, source.name, original, tuple(additions.get(key, ())), corrected)

    return [(task(keys[name], original), known.get(name)) for name, original in latest.items()]


def _due(tasks: list[tuple[Task, Known | None]], *, again: bool) -> list[Task]:
    return [
        task
        for task, known in tasks
        if not task.original.deleted
        and (again or not known or known.deleted or known.digest != task.original.digest)
    ]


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
