"""The queue of links in doubt, and decisions on them. The machine never overrules a decision."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from msgspec.structs import replace

from catalog.errors import BadIdError, LdmlError, OvertakenError, SettingsError
from catalog.link import Case, Decision, Mention
from catalog.record import Record
from catalog.store import Store, Transaction
from catalog.store.links import Scope
from enrichment.authorities import AUTHORITIES
from enrichment.batches import Tally, enrich_batch
from enrichment.step import WORKS
from enrichment.steps import STEPS
from publishing.served import served_records

if TYPE_CHECKING:
    from enrichment.enricher import Enricher

PATIENCE = 5
"""Seconds to wait for Wikidata. A curator is waiting too, and the facts can come later."""
_BATCH = 200


@dataclass(frozen=True, slots=True)
class Entry:
    """`alike` counts the collection's cases in doubt that are worded as this one is."""

    case: Case
    record: Record
    alike: int = 1


def entries(
    transaction: Transaction, scope: Scope, find: str, prefix: str, limit: int, offset: int = 0
) -> list[Entry]:
    """The cases in doubt, or with `find` any that match. `prefix` begins our OAI identifiers."""
    links = transaction.links
    if find:
        found = [(each, 1) for each in links.search(scope, find.removeprefix(prefix), find, limit)]
    else:
        found = links.queue(scope, limit, offset)
    records = served_records(transaction, {case.mention.key for case, _ in found})
    return [Entry(case, records[case.mention.key], alike) for case, alike in found]


def case(store: Store, number: int) -> Case:
    with store.reading() as transaction:
        found = transaction.links.find(number)
    if not found:
        raise LdmlError(f'There is no case {number}. "ldml review" lists them.')
    return found


class Reviewer:
    """Each decision is served at once, and counts the records that it covers.

    `seen` is the number of the last decision on the case that the curator was shown.
    """

    def __init__(self, enricher: "Enricher") -> None:
        self.enricher = enricher
        self._steps = enricher.steps()

    def named(self, case: Case, typed: Sequence[str]) -> dict[str, str]:
        """The ids that a curator gave, or else the only candidate's: checked, with their names."""
        candidates = {each.id: each.label for each in case.verdict.candidates}
        if not typed and len(candidates) != 1:
            hint = f"Its candidates are {', '.join(candidates)}." if candidates else "It has none."
            raise BadIdError(f"Name the id to accept for case {case.number}. {hint}")
        if authority := STEPS[case.mention.step].authority:
            return AUTHORITIES[authority]().identify(self.enricher, typed or list(candidates))
        if not candidates.keys() >= set(typed):
            raise BadIdError(f"Case {case.number} is about {', '.join(candidates)}. Name no other.")
        return {each: candidates[each] for each in typed or candidates}

    def decide(self, case: Case, decision: Decision, seen: int | None = None) -> int:
        mention = case.mention
        if mention.step == WORKS and decision.covers_collection:
            raise SettingsError("A decision on a pair of records cannot cover a collection.")
        with self.enricher.store.writing() as transaction:
            standing = _standing(transaction, mention, seen)
            if standing and decision.covers_collection and not standing.covers_collection:
                transaction.decisions.undo(mention, standing, decision.curator)
            transaction.decisions.add(mention, decision)
            if decision.covers_collection and decision.linked and _has_twin(transaction, mention):
                transaction.decisions.add(mention, replace(decision, covers_collection=False))
            keys = _reopen(transaction, mention, decision)
        return self._enrich(keys)

    def undo(self, case: Case, curator: str, seen: int | None = None) -> int:
        with self.enricher.store.writing() as transaction:
            if not (standing := _standing(transaction, case.mention, seen)):
                raise OvertakenError(
                    f"Case {case.number} has no curator's decision to undo. To take away the "
                    f'machine\'s link, run "ldml review reject {case.number}".'
                )
            transaction.decisions.undo(case.mention, standing, curator)
            keys = _reopen(transaction, case.mention, standing)
        return self._enrich(keys)

    def _enrich(self, keys: list[str]) -> int:
        tally = Tally()
        for start in range(0, len(keys), _BATCH):
            enrich_batch(self.enricher.store, self._steps, keys[start : start + _BATCH], 0, tally)
        for each in tally.set_aside.values():
            raise LdmlError(f"The decision is kept, but not served in {each.record}: {each.reason}")
        return len(keys)


def _has_twin(transaction: Transaction, mention: Mention) -> bool:
    """Of two co-authors who are both "Wang, Y.", a rule for the collection links neither."""
    others = (case.mention for case in transaction.links.of(mention.step, [mention.key]))
    return any(each.printed == mention.printed and each != mention for each in others)


def _standing(transaction: Transaction, mention: Mention, seen: int | None) -> Decision | None:
    if seen is not None and transaction.decisions.latest_on(mention) != seen:
        raise OvertakenError("The case has been decided meanwhile. Look at it again.")
    return transaction.decisions.in_force(mention)


def _reopen(transaction: Transaction, mention: Mention, decision: Decision) -> list[str]:
    """If we are stopped after this commits, the next run of enrichment publishes it."""
    if mention.step == WORKS:
        from enrichment.steps.works.step import affected_by

        keys = sorted(affected_by(transaction, mention))
    elif decision.covers_collection:
        keys = transaction.links.keys_worded_as(mention)
    else:
        keys = [mention.key]
    transaction.enrichments.expire(mention.step, keys)
    return keys
