"""The table of steps. Reading it imports none of them, so `ldml status` stays quick."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from enrichment.step import AFFILIATIONS, AUTHORS, WORKS, Step

if TYPE_CHECKING:
    from enrichment.enricher import Enricher


class StepKind(NamedTuple):
    """`authority` checks the ids that a curator types. With none, she picks from the candidates."""

    maker: str
    authority: str = ""
    builds_on: tuple[str, ...] = ()

    def build(self, enricher: "Enricher") -> Step:
        make: Callable[[Enricher], Step] = resolve_name(self.maker)
        return make(enricher)


STEPS = {
    AFFILIATIONS: StepKind("enrichment.steps.affiliations.step:make", "ror"),
    # A linked organisation is evidence for an author.
    AUTHORS: StepKind("enrichment.steps.authors.step:make", "wikidata", (AFFILIATIONS,)),
    WORKS: StepKind("enrichment.steps.works.step:make"),
}
"""In the order in which they run."""
