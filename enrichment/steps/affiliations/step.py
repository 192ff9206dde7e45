"""Links and completes the affiliations of stored records."""

import threading
from collections.abc import Sequence

from catalog.additions import AboutAffiliation, Additions
from catalog.link import Mention
from catalog.record import Affiliation
from catalog.store import Store
from catalog.store.records import Subject
from catalog.text.folding import WORD, caseless
from enrichment.enricher import Enricher
from enrichment.step import AFFILIATIONS, Work, as_decided, shortened
from enrichment.steps.affiliations.linker import AffiliationLinker, text_of


def wording_of(text: str) -> str:
    return shortened(" ".join(WORD.findall(caseless(text))))


class AffiliationStep:
    name = AFFILIATIONS

    def __init__(self, store: Store, linker: AffiliationLinker) -> None:
        self._store = store
        self._linker = linker
        self.edition = linker.edition

    def prepare(self, stop: threading.Event) -> list[tuple[str, str]]:
        """An affiliation does not depend on its collection."""
        return []

    def work(self, subjects: Sequence[Subject]) -> list[Work]:
        found = [pair for subject in subjects for pair in _mentions(subject)]
        with self._store.reading() as transaction:
            decided = transaction.decisions.on([mention for mention, _ in found])
        matches = []
        for mention, given in found:
            match = self._linker.match(given)
            if decision := decided.get(mention):
                match = match.overruled(as_decided(decision, match.verdict.candidates))
            matches.append((given, match))
        works = {subject.key: Work() for subject in subjects}
        completions = self._linker.complete(matches)
        for (mention, given), (_, match), done in zip(found, matches, completions, strict=True):
            work = works[mention.key]
            about = AboutAffiliation(given, done.affiliations)
            work.additions = Additions(affiliations=(*work.additions.affiliations, about))
            work.verdicts[mention] = match.verdict
            work.grounds.include(done.grounds)
        return list(works.values())


def _mentions(subject: Subject) -> list[tuple[Mention, Affiliation]]:
    """A record from another ldml may come with its affiliations completed."""
    places = (place for person in subject.record.contributors for place in person.affiliations)
    return [
        (Mention(subject.source_id, subject.key, AFFILIATIONS, text, 0, wording_of(text)), place)
        for place in dict.fromkeys(places)
        if not (place.origin or place.completeness) and (text := text_of(place))
    ]


def make(enricher: Enricher) -> AffiliationStep:
    return AffiliationStep(enricher.store, enricher.affiliations)
