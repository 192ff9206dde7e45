"""Compares the person in a printed «имени N» with those whom the organisation honours."""

from collections.abc import Iterator

from rapidfuzz.distance import OSA

from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import Clue, Mention
from enrichment.steps.affiliations.matching.index import Body

_ROOT = 6


def clues_of_dedication(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    for at, person in affiliation.honoured.items():
        if mention.start <= at < mention.end:
            yield from _compared(person, mention.body)
            return


def _compared(person: list[str], body: Body) -> Iterator[Clue]:
    """The registry often omits a dedication. The table is trusted to list them all."""
    # With no initials and no comma, the city runs on: «им. Ломоносова Москва».
    places = " ".join(body.cities).split()
    printed = [key[:_ROOT] for key in [key for key in person if key not in places] or person]
    roots = {key[:_ROOT] for key in body.keys.split()}
    if printed[-1] in roots:
        yield Clue.DEDICATION
        if len(printed) > 1 and roots.issuperset(printed):  # Ульянов-Ленин says more than Ленин.
            yield Clue.WHOLE_DEDICATION
    elif not _is_misspelt(printed[-1], roots):
        is_known = body.in_table or body.is_dedicated
        yield Clue.WRONG_DEDICATION if is_known else Clue.OTHER_DEDICATION


def _is_misspelt(surname: str, roots: set[str]) -> bool:
    return len(surname) == _ROOT and any(OSA.distance(surname, root) == 1 for root in roots)
