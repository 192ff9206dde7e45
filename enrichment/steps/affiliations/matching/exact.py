"""Finds the names and acronyms whose every word is printed."""

from collections.abc import Iterator
from itertools import accumulate

from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import Clue, Mention
from enrichment.steps.affiliations.matching.index import Index, Name, signature
from enrichment.steps.affiliations.matching.names import Kind, acronym_key, spelling_of
from enrichment.steps.affiliations.matching.vocabulary import HEADS, TRIMMINGS, UNITS

_LONGEST_NAME = 20
_LONGEST_ACRONYM = 4
_SHORT_WORD = 4

_CLUES = {
    Kind.MAIN: Clue.NAME,
    Kind.OTHER: Clue.OTHER_NAME,
    Kind.TRIMMED: Clue.TRIMMED_NAME,
    Kind.DEPARTMENT: Clue.DEPARTMENT,
    Kind.ACRONYM: Clue.ACRONYM,
    Kind.INITIALS: Clue.INITIALS,
}


def exact_mentions(affiliation: Affiliation, index: Index) -> Iterator[Mention]:
    sums = [0, *accumulate(map(signature, affiliation.keys))]
    known = index.latest
    for start, before in enumerate(sums):
        for end, through in enumerate(sums[start + 1 : start + _LONGEST_NAME + 1], start + 1):
            if through - before in known and _could_be_a_name(affiliation, index, start, end):
                yield from _printed(affiliation, index, start, end, through - before)
    yield from _completed(affiliation, index, sums)
    yield from _acronyms(affiliation, index)


def _could_be_a_name(affiliation: Affiliation, index: Index, start: int, end: int) -> bool:
    """A bare place, a number or one common word is never an organisation."""
    keys = affiliation.keys[start:end]
    if TRIMMINGS.issuperset(keys):
        return keys[-1] == "ras"
    if len(keys) == 1 and not _is_a_name_by_itself(affiliation, index, start):
        return False
    if HEADS.isdisjoint(keys):
        return not affiliation.is_place(start, end)
    return all((city.start, city.end) != (start, end) for city in affiliation.places.cities)


def _is_a_name_by_itself(affiliation: Affiliation, index: Index, at: int) -> bool:
    """`Waters Corporation` and `Inserm U955` are, but not `Box 3516` nor `Universitätsstraße 1`."""
    word, following = affiliation.words[at], "".join(affiliation.keys[at + 1 : at + 2])
    if word.follows_initial or (word.is_acronym and len(word.text) <= _SHORT_WORD):
        return False
    is_numbered = following.isdigit() and not affiliation.words[at + 1].follows_initial
    if is_numbered and (at + 1 in affiliation.phrase_at[at] or len(word.text) < _SHORT_WORD):
        return False
    is_telling = following in vocabulary.COMPANY_FORMS or not index.is_common(word.key)
    return is_telling and affiliation.stands_alone(at, at + 1)


def _mention(index: Index, start: int, end: int, name: Name, *clues: Clue) -> Mention:
    return Mention.of(start, end, name, index, [_CLUES[name.kind], *clues])


def _printed(
    affiliation: Affiliation, index: Index, start: int, end: int, total: int
) -> Iterator[Mention]:
    layout = _layout(affiliation, start, end)
    if layout is None:
        return
    printed = " ".join(affiliation.keys[start:end])
    spelling = spelling_of(affiliation.words[start:end])
    is_bounded = affiliation.stands_alone(start, end)
    for name in index.named(total):
        is_misspelt = name.spelling != spelling and not affiliation.is_cyrillic
        clues = [*layout, Clue.MISSPELT] if is_misspelt else [*layout]
        if name.keys != printed:
            clues += [Clue.REORDERED] if is_bounded else [Clue.REORDERED, Clue.ADRIFT]
        if end - start > 1 or name.spelling == spelling:
            yield _mention(index, start, end, name, *clues)


def _layout(affiliation: Affiliation, start: int, end: int) -> list[Clue] | None:
    """What the punctuation among the words says. None if it parts them for good."""
    first = affiliation.phrase_at[start]
    if end <= first.stop:
        return []
    # "Northwestern University, Chicago" does not name the University of Chicago.
    is_a_tail = start != first.start and start == first.stop - 1
    return [Clue.SCATTERED] if affiliation.ends_a_name(end) and not is_a_tail else None


def _completed(affiliation: Affiliation, index: Index, sums: list[int]) -> Iterator[Mention]:
    """A phrase with a place from elsewhere: `University of California, …, Davis`."""
    for start, end in _named_stretches(affiliation):
        for addition in affiliation.cities_after(end) + affiliation.countries_after(end):
            total = sums[end] - sums[start] + sum(map(signature, addition.split()))
            for name in index.named(total):
                if name.keys.endswith(addition):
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
            is_at_home = not vocabulary.CYRILLIC_COUNTRIES.isdisjoint(index.body_of(name).countries)
            may_be_meant = name.kind is not Kind.INITIALS if words[0].text.isascii() else is_at_home
            if may_be_meant:
                yield _mention(index, start, end, name)


def _runs_of_capitals(affiliation: Affiliation) -> Iterator[tuple[int, int]]:
    """An acronym may be several words, as «ИМ СО РАН» is. `MA` and `USA` are places."""
    words = affiliation.words
    for start, first in enumerate(words):
        if not first.is_acronym:
            continue
        for end in range(start + 1, min(start + _LONGEST_ACRONYM, len(words)) + 1):
            if not words[end - 1].is_acronym:
                break
            keys = affiliation.keys[start:end]
            is_state = len(keys) == 1 and len(first.text) == 2
            if not (is_state or affiliation.is_place(start, end) or TRIMMINGS.issuperset(keys)):
                yield start, end
