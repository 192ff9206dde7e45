"""Relates stored records to one another, and completes them from one another."""

import threading
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from catalog.additions import AboutWork, Additions
from catalog.link import Candidate, Mention, Reason, Status, Verdict, decode_reasons
from catalog.record import Citation, Record, Relation, RelationKind
from catalog.store import Store, Transaction
from catalog.store.records import Subject
from catalog.store.works import CITED_BY, WorkRelation
from enrichment.enricher import Enricher
from enrichment.step import WORKS, Work, as_decided, edition_of
from enrichment.steps.works import comparison, index, lending
from enrichment.steps.works.journals import Journals, load
from enrichment.steps.works.neighbourhood import Neighbourhood

# As a viewer that is no published record, she sees the unpublished sources too.
_LIBRARIAN = "librarian"


class WorkStep:
    name = WORKS

    def __init__(self, store: Store, journals: Journals, repository: str) -> None:
        self._store = store
        self._journals = journals
        self._oai_prefix = f"oai:{repository}:"
        self._index_edition = edition_of(comparison.VERSION, journals.digest)
        self.edition = edition_of(self._index_edition, repository)

    def prepare(self, stop: threading.Event) -> list[tuple[str, str]]:
        return index.update(self._store, self._journals, self._index_edition, stop)

    def work(self, subjects: Sequence[Subject]) -> list[Work]:
        with self._store.reading() as transaction:
            near = Neighbourhood(transaction, [each.key for each in subjects], self._oai_prefix)
        return [self._work(each, near) for each in subjects]

    def held(self, references: Sequence[Citation]) -> list[Citation]:
        """A pointer to the work that each parsed reference denotes, or else an empty one."""
        works = [comparison.cited(each, self._journals) for each in references]
        with self._store.reading() as transaction:
            fitting = index.cited_keys(transaction, works)
            near = Neighbourhood(transaction, set[str]().union(*fitting), self._oai_prefix)
            best = [next(iter(near.one_work(keys, _LIBRARIAN)), "") for keys in fitting]
            records = transaction.records.subjects(set(best))
        pointers = {each.key: lending.pointer(each.record) for each in records}
        return [
            lending.identified(pointers[k], self._oai_prefix + k) if k in pointers else Citation()
            for k in best
        ]

    def _work(self, subject: Subject, near: Neighbourhood) -> Work:
        key, record = subject.key, subject.record
        pairs = (each for each in near.relations(key, index.SAME) if each.other in near.records)
        verdicts = {near.mention(pair): _verdict(pair, near) for pair in pairs if pair.other < key}
        relations = tuple(
            Relation(kind, near.pointers[other], lending.ORIGIN)
            for kind, other in _related(key, near)
            if other in near.pointers
        )
        references = tuple(_references(subject, near))
        if not (relations or references):
            return Work(verdicts=verdicts)
        group = near.group(key)
        twins = {each: near.records[each] for each in group if each != key and each in near.records}
        lent = replace(lending.lent(record, twins) if twins else Record(), relations=relations)
        about = AboutWork(record.title, lent, references, is_duplicate=group[0] in twins)
        return Work(Additions(work=about), verdicts)


def affected_by(transaction: Transaction, mention: Mention) -> set[str]:
    """The records whose output a decision on this pair may change."""
    group = index.with_groups(transaction, [mention.key, mention.wording])
    return group | {each.other for each in transaction.works.relations(group, CITED_BY)}


def _related(key: str, near: Neighbourhood) -> Iterator[tuple[RelationKind, str]]:
    yield from ((RelationKind.SAME_WORK, each) for each in sorted(near.group(key)) if each != key)
    for kind in (RelationKind.HAS_TRANSLATION, RelationKind.TRANSLATION_OF):
        yield from ((kind, each.other) for each in near.relations(key, kind))
    yield from near.adjacent_parts(key)
    yield from ((RelationKind.CITED_BY, each) for each in near.citers(key))


def _references(subject: Subject, near: Neighbourhood) -> Iterator[tuple[Citation, Citation]]:
    for position, found in enumerate(near.citations(subject)):
        for target in near.targets(subject.key, position, subject.key)[:1]:
            if target in near.pointers:
                found = lending.completed(found, target, near.pointers[target])
        if found != (given := subject.record.references[position]):
            yield given, found


def _verdict(pair: WorkRelation, near: Neighbourhood) -> Verdict:
    cited = near.pointers[pair.other]
    names = ", ".join(name.printed for name in cited.authors[:3])
    about = "; ".join(filter(None, (names, cited.venue, cited.year, cited.volume, cited.pages)))
    candidates = (Candidate(pair.other, cited.title, about, decode_reasons(pair.reasons)),)
    if decision := near.decision(pair):
        return as_decided(decision, candidates)
    if pair.other in near.group(pair.key):
        return Verdict(Status.LINKED, (pair.other,), candidates)
    reason = Reason("would-join-others" if pair.is_sure else "maybe-same-work")
    return Verdict(Status.REVIEW, (), candidates, reason)


def make(enricher: Enricher) -> WorkStep:
    return WorkStep(enricher.store, load(enricher.journals), enricher.repository)
