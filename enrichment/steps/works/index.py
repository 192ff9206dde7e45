"""Keeps the index of works current. A record is compared only with those that share a key."""

import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial

from msgspec import msgpack

from catalog.link import encode_reasons
from catalog.record import Value
from catalog.store import Store, Transaction
from catalog.store.key_values import Namespace
from catalog.store.records import Subject
from catalog.store.works import Indexed, Tied
from catalog.text.references import parsed
from enrichment.isolation import isolating
from enrichment.step import WORKS
from enrichment.steps.works.comparison import Work, cited, is_cited, keys_of, relate, work_of
from enrichment.steps.works.journals import Journals

SAME, PART, CITES, CITED_BY = "same-work", "part", "cites", "cited-by"
EDITION = Namespace("works-edition", msgpack.Decoder(str))

_BATCH = 500
_LARGEST_BLOCK = 50
_MOST_CITERS = 5000
_MIRRORED = {
    "has-translation": "translation-of",
    "translation-of": "has-translation",
    CITES: CITED_BY,
}


class Reference(Value, frozen=True):
    """`blocks` are those of the works that it may denote."""

    work: Work
    blocks: frozenset[str]


class Profile(Value, frozen=True):
    work: Work
    blocks: frozenset[str]
    references: tuple[Reference, ...] = ()


class _Head(Value, frozen=True):
    """A Profile with its references left unread."""

    work: Work


_PROFILES = msgpack.Decoder(Profile)
_HEADS = msgpack.Decoder(_Head)


def work_in(indexed: Indexed) -> Work:
    return _HEADS.decode(indexed.profile).work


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
            _index(store, journals, outdated, [key], leave_out=True)
        after = list(outdated)[-1]
    return failed


def with_groups(transaction: Transaction, keys: Collection[str]) -> set[str]:
    """The records, and all that may be the same work as one of them."""
    found, frontier = set(keys), set(keys)
    while frontier:
        frontier = {t.other for t in transaction.works.ties(frontier) if t.kind == SAME} - found
        found |= frontier
    return found


def _index(
    store: Store,
    journals: Journals,
    is_published: dict[str, bool],
    keys: Sequence[str],
    *,
    leave_out: bool = False,
) -> None:
    outdated = {key: is_published[key] for key in keys}
    with store.reading() as transaction:
        subjects = [] if leave_out else transaction.records.subjects(keys)
    fresh = {subject.key: _profile(subject, journals) for subject in subjects}
    with store.reading() as transaction:
        batch = _Batch(transaction, fresh, outdated)
    found = [*batch.accepted, *(tie for key in fresh for tie in batch.ties(key))]
    tied = {each[:4]: each for tie in found for each in (tie, _mirrored(tie))}
    indexed = {
        each.key: Indexed(
            each.source_id,
            outdated[each.key],
            each.record_digest,
            msgpack.encode(fresh[each.key]),
        )
        for each in subjects
    }
    with store.writing() as transaction:
        touched = [*transaction.works.ties(outdated), *tied.values()]
        transaction.works.remove(outdated)
        transaction.works.add(indexed, batch.filed, tied.values())
        transaction.enrichments.expire(WORKS, _affected(transaction, outdated, touched))


class _Batch:
    """New profiles, together with all the stored ones that share a block with them."""

    def __init__(
        self, transaction: Transaction, fresh: dict[str, Profile], outdated: Collection[str]
    ) -> None:
        self._fresh = fresh
        asked = {name for each in fresh.values() for name in _asked(each)}
        wanted = asked.union(*map(_filed, fresh.values()))
        stored = transaction.works.blocks(wanted)
        self._blocks = {b: [k for k in stored.get(b, ()) if k not in outdated] for b in wanted}
        self.filed = list(self._file())
        pairs = transaction.decisions.accepted_pairs(WORKS, fresh)
        citers = (self._citing(each) for each in fresh.values())
        near = self._members(name for name in asked if name[0] != ">").union(*citers, *pairs)
        others = transaction.works.get([key for key in near if key not in outdated])
        self._profiles = {key: _PROFILES.decode(each.profile) for key, each in others.items()}
        self._profiles |= fresh
        # A pair that a curator has accepted stays tied, whatever is corrected in it.
        self.accepted = [
            Tied(one, SAME, other, is_sure=False)
            for one, other in pairs
            if one in self._profiles and other in self._profiles
        ]

    def ties(self, key: str) -> Iterator[Tied]:
        own = self._fresh[key]
        for other in self._members(own.blocks) - {key}:
            if (other not in self._fresh or other > key) and (tie := self._related(key, other)):
                yield tie
        for position, reference in enumerate(own.references):
            for other in self._members(reference.blocks) - {key}:
                if is_cited(reference.work, self._profiles[other].work):
                    yield Tied(key, CITES, other, position)
        telling = self._telling(own.blocks)
        for citer in self._citing(own) - self._fresh.keys():
            for position, reference in enumerate(self._profiles[citer].references):
                is_near = not telling.isdisjoint(reference.blocks)
                if is_near and is_cited(reference.work, own.work):
                    yield Tied(citer, CITES, key, position)

    def _related(self, key: str, other: str) -> Tied | None:
        is_near = key.partition("/")[0] == other.partition("/")[0]
        tie = relate(self._profiles[key].work, self._profiles[other].work, same_source=is_near)
        if not tie or (tie.kind == PART and not is_near):
            return None
        return Tied(key, tie.kind, other, 0, tie.is_sure, encode_reasons(tie.reasons))

    def _members(self, names: Iterable[str]) -> set[str]:
        return {key for name in self._telling(names) for key in self._blocks[name]}

    def _citing(self, profile: Profile) -> set[str]:
        return {key for b in self._telling(profile.blocks) for key in self._blocks[_citers(b)]}

    def _telling(self, names: Iterable[str]) -> set[str]:
        return {name for name in names if len(self._blocks[name]) <= _LARGEST_BLOCK}

    def _file(self) -> Iterator[tuple[str, str]]:
        """A block stops growing once it is too large to say anything."""
        for key, each in self._fresh.items():
            for name in _filed(each):
                most = _LARGEST_BLOCK if name in each.blocks else _MOST_CITERS
                if len(self._blocks[name]) <= most:
                    self._blocks[name].append(key)
                    yield name, key


def _profile(subject: Subject, journals: Journals) -> Profile:
    work = work_of(subject.record, journals)
    works = (cited(parsed(each), journals) for each in subject.record.references)
    references = tuple(Reference(each, frozenset(keys_of(each))) for each in works)
    return Profile(work, frozenset(keys_of(work)), references)


def _citers(block: str) -> str:
    return f">{block}"


def _filed(profile: Profile) -> frozenset[str]:
    return profile.blocks | {_citers(b) for each in profile.references for b in each.blocks}


def _asked(profile: Profile) -> frozenset[str]:
    cited_blocks = (each.blocks for each in profile.references)
    return profile.blocks.union(map(_citers, profile.blocks), *cited_blocks)


def _mirrored(tie: Tied) -> Tied:
    return tie._replace(key=tie.other, kind=_MIRRORED.get(tie.kind, tie.kind), other=tie.key)


def _affected(transaction: Transaction, keys: Collection[str], touched: list[Tied]) -> set[str]:
    """A reference that gains or loses a second target changes for the first one too."""
    references = {(t.other, t.position) for t in touched if t.kind == CITED_BY and t.key in keys}
    citing = transaction.works.ties({citer for citer, _ in references})
    rivals = {t.other for t in citing if t.kind == CITES and (t.key, t.position) in references}
    same = {each.other for each in touched if each.kind == SAME}
    return {*keys, *(each.other for each in touched), *rivals, *with_groups(transaction, same)}
