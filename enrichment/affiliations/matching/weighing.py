"""Adds to a mention what its name and its neighbouring words say of it."""

from collections.abc import Iterator

from enrichment.affiliations.matching import vocabulary
from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import Clue, Mention
from enrichment.affiliations.matching.geography import clues_of_place
from enrichment.affiliations.matching.index import Index
from enrichment.affiliations.matching.spelling import generic_keys
from enrichment.affiliations.matching.vocabulary import HEADS, TRIMMINGS, UNITS

_LONGEST_GENERIC_NAME = 3
_SURNAME_ROOT = 6


def weigh(mention: Mention, affiliation: Affiliation, index: Index) -> None:
    mention.clues += _of_the_name(mention, affiliation, index)
    before, after = _before(mention, affiliation), _after(mention, affiliation, index)
    mention.clues += dict.fromkeys(clue for clue in (before, after) if clue)
    mention.clues += clues_of_place(mention, affiliation)
    mention.clues += _of_the_dedication(mention, affiliation)
    mention.clues += _of_the_record(mention)


def _of_the_name(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Clue]:
    if mention.is_acronym:
        return
    keys = mention.name.keys.split()
    if Clue.SIMILAR_NAME in mention.clues and Clue.MISSPELT not in mention.clues:
        keys = [key for key in keys if key in affiliation.keys]
    if vocabulary.ACADEMIES.issuperset(keys):
        return
    if len(keys) == 1:
        yield Clue.ONE_WORD
    elif HEADS.isdisjoint(keys) and all(map(index.is_common, keys)) and not affiliation.stands_alone(mention.start, mention.end):
        yield from (Clue.GENERIC, Clue.ADRIFT)
    elif all(map(index.is_common, keys)) and not _has_a_place(keys, mention, affiliation):
        yield Clue.GENERIC if _is_generic(keys) else Clue.COMMON_WORDS
        if keys[0] in UNITS:
            yield Clue.LIKE_A_UNIT


def _has_a_place(keys: list[str], mention: Mention, affiliation: Affiliation) -> bool:
    places = {affiliation.keys[at] for at in affiliation.in_place}
    return not places.isdisjoint(keys)


def _is_generic(keys: list[str]) -> bool:
    """Few share the name of `Capital Medical University`, and many that of `Medical University`."""
    if generic_keys().issuperset(keys):
        return True
    return len(keys) <= _LONGEST_GENERIC_NAME and "university" not in keys


def _before(mention: Mention, affiliation: Affiliation) -> Clue | None:
    start = mention.start
    before = affiliation.keys[affiliation.phrase_at[start].start : start]
    first = affiliation.words[start]
    if not before or before[-1] in TRIMMINGS or before[-1].isdigit() or first.after not in ("", "-"):
        return None
    previous = affiliation.words[start - 1]
    if mention.is_acronym or previous.key in mention.body.keys.split():
        return None
    follows_a_unit = not (HEADS.isdisjoint(before) and UNITS.isdisjoint(before))
    # "Tambov State Technical University" is not the State Technical University of somewhere else.
    is_qualified = previous.key in vocabulary.QUALIFIERS or (
        first.key in generic_keys() and first.key != "university" and not follows_a_unit
    )
    if is_qualified and not previous.is_acronym:
        return Clue.LONGER_NAME
    return None if follows_a_unit or previous.is_acronym or previous.follows_initial else Clue.WORDS_BEFORE


def _after(mention: Mention, affiliation: Affiliation, index: Index) -> Clue | None:
    end = mention.end
    if end == affiliation.phrase_at[end - 1].stop:
        return None
    word, body = affiliation.words[end], mention.body
    is_own = word.key in " ".join([body.keys, *body.cities, *body.regions]).split()
    if word.key in TRIMMINGS or word.key.isdigit() or (is_own and word.key not in HEADS):
        return None
    if word.after in vocabulary.JOINING:
        goes_on = affiliation.keys[end - 1] not in HEADS and not mention.is_acronym
        goes_on = goes_on and word.key in generic_keys() and word.key not in HEADS | UNITS
        return Clue.LONGER_NAME if goes_on else None
    if word.key in vocabulary.STREETS or word.key in vocabulary.OTHER_BODIES:
        return Clue.LONGER_NAME
    if word.key in UNITS or (end in affiliation.in_place and word.after not in vocabulary.BINDING):
        return None
    # Russian needs no preposition: «университет правосудия».
    is_bound = word.after in vocabulary.BINDING or (affiliation.is_cyrillic and word.text.islower())
    if is_bound and not mention.is_acronym and not _names_an_owner(end, affiliation):
        return Clue.LONGER_NAME
    return Clue.WORDS_AFTER


def _names_an_owner(start: int, affiliation: Affiliation) -> bool:
    """Whether the rest of the phrase is another body: `… of the Polish Academy of Sciences`."""
    rest = affiliation.keys[start : affiliation.phrase_at[start].stop]
    return any(key in vocabulary.UMBRELLAS or key == "university" for key in rest[:4])


def _of_the_dedication(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    for at, person in affiliation.honoured.items():
        if mention.start <= at < mention.end:
            roots = {key[:_SURNAME_ROOT] for key in mention.body.keys.split()}
            agrees = person[-1][:_SURNAME_ROOT] in roots
            yield Clue.DEDICATION if agrees else Clue.OTHER_DEDICATION
            return


def _of_the_record(mention: Mention) -> Iterator[Clue]:
    body = mention.body
    if body.status != "active":
        yield Clue.CLOSED
    if mention.is_acronym:
        return
    if mention.name.in_table:
        yield Clue.IN_TABLE
    if "education" in body.types:
        yield Clue.UNIVERSITY
    elif body.is_large:
        yield Clue.LARGE
