"""The records around a batch: which are one work, which come before and after, which are cited."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import combinations
from operator import attrgetter

from catalog.link import Decision, Mention, Reason, decode_reasons
from catalog.record import Citation, RelationKind
from catalog.store import Transaction
from catalog.store.records import Subject
from catalog.store.works import CITED_BY, CITES, WorkRelation
from catalog.text.references import parsed_in_order
from enrichment.step import WORKS
from enrichment.steps.works.comparison import conflict
from enrichment.steps.works.index import PART, SAME, citations_in, pointer_in, with_groups, work_in
from enrichment.steps.works.lending import identified, pointer

_LARGEST_GROUP = 50
_FIRM = {"same-place", "same-identifier"}
_TRANSLATIONS = ("has-translation", "translation-of")


class Neighbourhood:
    """A published record sees only published ones, so that nothing unpublished is lent to it.

    `pointers` holds every live neighbour, and `records` at least those that may be twins.
    """

    def __init__(self, transaction: Transaction, keys: Collection[str], oai_prefix: str) -> None:
        index = transaction.works
        own = index.relations(keys)
        self._targets: dict[tuple[str, int], set[str]] = defaultdict(set)
        for each in (*own, *index.rivals(keys)):
            if each.kind == CITES:
                self._targets[each.key, each.position].add(each.other)
            elif each.kind == CITED_BY:
                self._targets[each.other, each.position].add(each.key)
        # A reference with one target needs to know nothing more about it.
        rivals = {key for found in self._targets.values() if len(found) > 1 for key in found}
        grouped = with_groups(transaction, rivals | {e.key for e in own if e.kind == SAME})
        found = [*own, *index.relations(grouped.difference(keys), SAME, *_TRANSLATIONS)]
        self._relations: dict[tuple[str, str], list[WorkRelation]] = defaultdict(list)
        for each in sorted(found, key=attrgetter("other")):
            self._relations[each.key, each.kind].append(each)
        near = grouped.union(each.other for each in found)
        self._indexed = index.get(near.union(keys))
        self._published = {key for key, each in self._indexed.items() if each.published}
        # A decision is served at once, when the index may be stale or of an older release.
        current = near - grouped - index.stale(near)
        pointers = {key: held for key in current if (held := pointer_in(self._indexed[key]))}
        subjects = transaction.records.subjects(near - pointers.keys())
        self.records = {each.key: each.record for each in subjects}
        pointers |= {key: pointer(each) for key, each in self.records.items()}
        self.pointers = {key: identified(each, oai_prefix + key) for key, each in pointers.items()}
        self._groups: dict[tuple[str, bool], list[str]] = {}
        self._decided = transaction.decisions.on([self.mention(e) for e in found if e.kind == SAME])

    def mention(self, pair: WorkRelation) -> Mention:
        """A pair is one case, whichever end it is seen from."""
        first, second = sorted((pair.key, pair.other))
        return Mention(self._indexed[second].source_id, second, WORKS, second, 0, first, second)

    def decision(self, pair: WorkRelation) -> Decision | None:
        return self._decided.get(self.mention(pair)) if self._decided else None

    def citations(self, subject: Subject) -> tuple[Citation, ...]:
        """Its references as parsed. The index has them, unless the record has changed since."""
        held = self._indexed.get(subject.key)
        stored = held and held.record_digest == subject.record_digest and citations_in(held)
        return stored or parsed_in_order(subject.record.references)

    def relations(self, key: str, kind: str, viewer: str = "") -> list[WorkRelation]:
        found = self._relations.get((key, kind), [])
        return found and [each for each in found if self._sees(viewer or key, each.other)]

    def group(self, key: str, viewer: str = "") -> list[str]:
        """The records of one work, the richest first.

        If a chain of relations would join two that cannot be one, only those hold that rest on
        a page or an identifier, and failing that only a curator's.
        """
        if (key, SAME) not in self._relations:
            return [key]
        viewer = viewer or key
        memo = key, viewer in self._published
        if memo not in self._groups:
            found = self._reached(key, viewer, self._holds)
            for stricter in (self._is_firm, self._is_accepted):
                if self._is_consistent(found):
                    break
                found = self._reached(key, viewer, stricter)
            self._groups[memo] = sorted(found, key=self._rank)
        return self._groups[memo]

    def adjacent_parts(self, key: str) -> Iterator[tuple[RelationKind, str]]:
        others = [each.other for each in self.relations(key, PART)]
        order = {k: work_in(self._indexed[k]).order for k in (key, *others) if others}
        if before := [(order[k], k) for k in others if order[k] < order[key]]:
            yield RelationKind.CONTINUES, max(before)[1]
        if after := [(order[k], k) for k in others if order[k] > order[key]]:
            yield RelationKind.CONTINUED_BY, min(after)[1]

    def targets(self, citer: str, position: int, viewer: str) -> list[str]:
        return self.one_work(self._targets.get((citer, position), ()), viewer)

    def one_work(self, fitting: Collection[str], viewer: str) -> list[str]:
        """What a reference denotes, best first. It is nothing if it fits two different works."""
        found = [key for key in fitting if self._sees(viewer, key)]
        if len(found) < 2:
            return found
        found.sort(key=self._rank)
        group = self.group(found[0], viewer)
        versions = (e.other for k in group for t in _TRANSLATIONS for e in self.relations(k, t))
        return found if set(found) <= {*group, *versions} else []

    def citers(self, key: str) -> Collection[str]:
        found = self.relations(key, CITED_BY)
        return dict.fromkeys(e.other for e in found if self.targets(e.other, e.position, key))

    def _sees(self, viewer: str, key: str) -> bool:
        return key in self._published or viewer not in self._published

    def _reached(self, key: str, viewer: str, holds: Callable[[WorkRelation], bool]) -> set[str]:
        found, waiting = {key}, [key]
        while waiting:
            for pair in self.relations(waiting.pop(), SAME, viewer):
                if pair.other not in found and holds(pair):
                    found.add(pair.other)
                    waiting.append(pair.other)
        return found

    def _holds(self, pair: WorkRelation) -> bool:
        return self._is_accepted(pair) if self.decision(pair) else pair.is_sure

    def _is_firm(self, pair: WorkRelation) -> bool:
        codes = {each.code for each in decode_reasons(pair.reasons) if isinstance(each, Reason)}
        return self._holds(pair) if codes & _FIRM else self._is_accepted(pair)

    def _is_accepted(self, pair: WorkRelation) -> bool:
        return bool((decision := self.decision(pair)) and decision.linked)

    def _is_consistent(self, group: set[str]) -> bool:
        if len(group) > _LARGEST_GROUP:
            return False
        direct = {(e.key, e.other): e for k in group for e in self._relations.get((k, SAME), ())}
        for one, other in combinations(sorted(group), 2):
            if pair := direct.get((one, other)):
                if self.decision(pair) and not self._is_accepted(pair):
                    return False
            elif conflict(work_in(self._indexed[one]), work_in(self._indexed[other])):
                return False
        return True

    def _rank(self, key: str) -> tuple[int, str]:
        return -work_in(self._indexed[key]).richness, key
