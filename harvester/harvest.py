"""One run of one source, from taking its lock to recording its outcome."""

import pkgutil
import threading
from contextlib import closing
from dataclasses import dataclass, field

import msgspec

from catalog.errors import RemoteError, SettingsError, StoreError
from catalog.http import PostponedError
from catalog.run import Run, cause_of
from catalog.store import Store
from catalog.store.sources import StoredSource
from catalog.times import now, utc_text
from harvester import sweep
from harvester.checkpoint import Checkpoint, Watcher
from harvester.errors import AdvisedError
from harvester.pages import robots_of
from harvester.progress import Progress, Sweep
from harvester.source import Source, is_collection
from harvester.sources import KINDS, Harvest
from harvester.transport import Transport


@dataclass(frozen=True, slots=True)
class Options:
    """`contact` is an e-mail address for the User-Agent. Setting `stop` ends the run soon."""

    contact: str
    full: bool = False
    confirm_deletions: bool = False
    watch: Watcher = lambda run, announced: None
    stop: threading.Event = field(default_factory=threading.Event)


def harvest(store: Store, source: Source, options: Options) -> Run:
    """The caller holds the source's lock. A source's failure is an outcome, not an exception."""
    with store.writing() as transaction:
        transaction.clock.stamp()
        definition = msgspec.json.encode(source).decode()
        earlier = transaction.sources.find(source.name)
        if source.kind == "files" or (earlier and is_collection(earlier)):
            raise SettingsError(
                f'{source.name} is an imported collection. Update it with "ldml import", '
                "or harvest under another name."
            )
        stored = transaction.sources.define(source.name, definition, published=source.publish)
    checkpoint = Checkpoint(store, stored, options.watch)
    try:
        cause = ""
        try:
            _gather(source, checkpoint, options)
        except RemoteError as error:
            cause = _explained(error, source, checkpoint)
            if earlier and earlier.definition != definition and isinstance(error, AdvisedError):
                _take_back(earlier, checkpoint)
        checkpoint.commit()
        if not checkpoint.progress.sweep:
            with store.writing() as transaction:
                transaction.sightings.forget(stored.id, keep=checkpoint.progress.open_readings())
    except StoreError as error:
        cause = str(error)
    except BaseException as error:
        checkpoint.close(cause_of(error))
        raise
    return checkpoint.close(cause)


def _gather(source: Source, checkpoint: Checkpoint, options: Options) -> None:
    if checkpoint.progress.url != source.public_url:
        # Another address has its own clock and its own tokens.
        old = checkpoint.progress
        checkpoint.progress = Progress(source.public_url, readings=old.readings, swept=old.swept)
    progress = checkpoint.progress
    progress.not_before = 0
    progress.swept = progress.swept or now()
    if options.full or options.confirm_deletions:
        progress.sweep = progress.sweep or Sweep()
    with closing(Transport(source, options.contact, options.stop)) as transport:
        if source.obeys_robots:
            transport.may_fetch = robots_of(transport, source.url)
        kind = pkgutil.resolve_name(KINDS[source.kind].harvest)
        walker: Harvest = kind(source, checkpoint, transport)
        walker.run()
        sweep.conclude(source, checkpoint, walker.recover, confirmed=options.confirm_deletions)


def _take_back(earlier: StoredSource, checkpoint: Checkpoint) -> None:
    """A mistyped address, set or prefix does not replace the one that worked."""
    with checkpoint.store.writing() as transaction:
        if not checkpoint.has_met_records and transaction.runs.last_complete(earlier.id):
            transaction.sources.define(earlier.name, earlier.definition, published=False)
            checkpoint.progress = Progress.from_json(earlier.progress)


def _explained(error: RemoteError, source: Source, checkpoint: Checkpoint) -> str:
    if isinstance(error, AdvisedError):
        return str(error)
    when = ""
    if isinstance(error, PostponedError):
        checkpoint.progress.not_before = error.not_before
        when = f" after {utc_text(error.not_before)}"
    with checkpoint.store.reading() as transaction:
        live, _ = transaction.originals.count(checkpoint.source.id)
    saved = "1 record is saved" if live == 1 else f"{live:,} records are saved"
    return f'{error}. {saved}. Run "ldml harvest {source.name}"{when} to resume.'
