"""Of a part and its owner that are both named, keeps the one that an author belongs to."""

from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import Clue, Mention
from enrichment.steps.affiliations.matching.index import Index
from enrichment.steps.affiliations.matching.vocabulary import ACADEMIES, INNER_UNITS, JOINING, UNITS

_MANY_BODIES = 3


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
    if ACADEMIES.issuperset(keys):
        return is_tail or any(m.start < mention.start and not m.body.teaches for m in near)
    return keys[0] == "ministry" and (
        is_tail or any(other.start < mention.start or other.body.teaches for other in near)
    )


def _is_a_unit(mention: Mention, owner: Mention, affiliation: Affiliation, index: Index) -> bool:
    """By the registry, or by standing where a department would and having no other owner."""
    body, keys = mention.body, mention.name.keys.split()
    if body.in_table or (body.is_large and not mention.covers(owner)):
        return False
    if owner.body.teaches and (mention.covers(owner) or owner.body.id in body.parents):
        return mention.covers(owner) or mention.is_acronym or not _is_a_university(mention)
    if mention.end > owner.start or not affiliation.together(mention.start, owner.start):
        return False
    if not INNER_UNITS.isdisjoint(keys[:2]) or keys[:2] == ["state", "key"]:
        return True
    # A Russian author lists employers with nothing but commas between.
    if affiliation.is_cyrillic or affiliation.words[owner.start].after in JOINING:
        return False
    is_an_institute = any(parent.is_large for parent in index.parents(body))
    return _is_a_university(owner) and not (is_an_institute or _is_a_university(mention))


def _is_a_university(mention: Mention) -> bool:
    keys = (mention.body.keys if mention.is_acronym else mention.name.keys).split()
    is_named_so = "university" in keys or keys[-2:] == ["institute", "technology"]
    return mention.body.teaches and is_named_so and (mention.is_acronym or keys[0] not in UNITS)
