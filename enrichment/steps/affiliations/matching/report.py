"""Gives the choice as a verdict with its reasons, and shares the links out among the parts."""

from collections.abc import Sequence
from itertools import pairwise

from catalog.link import Candidate, Reason, Status, Verdict
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, REVIEW, Clue, Mention
from enrichment.steps.affiliations.matching.names import Kind
from enrichment.steps.affiliations.matching.words import keys_of
from enrichment.steps.affiliations.parts import Parts

_MOST_DOUBTFUL = 5
_NUMBERS = {2: Reason("two"), 3: Reason("three"), 4: Reason("four"), 5: Reason("five")}
_SUPPORT = {Clue.CITY, Clue.REGION, Clue.COUNTRY, Clue.PARENT, Clue.DEDICATION}


def verdict_of(linked: list[Mention], mentions: list[Mention]) -> Verdict:
    ids = _ids(linked)
    plausible = list(filter(_is_plausible, mentions))
    doubtful = [
        mention
        for mention in plausible
        if not (_is_beaten(mention, linked) or _is_a_bare_generic_name(mention, plausible))
    ]
    doubtful.sort(key=lambda mention: (-mention.score, not mention.name.in_table, mention.body.id))
    best: dict[str, Mention] = {}
    for mention in linked + doubtful:
        best.setdefault(mention.body.id, mention)
    shown = list(best.values())[: len(ids) + _MOST_DOUBTFUL]
    candidates = tuple(_candidate(mention, plausible) for mention in shown)
    if ids:
        return Verdict(Status.LINKED, ids, candidates)
    if doubtful:
        return Verdict(Status.REVIEW, (), candidates, _doubt(doubtful[0], plausible))
    abroad = any(Clue.OTHER_COUNTRY in m.clues and not m.is_acronym for m in mentions)
    return Verdict(Status.NONE, reason=Reason("unknown-in-country" if abroad else "unknown-name"))


def _ids(mentions: list[Mention]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(mention.body.id for mention in mentions))


def _is_plausible(mention: Mention) -> bool:
    is_listed = mention.is_acronym and mention.name.in_table
    return mention.score >= REVIEW or (is_listed and mention.score > 0)


def _is_beaten(mention: Mention, linked: list[Mention]) -> bool:
    return Clue.MERE_UNIT not in mention.clues and any(map(mention.overlaps, linked))


def _is_a_bare_generic_name(mention: Mention, plausible: list[Mention]) -> bool:
    """No curator could tell which `Institute of Mathematics` is meant."""
    is_bare = Clue.GENERIC in mention.clues and _SUPPORT.isdisjoint(mention.clues)
    return is_bare and (mention.name.kind is not Kind.MAIN or bool(_namesakes(mention, plausible)))


def _candidate(mention: Mention, plausible: list[Mention]) -> Candidate:
    reasons = [clue.reason for clue in mention.clues] + _namesakes(mention, plausible)
    body = mention.body
    return Candidate(body.id, body.label, body.about, tuple(dict.fromkeys(reasons)))


def _namesakes(mention: Mention, plausible: list[Mention]) -> list[Reason]:
    name = (mention.start, mention.name.keys)
    count = len({other.body.id for other in plausible if (other.start, other.name.keys) == name})
    number = _NUMBERS.get(count, count)
    shared = Reason("shared-acronym" if mention.is_acronym else "shared-name", (number,))
    return [shared] if count > 1 else []


def _doubt(best: Mention, plausible: list[Mention]) -> Reason:
    if shared := _namesakes(best, plausible):
        return shared[0]
    if Clue.MERE_OWNER in best.clues:
        return Reason("only-owner-known")
    if best.score >= LINK:
        return Reason("equal-fit")
    worst = min(best.clues, key=lambda clue: clue.weight)
    return worst.reason if worst.weight < 0 else Reason("no-city")


def ids_by_part(
    linked: list[Mention], affiliation: Affiliation, parts: Sequence[Parts]
) -> tuple[tuple[str, ...], ...]:
    """Each link goes to the part that has its words."""
    shares: list[list[Mention]] = [[] for _ in parts]
    starts = _starts(affiliation, parts)
    for mention in sorted(linked, key=_rank) if parts else ():
        before = [number for number, start in enumerate(starts) if start <= mention.start]
        shares[before[-1] if before else 0].append(mention)
    return tuple(map(_ids, shares))


def _starts(affiliation: Affiliation, parts: Sequence[Parts]) -> list[int]:
    """The position of each part's first word. The parts come in the printed order."""
    keys, starts, position = affiliation.keys, [0], 0
    wordings = [keys_of(part.text) for part in parts] if len(parts) > 1 else []
    for previous, own in pairwise(wordings):
        # A part may repeat the beginning of the one before it, so the search starts near its end.
        earliest = position + max(len(previous) - 1, 1)
        found = (at for at in range(earliest, len(keys)) if keys[at : at + 2] == own[:2])
        position = next(found, position + len(previous))
        starts.append(position)
    return starts


def _rank(mention: Mention) -> tuple[bool, int]:
    """An academy or an agency comes after its institute."""
    return mention.body.is_large and not mention.body.in_table, mention.start
