"""Decides which of the weighed mentions are beyond doubt."""

from collections.abc import Iterable

from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, MARGIN, WIDE_MARGIN, Clue, Mention
from enrichment.steps.affiliations.matching.names import Kind
from enrichment.steps.affiliations.matching.vocabulary import COMPANY_FORMS, HEADS, PART_WORDS


def best_of_each(mentions: Iterable[Mention]) -> list[Mention]:
    """One mention for each body and stretch of words."""
    best: dict[tuple[int, int, str], Mention] = {}
    for mention in mentions:
        place = (mention.start, mention.end, mention.body.id)
        if place not in best or mention.score > best[place].score:
            best[place] = mention
    return list(best.values())


def outermost(mentions: list[Mention], affiliation: Affiliation) -> list[Mention]:
    """Without the names that are a part of a longer name, or a shuffle of another."""
    if len(mentions) < 2:
        return mentions
    plain = [m for m in mentions if m.score >= LINK and m.is_verbatim]
    verbatim = {mention.span for mention in plain}
    mentions = [
        mention
        for mention in mentions
        if Clue.REORDERED not in mention.clues
        or not any(_is_made_of(mention, other, affiliation) for other in plain)
    ]
    whole = affiliation.phrases
    longer = [m for m in mentions if m.score >= LINK or (m.is_verbatim and m.span in whole)]
    return [
        mention
        for mention in mentions
        if (mention.is_verbatim or mention.span not in verbatim)
        and not any(_swallows(other, mention, affiliation) for other in longer)
    ]


def _is_made_of(outer: Mention, inner: Mention, affiliation: Affiliation) -> bool:
    """`Universidad de Chile, Santiago` is not the Universidad de Santiago de Chile."""
    is_apart = affiliation.phrase_at[inner.start] == inner.span
    return outer.covers(inner) and (is_apart or Clue.ADRIFT in outer.clues)


def _swallows(outer: Mention, inner: Mention, affiliation: Affiliation) -> bool:
    if not outer.covers(inner) or _is_owner(inner, outer, affiliation):
        return False
    # Of a company's offices, one may have "Corporation" in its name.
    rest = [affiliation.keys[at] for at in outer.span if at not in inner.span]
    return outer.score >= LINK or not COMPANY_FORMS.issuperset(rest)


def _is_owner(inner: Mention, outer: Mention, affiliation: Affiliation) -> bool:
    """Whether one name is two: `Mathematical Institute, Slovak Academy of Sciences`."""
    if not outer.covers(inner) or inner.body.id not in outer.body.parents + outer.body.related:
        return False
    is_apart = affiliation.phrase_at[inner.start] == inner.span
    rest = [affiliation.keys[at] for at in outer.span if at not in inner.span]
    return not (HEADS if is_apart else PART_WORDS).isdisjoint(rest)


def chosen(mentions: list[Mention], affiliation: Affiliation) -> list[Mention]:
    """The mentions that score enough and have no rival for their words, in the printed order."""
    ranked = sorted(mentions, key=lambda m: (-m.score, -len(m.span), m.start, m.body.id))
    taken: list[Mention] = []
    linked = []
    for best in ranked:
        if best.score < LINK:
            break
        if any(_clash(best, other, affiliation) for other in taken):
            continue
        taken.append(best)
        margin = WIDE_MARGIN if _has_an_unchecked_address(best, affiliation) else MARGIN
        rivals = [m for m in ranked if m.span == best.span and m.score > best.score - margin]
        winners = [one for one in rivals if all(_prevails(one, other) for other in rivals)]
        linked += [winner for winner in winners[:1] if winner.score >= LINK]
    return sorted(linked, key=lambda mention: mention.start)


def _has_an_unchecked_address(mention: Mention, affiliation: Affiliation) -> bool:
    """A record must not beat its namesakes merely by having no city to contradict."""
    is_confirmed = not {Clue.CITY, Clue.COUNTRY, Clue.PARENT}.isdisjoint(mention.clues)
    return not (mention.body.cities or is_confirmed) and affiliation.has_address(mention.start)


def _clash(one: Mention, other: Mention, affiliation: Affiliation) -> bool:
    if not one.overlaps(other):
        return False
    return not (_is_owner(one, other, affiliation) or _is_owner(other, one, affiliation))


def _prevails(one: Mention, other: Mention) -> bool:
    """Between near equals: the table, the exact spelling, the main name, and then the parent."""
    if one is other:
        return True
    if one.name.in_table != other.name.in_table:
        return one.name.in_table
    if (Clue.MISSPELT in one.clues) != (Clue.MISSPELT in other.clues):
        return Clue.MISSPELT in other.clues
    if (one.name.kind is Kind.MAIN) != (other.name.kind is Kind.MAIN):
        return one.name.kind is Kind.MAIN
    return one.body.id in other.body.parents + other.body.successors
