"""What the steps and the authorities work with, for the length of one run."""

import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from catalog.errors import SettingsError
from catalog.http import Patience, PostponedError
from catalog.store import Store
from catalog.times import now, utc_text
from enrichment import runs
from enrichment.authorities import AUTHORITIES, Watcher, unwatched
from enrichment.authorities.wikidata.checkpoint import pending_wait
from enrichment.authorities.wikidata.search import SearchApi
from enrichment.authorities.wikidata.service import QueryService
from enrichment.online import Online
from enrichment.state import LOCK, Enriched
from enrichment.step import Step
from enrichment.steps import STEPS
from enrichment.steps.affiliations.linker import AffiliationLinker
from enrichment.steps.authors.linker import AuthorLinker


@dataclass
class Enricher:
    """Wikidata is asked only at the addresses given, and the two tables are the librarian's own.

    `before_contact` is told whom we are about to ask. `patience` is the seconds for which one
    answer is waited for, if a server asks us to wait.
    """

    store: Store
    repository: str
    contact: str
    endpoint: str
    api: str
    occupations: tuple[str, ...]
    refresh_days: float
    organisations: Path | None
    journals: Path | None
    say: Callable[[str], None]
    before_contact: Callable[[str], None]
    stop: threading.Event
    patience: float

    def __post_init__(self) -> None:
        if self.api and not self.endpoint:
            raise SettingsError(
                "Wikidata's search API is named, but not the query service that describes its "
                "hits. Set wikidata.endpoint, or LDML_WIKIDATA_ENDPOINT, too."
            )
        self.online = online = Online(self.store, before_asking=self._before_look_up)
        patience = Patience(self.patience, self.say_waiting)
        if self.endpoint:
            online.service = QueryService(self.endpoint, self.contact, self.stop, patience=patience)
            online.stale_before = now() - round(self.refresh_days * 86400)
        if self.api:
            online.search = SearchApi(self.api, self.contact, self.stop, patience=patience)

    @cached_property
    def authors(self) -> AuthorLinker:
        return AuthorLinker(self.online, self.occupations)

    @cached_property
    def affiliations(self) -> AffiliationLinker:
        return AffiliationLinker(self.online, self.organisations)

    def steps(self, only: str = "") -> list[Step]:
        if only not in ("", *STEPS):
            raise SettingsError(f'There is no step "{only}". Choose from: {", ".join(STEPS)}.')
        return [kind.build(self) for name, kind in STEPS.items() if only in ("", name)]

    def enrich(self, only: str = "", watch: Watcher = unwatched) -> Enriched:
        steps = self.steps(only)
        with self.exclusively(LOCK, "enriching this library"):
            return runs.enrich(self.online, steps, self.stop, watch)

    def sync(self, authority: str, file: str = "", watch: Watcher = unwatched) -> dict[str, int]:
        return AUTHORITIES[authority]().sync(self, file, watch)

    def exclusively(self, lock: str, doing: str) -> AbstractContextManager[None]:
        busy = f"Another process is {doing}. Try again when it has finished."
        return self.store.exclusively(lock, busy)

    def say_waiting(self, postponed: PostponedError, advice: str = "") -> None:
        until = utc_text(postponed.not_before)
        self.say(f"wikidata: waiting until {until}, as {postponed.cause}. {advice}".rstrip())

    def _before_look_up(self) -> None:
        if postponed := pending_wait(self.store, self.endpoint):
            raise postponed
        self.before_contact("Wikidata")
