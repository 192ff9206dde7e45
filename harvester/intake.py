"""Decides what arriving originals change, outside the write lock, and then writes it at once."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog.additions import Additions
from catalog.original import Item, Original, digest_of
from catalog.run import Finding
from catalog.store import Store, Transaction
from catalog.store.originals import Holding, Known
from catalog.store.set_aside import Rejected
from catalog.store.sources import StoredSource
from crosswalks import provenance
from crosswalks.items import item_for
from harvester import limits
from harvester.keys import keys_for
from harvester.originals import Derived, derive, failure_of, with_corrections

_STAND_IN = re.compile(r"…[0-9a-f]{32}\Z")


@dataclass
class Batch:
    """`outcomes` gives each identifier one of: new, changed, unchanged, deleted, set_aside."""

    source: StoredSource
    additions: dict[str, list[Additions]] = field(default_factory=dict)
    corrections: dict[str, dict[str, str]] = field(default_factory=dict)
    outcomes: dict[str, str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)
    rejected: dict[str, Rejected] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    _holdings: list[Holding] = field(default_factory=list)
    _deleted_keys: list[str] = field(default_factory=list)
    _rejected_keys: list[str] = field(default_factory=list)
    _items: dict[str, Item] = field(default_factory=dict)
    _derived: dict[str, tuple[Original, Derived]] = field(default_factory=dict)

    def take(self, original: Original, key: str, known: Known | None, *, again: bool) -> None:
        """With `again`, the original is read even if these very bytes were read before."""
        self.keys[original.identifier] = key
        is_live = known is not None and not known.deleted
        if original.deleted:
            self._delete(original, key, known)
        elif known and is_live and known.digest == original.digest and not again:
            self.outcomes[original.identifier] = "unchanged"
        else:
            self._read(original, key, known if is_live else None)

    def reject(self, original: Original, reason: str) -> None:
        identifier = storable(original.identifier)
        self.rejected[identifier] = Rejected(replace(original, identifier=identifier), reason)
        self.outcomes[identifier] = "set_aside"

    def counts(self) -> Counter[str]:
        return Counter(self.outcomes.values())

    def write(self, transaction: Transaction, *, keep_set_aside: bool = False) -> None:
        """What was set aside earlier yields to the records here, unless it is to be kept."""
        transaction.originals.put(self.source.id, self._holdings)
        transaction.originals.mark_deleted(self._deleted_keys)
        if not keep_set_aside:
            transaction.set_aside.release(self.source.id, self.outcomes.keys() - self.rejected)
        rejected = list(self.rejected.values())
        transaction.set_aside.put(self.source.id, rejected, overwrite=not keep_set_aside)
        if self.source.published:
            self._catch_up(transaction)
            transaction.items.publish(list(self._items.values()))
        else:
            transaction.items.withdraw([*self._items, *self._rejected_keys])

    def _catch_up(self, transaction: Transaction) -> None:
        """Enrichment does not take the source's lock, so it may have added to a record since."""
        for key, additions in transaction.enrichments.additions(self._derived).items():
            if additions != self.additions.get(key):
                self.additions[key] = additions
                self._items[key] = self._item(key, *self._derived[key])

    def _item(self, key: str, original: Original, derived: Derived) -> Item:
        additions = self.additions.get(key, [])
        about = provenance.write(derived.origins).encode() if derived.origins else b""
        return item_for(key, self.source.name, original.sets, derived.record, additions, about)

    def _delete(self, original: Original, key: str, known: Known | None) -> None:
        self.outcomes[original.identifier] = "unchanged" if known and known.deleted else "deleted"
        if known:
            self._deleted_keys.append(key)
        else:
            self._holdings.append(Holding(key, original, None))
        self._items[key] = item_for(key, self.source.name, original.sets, None)

    def _read(self, original: Original, key: str, live: Known | None) -> None:
        try:
            derived = with_corrections(derive(original), self.corrections.get(key, {}))
            item = self._item(key, original, derived)
        except Exception as error:
            self.reject(original, failure_of(error))
            self._rejected_keys.append(key)
            return
        self._holdings.append(Holding(key, original, derived.record))
        self._items[key] = item
        self._derived[key] = original, derived
        if derived.repairs:
            message = ", ".join(derived.repairs)
            self.findings.append(Finding("repaired", original.identifier, message))
        same = live and live.sets == original.sets and live.holds(derived.record)
        if live and live.digest != original.digest and (cells := self.corrections.get(key)):
            message = f"a curator's {', '.join(sorted(cells))} stands in place of what was sent"
            self.findings.append(Finding("overruled", original.identifier, message))
        self.outcomes[original.identifier] = "unchanged" if same else "changed" if live else "new"


def prepare(
    store: Store,
    source: StoredSource,
    originals: Sequence[Original],
    unread: Sequence[Rejected] = (),
    *,
    again: bool = False,
    corrections: Mapping[str, dict[str, str]] | None = None,
) -> Batch:
    """The caller holds the source's lock, so what is read here stays true until it is written.

    `corrections` stand in for the stored ones of their keys.
    """
    batch = Batch(source)
    latest: dict[str, Original] = {}
    for original in originals:
        if not _STAND_IN.search(storable(original.identifier)):
            latest[original.identifier] = original
        else:
            batch.reject(original, f"its identifier is over {limits.IDENTIFIER_BYTES} bytes long")
    with store.reading() as transaction:
        known = transaction.originals.known(source.id, latest)
        keys = _new_keys(transaction, source.name, [each for each in latest if each not in known])
        held_keys = [held.key for held in known.values()]
        batch.additions = transaction.enrichments.additions(held_keys)
        batch.corrections = transaction.corrections.of(held_keys) | dict(corrections or {})
    for identifier, original in latest.items():
        held = known.get(identifier)
        batch.take(original, held.key if held else keys[identifier], held, again=again)
    for each in unread:
        batch.reject(each.original, each.reason)
    return batch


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
