"""Takes a printed affiliation apart, by rules and vocabularies."""

from enrichment.steps.affiliations.parsing.reading import LONGEST_TEXT, parse

__all__ = ["LONGEST_TEXT", "parse"]
