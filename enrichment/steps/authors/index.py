"""The local index of people by occupation, and the sync that builds it."""

from collections.abc import Callable, Mapping, Sequence

from msgspec.msgpack import Decoder
from msgspec.structs import replace

from catalog.errors import LdmlError
from catalog.record import Value
from catalog.store import Store, Transaction
from catalog.store.key_values import Namespace
from enrichment.authorities.wikidata.checkpoint import Checkpoint
from enrichment.authorities.wikidata.entity import Entity
from enrichment.authorities.wikidata.lookups import PEOPLE
from enrichment.authorities.wikidata.service import QueryService
from enrichment.state import INDEX, UNFINISHED_SYNC, Index
from enrichment.steps.authors.forms import keys_of
from enrichment.steps.authors.person import Person

LOCK = "sync-wikidata"
KEYS_VERSION = 2
"""Raise it when the keys change, and every index is keyed again from its stored people."""
_AT_ONCE = 1000


class _Sync(Value, frozen=True):
    """What is left to do.

    `roots` are the occupations whose subclasses are not known yet. `remaining` are those still to
    list, the first of them from `after` on. `listed` are people who are still to be read.
    """

    number: int
    occupations: tuple[str, ...]
    remaining: tuple[str, ...]
    after: str = ""
    roots: tuple[str, ...] = ()
    listed: tuple[str, ...] = ()


_SYNC = Namespace("wikidata-sync", Decoder(_Sync))


def sync(
    store: Store,
    service: QueryService,
    checkpoint: Checkpoint,
    occupations: Sequence[str],
    watch: Callable[[int], None],
) -> Index:
    """Goes on from the last answer of an unfinished sync. `watch` is told how many people it has.

    `checkpoint` is the one in which the service keeps its answers.
    """
    state = _resumed(store, checkpoint, tuple(occupations))
    while state.roots or state.remaining:
        if state.listed:
            state = _read_people(store, service, checkpoint, state, watch)
            continue
        state = _with_subclasses(service, state) if state.roots else _with_page(service, state)
        with store.writing() as transaction:
            transaction.key_values.put_one(_SYNC, state)
            checkpoint.count_answer(transaction)
    with store.writing() as transaction:
        checkpoint.end(transaction)
        found, last = transaction.person_keys.count(state.number), transaction.key_values.one(INDEX)
        before = last.people if last and last.occupations == state.occupations else 0
        # A service that is half loaded, or the wrong one, gives valid answers with nobody in them.
        if found and 2 * found >= before:
            return _conclude(transaction, state)
    raise LdmlError(
        f"Wikidata's service lists only {found:,} people with these occupations, so the index "
        "is left as it was. Check wikidata.endpoint and wikidata.occupations."
    )


def install(store: Store, people: Sequence[Entity]) -> Index:
    """Makes an index of just these people."""
    by_id = {person.id: person for person in people}
    with store.writing() as transaction:
        state = _Sync(_next_number(transaction), (), ())
        _add(transaction, by_id, _keys_by_id(by_id), state)
        return _conclude(transaction, state)


def current(store: Store) -> Index | None:
    with store.reading() as transaction:
        index = transaction.key_values.one(INDEX)
    return _keyed_again(store, index) if index and index.keys_version != KEYS_VERSION else index


def identifier_key(scheme: str, value: str) -> str:
    return f"{scheme}:{value}"


def _resumed(store: Store, checkpoint: Checkpoint, occupations: tuple[str, ...]) -> _Sync:
    with store.writing() as transaction:
        state = transaction.key_values.one(_SYNC)
        # Release 0.1.0 marked an unfinished sync only by what remained.
        is_unfinished = transaction.key_values.one(UNFINISHED_SYNC) or (state and state.remaining)
        if not (state and is_unfinished and state.occupations == occupations):
            checkpoint.end(transaction)
            state = _Sync(_next_number(transaction), occupations, (), roots=occupations)
            transaction.key_values.put_one(_SYNC, state)
        checkpoint.begin(transaction, transaction.person_keys.count(state.number))
    return state


def _next_number(transaction: Transaction) -> int:
    last = transaction.key_values.one(_SYNC)
    return last.number + 1 if last else 1


def _with_subclasses(service: QueryService, state: _Sync) -> _Sync:
    classes = dict.fromkeys((*state.remaining, *service.subclasses(state.roots[0])))
    return replace(state, roots=state.roots[1:], remaining=tuple(classes))


def _with_page(service: QueryService, state: _Sync) -> _Sync:
    if page := service.members(state.remaining[0], state.after):
        return replace(state, listed=tuple(page), after=page[-1])
    return replace(state, remaining=state.remaining[1:], after="")


def _read_people(
    store: Store,
    service: QueryService,
    checkpoint: Checkpoint,
    state: _Sync,
    watch: Callable[[int], None],
) -> _Sync:
    ids, state = state.listed[:_AT_ONCE], replace(state, listed=state.listed[_AT_ONCE:])
    with store.reading() as transaction:
        # Many people have two of the occupations.
        done = transaction.person_keys.found_by(state.number, ids)
    people = service.people([each for each in ids if each not in done])
    keys = _keys_by_id(people)
    with store.writing() as transaction:
        count = _add(transaction, people, keys, state)
        checkpoint.advance(transaction, count)
    watch(count)
    return state


def _add(
    transaction: Transaction,
    people: Mapping[str, Entity],
    keys: Mapping[str, set[str]],
    state: _Sync,
) -> int:
    """The people and the place to resume from commit together."""
    transaction.key_values.put(PEOPLE, people)
    transaction.person_keys.put(keys, state.number)
    transaction.key_values.put_one(_SYNC, state)
    return transaction.person_keys.count(state.number)


def _conclude(transaction: Transaction, state: _Sync) -> Index:
    transaction.person_keys.keep_only(state.number)
    people = transaction.person_keys.count(state.number)
    index = Index(state.number, people, transaction.now, KEYS_VERSION, state.occupations)
    transaction.key_values.put_one(INDEX, index)
    return index


def _keyed_again(store: Store, index: Index) -> Index:
    with store.reading() as transaction:
        members = transaction.person_keys.members()
    for number, ids in members.items():
        for start in range(0, len(ids), _AT_ONCE):
            with store.reading() as transaction:
                kept = transaction.key_values.get(PEOPLE, ids[start : start + _AT_ONCE])
            keys = _keys_by_id({name: each.value for name, each in kept.items() if each.value})
            with store.writing() as transaction:
                transaction.person_keys.put(keys, number)
    index = replace(index, keys_version=KEYS_VERSION)
    with store.writing() as transaction:
        transaction.key_values.put_one(INDEX, index)
    return index


def _keys_by_id(people: Mapping[str, Entity]) -> dict[str, set[str]]:
    return {name: _keys(Person(entity)) for name, entity in people.items()}


def _keys(person: Person) -> set[str]:
    names = {key for form in person.forms for key in keys_of(form)}
    identifiers = (identifier_key(each.scheme, each.value) for each in person.identifiers)
    return {*names, identifier_key("wikidata", person.entity.id), *identifiers}
