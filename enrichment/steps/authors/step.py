"""Links the authors of stored records, and adds what is known of them."""

import threading
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from msgspec.msgpack import Decoder
from msgspec.structs import replace

from catalog.additions import AboutPerson, Additions, Byline, bylines
from catalog.link import Basis, Mention, Reason, Status, Verdict
from catalog.record import Contributor, Identifier, Record, Value
from catalog.spellings import MODERNISED, with_transliteration
from catalog.store import Store
from catalog.store.key_values import Namespace
from catalog.store.records import Subject
from catalog.text.folding import plain
from enrichment.authorities.wikidata.entity import Entity
from enrichment.authorities.wikidata.facts import ORIGIN
from enrichment.enricher import Enricher
from enrichment.isolation import isolating
from enrichment.online import Grounds
from enrichment.step import AUTHORS, Work, as_decided, shortened
from enrichment.steps.authors.biography import with_biography
from enrichment.steps.authors.decision import Context
from enrichment.steps.authors.forms import family_of
from enrichment.steps.authors.linker import AuthorLinker, Inquiry
from enrichment.steps.authors.person import Author


@dataclass(slots=True)
class _Entry:
    mention: Mention
    person: Contributor
    author: Author
    verdict: Verdict | None = None
    is_pinned: bool = False
    """Whether a curator decided on this very byline."""


class _Survey(Value, frozen=True):
    """`size` is the number of binary digits in the number of records."""

    edition: str = ""
    size: int = 0
    obscurity: int = 1


_SURVEYS = Namespace("collection-surveys", Decoder(_Survey))
_SAMPLE = 400


class AuthorStep:
    name = AUTHORS

    def __init__(self, store: Store, linker: AuthorLinker) -> None:
        self._store = store
        self._linker = linker
        self.edition = linker.edition

    def prepare(self, stop: threading.Event) -> list[tuple[str, str]]:
        """Samples each collection anew once it has doubled, or the index has changed."""
        with self._store.reading() as transaction:
            sources = [each.id for each in transaction.sources.all()]
            sizes = {each: transaction.originals.count(each)[0].bit_length() for each in sources}
            kept = transaction.key_values.get(_SURVEYS, list(map(str, sources)))
        for source, size in sizes.items():
            last = kept[str(source)].value if str(source) in kept else _Survey()
            if (last.edition, last.size) != (self.edition, size):
                self._survey(source, last, size)
        return []

    def _survey(self, source: int, last: _Survey, size: int) -> None:
        with self._store.reading() as transaction:
            subjects = transaction.records.subjects(transaction.records.sample(source, _SAMPLE))
        # One paper with a thousand authors must not speak for many with two.
        share = 3 * _SAMPLE // max(len(subjects), 1)

        def obscurity(some: Sequence[Subject]) -> int:
            entries = (entry for each in some for entry in islice(_entries(each), share))
            return self._linker.obscurity(entry.author for entry in entries)

        try:
            survey = _Survey(self.edition, size, obscurity(subjects))
        except Exception:
            # `work` will fail on the same records, and report them.
            failed = {each.key for each, _ in isolating(obscurity, subjects)}
            sound = [each for each in subjects if each.key not in failed]
            survey = _Survey(self.edition, size, obscurity(sound))
        with self._store.writing() as transaction:
            transaction.key_values.put(_SURVEYS, {str(source): survey})
            if survey.obscurity != last.obscurity:
                transaction.enrichments.expire_source(AUTHORS, source)

    def work(self, subjects: Sequence[Subject]) -> list[Work]:
        entries = [entry for subject in subjects for entry in _entries(subject)]
        inquiries = self._linker.inquire([entry.author for entry in entries])
        self._judge(entries, inquiries)
        linked = {each for entry in entries if entry.verdict for each in entry.verdict.linked}
        people = self._linker.people(linked)
        works = {subject.key: Work() for subject in subjects}
        for entry, inquiry in zip(entries, inquiries, strict=True):
            work, verdict = works[entry.mention.key], entry.verdict
            is_settled = verdict and verdict.basis is Basis.CURATOR
            work.grounds.include(Grounds() if is_settled else inquiry.grounds)
            entity = None
            if verdict:
                work.verdicts[entry.mention] = verdict
                for each in verdict.linked:
                    entity = work.grounds.take(people, each, was_asked=self._linker.is_online)
            if about := _about(entry, entity):
                work.additions = Additions(people=(*work.additions.people, about))
        return list(works.values())

    def _judge(self, entries: list[_Entry], inquiries: list[Inquiry]) -> None:
        families, unanswered = defaultdict(set), set()
        for entry, inquiry in zip(entries, inquiries, strict=True):
            if inquiry.field.candidates:
                families[entry.mention.source_id].add(entry.mention.family)
            if not inquiry.grounds.is_whole:
                unanswered.add(entry.mention.key)
        with self._store.reading() as transaction:
            decided = transaction.decisions.on([entry.mention for entry in entries])
            firm = {each: transaction.links.firm(each, families[each]) for each in families}
            stored = transaction.links.of(AUTHORS, unanswered)
            surveys = transaction.key_values.get(_SURVEYS, list(map(str, families)))
        obscurity = {int(source): each.value.obscurity for source, each in surveys.items()}
        earlier = {case.mention: case.verdict for case in stored if case.verdict.linked}
        for entry, inquiry in zip(entries, inquiries, strict=True):
            mention = entry.mention
            ids = (each.person.entity.id for each in inquiry.field.candidates)
            own = firm.get(mention.source_id, {})
            elsewhere = [i for i in ids if own.get((mention.family, i), mention.key) != mention.key]
            entry.verdict = inquiry.verdict(Context(elsewhere, obscurity.get(mention.source_id, 1)))
            if decision := decided.get(mention):
                candidates = entry.verdict.candidates if entry.verdict else ()
                entry.verdict = as_decided(decision, candidates)
                entry.is_pinned = not decision.covers_collection
            elif not inquiry.grounds.is_whole and not entry.verdict and mention in earlier:
                # An outage takes no link away.
                is_undone = earlier[mention].basis is Basis.CURATOR
                entry.verdict = None if is_undone else earlier[mention]
        _doubt_twins(entries)


def _doubt_twins(entries: list[_Entry]) -> None:
    """Nobody is his own co-author, and an ORCID is often pasted beside every name."""

    def claim(entry: _Entry) -> tuple[object, ...]:
        return entry.mention.key, entry.person.role, entry.verdict and entry.verdict.linked

    claims = Counter(map(claim, entries))
    for entry in entries:
        verdict = entry.verdict
        if verdict and verdict.linked and not entry.is_pinned and claims[claim(entry)] > 1:
            reason = Reason("own-coauthor")
            entry.verdict = Verdict(Status.REVIEW, (), verdict.candidates, reason)


def _entries(subject: Subject) -> Iterator[_Entry]:
    for byline, person in bylines(subject.record):
        if byline.printed and not person.is_organisation:
            author = _author(subject.record, person)
            place = (subject.source_id, subject.key, AUTHORS, byline.printed, byline.occurrence)
            family = family_of(author.forms[0]) if author.forms else ""
            yield _Entry(Mention(*place, _wording(author), family), person, author)


def _author(record: Record, person: Contributor) -> Author:
    places = [place for place in person.affiliations if place.origin != ORIGIN]
    return Author(
        names=tuple(name for name in person.names if name.origin in ("", MODERNISED)),
        year=record.published.year if record.published else None,
        lang=(person.names[0].lang or next(iter(record.languages), "")).partition("-")[0],
        title=" ".join(title.value for title in record.titles),
        affiliations=tuple(text.value for place in places for text in place.printed),
        organisations=frozenset(each.value for place in places for each in place.identifiers),
        identifiers=person.identifiers,
    )


def _wording(author: Author) -> str:
    """The same for «А. Марковъ» and «Марков А.»."""
    if author.forms:
        form = author.forms[0]
        words = [*form.surname, *form.given, form.generation]
    else:
        words = author.names[0].printed.replace(".", " ").split() if author.names else []
    return shortened(" ".join(filter(None, map(plain, words))))


def _about(entry: _Entry, entity: Entity | None) -> AboutPerson | None:
    byline = Byline(entry.mention.printed, entry.mention.occurrence)
    about = AboutPerson(byline, with_transliteration(entry.person).names[len(entry.person.names) :])
    if entry.verdict and entry.verdict.linked:
        origin = "curator" if entry.verdict.basis is Basis.CURATOR else ORIGIN
        item = Identifier("wikidata", entity.id if entity else entry.verdict.linked[0], origin)
        about = replace(about, identifiers=(item,))
    if entity:
        about = with_biography(about, entity, entry.author.year)
    return about if about != AboutPerson(byline) else None


def make(enricher: Enricher) -> AuthorStep:
    return AuthorStep(enricher.store, enricher.authors)
