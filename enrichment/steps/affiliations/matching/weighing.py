"""Adds to a mention what its name and its neighbouring words say of it."""

from collections.abc import Iterator

from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import PLACED, Clue, Mention
from enrichment.steps.affiliations.matching.geography import clues_of_place
from enrichment.steps.affiliations.matching.index import Index, Name
from enrichment.steps.affiliations.matching.names import Kind
from enrichment.steps.affiliations.matching.namesakes import clues_of_dedication
from enrichment.steps.affiliations.matching.spelling import generic_keys
from enrichment.steps.affiliations.matching.vocabulary import HEADS, TRIMMINGS, UNITS
from enrichment.steps.affiliations.matching.words import Word, keys_of

_SHORT_NAME = 3
_LONG_UNIT_NAME = 5
_LONGEST_OWNER = 4
_SERVICES = [keys_of(name) for name in vocabulary.SERVICES]
_PLACED = {*PLACED, Clue.SIMILAR_NAME}


def weighed(mention: Mention, affiliation: Affiliation, index: Index) -> Mention:
    mention.add(*clues_of_place(mention, affiliation))
    if Clue.OTHER_COUNTRY in mention.clues:
        return mention
    edges = dict.fromkeys((_before(mention, affiliation), _after(mention, affiliation)))
    mention.add(
        *_of_the_name(mention, affiliation, index),
        *filter(None, edges),
        *clues_of_dedication(mention, affiliation),
        *_of_the_record(mention),
        *_unconfirmed(mention, index),
    )
    return mention


def _of_the_name(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Clue]:
    keys = affiliation.keys_at(mention.span)
    if mention.is_acronym or keys[-1] in vocabulary.ACADEMIES:
        return
    if TRIMMINGS.isdisjoint(keys) and _needs_its_owner(mention):
        yield Clue.NO_OWNER
    keys = [key for key in keys if key not in vocabulary.ACADEMIES]
    is_common = all(map(index.is_common, keys)) and affiliation.in_place.isdisjoint(mention.span)
    # The "Stem Cells" in the name of a department are not the company.
    is_a_subject = is_common or ("company" in mention.body.types and index.is_common(keys[-1]))
    if (
        is_a_subject
        and HEADS.isdisjoint(keys)
        and not affiliation.stands_alone(mention.start, mention.end)
    ):
        yield Clue.ADRIFT
    if len(keys) == 1:
        yield Clue.ONE_WORD
    elif is_common:
        yield Clue.GENERIC if _is_generic(keys, mention.name) else Clue.COMMON_WORDS
        if keys[0] in UNITS:
            yield Clue.LIKE_A_UNIT


def _needs_its_owner(mention: Mention) -> bool:
    """«Казанский филиал АН СССР» is one body, and «Казанский филиал» is anyone's."""
    name, body = mention.name, mention.body
    own = name.keys.split()
    if name.kind is not Kind.TRIMMED and TRIMMINGS.isdisjoint(own):
        return False
    core = [key for key in own if key not in TRIMMINGS]
    if core[-1:] == ["branch"]:
        return len(core) <= _SHORT_NAME
    return core[-1:] == ["centre"] and " ".join(core[:-1]) in body.cities + body.regions


def _is_generic(keys: list[str], name: Name) -> bool:
    """Few share the name of `Capital Medical University`, and many that of `Medical University`."""
    if name.in_table and len(keys) >= (_LONG_UNIT_NAME if keys[0] in UNITS else _SHORT_NAME):
        return False
    return generic_keys().issuperset(keys) or (
        len(keys) <= _SHORT_NAME and "university" not in keys
    )


def _before(mention: Mention, affiliation: Affiliation) -> Clue | None:
    start = mention.start
    before = affiliation.keys[affiliation.phrase_at[start].start : start]
    first, previous = affiliation.words[start], affiliation.words[start - 1]
    if not before or mention.is_acronym:
        return None
    if first.after not in ("", "-"):
        if first.after in vocabulary.JOINING and before[0] in UNITS:
            return Clue.ADRIFT if "company" in mention.body.types else None
        # "University of Michigan Medical School" does not name Michigan Medicine.
        is_bound = first.after in vocabulary.BINDING and previous.key == "university"
        return Clue.LONGER_NAME if is_bound else None
    if previous.key in TRIMMINGS or previous.key.isdigit() or previous.is_acronym:
        return None
    if previous.key in mention.body.keys.split():
        return None
    follows_a_unit = not (HEADS.isdisjoint(before) and UNITS.isdisjoint(before))
    if _qualifies(previous, first, follows_a_unit=follows_a_unit):
        return Clue.LONGER_NAME
    if follows_a_unit:
        return None
    # "Riphah University Faisalabad" is not the University of Faisalabad.
    is_bare = first.key in HEADS and not affiliation.words[mention.end - 1].after
    return Clue.ADRIFT if is_bare and len(before) < _SHORT_NAME else Clue.WORDS_BEFORE


def _qualifies(previous: Word, first: Word, *, follows_a_unit: bool) -> bool:
    """`North` Texas, `Tambov` State Technical, `Hospital` Universitario, `York-`Presbyterian."""
    if previous.key in vocabulary.QUALIFIERS:
        return True
    if first.key == "university":
        return previous.key == "hospital"
    if first.after == "-" and HEADS.isdisjoint((previous.key, first.key)):
        return True
    return first.key in generic_keys() and not follows_a_unit


def _after(mention: Mention, affiliation: Affiliation) -> Clue | None:
    rest = affiliation.words[mention.end : affiliation.phrase_at[mention.end - 1].stop]
    if not rest:
        return None
    word = rest[0]
    if word.key in TRIMMINGS:
        is_whole = affiliation.stands_alone(mention.start, mention.end)
        return Clue.LEGAL_FORM if is_whole and "company" in mention.body.types else None
    # «Казанский филиал» is the beginning of many names.
    is_a_branch = affiliation.keys[mention.end - 1] == "branch" and _has_a_head(rest)
    if is_a_branch or _is_of_a_service(mention, rest):
        return Clue.LONGER_NAME
    # The "MRC Biostatistics Unit" is not the MRC, nor a "Wellcome Trust Centre" the trust.
    is_a_sponsor = mention.is_acronym or mention.body.is_large
    if is_a_sponsor and word.after in ("", "-") and _has_a_head(rest[mention.is_acronym :]):
        return Clue.ADRIFT
    if word.key in mention.body.keys.split() and word.key not in HEADS:
        return None
    may_be_there = Clue.COUNTRY in mention.clues and not mention.body.cities
    if may_be_there and affiliation.is_place(mention.end, mention.end + len(rest)):
        return None
    if affiliation.cuts_a_place(mention.end) or _goes_on(mention, rest, affiliation):
        return Clue.LONGER_NAME
    is_apart = word.key.isdigit() or word.key in UNITS or word.after in vocabulary.JOINING
    return None if is_apart or mention.end in affiliation.in_place else Clue.WORDS_AFTER


def _is_of_a_service(mention: Mention, rest: list[Word]) -> bool:
    """«Московский университет МВД» is not Moscow University, with its ministry named."""
    following = [word.key for word in rest]
    services = (each for each in _SERVICES if following[: len(each)] == each)
    return mention.body.teaches and not all(
        map(set(mention.body.keys.split()).issuperset, services)
    )


def _has_a_head(words: list[Word]) -> bool:
    return any(word.key in HEADS or word.key in UNITS for word in words)


def _goes_on(mention: Mention, rest: list[Word], affiliation: Affiliation) -> bool:
    """Whether the rest of the phrase makes the name of another body, or of a street."""
    word = rest[0]
    if word.key.isdigit():  # Université Paris 13
        is_numbered = len(word.key) <= 2 and affiliation.keys[mention.start] == "university"
        return is_numbered and len(rest) == 1 and len(mention.span) == 2
    if word.after in vocabulary.JOINING:  # Institute of Mathematics and Mechanics
        is_a_name = word.key in HEADS or word.key in vocabulary.QUALIFIERS
        return word.key in generic_keys() and not (is_a_name or mention.is_acronym)
    if word.key in vocabulary.STREETS or word.key in vocabulary.OTHER_BODIES:
        return True
    if word.key == "hospital" and affiliation.words[mention.end - 1].text == "University":
        return True
    # Russian needs no preposition: «университет правосудия». An owner's name has a capital.
    is_genitive = affiliation.is_cyrillic and word.text.islower()
    is_bound = is_genitive or word.after in vocabulary.BINDING
    owner = rest[: 1 if is_genitive else _LONGEST_OWNER]
    names_its_owner = any(other.key in vocabulary.OWNERS for other in owner)
    return is_bound and not (mention.is_acronym or word.key in UNITS or names_its_owner)


def _unconfirmed(mention: Mention, index: Index) -> Iterator[Clue]:
    """`University of California` is neither one campus nor the Universidad de las Californias."""
    clues, name = mention.clues, mention.name
    if Clue.CITY in clues:
        return
    if Clue.MISSPELT in clues and len(mention.span) == 2 and _PLACED.isdisjoint(clues):
        yield Clue.NEAR_NAMESAKE
    for parent in index.parents(mention.body) if name.kind is Kind.OTHER else ():
        if parent.is_a_system and keys_of(parent.label)[:-1] == name.keys.split():
            yield Clue.ANY_CAMPUS


def _of_the_record(mention: Mention) -> Iterator[Clue]:
    body = mention.body
    if body.status != "active":
        yield Clue.WITHDRAWN if body.status == "withdrawn" else Clue.CLOSED
        # A university's old papers are its own. A hospital or a firm goes on under a new owner.
        if not body.teaches:
            yield Clue.TAKEN_OVER
    if body.is_a_system and "system" not in mention.name.keys.split():
        yield Clue.SYSTEM
    if mention.is_acronym:
        return
    # A name that has the body's city, as "Osaka University" has, is no other's.
    has_its_city = not set(body.cities).isdisjoint(mention.name.keys.split())
    is_an_alias = not (has_its_city or Clue.NAME in mention.clues)
    if mention.name.in_table:
        yield Clue.IN_TABLE
    elif Clue.OTHER_CITY in mention.clues and is_an_alias:
        yield Clue.ALIAS_ELSEWHERE
    if body.teaches:
        yield Clue.UNIVERSITY
    elif body.is_large:
        yield Clue.LARGE
