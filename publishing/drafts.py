"""All that is made of one original. It depends only on its task, so any process may do it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar, TypeVarTuple

from catalog.additions import Additions
from catalog.original import Item, Original, Packed, pack
from catalog.run import cause_of
from crosswalks import provenance
from publishing.items import item_for
from publishing.reading import Derived, derive, with_corrections

T = TypeVar("T")
Ts = TypeVarTuple("Ts")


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
    return _product(task, _derived(task))


def attempt(tasks: Sequence[Task]) -> list[Product | str]:
    """For each task the product, or the reason to set its original aside.

    All are read before any is rendered. The code of one step then stays in the processor's cache,
    which saves about a seventh of the time.
    """
    derived = [_or_reason(_derived, task) for task in tasks]
    return [
        each if isinstance(each, str) else _or_reason(_product, task, each)
        for task, each in zip(tasks, derived, strict=True)
    ]


def _derived(task: Task) -> Derived:
    return with_corrections(derive(task.original), dict(task.corrections))


def _product(task: Task, derived: Derived) -> Product:
    about = provenance.write(derived.origins).encode() if derived.origins else b""
    sets = task.original.sets
    item = item_for(task.key, task.source, sets, derived.record, task.additions, about)
    return Product(pack(task.key, task.original, derived.record), item, derived.repairs)


def _or_reason(step: Callable[[*Ts], T], *arguments: *Ts) -> T | str:
    try:
        return step(*arguments)
    except Exception as error:
        return cause_of(error)
