"""The steps of enrichment, set up as the settings say."""

import functools
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

from catalog.errors import RemoteError, SettingsError
from catalog.http import Patience, PostponedError, StoppedError
from catalog.run import INTERRUPTED
from catalog.times import now, utc_text
from enrichment import runs
from enrichment.authorities.ror import download
from enrichment.authorities.ror.dump import read_dump
from enrichment.authorities.wikidata.checkpoint import Checkpoint, pending_wait
from enrichment.authorities.wikidata.search import SearchApi
from enrichment.authorities.wikidata.service import QueryService
from enrichment.authorities.wikidata.transport import LOOK_UP
from enrichment.online import Online
from enrichment.state import LOCK, Enriched, Index, Registry, UnfinishedSync
from enrichment.step import AFFILIATIONS, AUTHORS, STEPS, WORKS, Step
from enrichment.steps.affiliations import registry
from enrichment.steps.affiliations.linker import AffiliationLinker
from enrichment.steps.affiliations.step import AffiliationStep
from enrichment.steps.authors import index
from enrichment.steps.authors.linker import AuthorLinker
from enrichment.steps.authors.step import AuthorStep
from enrichment.steps.works import journals
from enrichment.steps.works.step import WorkStep
from ldml import console
from ldml.contact import warn_of_placeholder
from ldml.instance import Instance
from ldml.settings import PUBLIC_ENDPOINT

Watcher = Callable[[int], None]

SYNC_PATIENCE = 3600
"""Seconds that a sync waits for one answer. Wikidata asks a throttled client for 1,000."""
_RESUME = 'Run "ldml sync wikidata" to resume'
_OTHER_SERVICE = "To ask another service, set wikidata.endpoint or LDML_WIKIDATA_ENDPOINT."


def _unwatched(count: int) -> None:
    """Nobody is looking."""


class Enricher:
    """Serves one run. Wikidata is asked only at the addresses that the settings name."""

    def __init__(
        self,
        instance: Instance,
        stop: threading.Event | None = None,
        patience: float = LOOK_UP.seconds,
    ) -> None:
        """`patience` is the seconds for which a look-up waits, if Wikidata asks it to."""
        self._instance = instance
        self._stop = stop or threading.Event()
        self._contact = instance.settings.repository.admin_email
        self._wikidata = wikidata = instance.settings.wikidata
        self._patience = Patience(patience, _say_waiting)
        self._warn_once = functools.cache(warn_of_placeholder)
        self.online = Online(instance.store, before_asking=self._before_look_up)
        if wikidata.api and not wikidata.endpoint:
            raise SettingsError(
                "Wikidata's search API is named, but not the query service that describes its "
                "hits. Set wikidata.endpoint, or LDML_WIKIDATA_ENDPOINT, too."
            )
        if wikidata.endpoint:
            self.online.service = QueryService(
                wikidata.endpoint, self._contact, self._stop, patience=self._patience
            )
            self.online.stale_before = now() - round(wikidata.refresh_days * 86400)
            if wikidata.api:
                self.online.search = SearchApi(
                    wikidata.api, self._contact, self._stop, patience=self._patience
                )

    @functools.cached_property
    def authors(self) -> AuthorLinker:
        return AuthorLinker(self.online, self._wikidata.occupations)

    @functools.cached_property
    def affiliations(self) -> AffiliationLinker:
        own_table = self._instance.settings.enrichment.organisations
        return AffiliationLinker(self.online, Path(own_table) if own_table else None)

    def steps(self, only: str = "") -> list[Step]:
        if only not in ("", *STEPS):
            raise SettingsError(f'There is no step "{only}". Choose from: {", ".join(STEPS)}.')
        steps: list[Step] = []
        if only in ("", AFFILIATIONS):
            steps.append(AffiliationStep(self._instance.store, self.affiliations))
        if only in ("", AUTHORS):
            steps.append(AuthorStep(self._instance.store, self.authors))
        if only in ("", WORKS):
            own_table = self._instance.settings.enrichment.journals
            table = journals.load(Path(own_table) if own_table else None)
            steps.append(WorkStep(self._instance.store, table, self._instance.identifier()))
        return steps

    def enrich(self, only: str = "", watch: Watcher = _unwatched) -> Enriched:
        steps = self.steps(only)
        self._instance.apply_publish_settings()
        with runs.exclusively(self._instance.store, LOCK, "enriching this library"):
            return runs.enrich(self.online, steps, self._stop, watch)

    def sync_wikidata(self, watch: Watcher = _unwatched, *, wait: bool = True) -> Index:
        """To ask for this is to name Wikidata, so the public service stands in for a setting.

        A wait that is too long raises PostponedError. Without `wait`, so does any that would be too
        long for a look-up. `UNFINISHED_SYNC` then says when to come back.
        """
        endpoint = self._wikidata.endpoint or PUBLIC_ENDPOINT
        seconds = SYNC_PATIENCE if wait else self._patience.seconds
        with runs.exclusively(self._instance.store, index.LOCK, "syncing Wikidata"):
            checkpoint = Checkpoint(self._instance.store, endpoint)
            try:
                return self._sync(endpoint, checkpoint, seconds, watch)
            except (KeyboardInterrupt, StoppedError) as error:
                saved = _saved(checkpoint.note(INTERRUPTED))
                raise StoppedError(f"Interrupted. {saved} {_RESUME}.") from error
            except PostponedError as error:
                saved = _saved(checkpoint.note(error.cause, error.not_before))
                error.args = (f"{error}. {saved} {_RESUME} then. {_OTHER_SERVICE}",)
                raise
            except RemoteError as error:
                saved = _saved(checkpoint.note(str(error)))
                error.args = (f"{error}. {saved} {_RESUME}. {_OTHER_SERVICE}",)
                raise

    def sync_ror(self, dump: str, skipped: Callable[[int, str], None]) -> Registry:
        """`dump` is a file or a URL. With neither, the current dump is downloaded."""
        with tempfile.TemporaryDirectory(prefix="ldml-ror-") as folder:
            path = Path(dump)
            if not dump or dump.startswith(("http://", "https://")):
                url = dump or download.LATEST
                self._warn_once(self._contact, "ROR")
                path = download.download(url, Path(folder), self._contact)
            return registry.load(self._instance.store, read_dump(path, skipped))

    def _sync(self, endpoint: str, checkpoint: Checkpoint, seconds: float, watch: Watcher) -> Index:
        def tell(postponed: PostponedError) -> None:
            saved = _saved(checkpoint.note(postponed.cause, postponed.not_before))
            _say_waiting(postponed, f"{saved} Ctrl-C loses nothing. {_OTHER_SERVICE}")

        store, patience = self._instance.store, Patience(seconds, tell)
        self._warn_once(self._contact, "Wikidata")
        if postponed := pending_wait(store, endpoint):
            patience.obey(postponed, postponed.not_before - now(), self._stop)
        service = QueryService(
            endpoint, self._contact, self._stop, patience=patience, checkpoint=checkpoint
        )
        return index.sync(store, service, checkpoint, self._wikidata.occupations, watch)

    def _before_look_up(self) -> None:
        if postponed := pending_wait(self._instance.store, self._wikidata.endpoint):
            raise postponed
        self._warn_once(self._contact, "Wikidata")


def _say_waiting(postponed: PostponedError, advice: str = "") -> None:
    until = utc_text(postponed.not_before)
    console.say(f"wikidata: waiting until {until}, as {postponed.cause}. {advice}".rstrip())


def _saved(sync: UnfinishedSync) -> str:
    if not sync.answers and not sync.people:
        return "Nothing is saved yet."
    answers = f"{sync.answers:,} answer{'s' * (sync.answers != 1)}"
    return f"Saved so far: {answers}, {sync.people:,} {'person' if sync.people == 1 else 'people'}."
