"""What the organisations named in one string say of one another."""

from collections import defaultdict
from collections.abc import Iterator

from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import LINK, Clue, Mention
from enrichment.affiliations.matching.index import Body, Index, Name
from enrichment.affiliations.matching.names import Kind
from enrichment.affiliations.matching.vocabulary import ACADEMIES, BRANCH_WORDS, INNER_UNITS, JOINING, PART_WORDS, TRIMMINGS

_UNSPECIFIC = {Clue.GENERIC, Clue.LIKE_A_UNIT, Clue.ACRONYM, Clue.INITIALS}
_MOST_COMPARED = 500
_LONG_ACRONYM = len("#ABCD")


def weigh_relatives(mentions: list[Mention], affiliation: Affiliation, index: Index) -> None:
    sure = [mention for mention in mentions if mention.score >= LINK]
    for mention in mentions:
        body = mention.body
        others = [m for m in sure if not m.overlaps(mention) and m.body is not body]
        near = [m.body for m in others if affiliation.together(mention.start, m.start)]
        if not index.ancestors(body).isdisjoint(other.id for other in near):
            mention.clues.append(Clue.PARENT)
        elif not mention.is_acronym and any(_are_related(body, other.body) for other in others):
            mention.clues.append(Clue.RELATIVE)
        elif near and _could_be_a_part(mention):
            mention.clues.append(Clue.STRANGER)


def with_branches(mentions: list[Mention], affiliation: Affiliation, index: Index) -> list[Mention]:
    """A body may have a branch in another city, unless that branch has a record of its own."""
    branches = []
    for mention in mentions:
        if mention.score < LINK or Clue.CITY in mention.clues or mention.is_acronym:
            continue
        names = list(_branches(mention, affiliation, index))
        if names and all(name.id != mention.body.id for name in names):
            mention.clues.append(Clue.NAMESAKE_THERE)
            branches += [
                Mention(mention.start, mention.end, name, index.body_of(name), [Clue.BRANCH])
                for name in names
            ]
    return mentions + branches


def _branches(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Name]:
    """The names that are this one, a city printed after it, and at most a word besides."""
    keys = set(affiliation.keys_at(mention.span)) - TRIMMINGS
    cities = {
        city.keys[0]
        for city in affiliation.places.cities
        if city.start >= mention.end and affiliation.together(mention.start, city.start)
    }
    for city in sorted(cities):
        wanted = keys.union(city.split())
        positions = min((index.postings.get(key, []) for key in wanted), key=len)
        for position in positions if wanted != keys and len(positions) <= _MOST_COMPARED else ():
            name = index.names[position]
            own = set(name.keys.split()) - TRIMMINGS
            if wanted <= own and own - wanted <= BRANCH_WORDS:
                yield name


def _are_related(one: Body, other: Body) -> bool:
    return other.id in one.parents + one.related or one.id in other.parents


def _could_be_a_part(mention: Mention) -> bool:
    if mention.body.is_large or (mention.is_acronym and mention.name.in_table):
        return False
    return not _UNSPECIFIC.isdisjoint(mention.clues)


def weigh_acronyms(mentions: list[Mention], affiliation: Affiliation) -> None:
    """An acronym needs no city if nothing else can be meant by it."""
    namesakes = defaultdict(list)
    for mention in mentions:
        if mention.is_acronym and Clue.OTHER_COUNTRY not in mention.clues:
            namesakes[mention.span].append(mention)
    for group in namesakes.values():
        listed = [mention for mention in group if mention.name.kind is Kind.ACRONYM]
        if len(listed) != 1 or Clue.CITY in listed[0].clues:
            continue
        sole = listed[0]
        # Universities of different cities share their initials, listed or not.
        if len(group) > 1 and all("education" in mention.body.types for mention in group):
            continue
        is_cyrillic = not affiliation.words[sole.start].text.isascii()
        is_long = len(sole.name.keys) >= _LONG_ACRONYM
        if sole.name.in_table and (is_cyrillic or is_long):
            sole.clues.append(Clue.OWN_ACRONYM)
        elif is_long and is_cyrillic:
            sole.clues.append(Clue.SOLE_ACRONYM)


def without_parts_and_owners(linked: list[Mention], affiliation: Affiliation, index: Index) -> list[Mention]:
    """A unit of a university gives way to the university, and an academy to its institute."""
    universities = [mention for mention in linked if _is_a_university(mention)]
    return [
        mention
        for mention in linked
        if not any(_is_a_unit(mention, university, affiliation, index) for university in universities)
        and not _is_a_laboratory_of(mention, linked)
        and not _is_an_owner(mention, linked, affiliation)
    ]


def _is_a_laboratory_of(mention: Mention, linked: list[Mention]) -> bool:
    keys = mention.name.keys.split()
    is_inner = keys[0] in INNER_UNITS or keys[:2] == ["state", "key"]
    return is_inner and not mention.name.in_table and any(other.start >= mention.end for other in linked)


def _is_a_university(mention: Mention) -> bool:
    keys = mention.name.keys.split()
    is_named_so = "university" in keys or mention.is_acronym or "technology" in keys
    return (
        "education" in mention.body.types and is_named_so and PART_WORDS.isdisjoint(keys)
    )


def _is_a_unit(mention: Mention, university: Mention, affiliation: Affiliation, index: Index) -> bool:
    """By the registry, or by standing where a department would and having no other owner."""
    body = mention.body
    if body.in_table or body is university.body:
        return False
    if mention.covers(university):
        return "healthcare" not in body.types
    if _is_a_university(mention):
        return False
    if university.body.id in body.parents:
        return True
    if body.is_large or any(index.bodies[id_].is_large for id_ in body.parents if id_ in index.bodies):
        return "ministry" in mention.name.keys.split()
    is_joined = affiliation.words[university.start].after in JOINING
    leads = mention.end <= university.start and not is_joined
    return leads and affiliation.together(mention.start, university.start)


def _is_an_owner(mention: Mention, linked: list[Mention], affiliation: Affiliation) -> bool:
    """The РАН of «Институт биологии гена РАН» is no affiliation, known the institute or not."""
    keys = affiliation.keys[mention.start : mention.end]
    is_tail = mention.start > affiliation.phrase_at[mention.start].start
    if ACADEMIES.issuperset(keys):
        return is_tail or any(
            other.body is not mention.body
            and affiliation.together(mention.start, other.start)
            and "education" not in other.body.types
            and other.start < mention.start
            for other in linked
        )
    return is_tail and affiliation.is_cyrillic and keys[0] == "ministry"


