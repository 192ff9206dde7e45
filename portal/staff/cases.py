"""What the review page shows: one case with all that bears on it, and the queue behind it."""

from dataclasses import dataclass

from flask import abort

from catalog.additions import Byline, bylines
from catalog.identifiers import canonical, url_of
from catalog.link import Candidate, Case, Decision
from catalog.record import Contributor, Record
from catalog.store import Transaction
from catalog.store.decisions import Logged
from catalog.store.links import Scope
from curation.review import Entry, entries
from enrichment.authorities.wikidata.lookups import PEOPLE
from enrichment.step import AUTHORS, WORKS
from enrichment.steps import STEPS
from portal.paging import Page, page_of
from portal.site import site, visible_records
from portal.staff.arguments import words
from portal.staff.people import Particulars, particulars

_ON_A_PAGE = 15
_MOST_FOUND = 50


@dataclass(frozen=True, slots=True)
class Choice:
    """A candidate, with the `person` or the other `record` that it is."""

    candidate: Candidate
    url: str
    person: Particulars | None
    record: Record | None


@dataclass(frozen=True, slots=True)
class Dossier:
    """`alike` counts the cases in doubt with this wording, and `following` is the next case."""

    case: Case
    record: Record
    contributor: Contributor | None
    choices: list[Choice]
    standing: Decision | None
    history: list[Logged]
    alike: int
    following: int | None

    @property
    def seen(self) -> int:
        return self.history[0].number if self.history else 0


@dataclass(frozen=True, slots=True)
class Listing:
    entries: list[Entry]
    page: Page


def filters() -> dict[str, str]:
    """The arguments that narrow the queue, for every link and form to pass on."""
    given = {"step": words("step") if words("step") in STEPS else "", "source": words("source")}
    return {name: value for name, value in given.items() if value}


def scope(transaction: Transaction) -> Scope:
    name, step = filters().get("source"), filters().get("step", "")
    return Scope((transaction.sources.find(name) or abort(404)).id if name else None, step)


def listing(transaction: Transaction, find: str) -> Listing:
    within = scope(transaction)
    page = Page(1, 1, _MOST_FOUND)
    if not find:
        page = page_of(transaction.links.queue_length(within), _ON_A_PAGE)
    prefix = site().oai_identifier("")
    return Listing(entries(transaction, within, find, prefix, page.size, page.offset), page)


def dossier(transaction: Transaction, case: Case) -> Dossier:
    mention, candidates = case.mention, _candidates(case)
    ids = [each.id for each in candidates]
    records = visible_records(transaction, [mention.key, *(ids if mention.step == WORKS else ())])
    record = records.get(mention.key) or abort(404)
    stored = transaction.key_values.get(PEOPLE, ids if mention.step == AUTHORS else ())
    persons = {name: particulars(each.value) for name, each in stored.items() if each.value}
    byline = Byline(mention.printed, mention.occurrence)
    place = transaction.links.place_of(mention)
    return Dossier(
        case=case,
        record=record,
        contributor=dict(bylines(record)).get(byline) if mention.step == AUTHORS else None,
        choices=[
            Choice(each, _url(case, each.id), persons.get(each.id), records.get(each.id))
            for each in candidates
        ],
        standing=transaction.decisions.in_force(mention),
        history=transaction.decisions.history(mention),
        alike=place.alike if place else 0,
        following=transaction.links.following(scope(transaction), place),
    )


def _candidates(case: Case) -> list[Candidate]:
    """What a curator has entered by hand is shown after the machine's own."""
    known = {each.id: each for each in case.verdict.candidates}
    return [*known.values(), *(Candidate(i) for i in case.verdict.linked if i not in known)]


def _url(case: Case, target: str) -> str:
    scheme = STEPS[case.mention.step].authority
    identifier = canonical(scheme, target) if scheme else None
    return url_of(identifier) if identifier else ""
