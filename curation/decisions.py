"""A curator's decisions. Each is published at once, and the machine never overrules it."""

from collections.abc import Sequence

from msgspec.structs import replace

from catalog.errors import LdmlError, SettingsError
from catalog.link import Case, Decision, Mention
from catalog.store import Store, Transaction
from curation.refusals import OvertakenError
from enrichment.batches import Tally, enrich_batch
from enrichment.step import WORKS, Step
from enrichment.steps.works.step import affected_by

_BATCH = 200


def case(store: Store, number: int) -> Case:
    with store.reading() as transaction:
        found = transaction.links.find(number)
    if not found:
        raise LdmlError(f'There is no case {number}. "ldml review" lists them.')
    return found


def decide(
    store: Store, steps: Sequence[Step], subject: Case, decision: Decision, seen: int | None = None
) -> int:
    """Counts the records that it covers. `seen` is the case's `latest_on` as the curator saw it."""
    mention = subject.mention
    if mention.step == WORKS and decision.covers_collection:
        raise SettingsError("A decision on a pair of records cannot cover a collection.")
    with store.writing() as transaction:
        _check_seen(transaction, mention, seen)
        standing = transaction.decisions.in_force(mention)
        if standing and decision.covers_collection and not standing.covers_collection:
            transaction.decisions.undo(mention, standing, decision.curator)
        transaction.decisions.add(mention, decision)
        if decision.covers_collection and decision.linked and _has_twin(transaction, mention):
            transaction.decisions.add(mention, replace(decision, covers_collection=False))
        keys = _reopen(transaction, subject, decision)
    return _publish(store, steps, keys)


def undo(
    store: Store, steps: Sequence[Step], subject: Case, curator: str, seen: int | None = None
) -> int:
    """Withdraws the decision that is in force, and counts the records that it covered."""
    with store.writing() as transaction:
        _check_seen(transaction, subject.mention, seen)
        standing = transaction.decisions.in_force(subject.mention)
        if not standing:
            raise OvertakenError(
                f"Case {subject.number} has no curator's decision to undo. To take away the "
                f'machine\'s link, run "ldml review reject {subject.number}".'
            )
        transaction.decisions.undo(subject.mention, standing, curator)
        keys = _reopen(transaction, subject, standing)
    return _publish(store, steps, keys)


def _has_twin(transaction: Transaction, mention: Mention) -> bool:
    """Of two co-authors who are both "Wang, Y.", a rule for the collection links neither."""
    others = (case.mention for case in transaction.links.of(mention.step, [mention.key]))
    return any(each.printed == mention.printed and each != mention for each in others)


def _check_seen(transaction: Transaction, mention: Mention, seen: int | None) -> None:
    if seen is not None and transaction.decisions.latest_on(mention) != seen:
        raise OvertakenError("The case has been decided meanwhile. Look at it again.")


def _reopen(transaction: Transaction, subject: Case, decision: Decision) -> list[str]:
    """If we are stopped after this commits, the next run of enrichment publishes it."""
    mention = subject.mention
    if mention.step == WORKS:
        keys = sorted(affected_by(transaction, mention))
    elif decision.covers_collection:
        keys = transaction.links.keys_worded_as(mention)
    else:
        keys = [mention.key]
    transaction.enrichments.expire(mention.step, keys)
    return keys


def _publish(store: Store, steps: Sequence[Step], keys: list[str]) -> int:
    tally = Tally()
    for start in range(0, len(keys), _BATCH):
        enrich_batch(store, steps, keys[start : start + _BATCH], 0, tally)
    for each in tally.set_aside.values():
        raise LdmlError(f"The decision is kept, but is not served in {each.record}: {each.reason}")
    return len(keys)
