"""Whether two records are one work, a work and its translation, or parts of one work."""

from enrichment.steps.works.comparison.citing import is_cited
from enrichment.steps.works.comparison.keys import keys_of
from enrichment.steps.works.comparison.profiles import cited, work_of
from enrichment.steps.works.comparison.relations import conflict, relate
from enrichment.steps.works.comparison.work import Relation, Work

# Raise it with any change to a profile, a key or a relation, so that stored ones are renewed.
VERSION = 3

__all__ = ["Relation", "Work", "cited", "conflict", "is_cited", "keys_of", "relate", "work_of"]
