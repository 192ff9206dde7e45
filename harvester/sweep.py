"""The end of a sweep: what no list named has vanished, unless too much has."""

from collections.abc import Callable, Iterator

from catalog.original import Original
from catalog.store.originals import Known
from catalog.times import now
from catalog.uris import with_ancestors
from harvester import held
from harvester.checkpoint import Checkpoint
from harvester.errors import AdvisedError, PageError
from harvester.source import Source

_HOLD_ABOVE_SHARE = 0.1
_HOLD_ABOVE_COUNT = 20
_BATCH = 100

Recover = Callable[[Known], Original | None]


def conclude(source: Source, checkpoint: Checkpoint, recover: Recover, *, confirmed: bool) -> None:
    """Deletes the vanished records, or holds them and raises AdvisedError."""
    progress = checkpoint.progress
    if progress.sweep and not progress.sweep.trusted:
        progress.sweep = None
        checkpoint.remark("sweep", "a list was short, so nothing is taken to have vanished")
    if not progress.sweep:
        return
    if confirmed:
        _delete_held(source, checkpoint)
    _hold_if_many(source, checkpoint)
    for batch in _vanished(source, checkpoint):
        verdicts: list[Original] = []
        try:
            try:
                for missed in batch:
                    verdicts.append(_last_word(source, missed, recover(missed)))
            finally:
                checkpoint.commit(verdicts)
        except PageError as error:
            _hold(source, checkpoint)
            raise AdvisedError(
                f"{missed.identifier} is no longer listed, and is still served, because {error}. "
                f'Run "ldml harvest {source.name}" later. {_how_to_confirm(source)}'
            ) from error
    if not source.sets:
        with checkpoint.store.writing() as transaction:
            transaction.set_aside.release_unsighted(checkpoint.source.id)
    progress.sweep, progress.swept, progress.held = None, now(), 0


def _delete_held(source: Source, checkpoint: Checkpoint) -> None:
    """The operator confirmed the list that was shown, not whatever has vanished since."""
    with checkpoint.store.reading() as transaction:
        shown = set(
            held.held(transaction, checkpoint.source).value if checkpoint.progress.held else ()
        )
    if not shown:
        checkpoint.remark("sweep", "no list of deletions was held, so none is confirmed")
        return
    for batch in _vanished(source, checkpoint):
        checkpoint.commit(
            [_last_word(source, each, None) for each in batch if each.identifier in shown]
        )


def _hold_if_many(source: Source, checkpoint: Checkpoint) -> None:
    count = sum(map(len, _vanished(source, checkpoint)))
    with checkpoint.store.reading() as transaction:
        live, _ = transaction.originals.count(checkpoint.source.id)
    if count > max(_HOLD_ABOVE_COUNT, live * _HOLD_ABOVE_SHARE):
        _hold(source, checkpoint)
        checkpoint.progress.sweep, checkpoint.progress.swept = None, now()
        raise AdvisedError(
            f"{count:,} of {live:,} records have vanished from the source, and are still served. "
            + _how_to_confirm(source)
        )


def _hold(source: Source, checkpoint: Checkpoint) -> None:
    identifiers = [each.identifier for batch in _vanished(source, checkpoint) for each in batch]
    with checkpoint.store.writing() as transaction:
        held.hold(transaction, checkpoint.source, identifiers)
    checkpoint.progress.held = len(identifiers)


def _how_to_confirm(source: Source) -> str:
    return (
        '"ldml status" lists what is held. '
        f'If it is really gone, run "ldml harvest {source.name} --confirm-deletions".'
    )


def _last_word(source: Source, missed: Known, found: Original | None) -> Original:
    if found and _is_in_scope(source, found.sets):
        return found
    return Original(missed.identifier, sets=missed.sets, deleted=True)


def _is_in_scope(source: Source, sets: tuple[str, ...]) -> bool:
    return not source.sets or not with_ancestors(sets).isdisjoint(source.sets)


def _vanished(source: Source, checkpoint: Checkpoint) -> Iterator[list[Known]]:
    """Only records of the harvested sets: the others were not looked for."""
    batches = checkpoint.store.batches(
        lambda reading, after: reading.originals.unsighted(checkpoint.source.id, after, _BATCH),
        lambda each: each.identifier,
    )
    return ([each for each in batch if _is_in_scope(source, each.sets)] for batch in batches)
