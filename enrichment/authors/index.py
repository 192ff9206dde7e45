"""The local index of people by occupation, and the sync that builds it."""

from collections.abc import Callable, Mapping, Sequence

from msgspec.msgpack import Decoder
from msgspec.structs import replace

from catalog.errors import LdmlError
from catalog.identifiers import canonical
from catalog.record import Value
from catalog.store import Store, Transaction
from catalog.store.shelves import Shelf
from enrichment.authors.forms import forms_of, keys_of
from enrichment.authors.person import IDENTIFIERS
from enrichment.state import INDEX, Index
from enrichment.wikidata.entity import Entity
from enrichment.wikidata.lookups import PEOPLE
from enrichment.wikidata.service import QueryService

LOCK = "sync-wikidata"
KEYS_VERSION = 1
"""Raise it when the keys change, and every index is keyed again from its stored people."""
_AT_ONCE = 1000


class _Sync(Value, frozen=True):
    """`remaining` has the occupations still to list, the first of them from `after` on."""

    number: int
    occupations: tuple[str, ...]
    remaining: tuple[str, ...]
    after: str = ""


_SYNC = Shelf("wikidata-sync", Decoder(_Sync))


def sync(
    store: Store, service: QueryService, occupations: Sequence[str], watch: Callable[[int], None]
) -> Index:
    """Goes on from where an unfinished sync stopped. `watch` is told how many people it has."""
    state = _resumed(store, service, tuple(occupations))
    while state.remaining:
        page = service.members(state.remaining[0], state.after)
        for start in range(0, len(page), _AT_ONCE):
            ids = page[start : start + _AT_ONCE]
            with store.reading() as transaction:
                # Many people have two of the occupations.
                done = transaction.person_keys.found_by(state.number, ids)
            people = service.people([each for each in ids if each not in done])
            state = replace(state, after=ids[-1])
            watch(_add(store, people, state))
        if not page:
            state = replace(state, remaining=state.remaining[1:], after="")
    with store.writing() as transaction:
        transaction.shelves.put_one(_SYNC, state)
    with store.writing() as transaction:
        _check_size(transaction, state)
        return _conclude(transaction, state)


def install(store: Store, people: Sequence[Entity]) -> Index:
    """Makes an index of just these people."""
    state = _Sync(_next_number(store), (), ())
    _add(store, {person.id: person for person in people}, state)
    with store.writing() as transaction:
        return _conclude(transaction, state)


def current(store: Store) -> Index | None:
    with store.reading() as transaction:
        index = transaction.shelves.one(INDEX)
    return _keyed_again(store, index) if index and index.keys_version != KEYS_VERSION else index


def identifier_key(scheme: str, value: str) -> str:
    return f"{scheme}:{value}"


def _resumed(store: Store, service: QueryService, occupations: tuple[str, ...]) -> _Sync:
    with store.reading() as transaction:
        last = transaction.shelves.one(_SYNC)
    if last and last.remaining and last.occupations == occupations:
        return last
    classes = dict.fromkeys(each for one in occupations for each in service.subclasses(one))
    return _Sync(_next_number(store), occupations, tuple(classes))


def _next_number(store: Store) -> int:
    with store.reading() as transaction:
        last = transaction.shelves.one(_SYNC)
    return last.number + 1 if last else 1


def _add(store: Store, people: Mapping[str, Entity], state: _Sync) -> int:
    """The people and the place to resume from commit together."""
    keys = {name: _keys(person) for name, person in people.items()}
    with store.writing() as transaction:
        transaction.shelves.put(PEOPLE, people)
        transaction.person_keys.put(keys, state.number)
        transaction.shelves.put_one(_SYNC, state)
        return transaction.person_keys.count(state.number)


def _check_size(transaction: Transaction, state: _Sync) -> None:
    """A service that is half loaded, or the wrong one, gives valid answers with nobody in them."""
    found, last = transaction.person_keys.count(state.number), transaction.shelves.one(INDEX)
    before = last.people if last and last.occupations == state.occupations else 0
    if not found or 2 * found < before:
        raise LdmlError(
            f"Wikidata's service lists only {found:,} people with these occupations, so the index "
            "is left as it was. Check wikidata.endpoint and wikidata.occupations."
        )


def _conclude(transaction: Transaction, state: _Sync) -> Index:
    transaction.person_keys.keep_only(state.number)
    people = transaction.person_keys.count(state.number)
    index = Index(state.number, people, transaction.now, KEYS_VERSION, state.occupations)
    transaction.shelves.put_one(INDEX, index)
    return index


def _keyed_again(store: Store, index: Index) -> Index:
    with store.reading() as transaction:
        members = transaction.person_keys.members()
    for number, ids in members.items():
        for start in range(0, len(ids), _AT_ONCE):
            with store.reading() as transaction:
                kept = transaction.shelves.get(PEOPLE, ids[start : start + _AT_ONCE])
            keys = {name: _keys(each.value) for name, each in kept.items() if each.value}
            with store.writing() as transaction:
                transaction.person_keys.put(keys, number)
    index = replace(index, keys_version=KEYS_VERSION)
    with store.writing() as transaction:
        transaction.shelves.put_one(INDEX, index)
    return index


def _keys(person: Entity) -> set[str]:
    keys = {key for form in forms_of(person) for key in keys_of(form)}
    keys.add(identifier_key("wikidata", person.id))
    for statement in person.all(*IDENTIFIERS):
        if found := canonical(IDENTIFIERS[statement.property], statement.text):
            keys.add(identifier_key(found.scheme, found.value))
    return keys
