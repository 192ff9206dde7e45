"""Finds the names and acronyms whose every word is printed."""

from collections.abc import Iterator
from itertools import accumulate

from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import Clue, Mention
from enrichment.affiliations.matching.index import Index, Name, signature
from enrichment.affiliations.matching.names import Form, acronym_key
from enrichment.affiliations.matching.vocabulary import HEADS

_LONGEST_NAME = 20
_LONGEST_ACRONYM = 4

_CLUES = {
    Form.MAIN: Clue.NAME,
    Form.OTHER: Clue.OTHER_NAME,
    Form.TRIMMED: Clue.TRIMMED_NAME,
    Form.DEPARTMENT: Clue.DEPARTMENT,
    Form.ACRONYM: Clue.ACRONYM,
    Form.INITIALS: Clue.INITIALS,
}


def exact_mentions(affiliation: Affiliation, index: Index) -> Iterator[Mention]:
    sums = [0, *accumulate(map(signature, affiliation.keys))]
    for start, before in enumerate(sums):
        for end, through in enumerate(sums[start + 1 : start + _LONGEST_NAME + 1], start + 1):
            if through - before in index.latest:
                yield from _printed(affiliation, index, start, end, through - before)
    yield from _completed(affiliation, index, sums)
    yield from _acronyms(affiliation, index)


def _mention(index: Index, start: int, end: int, name: Name, *clues: Clue) -> Mention:
    return Mention(start, end, name, index.bodies[name.id], [_CLUES[name.form], *clues])


def _printed(
    affiliation: Affiliation, index: Index, start: int, end: int, total: int
) -> Iterator[Mention]:
    printed = " ".join(affiliation.keys[start:end])
    first, last = affiliation.phrase_at[start], affiliation.phrase_at[end - 1]
    for name in index.named(total):
        if name.keys == printed:
            yield _mention(index, start, end, name, *[Clue.SCATTERED] * (first != last))
        elif first == last:
            yield _mention(index, start, end, name, Clue.REORDERED)
        elif (start, end) == (first.start, last.stop):
            yield _mention(index, start, end, name, Clue.REORDERED, Clue.SCATTERED)


def _completed(affiliation: Affiliation, index: Index, sums: list[int]) -> Iterator[Mention]:
    """A phrase with a place or a person from elsewhere: `University of California, …, Davis`."""
    for phrase in affiliation.phrases:
        start, end = phrase.start, phrase.stop
        if HEADS.isdisjoint(affiliation.keys[start:end]):
            continue
        additions = {
            key
            for city in affiliation.places.cities
            if city.start >= end and affiliation.together(start, city.start)
            for key in city.keys
        }
        additions.update(
            affiliation.honoured[at][-1] for at in phrase if at in affiliation.honoured
        )
        for addition in sorted(additions):
            total = sums[end] - sums[start] + sum(map(signature, addition.split()))
            for name in index.named(total):
                is_in_order = name.keys.startswith(" ".join(affiliation.keys[start:end]))
                clues = [] if is_in_order or affiliation.honoured else [Clue.REORDERED]
                yield _mention(index, start, end, name, Clue.SCATTERED, *clues)


def _acronyms(affiliation: Affiliation, index: Index) -> Iterator[Mention]:
    words = affiliation.words
    for start, first in enumerate(words):
        if not first.is_acronym:
            continue
        for end in range(start + 1, min(start + _LONGEST_ACRONYM, len(words)) + 1):
            if not words[end - 1].is_acronym:
                break
            for name in index.named(signature(acronym_key(words[start:end]))):
                if name.form is not Form.INITIALS or not first.text.isascii():
                    clue = Clue.INITIALS if name.form is Form.INITIALS else Clue.ACRONYM
                    yield Mention(start, end, name, index.bodies[name.id], [clue])
