"""Decides which of the weighed mentions are beyond doubt."""

from collections import defaultdict
from collections.abc import Iterable

from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import LINK, MARGIN, Clue, Mention
from enrichment.affiliations.matching.index import Body, Index
from enrichment.affiliations.matching.names import Form
from enrichment.affiliations.matching.vocabulary import UMBRELLAS

_UNSPECIFIC = {Clue.GENERIC, Clue.COMMON_WORDS, Clue.ONE_WORD, Clue.ACRONYM, Clue.INITIALS}
_LONGEST_SUCCESSION = 5


def best_of_each(mentions: Iterable[Mention], index: Index) -> list[Mention]:
    """One mention for each body and stretch of words."""
    best: dict[tuple[int, int, str], Mention] = {}
    for mention in mentions:
        mention.body = _standing_record(mention.body, index)
        place = (mention.start, mention.end, mention.body.id)
        if place not in best or mention.score > best[place].score:
            best[place] = mention
    return list(best.values())


def _standing_record(body: Body, index: Index) -> Body:
    for _ in range(_LONGEST_SUCCESSION):
        if body.status != "withdrawn" or len(body.successors) != 1:
            break
        body = index.bodies.get(body.successors[0], body)
    return body


def outermost(mentions: list[Mention], affiliation: Affiliation) -> list[Mention]:
    """Without the names that are only a part of a longer name."""
    longer = {(m.start, m.end): m for m in mentions if _hides(m, affiliation)}.values()
    return [m for m in mentions if not any(other.covers(m) for other in longer)]


def _hides(mention: Mention, affiliation: Affiliation) -> bool:
    if mention.score >= LINK:
        return Clue.SIMILAR_NAME not in mention.clues or Clue.ADDS_COMMON_WORD not in mention.clues
    is_whole = affiliation.phrase_at[mention.start] == range(mention.start, mention.end)
    return is_whole and {Clue.SIMILAR_NAME, Clue.REORDERED}.isdisjoint(mention.clues)


def weigh_together(mentions: list[Mention], affiliation: Affiliation) -> None:
    """Adds what the mentions say of one another."""
    sure = [mention for mention in mentions if mention.score >= LINK]
    namesakes = defaultdict(list)
    for mention in mentions:
        namesakes[mention.start, mention.end].append(mention)
    for mention in mentions:
        others = [
            other
            for other in sure
            if not other.overlaps(mention) and affiliation.together(mention.start, other.start)
        ]
        if any(_are_related(mention.body, other.body) for other in others):
            mention.clues.append(Clue.RELATIVE)
        elif others and not _UNSPECIFIC.isdisjoint(mention.clues) and not _is_own_acronym(mention):
            if all(other.body is not mention.body for other in others):
                mention.clues.append(Clue.STRANGER)
        if _is_own_acronym(mention) and len(namesakes[mention.start, mention.end]) == 1:
            mention.clues.append(Clue.OWN_ACRONYM)


def _is_own_acronym(mention: Mention) -> bool:
    return mention.name.in_table and mention.name.form is Form.ACRONYM


def _are_related(one: Body, other: Body) -> bool:
    return other.id in one.parents + one.related or one.id in other.parents + other.children


def chosen(mentions: list[Mention]) -> list[Mention]:
    """The mentions that score enough and have no rival for their words, in the printed order."""
    ranked = sorted(mentions, key=lambda m: (-m.score, m.start - m.end, m.start, m.body.id))
    taken: list[Mention] = []
    linked = []
    for mention in ranked:
        if mention.score < LINK:
            break
        if any(mention.overlaps(other) for other in taken):
            continue
        taken.append(mention)
        rivals = [other for other in ranked if are_rivals(mention, other)]
        contenders = [mention, *rivals]
        winners = [one for one in contenders if all(_prevails(one, other) for other in contenders)]
        linked += winners[:1]
    return sorted(linked, key=lambda mention: mention.start)


def are_rivals(best: Mention, other: Mention) -> bool:
    same_words = (best.start, best.end) == (other.start, other.end)
    return same_words and other.body is not best.body and other.score > best.score - MARGIN


def _prevails(one: Mention, other: Mention) -> bool:
    """Between equals: the table before the registry, and a body before its own parts."""
    if one is other:
        return True
    if one.name.in_table != other.name.in_table:
        return one.name.in_table
    return one.body.id in other.body.parents + other.body.successors and one.score >= other.score


def is_umbrella(body: Body) -> bool:
    return (
        bool(body.children)
        and "education" not in body.types
        and not UMBRELLAS.isdisjoint(body.keys.split())
    )
