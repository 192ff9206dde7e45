"""The records around a batch: which are one work, which come before and after, which are cited."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import combinations

from catalog.link import Decision, Mention
from catalog.store import Transaction
from catalog.store.works import WorkRelation
from enrichment.step import WORKS
from enrichment.steps.works.comparison import Work, conflict
from enrichment.steps.works.index import CITED_BY, CITES, PART, SAME, with_groups, work_in

_LARGEST_GROUP = 50
_TRANSLATIONS = ("has-translation", "translation-of")


class Neighbourhood:
    """A published record sees only published ones, so that nothing unpublished is lent to it."""

    def __init__(self, transaction: Transaction, keys: Collection[str]) -> None:
        own = transaction.works.relations(keys)
        citing = transaction.works.relations({each.other for each in own if each.kind == CITED_BY})
        cited = {each.other for each in (*own, *citing) if each.kind == CITES}
        grouped = transaction.works.relations(with_groups(transaction, {*keys, *cited}))
        self._relations: dict[tuple[str, str], list[WorkRelation]] = defaultdict(list)
        for relation in sorted({*own, *citing, *grouped}):
            self._relations[relation.key, relation.kind].append(relation)
        near = {key for relation in (*own, *grouped) for key in (relation.key, relation.other)}
        self._indexed = transaction.works.get({*keys, *near, *cited})
        self._works: dict[str, Work] = {}
        self._groups: dict[tuple[str, bool], list[str]] = {}
        pairs = [self.mention(relation) for relation in grouped if relation.kind == SAME]
        self._decided = transaction.decisions.on(pairs)

    def mention(self, relation: WorkRelation) -> Mention:
        """A pair is one case, whichever end it is seen from."""
        first, second = sorted((relation.key, relation.other))
        return Mention(self._indexed[second].source_id, second, WORKS, second, 0, first, second)

    def decision(self, relation: WorkRelation) -> Decision | None:
        return self._decided.get(self.mention(relation))

    def relations(self, key: str, kind: str, viewer: str = "") -> list[WorkRelation]:
        found = self._relations.get((key, kind), [])
        if not found or not self._indexed[viewer or key].published:
            return found
        return [each for each in found if self._indexed[each.other].published]

    def group(self, key: str, viewer: str = "") -> list[str]:
        """The records of one work, the richest first.

        If a chain of relations would join two that cannot be one, only a curator's relations hold.
        """
        if key not in self._indexed:
            return [key]
        viewer = viewer or key
        memo = key, self._indexed[viewer].published
        if memo not in self._groups:
            found = self._reached(key, viewer, self._holds)
            if not self._is_consistent(found):
                found = self._reached(key, viewer, self._is_accepted)
            self._groups[memo] = sorted(found, key=self._rank)
        return self._groups[memo]

    def adjacent_parts(self, key: str) -> tuple[str | None, str | None]:
        parts = [(self._work(each.other).order, each.other) for each in self.relations(key, PART)]
        own = self._work(key).order if parts else ()
        before = max((each for each in parts if each[0] < own), default=None)
        after = min((each for each in parts if each[0] > own), default=None)
        return before[1] if before else None, after[1] if after else None

    def targets(self, citer: str, position: int, viewer: str = "") -> list[str]:
        """What a reference denotes, best first. It is nothing if it fits two different works."""
        viewer = viewer or citer
        relations = self.relations(citer, CITES, viewer)
        found = sorted(
            (each.other for each in relations if each.position == position), key=self._rank
        )
        if not found:
            return []
        group = self.group(found[0], viewer)
        versions = (
            t.other for k in group for kind in _TRANSLATIONS for t in self.relations(k, kind)
        )
        return found if set(found) <= {*group, *versions} else []

    def citers(self, key: str) -> Iterator[str]:
        relations = self.relations(key, CITED_BY)
        sure = (
            each.other for each in relations if key in self.targets(each.other, each.position, key)
        )
        return iter(dict.fromkeys(sure))

    def _reached(self, key: str, viewer: str, holds: Callable[[WorkRelation], bool]) -> set[str]:
        found, waiting = {key}, [key]
        while waiting:
            for relation in self.relations(waiting.pop(), SAME, viewer):
                if relation.other not in found and holds(relation):
                    found.add(relation.other)
                    waiting.append(relation.other)
        return found

    def _holds(self, relation: WorkRelation) -> bool:
        return self._is_accepted(relation) if self.decision(relation) else relation.is_sure

    def _is_accepted(self, relation: WorkRelation) -> bool:
        decision = self.decision(relation)
        return bool(decision and decision.linked)

    def _is_consistent(self, group: set[str]) -> bool:
        if len(group) > _LARGEST_GROUP:
            return False
        direct = {
            (t.key, t.other): t for key in group for t in self._relations.get((key, SAME), ())
        }
        for one, other in combinations(sorted(group), 2):
            if relation := direct.get((one, other)):
                if self.decision(relation) and not self._is_accepted(relation):
                    return False
            elif conflict(self._work(one), self._work(other)):
                return False
        return True

    def _rank(self, key: str) -> tuple[int, str]:
        return -self._work(key).richness, key

    def _work(self, key: str) -> Work:
        if key not in self._works:
            self._works[key] = work_in(self._indexed[key])
        return self._works[key]
