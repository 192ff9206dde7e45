"""The end of a sweep: what no list named has vanished, unless too much has."""

from collections.abc import Callable, Iterator

from catalog.original import Original
from catalog.store.originals import Known
from catalog.times import now
from catalog.uris import with_ancestors
from harvester.errors import AdvisedError, PageError
from harvester.ledger import Ledger
from harvester.source import Source

_HOLD_ABOVE_SHARE = 0.1
_HOLD_ABOVE_COUNT = 20
_BATCH = 100

Recover = Callable[[Known], Original | None]


def conclude(source: Source, ledger: Ledger, recover: Recover, *, confirmed: bool) -> None:
    """Deletes the vanished records, or raises AdvisedError."""
    progress = ledger.progress
    if progress.sweep and not progress.sweep.trusted:
        progress.sweep = None
        ledger.remark("sweep", "a list was short, so nothing is taken to have vanished")
    if not progress.sweep:
        return
    _hold_if_many(source, ledger, confirmed=confirmed)
    for batch in _vanished(source, ledger):
        verdicts: list[Original] = []
        try:
            for missed in batch:
                verdicts.append(_last_word(source, missed, None if confirmed else recover(missed)))
        except PageError as error:
            raise AdvisedError(
                f"{missed.identifier} is no longer listed, and is still served, because {error}. "
                f'Run "ldml harvest {source.name}" later, or add --confirm-deletions if it is gone.'
            ) from error
        finally:
            ledger.commit(verdicts)
    if not source.sets:
        with ledger.store.writing() as transaction:
            transaction.set_aside.release_unsighted(ledger.source.id)
    progress.sweep, progress.swept, progress.held = None, now(), 0


def _hold_if_many(source: Source, ledger: Ledger, *, confirmed: bool) -> None:
    progress = ledger.progress
    count = sum(len(batch) for batch in _vanished(source, ledger))
    with ledger.store.reading() as transaction:
        live, _ = transaction.originals.count(ledger.source.id)
    # The operator confirmed the number that was shown, not whatever has vanished since.
    allowed = confirmed and (not progress.held or count <= progress.held + _HOLD_ABOVE_COUNT)
    if count > max(_HOLD_ABOVE_COUNT, live * _HOLD_ABOVE_SHARE) and not allowed:
        progress.sweep, progress.swept, progress.held = None, now(), count
        raise AdvisedError(
            f"{count:,} of {live:,} records have vanished from the source, and are still served. "
            f'If they are really gone, run "ldml harvest {source.name} --confirm-deletions".'
        )


def _last_word(source: Source, missed: Known, found: Original | None) -> Original:
    if found and _is_in_scope(source, found.sets):
        return found
    return Original(missed.identifier, sets=missed.sets, deleted=True)


def _is_in_scope(source: Source, sets: tuple[str, ...]) -> bool:
    return not source.sets or not with_ancestors(sets).isdisjoint(source.sets)


def _vanished(source: Source, ledger: Ledger) -> Iterator[list[Known]]:
    """Only records of the harvested sets: the others were not looked for."""
    after = ""
    while True:
        with ledger.store.reading() as transaction:
            batch = transaction.originals.unsighted(ledger.source.id, after, _BATCH)
        if not batch:
            return
        after = batch[-1].identifier
        yield [each for each in batch if _is_in_scope(source, each.sets)]
