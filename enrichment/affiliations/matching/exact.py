"""Finds the names and acronyms whose every word is printed."""

from collections.abc import Iterator
from itertools import accumulate

from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import Clue, Mention
from enrichment.affiliations.matching.index import Index, Name, signature
from enrichment.affiliations.matching.names import Form, acronym_key
from enrichment.affiliations.matching.spelling import generic_keys
from enrichment.affiliations.matching.vocabulary import CYRILLIC_COUNTRIES, HEADS, TRIMMINGS, UNITS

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
            if through - before in index.latest and _could_be_a_name(affiliation, index, start, end):
                yield from _printed(affiliation, index, start, end, through - before)
    yield from _completed(affiliation, index, sums)
    yield from _acronyms(affiliation, index)


def _could_be_a_name(affiliation: Affiliation, index: Index, start: int, end: int) -> bool:
    """A bare place, a number or one common word is never an organisation."""
    keys = affiliation.keys[start:end]
    if TRIMMINGS.issuperset(keys):
        return keys[-1] == "ras"
    if len(keys) == 1 and (index.is_common(keys[0]) or not affiliation.stands_alone(start, end)):
        return False
    if HEADS.isdisjoint(keys):
        return not affiliation.is_place(start, end)
    return all((city.start, city.end) != (start, end) for city in affiliation.places.cities)


def _mention(index: Index, start: int, end: int, name: Name, *clues: Clue) -> Mention:
    return Mention(start, end, name, index.body_of(name), [_CLUES[name.form], *clues])


def _printed(
    affiliation: Affiliation, index: Index, start: int, end: int, total: int
) -> Iterator[Mention]:
    printed = " ".join(affiliation.keys[start:end])
    first, last = affiliation.phrase_at[start], affiliation.phrase_at[end - 1]
    begins, ends = start == first.start, affiliation.ends_a_name(end)
    # "Northwestern University, Chicago" does not name the University of Chicago.
    if first != last and not (ends and (begins or first.stop - start > 1)):
        return
    apart = [Clue.SCATTERED] if first != last else []
    if apart and first.stop - start == 1 and affiliation.keys[start] in HEADS:
        apart.append(Clue.ADRIFT)
    for name in index.named(total):
        if name.keys == printed:
            yield _mention(index, start, end, name, *apart)
        elif begins and ends and _is_idiomatic(affiliation, start, end):
            yield _mention(index, start, end, name, Clue.REORDERED, *apart)
        elif first == last:
            yield _mention(index, start, end, name, Clue.REORDERED, Clue.ADRIFT)


def _is_idiomatic(affiliation: Affiliation, start: int, end: int) -> bool:
    """`University of Sussex` may be turned about, but `University Park` is a place."""
    first, last = affiliation.words[start], affiliation.words[end - 1]
    return end - start > 2 or first.text != "University" or bool(last.after)


def _completed(affiliation: Affiliation, index: Index, sums: list[int]) -> Iterator[Mention]:
    """A phrase with a place or a person from elsewhere: `University of California, …, Davis`."""
    for start, end in _named_stretches(affiliation):
        additions = {
            key
            for city in affiliation.places.cities
            if city.start >= end and affiliation.together(start, city.start)
            for key in city.keys
        }
        additions.update(
            affiliation.honoured[at][-1] for at in range(start, end) if at in affiliation.honoured
        )
        for addition in sorted(additions):
            total = sums[end] - sums[start] + sum(map(signature, addition.split()))
            for name in index.named(total):
                if affiliation.honoured or name.keys.endswith(addition):
                    yield _mention(index, start, end, name, Clue.SCATTERED)


def _named_stretches(affiliation: Affiliation) -> Iterator[tuple[int, int]]:
    """Each phrase that may be a name, whole and up to a department."""
    keys = affiliation.keys
    for phrase in affiliation.phrases:
        ends = [at for at in phrase if keys[at] in UNITS and at > phrase.start + 1]
        for end in (*ends[:1], phrase.stop):
            if not HEADS.isdisjoint(keys[phrase.start : end]):
                yield phrase.start, end


def _acronyms(affiliation: Affiliation, index: Index) -> Iterator[Mention]:
    for start, end in _runs_of_capitals(affiliation):
        words = affiliation.words[start:end]
        for name in index.named(signature(acronym_key(words))):
            mention = _mention(index, start, end, name)
            countries = mention.body.countries
            if words[0].text.isascii():
                if name.form is not Form.INITIALS:
                    yield mention
            elif not countries or not CYRILLIC_COUNTRIES.isdisjoint(countries):
                yield mention


def _runs_of_capitals(affiliation: Affiliation) -> Iterator[tuple[int, int]]:
    """An acronym may be several words, as «ИМ СО РАН» is. `MA` and `USA` are places."""
    words = affiliation.words
    for start, first in enumerate(words):
        if not first.is_acronym or first.key in generic_keys():
            continue
        for end in range(start + 1, min(start + _LONGEST_ACRONYM, len(words)) + 1):
            if not words[end - 1].is_acronym:
                break
            keys = affiliation.keys[start:end]
            is_state = len(keys) == 1 and len(first.text) == 2
            if not (is_state or affiliation.is_place(start, end) or TRIMMINGS.issuperset(keys)):
                yield start, end


