"""Relates stored records to one another, and completes them from one another."""

import threading
from collections.abc import Collection, Iterator, Mapping, Sequence

from msgspec.structs import replace

from catalog.additions import AboutWork, Additions
from catalog.link import Candidate, Mention, Reason, Status, Verdict, decode_reasons
from catalog.record import Citation, Record, Relation, RelationKind
from catalog.store import Store, Transaction
from catalog.store.records import Subject
from catalog.store.works import Tied
from catalog.text.references import parsed
from enrichment.enricher import Enricher
from enrichment.step import WORKS, Work, as_decided, edition_of
from enrichment.steps.works import comparison, index, lending
from enrichment.steps.works.journals import Journals, load
from enrichment.steps.works.neighbourhood import Neighbourhood


class WorkStep:
    name = WORKS

    def __init__(self, store: Store, journals: Journals, repository: str) -> None:
        self._store = store
        self._journals = journals
        self._repository = repository
        self._index_edition = edition_of(comparison.VERSION, journals.digest)
        self.edition = edition_of(self._index_edition, repository)

    def prepare(self, stop: threading.Event) -> list[tuple[str, str]]:
        return index.update(self._store, self._journals, self._index_edition, stop)

    def work(self, subjects: Sequence[Subject]) -> list[Work]:
        with self._store.reading() as transaction:
            near = Neighbourhood(transaction, [each.key for each in subjects])
            wanted = {key for each in subjects for key in _mentioned(each, near)}
            records = _records(transaction, wanted)
        return [self._work(each, near, records) for each in subjects]

    def _work(self, subject: Subject, near: Neighbourhood, records: Mapping[str, Record]) -> Work:
        key, record = subject.key, subject.record
        group = near.group(key)
        twins = {each: records[each] for each in group if each != key and each in records}
        relations = tuple(
            Relation(kind, self._pointer(other, records), lending.ORIGIN)
            for kind, other in _related(key, near)
            if other in records
        )
        about = AboutWork(
            title=record.title,
            lent=replace(lending.lent(record, twins), relations=relations),
            references=tuple(self._references(subject, near, records)),
            is_duplicate=group[0] != key and group[0] in records,
        )
        is_empty = not (relations or about.references)
        cases = (t for t in near.ties(key, index.SAME) if t.other < key and t.other in records)
        verdicts = {near.mention(tie): _verdict(tie, near, records[tie.other]) for tie in cases}
        return Work(Additions(work=None if is_empty else about), verdicts)

    def _references(
        self, subject: Subject, near: Neighbourhood, records: Mapping[str, Record]
    ) -> Iterator[tuple[Citation, Citation]]:
        for position, given in enumerate(subject.record.references):
            found = parsed(given)
            for target in near.targets(subject.key, position)[:1]:
                if target in records:
                    found = lending.completed(found, target, self._pointer(target, records))
            if found != given:
                yield given, found

    def _pointer(self, key: str, records: Mapping[str, Record]) -> Citation:
        return lending.pointer(f"oai:{self._repository}:{key}", records[key])


def affected_by(transaction: Transaction, mention: Mention) -> set[str]:
    """The records whose output a decision on this pair may change."""
    group = index.with_groups(transaction, [mention.key, mention.wording])
    return group | {t.other for t in transaction.works.ties(group) if t.kind == index.CITED_BY}


def _related(key: str, near: Neighbourhood) -> Iterator[tuple[RelationKind, str]]:
    yield from ((RelationKind.SAME_WORK, each) for each in sorted(near.group(key)) if each != key)
    for kind in (RelationKind.HAS_TRANSLATION, RelationKind.TRANSLATION_OF):
        yield from ((kind, tie.other) for tie in near.ties(key, kind.value))
    kinds = (RelationKind.CONTINUES, RelationKind.CONTINUED_BY)
    yield from (
        (k, other) for k, other in zip(kinds, near.adjacent_parts(key), strict=True) if other
    )
    yield from ((RelationKind.CITED_BY, each) for each in near.citers(key))


def _mentioned(subject: Subject, near: Neighbourhood) -> Iterator[str]:
    yield from (other for _, other in _related(subject.key, near))
    for kind in (index.SAME, index.CITES):
        yield from (tie.other for tie in near.ties(subject.key, kind))


def _records(transaction: Transaction, keys: Collection[str]) -> dict[str, Record]:
    return {each.key: each.record for each in transaction.records.subjects(keys)}


def _verdict(tie: Tied, near: Neighbourhood, other: Record) -> Verdict:
    cited = lending.pointer("", other)
    names = ", ".join(name.printed for name in cited.authors[:3])
    about = "; ".join(filter(None, (names, cited.venue, cited.year, cited.volume, cited.pages)))
    candidates = (Candidate(tie.other, other.title, about, decode_reasons(tie.reasons)),)
    if decision := near.decision(tie):
        return as_decided(decision, candidates)
    if tie.other in near.group(tie.key):
        return Verdict(Status.LINKED, (tie.other,), candidates)
    reason = Reason("would-join-others" if tie.is_sure else "maybe-same-work")
    return Verdict(Status.REVIEW, (), candidates, reason)


def make(enricher: Enricher) -> WorkStep:
    return WorkStep(enricher.store, load(enricher.journals), enricher.repository)
