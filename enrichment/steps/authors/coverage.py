"""How many of a collection's authors Wikidata knows. The fewer, the more a link must show.

A lone "P. Mansion" among the authors of 1904 is Paul Mansion. Among today's, most of whom have
no item, he is as likely to be someone else.
"""

from collections.abc import Sequence

from enrichment.steps.authors.decision import Field

_FEWEST_BYLINES = 200
"""A smaller sample says too little, and the collection counts as well known."""

# Below each share of bylines that have a candidate, how much likelier a stranger is.
_OBSCURITY = ((0.1, 25), (0.4, 6))


def obscurity_of(fields: Sequence[Field]) -> int:
    if len(fields) < _FEWEST_BYLINES:
        return 1
    share = sum(bool(each.worthy()) for each in fields) / len(fields)
    return next((factor for below, factor in _OBSCURITY if share < below), 1)
