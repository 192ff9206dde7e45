"""Harvests an OAI-PMH repository: which format, which sets, in which order."""

from catalog.original import Original
from catalog.store.feed import Selection
from catalog.store.originals import Known
from catalog.times import now, utc_text
from crosswalks.formats import BASIC_PREFIX, richest
from harvester.checkpoint import Checkpoint
from harvester.errors import AdvisedError, HarvestError, MissingPageError, OaiError, PageError
from harvester.progress import ListProgress, Sweep
from harvester.source import Source
from harvester.sources.oai.fetching import Fetcher, ask_again
from harvester.sources.oai.lists import HEADERS, RECORDS, ListReader, ListSpec
from harvester.sources.oai.repository import Identity, Repository
from harvester.transport import Transport
from publishing.sets import set_of

_CLOCK_TOLERANCE = 1800


class OaiHarvest:
    def __init__(self, source: Source, checkpoint: Checkpoint, transport: Transport) -> None:
        self._source = source
        self._checkpoint = checkpoint
        self._repository = Repository(source, transport)

    def run(self) -> None:
        identity = self._identify()
        progress = self._checkpoint.progress
        if not identity.keeps_deletions and progress.sweep_is_due(self._source.sweep_days, now()):
            progress.sweep = progress.sweep or Sweep()
        prefixes = self._prefixes()
        offered = self._offered_sets(identity)
        fetcher = Fetcher(self._checkpoint, self._repository, prefixes)
        ask_again(self._checkpoint, self._repository, prefixes)
        self._notice_new_format(prefixes[0])
        failures: dict[str, PageError] = {}
        for set_spec in self._set_specs(offered or {}):
            try:
                self._read_set(set_spec, prefixes, fetcher, identity, offered)
            except PageError as error:
                failures[set_spec] = error
                if not self._repository.is_up():
                    break
        if failures:
            raise self._failure(failures, prefixes[0])

    def recover(self, missed: Known) -> Original | None:
        """The record, if it is still there: a list that shifts while it is read skips some."""
        try:
            return self._repository.record(missed.identifier, missed.prefix)
        except (OaiError, MissingPageError):
            return None

    def _failure(self, failures: dict[str, PageError], prefix: str) -> HarvestError:
        set_spec, error = next(iter(failures.items()))
        message = f'set "{set_spec}": {error}' if set_spec else str(error)
        message += f" (and {len(failures) - 1} more sets failed)" * (len(failures) > 1)
        is_refusal = isinstance(error, OaiError | MissingPageError)
        if is_refusal and not self._checkpoint.progress.open_readings():
            return AdvisedError(f"{message}. Check the sets and the prefix that were asked for.")
        if prefix != BASIC_PREFIX:
            message += f". If {prefix} keeps failing, the prefix {BASIC_PREFIX} may work"
        return HarvestError(message)

    def _identify(self) -> Identity:
        url = self._source.public_url
        try:
            identity = self._repository.identify()
        except PageError as error:
            if self._checkpoint.progress.lists and not isinstance(error, MissingPageError):
                raise
            message = f"no OAI-PMH repository answers at {url}: {error}. Check the address."
            raise AdvisedError(message) from error
        if self._is_this_library(identity):
            raise AdvisedError(f"{url} is this library itself. Check the address.")
        if (lead := (identity.clock or 0) - now()) > _CLOCK_TOLERANCE:
            self._checkpoint.remark(
                "clock",
                f"the source's clock is {lead / 3600:,.1f} h ahead of ours. "
                "If its datestamps are not, only --full finds every change",
            )
        return identity

    def _is_this_library(self, identity: Identity) -> bool:
        """Harvesting our own copies would never end. Two libraries may share the placeholder."""
        with self._checkpoint.store.reading() as transaction:
            repository = transaction.items.repository_identifier()
            earliest = utc_text(transaction.feed.earliest_datestamp())
            first = transaction.feed.page(Selection(), None, 1)
        ours = [(f"oai:{repository}:{entry.key}", earliest) for entry in first]
        return (identity.sample_identifier, identity.earliest_datestamp) in ours

    def _notice_new_format(self, prefix: str) -> None:
        """Its lists start over, since another format replaced their records. Others close."""
        progress = self._checkpoint.progress
        if progress.last_prefix not in ("", prefix):
            progress.lists = {
                key: ListProgress(state.watermark)
                for key, state in progress.lists.items()
                if ListSpec.prefix_in(key) != prefix
            }

    def _prefixes(self) -> list[str]:
        """The format to harvest, and then oai_dc if that format leaves records out."""
        if self._source.prefix:
            return [self._source.prefix]
        progress = self._checkpoint.progress
        try:
            progress.prefixes = richest(self._repository.formats())
        except PageError as error:
            progress.prefixes = progress.prefixes or [BASIC_PREFIX]
            self._checkpoint.remark("formats", f"{error}, so {progress.prefixes[0]} is harvested")
        return progress.prefixes

    def _offered_sets(self, identity: Identity) -> dict[str, str] | None:
        """The source's sets, or None if it cannot list them. Their names are served."""
        offered = None
        try:
            offered = self._repository.sets()
        except PageError as error:
            if self._source.each_set:
                raise
            self._checkpoint.remark("sets", f"{error}, so new sets have no names")
        name = self._source.name
        names = {set_of(name, spec): title for spec, title in (offered or {}).items()}
        with self._checkpoint.store.writing() as transaction:
            transaction.items.name_sets({name: identity.name, **names})
        return offered

    def _set_specs(self, offered: dict[str, str]) -> list[str]:
        """The empty spec is the list with no set. It alone has the records that are in none."""
        if self._source.sets:
            return list(self._source.sets)
        return [*offered, ""] if self._source.each_set else [""]

    def _read_set(
        self,
        set_spec: str,
        prefixes: list[str],
        fetcher: Fetcher,
        identity: Identity,
        offered: dict[str, str] | None,
    ) -> None:
        def read(verb: str, prefix: str) -> int:
            spec = ListSpec(verb, prefix, set_spec)
            reader = ListReader(self._checkpoint, self._repository, fetcher, spec)
            return reader.read(
                has_seconds=identity.has_seconds, overlap_days=self._source.overlap_days
            )

        counts, refusals = [], []
        for verb, prefix in zip((RECORDS, HEADERS), prefixes, strict=False):
            try:
                counts.append(read(verb, prefix))
            except (OaiError, MissingPageError) as error:
                refusals.append((prefix, error))
        if set_spec and not any(counts) and offered is not None and not _has(offered, set_spec):
            raise MissingPageError("the source has no such set")
        for prefix, refusal in refusals:
            # DML-CZ refuses its books in JATS; the list of oai_dc headers has found them.
            if not counts:
                raise refusal
            self._checkpoint.remark("formats", f'{prefix}, set "{set_spec}": {refusal}')


def _has(offered: dict[str, str], set_spec: str) -> bool:
    return any(spec == set_spec or spec.startswith(f"{set_spec}:") for spec in offered)
