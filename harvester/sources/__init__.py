"""The table of kinds of source. A new kind is one module and one row: see docs/extending.md."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol

from harvester.sources import mathnet

if TYPE_CHECKING:
    from catalog.original import Original
    from catalog.store.originals import Known
    from harvester.source import Source


class Harvest(Protocol):
    """One run. It is made from the Source, a Checkpoint and a Transport."""

    def run(self) -> None:
        """Commits what is new or, in a sweep, all there is. Raises HarvestError."""

    def recover(self, missed: "Known") -> "Original | None":
        """A record that a sweep did not meet, if the source still has it."""


class Kind(NamedTuple):
    """`harvest` is named and not imported, since every command loads this table."""

    harvest: str
    check: Callable[["Source"], None] = lambda source: None
    obeys_robots: bool = False


KINDS = {
    "oai": Kind("harvester.sources.oai.harvest:OaiHarvest"),
    "mathnet": Kind(
        "harvester.sources.mathnet.harvest:MathNetHarvest", mathnet.check, obeys_robots=True
    ),
}
