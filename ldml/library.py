"""The public face of a library."""

import os
from collections.abc import Iterator, Sequence
from typing import Self
from wsgiref.types import WSGIApplication

from catalog.record import Record
from catalog.run import Run
from enrichment.state import Enriched
from harvester.harvest import Options
from ldml import harvesting, lookup, web
from ldml.instance import Instance


class Library:
    """A library, with the settings that the command would find. Arguments outrank them."""

    def __init__(
        self, config: str | os.PathLike[str] | None = None, *, database_url: str | None = None
    ) -> None:
        self._instance = Instance.open(config, database_url or "")

    def harvest(
        self,
        source: str,
        *,
        name: str = "",
        prefix: str = "",
        sets: Sequence[str] = (),
        full: bool = False,
    ) -> Run:
        """Harvests a URL, or a source by its name. A failing source gives an incomplete Run."""
        sets = [sets] if isinstance(sets, str) else sets
        [chosen] = harvesting.choose(self._instance, [source], name, prefix, sets)
        options = Options(self._instance.contact, full=full)
        self._instance.claim_identifier()
        return harvesting.harvest_one(self._instance, chosen, options)

    def enrich(self, only: str = "") -> Enriched:
        """Links and completes new and changed records. An outage gives an incomplete result."""

        return self._instance.enrich(only)

    def records(self, source: str | None = None) -> Iterator[tuple[str, Record]]:
        """Each record that is not deleted, with its OAI identifier. Unpublished ones too."""
        repository = self._instance.identifier()
        found = lookup.records(self._instance, source)
        return ((f"oai:{repository}:{key}", record) for key, record in found)

    def wsgi_app(self) -> WSGIApplication:
        """The routes of `ldml serve`, with no scheduled jobs."""
        return web.create_app(self._instance)

    def close(self) -> None:
        self._instance.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
