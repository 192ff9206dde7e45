"""Keeps the index of works current. A record is compared only with those that share a key."""

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from msgspec import defstruct
from msgspec.msgpack import Decoder, encode
from msgspec.structs import replace

from catalog.link import encode_reasons
from catalog.record import Citation, Value
from catalog.store import Store, Transaction
from catalog.store.key_values import Namespace
from catalog.store.records import Subject
from catalog.store.works import CITED_BY, CITES, Indexed, WorkRelation
from catalog.text.references import first_mentions, parsed_in_order
from enrichment.isolation import isolating
from enrichment.step import WORKS
from enrichment.steps.works.comparison import Work, cited, is_cited, keys_of, relate, work_of
from enrichment.steps.works.journals import Journals
from enrichment.steps.works.lending import pointer

T = TypeVar("T")

SAME, PART = "same-work", "part"
HAS_TRANSLATION, TRANSLATION_OF = "has-translation", "translation-of"
EDITION = Namespace("works-edition", Decoder(str))

_BATCH = 500
_LARGEST_BLOCK = 50
_MOST_CITERS = 5000
# A record is also filed under the blocks of its references, behind this mark.
_CITING = ">"
_MIRRORED = {HAS_TRANSLATION: TRANSLATION_OF, TRANSLATION_OF: HAS_TRANSLATION, CITES: CITED_BY}


class Reference(Value, frozen=True):
    """`blocks` are those of the works that it may denote."""

    work: Work
    blocks: tuple[str, ...]


class Profile(Value, frozen=True):
    """`pointer` spares the step the reading of the record, and `citations` a second parsing."""

    work: Work
    pointer: Citation
    references: tuple[Reference, ...] = ()
    citations: tuple[Citation, ...] = ()


def _reader(field: str, kind: type[T]) -> Callable[[Indexed], T]:
    """Reads one field of a stored profile, and leaves the others undecoded. () if it is absent."""
    decoder = Decoder(defstruct(field, [(field, kind, ())]))
    return lambda indexed: getattr(decoder.decode(indexed.profile), field)


work_in = _reader("work", Work)
pointer_in = _reader("pointer", Citation)
citations_in = _reader("citations", tuple[Citation, ...])
_references_in = _reader("references", tuple[Reference, ...])


def update(
    store: Store, journals: Journals, edition: str, stop: threading.Event
) -> list[tuple[str, str]]:
    """Each batch commits together with the marks on the records whose output it may change.

    Gives the records that could not be indexed, each with the reason.
    """
    with store.writing() as transaction:
        if transaction.key_values.one(EDITION) != edition:
            transaction.works.clear()
            transaction.key_values.put_one(EDITION, edition)
    after, failed = "", []
    while not stop.is_set():
        with store.reading() as transaction:
            outdated = transaction.works.outdated(after, _BATCH)
        if not outdated:
            break
        for key, reason in isolating(partial(_index, store, journals, outdated), list(outdated)):
            failed.append((key, reason))
            _index(store, journals, {}, [key])
        after = list(outdated)[-1]
    return failed


def with_groups(transaction: Transaction, keys: Collection[str]) -> set[str]:
    """The records, and all that may be the same work as one of them."""
    found, frontier = set(keys), set(keys)
    while frontier:
        frontier = {each.other for each in transaction.works.relations(frontier, SAME)} - found
        found |= frontier
    return found


def cited_keys(transaction: Transaction, references: Sequence[Work]) -> list[set[str]]:
    """The records that each may denote, for references that are in no record."""
    own = [keys_of(each) for each in references]
    blocks = transaction.works.blocks(set[str]().union(*own))
    blocks = {name: keys for name, keys in blocks.items() if len(keys) <= _LARGEST_BLOCK}
    stored = transaction.works.get(set[str]().union(*blocks.values()))
    near = ({key for name in names for key in blocks.get(name, ())} for names in own)
    return [
        {key for key in keys if is_cited(reference, work_in(stored[key]))}
        for reference, keys in zip(references, near, strict=True)
    ]


def _index(
    store: Store, journals: Journals, is_published: dict[str, bool], keys: Sequence[str]
) -> None:
    """A record that is deleted, or that `is_published` does not list, leaves the index."""
    with store.reading() as transaction:
        subjects = transaction.records.subjects(is_published.keys() & keys)
    fresh = {subject.key: _profile(subject, journals) for subject in subjects}
    with store.reading() as transaction:
        batch = _Batch(transaction, fresh, set(keys))
    found = {
        (each.key, each.kind, each.other, each.position): each
        for relation in batch.relations()
        for each in (relation, _mirrored(relation))
    }
    indexed = {
        e.key: Indexed(e.source_id, is_published[e.key], e.record_digest, encode(fresh[e.key]))
        for e in subjects
    }
    with store.writing() as transaction:
        affected = _affected(transaction, keys)
        transaction.works.remove(keys)
        transaction.works.add(indexed, batch.filed, found.values())
        transaction.enrichments.expire(WORKS, affected | _affected(transaction, keys))


class _Batch:
    """New profiles, together with all the stored ones that share a block with them."""

    def __init__(
        self, transaction: Transaction, fresh: dict[str, Profile], outdated: set[str]
    ) -> None:
        self._fresh = fresh
        self._own = {key: keys_of(each.work) for key, each in fresh.items()}
        cited = {key: {b for r in fresh[key].references for b in r.blocks} for key in fresh}
        own = set[str]().union(*self._own.values())
        self._blocks = transaction.works.blocks(own.union(*cited.values()))
        for members in self._blocks.values():
            members[:] = (key for key in members if key not in outdated)
        self.filed = [*self._file(), *((_CITING + b, key) for key in cited for b in cited[key])]
        self._blocks = {b: keys for b, keys in self._blocks.items() if len(keys) <= _LARGEST_BLOCK}
        citing = transaction.works.blocks([_CITING + b for b in own if b in self._blocks])
        self._citers = {
            name.removeprefix(_CITING): set(keys[:_MOST_CITERS]) - outdated
            for name, keys in citing.items()
        }
        self._accepted = transaction.decisions.accepted_pairs(WORKS, fresh)
        near = set[str]().union(*self._blocks.values(), *self._accepted) - outdated
        citers = set[str]().union(*self._citers.values())
        stored = transaction.works.get(near | citers)
        self._works = {key: work_in(stored[key]) for key in near & stored.keys()}
        self._works |= {key: each.work for key, each in fresh.items()}
        self._references = {key: _references_in(stored[key]) for key in citers}

    def relations(self) -> Iterator[WorkRelation]:
        # A pair that a curator has accepted stays related, whatever is corrected in it.
        for one, other in self._accepted:
            if one in self._works and other in self._works:
                yield WorkRelation(one, SAME, other, is_sure=False)
        for key in self._fresh:
            yield from self._versions(key)
            yield from self._citations(key)

    def _versions(self, key: str) -> Iterator[WorkRelation]:
        """To the records of the same work, its translations and its other parts."""
        for other in self._members(self._own[key]):
            if other not in self._fresh or other > key:
                is_near = key.partition("/")[0] == other.partition("/")[0]
                found = relate(self._works[key], self._works[other], same_source=is_near)
                if found and (is_near or found.kind != PART):
                    reasons = encode_reasons(found.reasons)
                    yield WorkRelation(key, found.kind, other, 0, found.is_sure, reasons)

    def _citations(self, key: str) -> Iterator[WorkRelation]:
        for position, reference in enumerate(self._fresh[key].references):
            for other in self._members(reference.blocks):
                if other != key and is_cited(reference.work, self._works[other]):
                    yield WorkRelation(key, CITES, other, position)
        blocks = self._own[key] & self._citers.keys()
        for citer in {citer for block in blocks for citer in self._citers[block]}:
            for position, reference in enumerate(self._references[citer]):
                is_near = not blocks.isdisjoint(reference.blocks)
                if is_near and is_cited(reference.work, self._works[key]):
                    yield WorkRelation(citer, CITES, key, position)

    def _members(self, blocks: Iterable[str]) -> set[str]:
        return {key for block in blocks for key in self._blocks.get(block, ())}

    def _file(self) -> Iterator[tuple[str, str]]:
        """A block stops growing once it is too large to say anything."""
        for key, blocks in self._own.items():
            for block in blocks:
                if len(members := self._blocks.setdefault(block, [])) <= _LARGEST_BLOCK:
                    members.append(key)
                    yield block, key


def _profile(subject: Subject, journals: Journals) -> Profile:
    citations = parsed_in_order(subject.record.references)
    works = (cited(each, journals) for each in first_mentions(citations))
    references = tuple(Reference(each, tuple(keys_of(each))) for each in works)
    return Profile(
        work_of(subject.record, journals), pointer(subject.record), references, citations
    )


def _mirrored(one: WorkRelation) -> WorkRelation:
    return replace(one, key=one.other, kind=_MIRRORED.get(one.kind, one.kind), other=one.key)


def _affected(transaction: Transaction, keys: Collection[str]) -> set[str]:
    """A reference that gains or loses a second target changes for the first one too."""
    near = [*transaction.works.relations(keys), *transaction.works.rivals(keys)]
    same = {each.other for each in near if each.kind == SAME}
    return {*keys, *(each.other for each in near), *with_groups(transaction, same)}
