"""The end of a sweep: what no list named has vanished, unless too much has."""

from collections.abc import Iterator

from catalog.original import Original
from catalog.store.originals import Known
from catalog.times import now
from catalog.uris import with_ancestors
from harvester.errors import HeldError
from harvester.ledger import Ledger
from harvester.source import Source

_HOLD_ABOVE_SHARE = 0.1
_HOLD_ABOVE_COUNT = 20
_BATCH = 500


def conclude(source: Source, ledger: Ledger, *, confirmed: bool) -> None:
    """Deletes the vanished records, or raises HeldError."""
    progress = ledger.progress
    sweep, progress.sweep = progress.sweep, None
    if not sweep:
        return
    if not sweep.trusted:
        ledger.remark("sweep", "a list was short, so nothing is taken to have vanished")
        return
    progress.swept = now()
    count = sum(len(batch) for batch in _vanished(source, ledger))
    with ledger.store.reading() as transaction:
        live, _ = transaction.originals.count(ledger.source.id)
    # The operator confirmed the number that was shown, not whatever has vanished since.
    allowed = confirmed and (not progress.held or count <= progress.held + _HOLD_ABOVE_COUNT)
    if count > max(_HOLD_ABOVE_COUNT, live * _HOLD_ABOVE_SHARE) and not allowed:
        progress.held = count
        raise HeldError(
            f"{count:,} of {live:,} records have vanished from the source, and are still served. "
            f'If they are really gone, run "ldml harvest {source.name} --confirm-deletions"'
        )
    for batch in _vanished(source, ledger):
        ledger.commit([Original(each.identifier, sets=each.sets, deleted=True) for each in batch])
    progress.held = 0
    if not source.sets:
        with ledger.store.writing() as transaction:
            transaction.set_aside.release_unsighted(ledger.source.id)


def _vanished(source: Source, ledger: Ledger) -> Iterator[list[Known]]:
    """Only records of the harvested sets: the others were not looked for."""
    after = ""
    while True:
        with ledger.store.reading() as transaction:
            batch = transaction.originals.unsighted(ledger.source.id, after, _BATCH)
        if not batch:
            return
        after = batch[-1].identifier
        wanted = set(source.sets)
        yield [each for each in batch if not wanted or wanted & with_ancestors(each.sets)]
