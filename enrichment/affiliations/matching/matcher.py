"""Links an affiliation string to the organisations that it names."""

from collections.abc import Sequence

from catalog.record import Value
from enrichment.affiliations.matching import choice, kinship
from enrichment.affiliations.matching.affiliation import Affiliation
from enrichment.affiliations.matching.evidence import LINK, REVIEW, Clue, Mention
from enrichment.affiliations.matching.exact import exact_mentions
from enrichment.affiliations.matching.index import load_index
from enrichment.affiliations.matching.similar import SimilarNames
from enrichment.affiliations.matching.weighing import weigh
from enrichment.affiliations.matching.words import keys_of
from enrichment.affiliations.organisation import Organisation
from enrichment.affiliations.parts import Parts
from enrichment.verdict import Candidate, Status, Verdict

LONGEST_TEXT = 4000
_MOST_DOUBTFUL = 5


class Match(Value, frozen=True):
    """`by_part` has the linked ids of each `Parts`, the main organisation first."""

    verdict: Verdict
    by_part: tuple[tuple[str, ...], ...] = ()


class Matcher:
    """Takes what `build_index` gave, or None to work with the library's table alone."""

    def __init__(self, index: bytes | None, table: Sequence[Organisation]) -> None:
        self._index = load_index(index)
        for organisation in table:
            self._index.add(organisation, in_table=True)
        self._similar = SimilarNames(self._index)

    def match(self, text: str, parts: Sequence[Parts]) -> Match:
        if len(text) > LONGEST_TEXT:
            reason = f"the text is longer than {LONGEST_TEXT:,} characters"
            return Match(Verdict(Status.NONE, reason=reason), ((),) * len(parts))
        affiliation = Affiliation(text, parts, self._index)
        mentions = self._mentions(affiliation)
        linked = kinship.without_parts_and_owners(choice.chosen(mentions, affiliation), affiliation, self._index)
        return Match(_verdict(linked, mentions), _by_part(linked, affiliation, parts))

    def _mentions(self, affiliation: Affiliation) -> list[Mention]:
        mentions = self._weighed(affiliation, exact_mentions(affiliation, self._index))
        sure = [mention for mention in mentions if mention.score >= LINK]
        for phrase in affiliation.phrases:
            if not any(m.start <= phrase.start and phrase.stop <= m.end for m in sure):
                mentions += self._weighed(affiliation, self._similar.mentions(affiliation, phrase))
        mentions = choice.outermost(choice.best_of_each(mentions, self._index), affiliation)
        kinship.weigh_acronyms(mentions, affiliation)
        mentions = kinship.with_branches(mentions, affiliation, self._index)
        kinship.weigh_relatives(mentions, affiliation, self._index)
        return mentions

    def _weighed(self, affiliation, found) -> list[Mention]:
        mentions = list(found)
        for mention in mentions:
            weigh(mention, affiliation, self._index)
        return mentions


def _verdict(linked: list[Mention], mentions: list[Mention]) -> Verdict:
    ids = tuple(dict.fromkeys(mention.body.id for mention in linked))
    doubtful = [m for m in mentions if m.score >= REVIEW and not any(map(m.overlaps, linked))]
    doubtful.sort(key=lambda mention: (-mention.score, mention.body.id))
    found = {}
    for m in linked + doubtful:
        found.setdefault(
            m.body.id,
            Candidate(m.body.id, m.body.label, m.body.about, tuple(c.wording for c in m.clues)),
        )
    candidates = tuple(found.values())[: len(ids) + _MOST_DOUBTFUL]
    if ids:
        return Verdict(Status.LINKED, ids, candidates)
    if candidates:
        return Verdict(Status.REVIEW, (), candidates, "no candidate is beyond doubt")
    return Verdict(Status.NONE, reason="no known organisation is named")


def _by_part(linked, affiliation, parts):
    if len(parts) == 1:
        return (tuple(dict.fromkeys(m.body.id for m in linked)),)
    keys = [set(keys_of(part.text)) for part in parts]
    return tuple(
        tuple(
            dict.fromkeys(
                m.body.id for m in linked if own.issuperset(affiliation.keys[m.start : m.end])
            )
        )
        for own in keys
    )
