"""Links affiliation strings to ROR and to the library's own table."""

from enrichment.steps.affiliations.matching.index import (
    INDEX_VERSION,
    UnreadableIndexError,
    build_index,
)
from enrichment.steps.affiliations.matching.matcher import Match, Matcher

__all__ = ["INDEX_VERSION", "Match", "Matcher", "UnreadableIndexError", "build_index"]
