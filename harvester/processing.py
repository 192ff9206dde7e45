"""All that is made of one original. It depends only on its task, so any process may do it."""

from dataclasses import dataclass

from catalog.additions import Additions
from catalog.original import Item, Original, Packed, pack
from crosswalks import provenance
from crosswalks.items import item_for
from harvester.originals import derive, failure_of, with_corrections


@dataclass(frozen=True, slots=True)
class Task:
    key: str
    source: str
    original: Original
    additions: tuple[Additions, ...]
    corrections: tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Product:
    packed: Packed
    item: Item
    repairs: tuple[str, ...]


def process(task: Task) -> Product:
    derived = with_corrections(derive(task.original), dict(task.corrections))
    about = provenance.write(derived.origins).encode() if derived.origins else b""
    sets = task.original.sets
    item = item_for(task.key, task.source, sets, derived.record, task.additions, about)
    return Product(pack(task.key, task.original, derived.record), item, derived.repairs)


def attempt(task: Task) -> Product | str:
    """The product, or the reason to set the original aside."""
    try:
        return process(task)
    except Exception as error:
        return failure_of(error)
