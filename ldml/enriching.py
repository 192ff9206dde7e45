"""The steps of enrichment, set up as the settings say."""

import functools
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

from catalog.errors import SettingsError
from catalog.times import now
from enrichment import runs
from enrichment.affiliations import registry, ror, ror_download
from enrichment.affiliations.linker import AffiliationLinker
from enrichment.affiliations.step import AffiliationStep
from enrichment.authors import index
from enrichment.authors.linker import AuthorLinker
from enrichment.authors.step import AuthorStep
from enrichment.online import Online
from enrichment.state import LOCK, Enriched, Index, Registry
from enrichment.step import AFFILIATIONS, AUTHORS, STEPS, WORKS, Step
from enrichment.wikidata.errors import WikidataError
from enrichment.wikidata.search import SearchApi
from enrichment.wikidata.service import QueryService
from enrichment.works import journals
from enrichment.works.step import WorkStep
from ldml.hub import Hub
from ldml.settings import PUBLIC_ENDPOINT

Watcher = Callable[[int], None]


def _unwatched(count: int) -> None:
    """Nobody is looking."""


class Enricher:
    """Serves one run. Wikidata is asked only at the addresses that the settings name."""

    def __init__(self, hub: Hub, stop: threading.Event | None = None) -> None:
        self._hub = hub
        self._stop = stop or threading.Event()
        self._contact = hub.settings.repository.admin_email
        self._wikidata = wikidata = hub.settings.wikidata
        self.online = Online(hub.store)
        if wikidata.api and not wikidata.endpoint:
            raise SettingsError(
                "Wikidata's search API is named, but not the query service that describes its "
                "hits. Set wikidata.endpoint, or LDML_WIKIDATA_ENDPOINT, too."
            )
        if wikidata.endpoint:
            self.online.service = QueryService(wikidata.endpoint, self._contact, self._stop)
            self.online.stale_before = now() - round(wikidata.refresh_days * 86400)
            if wikidata.api:
                self.online.search = SearchApi(wikidata.api, self._contact, self._stop)

    @functools.cached_property
    def authors(self) -> AuthorLinker:
        return AuthorLinker(self.online, self._wikidata.occupations)

    @functools.cached_property
    def affiliations(self) -> AffiliationLinker:
        own_table = self._hub.settings.enrichment.organisations
        return AffiliationLinker(self.online, Path(own_table) if own_table else None)

    def steps(self, only: str = "") -> list[Step]:
        if only not in ("", *STEPS):
            raise SettingsError(f'There is no step "{only}". Choose from: {", ".join(STEPS)}.')
        steps: list[Step] = []
        if only in ("", AFFILIATIONS):
            steps.append(AffiliationStep(self._hub.store, self.affiliations))
        if only in ("", AUTHORS):
            steps.append(AuthorStep(self._hub.store, self.authors))
        if only in ("", WORKS):
            own_table = self._hub.settings.enrichment.journals
            table = journals.load(Path(own_table) if own_table else None)
            steps.append(WorkStep(self._hub.store, table, self._hub.identifier()))
        return steps

    def enrich(self, only: str = "", watch: Watcher = _unwatched) -> Enriched:
        steps = self.steps(only)
        self._hub.apply_publish_settings()
        with runs.exclusively(self._hub.store, LOCK, "enriching this library"):
            return runs.enrich(self.online, steps, self._stop, watch)

    def sync_wikidata(self, watch: Watcher = _unwatched) -> Index:
        """To ask for this is to name Wikidata, so the public service stands in for a setting."""
        service = self.online.service or QueryService(PUBLIC_ENDPOINT, self._contact, self._stop)
        with runs.exclusively(self._hub.store, index.LOCK, "syncing Wikidata"):
            try:
                return index.sync(self._hub.store, service, self._wikidata.occupations, watch)
            except WikidataError as error:
                raise type(error)(
                    f"{str(error).rstrip('.')}. What was fetched is saved. "
                    'Run "ldml sync wikidata" to resume.'
                ) from error

    def sync_ror(self, dump: str, skipped: Callable[[int, str], None]) -> Registry:
        """`dump` is a file or a URL. With neither, the current dump is downloaded."""
        with tempfile.TemporaryDirectory(prefix="ldml-ror-") as folder:
            path = Path(dump)
            if not dump or dump.startswith(("http://", "https://")):
                url = dump or ror_download.LATEST
                path = ror_download.download(url, Path(folder), self._contact)
            return registry.load(self._hub.store, ror.read_dump(path, skipped))
