"""Harvests an OAI-PMH repository: which format, which sets, in which order."""

from catalog.original import Original
from catalog.store.originals import Known
from catalog.times import now
from crosswalks.formats import BASIC_PREFIX, richest
from harvester.errors import (
    AddressError,
    GetRecordError,
    HarvestError,
    MissingPageError,
    OaiError,
    PageError,
)
from harvester.fetching import Fetcher
from harvester.ledger import Ledger
from harvester.lists import HEADERS, RECORDS, ListReader, ListSpec
from harvester.progress import Sweep
from harvester.publishing import set_of
from harvester.repository import Identity, Repository
from harvester.source import Source
from harvester.transport import Transport

_MOST_RETRIED = 1000


class OaiHarvest:
    def __init__(self, source: Source, ledger: Ledger, transport: Transport) -> None:
        self._source = source
        self._ledger = ledger
        self._repository = Repository(source, transport)

    def run(self) -> None:
        identity = self._identify()
        progress = self._ledger.progress
        if not identity.keeps_deletions and progress.sweep_is_due(self._source.sweep_days, now()):
            progress.sweep = progress.sweep or Sweep()
        prefixes = self._prefixes()
        offered = self._offered_sets(identity)
        fetcher = Fetcher(self._ledger, self._repository, prefixes)
        self._retry_undelivered(prefixes)
        failures = []
        for set_spec in self._set_specs(offered or {}):
            try:
                self._read_set(set_spec, prefixes, fetcher, identity, offered)
            except PageError as error:
                failures.append(f'set "{set_spec}": {error}' if set_spec else str(error))
                if not self._repository.is_up():
                    break
        if failures:
            more = f" (and {len(failures) - 1} more sets failed)" * (len(failures) > 1)
            raise HarvestError(failures[0] + more)

    def recover(self, missed: Known) -> Original | None:
        """The record, if it is still there: a list that shifts while it is read skips some."""
        try:
            return self._repository.record(missed.identifier, missed.prefix, tries=1)
        except PageError:
            return None

    def _identify(self) -> Identity:
        try:
            return self._repository.identify()
        except PageError as error:
            if self._ledger.progress.lists and not isinstance(error, MissingPageError):
                raise
            raise AddressError(
                f"no OAI-PMH repository answers at {self._source.public_url}: {error}"
            ) from error

    def _prefixes(self) -> list[str]:
        """The format to harvest, and then oai_dc if that format leaves records out."""
        if self._source.prefix:
            return [self._source.prefix]
        progress = self._ledger.progress
        try:
            prefix, reader = richest(self._repository.formats())
            progress.prefixes = [prefix, BASIC_PREFIX] if reader.articles_only else [prefix]
        except PageError as error:
            progress.prefixes = progress.prefixes or [BASIC_PREFIX]
            self._ledger.remark("formats", f"{error}, so {progress.prefixes[0]} is harvested")
        return progress.prefixes

    def _offered_sets(self, identity: Identity) -> dict[str, str] | None:
        """The source's sets, or None if it cannot list them. Their names are served."""
        offered = None
        try:
            offered = self._repository.sets()
        except PageError as error:
            if self._source.each_set:
                raise
            self._ledger.remark("sets", f"{error}, so new sets have no names")
        name = self._source.name
        names = {set_of(name, spec): title for spec, title in (offered or {}).items()}
        with self._ledger.store.writing() as transaction:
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
            reader = ListReader(self._ledger, self._repository, fetcher, spec)
            return reader.read(has_seconds=identity.has_seconds)

        counts, refusals = [], []
        for verb, prefix in zip((RECORDS, HEADERS), prefixes, strict=False):
            try:
                counts.append(read(verb, prefix))
            except (OaiError, MissingPageError) as error:
                refusals.append((prefix, error))
        if set_spec and not any(counts) and offered is not None and not _has(offered, set_spec):
            raise PageError("the source has no such set. Correct it or drop it from the settings")
        for prefix, refusal in refusals:
            # DML-CZ refuses its books in JATS; the list of oai_dc headers has found them.
            if not counts:
                raise refusal
            self._ledger.remark("formats", f'{prefix}, set "{set_spec}": {refusal}')

    def _retry_undelivered(self, prefixes: list[str]) -> None:
        with self._ledger.store.reading() as transaction:
            source_id = self._ledger.source.id
            headers = transaction.set_aside.batch(source_id, "", _MOST_RETRIED, delivered=False)
        try:
            Fetcher(self._ledger, self._repository, prefixes).fetch(headers)
        except GetRecordError as error:
            self._ledger.remark("retry", str(error))


def _has(offered: dict[str, str], set_spec: str) -> bool:
    return any(spec == set_spec or spec.startswith(f"{set_spec}:") for spec in offered)
