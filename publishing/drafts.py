"""All that is derived for one record. It depends only on its task, so any process may do it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Self, TypeVar, TypeVarTuple

import msgspec

from catalog.additions import NO_ADDITIONS, Additions
from catalog.item import Item, PackedRecord, unpack_record
from catalog.original import Original
from catalog.record import Record, Value
from catalog.run import cause_of
from catalog.search.document import SearchDocument
from crosswalks import provenance
from crosswalks.formats import payloads
from publishing import sets
from publishing.overlay import enriched, is_duplicate
from publishing.reading import derive, with_corrections
from publishing.search_documents import search_document

T = TypeVar("T")
Ts = TypeVarTuple("Ts")

ADDITIONS = msgspec.json.Decoder(Additions)


class Task(Value, frozen=True, array_like=True):
    """With a packed `record`, that is taken as read, and `original` gives only the sets."""

    key: str
    original: Original
    corrections: tuple[tuple[str, str], ...] = ()
    additions: frozenset[bytes] = frozenset()
    record: bytes = b""
    about: bytes = b""

    def with_additions(self, additions: Iterable[Additions]) -> Self:
        encoded = frozenset(map(msgspec.json.encode, additions))
        return msgspec.structs.replace(self, additions=encoded - {NO_ADDITIONS})


class Draft(Value, frozen=True, array_like=True):
    """A deletion has only its item."""

    item: Item
    record: PackedRecord | None = None
    document: SearchDocument | None = None
    repairs: tuple[str, ...] = ()


_Read = tuple[Record | None, bytes, tuple[str, ...]]


def attempt(tasks: Sequence[Task]) -> list[Draft | str]:
    """For each task its draft, or the reason why there is none.

    All are read before any is rendered. The code of one step then stays in the processor's cache,
    which saves about a seventh of the time.
    """
    read = [_or_reason(_read, task) for task in tasks]
    return [
        each if isinstance(each, str) else _or_reason(_draft, task, *each)
        for task, each in zip(tasks, read, strict=True)
    ]


def _read(task: Task) -> _Read:
    if task.record or task.original.deleted:
        return unpack_record(task.record) if task.record else None, task.about, ()
    derived = with_corrections(derive(task.original), dict(task.corrections))
    about = provenance.write(derived.origins).encode() if derived.origins else b""
    return derived.record, about, derived.repairs


def _draft(task: Task, record: Record | None, about: bytes, repairs: tuple[str, ...]) -> Draft:
    key = task.key
    specs = sets.of_source(key.partition("/")[0], task.original.sets)
    if record is None:
        return Draft(Item.of(key, specs))
    additions = list(map(ADDITIONS.decode, task.additions))
    served = enriched(record, additions)
    specs |= sets.of_library(served, is_distinct=not is_duplicate(record, additions))
    item = Item.of(key, specs, payloads(served, key), about)
    return Draft(item, PackedRecord.of(record, served), search_document(key, served), repairs)


def _or_reason(step: Callable[[*Ts], T], *arguments: *Ts) -> T | str:
    try:
        return step(*arguments)
    except Exception as error:
        return cause_of(error)
