"""All that is derived for one record. It depends only on its task, so any process may do it."""

from collections.abc import Iterable, Sequence
from typing import Self

import msgspec

from catalog.additions import NO_ADDITIONS, Additions
from catalog.item import AWAITS_SITE, Item, PackedRecord, unpack_record
from catalog.lockstep import Steps, in_lockstep
from catalog.original import Original
from catalog.own_files import awaits_site
from catalog.record import Value
from catalog.search.document import SearchDocument
from crosswalks import provenance
from crosswalks.formats import payloads
from publishing import sets
from publishing.files import NO_FILES, ServedFiles
from publishing.overlay import enriched, is_duplicate
from publishing.reading import deriving, with_corrections
from publishing.search_documents import search_document

ADDITIONS = msgspec.json.Decoder(Additions)


class Task(Value, frozen=True, array_like=True):
    """With a packed `record`, that is taken as read, and `original` gives only the sets."""

    key: str
    original: Original
    corrections: tuple[tuple[str, str], ...] = ()
    additions: frozenset[bytes] = frozenset()
    record: bytes = b""
    about: bytes = b""
    files: ServedFiles = NO_FILES

    def with_additions(self, additions: Iterable[Additions]) -> Self:
        encoded = frozenset(map(msgspec.json.encode, additions))
        return msgspec.structs.replace(self, additions=encoded - {NO_ADDITIONS})


class Draft(Value, frozen=True, array_like=True):
    """A deletion has only its item."""

    item: Item
    record: PackedRecord | None = None
    document: SearchDocument | None = None
    repairs: tuple[str, ...] = ()


def attempt(tasks: Sequence[Task]) -> list[Draft | str]:
    """For each task its draft, or the reason why there is none."""
    return in_lockstep([_drafting(task) for task in tasks])


def _drafting(task: Task) -> Steps[Draft]:
    key = task.key
    specs = sets.of_source(key.partition("/")[0], task.original.sets)
    if task.record:
        record, about, repairs = unpack_record(task.record), task.about, tuple[str, ...]()
    elif task.original.deleted:
        return Draft(Item.of(key, specs))
    else:
        derived = with_corrections((yield from deriving(task.original)), dict(task.corrections))
        record, repairs = derived.record, derived.repairs
        about = provenance.write(derived.origins).encode() if derived.origins else b""
    yield
    additions = list(map(ADDITIONS.decode, task.additions))
    served = task.files.linked_from(enriched(record, additions))
    specs |= sets.of_library(served, is_distinct=not is_duplicate(record, additions))
    yield
    written = payloads(served, key)
    yield
    document = search_document(key, served, task.files.text())
    yield
    marks = {AWAITS_SITE: b""} if any(map(awaits_site, task.files.links)) else {}
    item = Item.of(key, specs, written | marks, about)
    return Draft(item, PackedRecord.of(record, served), document, repairs)
