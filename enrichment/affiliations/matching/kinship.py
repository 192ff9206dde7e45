"""What the organisations named in one string say of one another."""

from collections import defaultdict

from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import LINK, Clue, Mention
from enrichment.affiliations.matching.index import Body, Index
from enrichment.affiliations.matching.names import Form
from enrichment.affiliations.matching.vocabulary import ACADEMIES, UMBRELLAS

_UNSPECIFIC = {Clue.GENERIC, Clue.LIKE_A_UNIT, Clue.ACRONYM, Clue.INITIALS}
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
        listed = [mention for mention in group if mention.name.form is Form.ACRONYM]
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


def without_parts_and_owners(linked: list[Mention], affiliation: Affiliation) -> list[Mention]:
    """A unit of a university gives way to the university, and an academy to its institute."""
    universities = {m.body.id for m in linked if "education" in m.body.types}
    return [
        mention
        for mention in linked
        if not _is_a_unit(mention, universities) and not _is_an_owner(mention, linked, affiliation)
    ]


def _is_a_unit(mention: Mention, universities: set[str]) -> bool:
    body = mention.body
    stands_alone = body.in_table or "healthcare" in body.types or "university" in body.keys.split() and "education" in body.types and mention.name.keys.startswith("university")
    return not stands_alone and not universities.isdisjoint(body.parents)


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


def is_umbrella(body: Body) -> bool:
    return body.is_large and not UMBRELLAS.isdisjoint(body.keys.split())
