"""The table of authorities: the registries that records are linked to."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from enrichment.enricher import Enricher

Watcher = Callable[[int], None]


def unwatched(count: int) -> None:
    """Nobody is looking."""


class Authority(Protocol):
    def sync(self, enricher: "Enricher", file: str, watch: Watcher) -> dict[str, int]:
        """Builds the local copy, from the file if one is named. Counts what it holds."""

    def identify(self, enricher: "Enricher", typed: Sequence[str]) -> dict[str, str]:
        """The ids that a curator typed for one case: checked, with their names."""


def _module(name: str) -> Callable[[], Authority]:
    return cast(Callable[[], Authority], partial(import_module, f"{__name__}.{name}"))


AUTHORITIES = {"wikidata": _module("wikidata.authority"), "ror": _module("ror.authority")}
