"""Links an affiliation string to the organisations that it names."""

from collections.abc import Sequence
from itertools import islice

from catalog.link import Reason, Status, Verdict
from catalog.record import Value
from enrichment.authorities.ror.organisation import Organisation
from enrichment.steps.affiliations.matching import choice, hierarchy, namesakes
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, Mention
from enrichment.steps.affiliations.matching.exact import exact_mentions
from enrichment.steps.affiliations.matching.index import load_index
from enrichment.steps.affiliations.matching.report import ids_by_part, verdict_of
from enrichment.steps.affiliations.matching.similar import SimilarNames
from enrichment.steps.affiliations.matching.weighing import weighed
from enrichment.steps.affiliations.parts import Parts

LONGEST_TEXT = 3000
# Candidates are compared in pairs. A "Ministry of Health" alone brings over a hundred.
MOST_CANDIDATES = 1000


class Match(Value, frozen=True):
    """`by_part` holds the ids that belong to each of `parts`, the main organisation first."""

    parts: Sequence[Parts]
    verdict: Verdict
    by_part: tuple[tuple[str, ...], ...]

    def overruled(self, verdict: Verdict) -> "Match":
        """An id that the matcher did not place goes to the first part that has none."""
        by_part = [[each for each in ids if each in verdict.linked] for ids in self.by_part]
        placed = {each for ids in by_part for each in ids}
        free = [ids for ids, parts in zip(by_part, self.parts, strict=True) if parts.organisation]
        for each in verdict.linked:
            if each not in placed:
                next((ids for ids in free if not ids), by_part[0]).append(each)
        return Match(self.parts, verdict, tuple(map(tuple, by_part)))


class Matcher:
    """Takes what `build_index` gave, or None to work with the library's table alone."""

    def __init__(self, index: bytes | None, table: Sequence[Organisation]) -> None:
        self._index = load_index(index)
        for organisation in table:
            self._index.add(organisation, in_table=True)
        self._similar = SimilarNames(self._index)

    def match(self, text: str, parts: Sequence[Parts]) -> Match:
        """`parts` is what `parse` made of the text. Only its cities are taken as a hint."""
        if len(text) > LONGEST_TEXT:
            return _refused(Reason("text-too-long", (LONGEST_TEXT,)), parts)
        affiliation = Affiliation(text, parts, self._index)
        exact = list(islice(exact_mentions(affiliation, self._index), MOST_CANDIDATES + 1))
        if len(exact) > MOST_CANDIDATES:
            return _refused(Reason("too-many-candidates", (MOST_CANDIDATES,)), parts)
        mentions = self._mentions(exact, affiliation)
        chosen = choice.chosen(mentions, affiliation)
        linked = hierarchy.at_their_level(chosen, affiliation, self._index)
        return Match(parts, verdict_of(linked, mentions), ids_by_part(linked, affiliation, parts))

    def _mentions(self, exact: list[Mention], affiliation: Affiliation) -> list[Mention]:
        mentions = [weighed(each, affiliation, self._index) for each in exact]
        sure = [mention for mention in mentions if mention.score >= LINK]
        for phrase in affiliation.stretches():
            # A footnote's number may stand before the name.
            first = phrase.start + affiliation.keys[phrase.start].isdigit()
            if len(phrase) > 1 and not any(m.start <= first < phrase.stop <= m.end for m in sure):
                similar = self._similar.mentions(affiliation, phrase)
                mentions += [weighed(each, affiliation, self._index) for each in similar]
        mentions = choice.outermost(choice.best_of_each(mentions), affiliation)
        namesakes.weigh_dedications(mentions)
        namesakes.weigh_acronyms(mentions, affiliation)
        namesakes.resolve_acronyms(mentions)
        mentions = hierarchy.with_branches(mentions, affiliation, self._index)
        hierarchy.weigh_relatives(mentions, affiliation, self._index)
        namesakes.weigh_sole_names(mentions, affiliation)
        return mentions


def _refused(reason: Reason, parts: Sequence[Parts]) -> Match:
    return Match(parts, Verdict(Status.NONE, reason=reason), ((),) * len(parts))
