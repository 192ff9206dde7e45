"""Whether two records are one work, a work and its translation, or parts of one work."""

from enrichment.steps.works.comparison.citing import is_cited
from enrichment.steps.works.comparison.keys import keys_of
from enrichment.steps.works.comparison.profiles import cited, work_of
from enrichment.steps.works.comparison.ties import conflict, relate
from enrichment.steps.works.comparison.work import Tie, Work

# Raise it with any change that alters a profile, a key or a tie, so that stored ones are renewed.
VERSION = 2

__all__ = [
    "VERSION",
    "Tie",
    "Work",
    "cited",
    "conflict",
    "is_cited",
    "keys_of",
    "relate",
    "work_of",
]
