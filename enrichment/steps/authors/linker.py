"""Finds the candidates for bylines: by identifier, in the index, and then by search."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from msgspec.msgpack import Decoder

from catalog.caches import remembered
from catalog.identifiers import canonical
from catalog.link import VERDICT_VERSION, Basis, Reason, Status, Verdict
from catalog.store.key_values import Namespace, Stored
from catalog.text.folding import is_cyrillic
from catalog.text.russian import modernize
from enrichment.authorities.wikidata import lookups
from enrichment.authorities.wikidata.entity import Entity
from enrichment.authorities.wikidata.search import Found
from enrichment.authorities.wikidata.service import QueryService
from enrichment.online import Grounds, Online
from enrichment.step import edition_of
from enrichment.steps.authors import index
from enrichment.steps.authors.decision import (
    Context,
    Field,
    as_candidate,
    decide,
    field_of,
    obscurity_of,
    without_surname,
)
from enrichment.steps.authors.evidence import is_scholar
from enrichment.steps.authors.forms import keys_of
from enrichment.steps.authors.person import IDENTIFIERS, Author, Person

_SEARCHES = Namespace("wikidata-searches", Decoder(Found))
_SEARCHES_AT_ONCE = 10
_MOST_REMEMBERED = 30_000
_modernised = remembered(1 << 14)(modernize)
_NOBODY = Field((), 0)
_DECISIVE = {scheme: name for name, scheme in IDENTIFIERS.items() if scheme != "openlibrary"}


@dataclass(slots=True)
class Inquiry:
    """What has been found for one author. `holders` gives each person's identifying scheme."""

    author: Author
    pool: set[str] = field(default_factory=set)
    holders: dict[str, str] = field(default_factory=dict)
    is_complete: bool = True
    was_looked_up: bool = False
    grounds: Grounds = field(default_factory=Grounds)
    identified: tuple[tuple[Person, str], ...] = ()
    field: Field = _NOBODY

    def verdict(self, context: Context) -> Verdict | None:
        """None while there is no answer, which is not the same as "nobody"."""
        author = self.author
        if self.identified:
            return self._by_identifier()
        # The source's own item is not argued with, even if we know nothing of it.
        if not self.grounds.is_whole or "wikidata" in self.holders.values():
            return None
        if not author.forms:
            return without_surname(author)
        return decide(author, self.field, context) if self.was_looked_up else None

    def _by_identifier(self) -> Verdict:
        found = tuple(
            as_candidate(person, self.author.lang, [Reason("has-identifier", (scheme,))])
            for person, scheme in self.identified
        )
        if len(found) > 1:
            return Verdict(Status.REVIEW, (), found, Reason("identifiers-disagree"))
        return Verdict(Status.LINKED, (found[0].id,), found, basis=Basis.IDENTIFIER)


class AuthorLinker:
    def __init__(self, online: Online, occupations: Collection[str]) -> None:
        self._online = online
        self._occupations = occupations
        self._people: dict[str, Person | None] = {}
        self.is_online = bool(online.service)
        self.index = index.current(online.store)
        self.edition = edition_of(VERDICT_VERSION, self.index, online.edition)

    def inquire(self, authors: Sequence[Author]) -> list[Inquiry]:
        """Asks the store and Wikidata once for all of them, and never once for each."""
        inquiries = [Inquiry(author) for author in authors]
        self._weigh_offline(inquiries if self.index else [])
        for each in inquiries:
            each.holders |= {v: by for by, v in _identifiers(each.author) if by == "wikidata"}
        self._ask_for_identifiers([each for each in inquiries if not each.holders])
        lacking = [i for i in inquiries if i.author.forms and not (i.holders or i.field.is_led)]
        found = self._search(lacking)
        wanted = [
            {*each.holders, *(w.person.entity.id for w in each.field.worthy())}
            for each in inquiries
        ]
        fresh = lookups.people(self._online, _all(wanted) | found)
        moved = self._remember(fresh) | found
        self._weigh(each for each in inquiries if each.pool & moved or not each.is_complete)
        for each, ids in zip(inquiries, wanted, strict=True):
            known = {i: each.grounds.take(fresh, i, was_asked=self.is_online) for i in sorted(ids)}
            named = {e.id: (Person(e), by) for i, by in each.holders.items() if (e := known[i])}
            each.identified = tuple(named.values())
        return inquiries

    def people(self, ids: Collection[str]) -> dict[str, Stored[Entity | None]]:
        return lookups.people(self._online, ids)

    def obscurity(self, sample: Iterable[Author]) -> int:
        """Of the collection that the authors are drawn from. With no index they are not read."""
        inquiries = [Inquiry(each) for each in sample if each.forms] if self.index else []
        self._weigh_offline(inquiries)
        return obscurity_of([each.field for each in inquiries])

    def _weigh_offline(self, inquiries: list[Inquiry]) -> None:
        self._look_in_index(inquiries)
        if len(self._people) > _MOST_REMEMBERED:
            self._people.clear()
        unread = _all(each.pool for each in inquiries) - self._people.keys()
        with self._online.store.reading() as transaction:
            self._remember(transaction.key_values.get(lookups.PEOPLE, unread))
        self._weigh(each for each in inquiries if each.pool)

    def _remember(self, kept: dict[str, Stored[Entity | None]]) -> set[str]:
        """Gives the ids of the people who are new to us, or have changed."""
        known = {name: each.entity for name in kept if (each := self._people.get(name))}
        moved = {name: each.value for name, each in kept.items() if each.value != known.get(name)}
        self._people |= {name: Person(item) if item else None for name, item in moved.items()}
        return set(moved)

    def _weigh(self, inquiries: Iterable[Inquiry]) -> None:
        for each in inquiries:
            # A merged item and its target are one person.
            pool = {p.entity.id: p for i in sorted(each.pool) if (p := self._people.get(i))}
            each.field = field_of(each.author, pool.values(), is_complete=each.is_complete)

    def _look_in_index(self, inquiries: list[Inquiry]) -> None:
        names = [_all(map(keys_of, each.author.forms)) for each in inquiries]
        identifiers = [
            {index.identifier_key(*pair): pair[0] for pair in _identifiers(each.author)}
            for each in inquiries
        ]
        with self._online.store.reading() as transaction:
            holders = transaction.person_keys.holders(_all([*identifiers, *names]))
        for each, own, schemes in zip(inquiries, names, identifiers, strict=True):
            each.was_looked_up = True
            each.pool = _all(holders.get(key, ()) for key in own)
            each.holders = {who: schemes[key] for key in schemes for who in holders.get(key, ())}

    def _ask_for_identifiers(self, inquiries: list[Inquiry]) -> None:
        printed = [(each, *pair) for each in inquiries for pair in _identifiers(each.author)]
        for scheme, name in _DECISIVE.items():
            asking = [(each, value) for each, by, value in printed if by == scheme]
            if not asking:
                continue
            kept = lookups.items_with(self._online, name, {value for _, value in asking})
            for each, value in asking:
                found = each.grounds.take(kept, value, was_asked=self.is_online)
                each.holders |= dict.fromkeys(found or (), scheme)

    def _search(self, inquiries: list[Inquiry]) -> set[str]:
        """Adds to the pools, and gives all that it added."""
        questions = [_question(each.author) for each in inquiries]
        fetch = self._searched if self._online.search else None
        kept = self._online.cached(_SEARCHES, set(questions), fetch, _SEARCHES_AT_ONCE)
        for each, question in zip(inquiries, questions, strict=True):
            if found := each.grounds.take(kept, question, was_asked=bool(fetch)):
                each.pool.update(found.ids)
                each.is_complete, each.was_looked_up = found.is_complete, True
        return _all(each.value.ids for each in kept.values())

    def _searched(self, service: QueryService, questions: list[str]) -> dict[str, Found]:
        """Only the scholars among the hits are kept."""
        assert self._online.search
        hits = {each: self._online.search.find(*each.split(":", 1)[::-1]) for each in questions}
        people = service.people(sorted(_all(found.ids for found in hits.values())))
        scholars = {i: e for i, e in people.items() if is_scholar(Person(e), self._occupations)}
        with self._online.store.writing() as transaction:
            transaction.key_values.put(lookups.PEOPLE, scholars)
        return {
            question: Found(
                tuple(each for each in found.ids if each in scholars), found.is_complete
            )
            for question, found in hits.items()
        }


def _identifiers(author: Author) -> list[tuple[str, str]]:
    valid = (canonical(each.scheme, each.value) for each in author.identifiers)
    return [(i.scheme, i.value) for i in valid if i and i.scheme in (*_DECISIVE, "wikidata")]


def _question(author: Author) -> str:
    """A language and what to search for. Initials would find nothing."""
    form = author.forms[0]
    words = [*(word for word in form.given[:1] if not word.endswith(".")), *form.surname]
    is_latin_language = author.lang in ("fr", "de")
    lang = "ru" if is_cyrillic(words[-1]) else author.lang if is_latin_language else "en"
    return f"{lang}:{_modernised(' '.join(words))}"


def _all(groups: Iterable[Iterable[str]]) -> set[str]:
    return {each for group in groups for each in group}
