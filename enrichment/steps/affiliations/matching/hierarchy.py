"""Parents, units and branches among the candidates, and the level that an author belongs to."""

from collections.abc import Iterator

from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, PLACED, Clue, Mention
from enrichment.steps.affiliations.matching.index import Body, Index, Name
from enrichment.steps.affiliations.matching.vocabulary import JOINING, TRIMMINGS, UNITS

_UNSPECIFIC = {Clue.GENERIC, Clue.LIKE_A_UNIT, Clue.ACRONYM, Clue.INITIALS}
_MANY_BODIES = 3
_MOST_COMPARED = 500


def weigh_relatives(mentions: list[Mention], affiliation: Affiliation, index: Index) -> None:
    sure = [mention for mention in mentions if mention.score >= LINK]
    for mention in mentions if sure else ():
        body = mention.body
        others = [m for m in sure if m.body is not body and not m.overlaps(mention)]
        near = [m.body for m in others if affiliation.together(mention.start, m.start)]
        relatives = {*body.related, *body.children}
        if near and not index.ancestors(body).isdisjoint(other.id for other in near):
            mention.add(Clue.PARENT)
        elif not mention.is_acronym and not relatives.isdisjoint(m.body.id for m in others):
            mention.add(Clue.RELATIVE)
        elif near and (_could_be_a_part(mention) or _is_far_from(mention, near)):
            mention.add(Clue.STRANGER)


def _could_be_a_part(mention: Mention) -> bool:
    if mention.is_acronym:
        return not mention.name.in_table
    return not mention.body.is_large and not _UNSPECIFIC.isdisjoint(mention.clues)


def _is_far_from(mention: Mention, near: list[Body]) -> bool:
    """The `Institute of Neurobiology` of a German university is not the Bulgarian one."""
    if mention.name.keys.split()[0] not in UNITS or not PLACED.isdisjoint(mention.clues):
        return False
    return all(set(other.countries).isdisjoint(mention.body.countries) for other in near)


def with_branches(mentions: list[Mention], affiliation: Affiliation, index: Index) -> list[Mention]:
    """A body may have a branch in another city, unless that branch has a record of its own."""
    branches = []
    for mention in mentions:
        if mention.score < LINK or Clue.CITY in mention.clues or mention.is_acronym:
            continue
        names = {name.id: name for name in _branches(mention, affiliation, index)}
        clue = Clue.BRANCH
        if not names and Clue.OTHER_CITY in mention.clues and not mention.body.teaches:
            names = {name.id: name for name in _longer_namesakes(mention, affiliation, index)}
            clue = Clue.LONGER_FORM
        if names and mention.body.id not in names:
            mention.add(Clue.NAMESAKE_THERE)
            branches += [
                Mention.of(mention.start, mention.end, name, index, [clue])
                for name in names.values()
            ]
    return mentions + branches


def _branches(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Name]:
    """The names that are made of this one and a city that is printed after it."""
    keys = set(affiliation.keys_at(mention.span)) - TRIMMINGS
    for city in affiliation.cities_after(mention.end):
        wanted = keys.union(city.split())
        positions = min((index.postings.get(key, []) for key in wanted), key=len)
        if wanted == keys or len(positions) > _MOST_COMPARED:
            continue
        for name in (index.names[position] for position in positions):
            own = set(name.keys.split()) - TRIMMINGS
            if wanted <= own and own - wanted <= vocabulary.BRANCH_WORDS:
                yield name


def _longer_namesakes(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Name]:
    """In Leipzig, the `Max Planck Institute for Mathematics` may be that `in the Sciences`."""
    keys = mention.name.keys
    cities = set(affiliation.cities_after(mention.end))
    positions = min((index.postings.get(key, []) for key in keys.split()), key=len)
    for position in positions if len(positions) <= _MOST_COMPARED else ():
        name = index.names[position]
        if f" {keys} " in f" {name.keys} " and not cities.isdisjoint(index.body_of(name).cities):
            yield name


def at_their_level(linked: list[Mention], affiliation: Affiliation, index: Index) -> list[Mention]:
    """A unit and a crowd of partners give way to their university, an academy to its institute.

    What gives way is told so, and stays a candidate.
    """
    kept = []
    for mention in linked:
        others = [other for other in linked if other.body is not mention.body]
        if _is_a_mere_owner(mention, others, affiliation):
            mention.add(Clue.MERE_OWNER)
        elif any(_is_a_unit(mention, other, affiliation, index) for other in others):
            mention.add(Clue.MERE_UNIT)
        else:
            kept.append(mention)
    partners = [mention for mention in kept if _is_a_partner(mention, kept, affiliation)]
    for mention in partners:
        mention.add(Clue.MERE_PARTNER)
    return [mention for mention in kept if mention not in partners]


def _is_a_partner(mention: Mention, linked: list[Mention], affiliation: Affiliation) -> bool:
    """A joint unit lists all who fund it. A Russian author's list is of employers."""
    if mention.body.teaches or mention.body.in_table or affiliation.is_cyrillic:
        return False
    near = {m.body.id: m.body for m in linked if affiliation.together(mention.start, m.start)}
    return len(near) >= _MANY_BODIES and any(body.teaches for body in near.values())


def _is_a_mere_owner(mention: Mention, others: list[Mention], affiliation: Affiliation) -> bool:
    """The РАН of «Институт биологии гена РАН» is no affiliation, known the institute or not."""
    keys = affiliation.keys_at(mention.span)
    is_tail = mention.start > affiliation.phrase_at[mention.start].start
    near = [other for other in others if affiliation.together(mention.start, other.start)]
    if vocabulary.ACADEMIES.issuperset(keys):
        return is_tail or any(m.start < mention.start and not m.body.teaches for m in near)
    return keys[0] == "ministry" and (is_tail or any(other.body.teaches for other in near))


def _is_a_unit(mention: Mention, owner: Mention, affiliation: Affiliation, index: Index) -> bool:
    """By the registry, or by standing where a department would and having no other owner."""
    body, keys = mention.body, mention.name.keys.split()
    if body.in_table or (body.is_large and not mention.covers(owner)):
        return False
    if owner.body.teaches and (mention.covers(owner) or owner.body.id in body.parents):
        is_in_name = mention.covers(owner) and not owner.is_acronym
        return is_in_name or mention.is_acronym or not _is_a_university(mention)
    if mention.end > owner.start or not affiliation.together(mention.start, owner.start):
        return False
    if not vocabulary.INNER_UNITS.isdisjoint(keys[:2]) or keys[:2] == ["state", "key"]:
        return True
    # A Russian author lists employers with nothing but commas between.
    if affiliation.is_cyrillic or affiliation.words[owner.start].after in JOINING:
        return False
    is_an_institute = any(parent.is_large for parent in index.parents(body))
    return _is_a_university(owner) and not (is_an_institute or _is_a_university(mention))


def _is_a_university(mention: Mention) -> bool:
    keys = mention.name.keys.split()
    is_named_so = "university" in keys or keys[-2:] == ["institute", "technology"]
    return mention.body.teaches and is_named_so and keys[0] not in UNITS
