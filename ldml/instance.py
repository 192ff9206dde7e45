"""The settings and the store of one library, and what needs them both."""

import os
import threading
from collections import Counter
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

import msgspec
from msgspec.structs import asdict, replace

from catalog.errors import BusyError, SettingsError
from catalog.own_files import UNKNOWN_SITE
from catalog.run import Run
from catalog.store import Store
from catalog.store.sources import StoredSource
from enrichment.authorities import Watcher, unwatched
from enrichment.state import Enriched
from harvester import upkeep
from harvester.source import Source, is_collection
from ldml import console
from ldml.settings import (
    PLACEHOLDER_EMAIL,
    PLACEHOLDER_IDENTIFIER,
    Settings,
    SettingsFile,
    file_of,
    load,
)

if TYPE_CHECKING:
    from enrichment.enricher import Enricher
    from exports import Order, Outcome


class Instance:
    """A process applies `publish` and `serve_files` once, and only while its file is unchanged.

    After that the store has the last word, so a process that runs for months undoes no newer
    setting, be it from this file or from another machine's.
    """

    def __init__(self, settings: Settings, file: SettingsFile | None = None) -> None:
        self.store = Store(settings.database_url, console.upgrade_watcher())
        self.file = file
        self.adopt(settings)

    @classmethod
    def open(cls, config: str | os.PathLike[str] | None = None, database_url: str = "") -> Self:
        path = file_of(config)
        file, settings = SettingsFile.at(path) if path else None, load(config)
        return cls(replace(settings, database_url=database_url or settings.database_url), file)

    def adopt(self, settings: Settings) -> None:
        self.unapplied = {
            stored.name
            for stored in self.stored_sources()
            if stored.name in settings.sources
            and not settings.sources[stored.name].is_in_force(stored)
        }
        self.settings = settings

    def reload(self) -> None:
        """Takes up an edit of the settings. The database stays the same."""
        if self.file and not self.file.is_unchanged():
            file = SettingsFile.at(Path(self.file.path))
            self.adopt(replace(load(file.path), database_url=self.settings.database_url))
            self.file = file

    @property
    def contact(self) -> str:
        return self.settings.repository.admin_email

    def warn_of_placeholder(self, recipient: str) -> None:
        """To be called before the first request that carries the contact."""
        if self.contact == PLACEHOLDER_EMAIL:
            console.say(
                f"Warning: the contact sent to {recipient} is the placeholder {self.contact}. A "
                "server may slow or refuse a client that it cannot reach. Set "
                "repository.admin_email in ldml.toml."
            )

    def close(self) -> None:
        self.store.close()

    def identifier(self) -> str:
        """The repository identifier that the records are served under, or will be."""
        with self.store.reading() as transaction:
            in_use = transaction.items.repository_identifier()
        return in_use or self.settings.repository.identifier or PLACEHOLDER_IDENTIFIER

    def claim_identifier(self, *, confirmed: bool = False) -> str:
        """Records the identifier before anything is published under it, and guards it after."""
        wanted = self.settings.repository.identifier
        with self.store.reading() as transaction:
            in_use = transaction.items.repository_identifier()
        if in_use and wanted in ("", in_use):
            return in_use
        if in_use and not confirmed:
            raise SettingsError(
                f'The records are published as "oai:{in_use}:…", but repository.identifier is '
                f'now "{wanted}". Aggregators would take every record for a new one. Restore the '
                'setting, or run "ldml rebuild --confirm-identifier".'
            )
        with self.store.writing() as transaction:
            transaction.items.set_repository_identifier(wanted or PLACEHOLDER_IDENTIFIER)
        return wanted or PLACEHOLDER_IDENTIFIER

    def placeholders(self) -> list[str]:
        """The settings that a public library must give and this one has not."""
        is_unset = {
            "repository.identifier": self.identifier() == PLACEHOLDER_IDENTIFIER,
            "repository.admin_email": self.settings.repository.admin_email == PLACEHOLDER_EMAIL,
        }
        return [name for name, unset in is_unset.items() if unset]

    def stored_sources(self) -> list[StoredSource]:
        with self.store.reading() as transaction:
            return transaction.sources.all()

    def stored_source(self, name: str) -> StoredSource:
        stored = {source.name: source for source in self.stored_sources()}
        if name not in stored:
            names = ", ".join(sorted({*stored, *self.settings.sources}))
            hint = f"The sources are: {names}." if names else "The library has no sources yet."
            raise SettingsError(f'No source named "{name}" has been harvested. {hint}')
        return stored[name]

    def source(self, name: str) -> Source:
        """The source as the settings give it, or else as it was last harvested."""
        return self.settings.sources.get(name) or self.definition_of(self.stored_source(name))

    def definition_of(self, stored: StoredSource) -> Source:
        source = self.settings.sources.get(stored.name)
        is_current = not self.file or self.file.is_unchanged()
        if source and is_current and stored.name in self.unapplied:
            return source
        source = source or msgspec.json.decode(stored.definition, type=Source)
        return replace(
            source,
            publish=bool(stored.published),
            serve_files=bool(stored.files_at),
            site=stored.files_at,
        )

    def apply_publish_settings(self) -> None:
        """Publishes or withdraws at once, rather than at the source's next harvest."""
        for stored in self.stored_sources():
            if not self.definition_of(stored).is_in_force(stored):
                with suppress(BusyError), upkeep.exclusively(self.store, stored.name):
                    self.apply_publish_setting(stored.name)

    def apply_publish_setting(self, name: str) -> None:
        """The caller holds the source's lock."""
        for stored in self.stored_sources():
            if stored.name == name and not (own := self.definition_of(stored)).is_in_force(stored):
                upkeep.set_served(self.store, stored, own.publish, own.files_at)
                self.unapplied.discard(name)
                self._take_back_loans()
        self.unapplied.discard(name)

    def rebuild(self, name: str) -> Counter[str]:
        from harvester import file_texts

        with upkeep.exclusively(self.store, name):
            self.apply_publish_setting(name)
            if is_collection(stored := self.stored_source(name)):
                file_texts.read_missing(self.store, stored)
            return upkeep.rebuild(self.store, stored)

    def remove(self, name: str) -> int:
        with upkeep.exclusively(self.store, name):
            count = upkeep.remove(self.store, self.stored_source(name))
        self._take_back_loans()
        return count

    def _take_back_loans(self) -> None:
        """What a withdrawn source lent to other records must not wait for the next enrichment."""
        with self.store.reading() as transaction:
            has_lent = transaction.works.has_relations()
        if has_lent:
            with suppress(BusyError):
                self.enricher().enrich("works")

    def enricher(self, patience: float = 120, stop: threading.Event | None = None) -> "Enricher":
        from enrichment.enricher import Enricher

        own = self.settings.enrichment
        return Enricher(
            self.store,
            self.identifier(),
            self.contact,
            **asdict(self.settings.wikidata),
            organisations=Path(own.organisations) if own.organisations else None,
            journals=Path(own.journals) if own.journals else None,
            say=console.say,
            before_contact=cache(self.warn_of_placeholder),
            stop=stop or threading.Event(),
            patience=patience,
        )

    def enrich(
        self, only: str = "", watch: Watcher = unwatched, stop: threading.Event | None = None
    ) -> Enriched:
        self.apply_publish_settings()
        return self.enricher(stop=stop).enrich(only, watch)

    def export(self, order: "Order", watch: Watcher = unwatched) -> "Outcome":
        """A source that the settings withdraw may have been too busy for it until now."""
        import exports

        self.apply_publish_settings()
        if order.format != "saf" and UNKNOWN_SITE in (s.files_at for s in self.stored_sources()):
            console.say(
                "Links to the library's own files are left out, as its address is not known. "
                "Set repository.base_url in ldml.toml."
            )
        with closing(exports.Downloader(self.contact, self.source)) as downloader:
            return exports.export(self.store, order, self.identifier(), watch, downloader)

    def remarks(self, run: Run, limit: int) -> list[str]:
        """What a run noted about its source as a whole."""
        with self.store.reading() as transaction:
            stored = transaction.sources.find(run.source)
            if not stored or transaction.runs.last(stored) != run:
                return []
            findings = transaction.runs.last_findings(stored.id, limit)
        return [each.message for each in findings if not each.identifier]
