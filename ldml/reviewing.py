"""The curator's queue, and what a decision may name."""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog.identifiers import canonical
from catalog.link import Case, Decision
from catalog.record import Record
from catalog.store.links import Scope
from curation import decisions
from curation.refusals import BadIdError, UnknownIdError
from enrichment.step import AUTHORS, WORKS
from enrichment.steps.affiliations.profile import LOCAL, Profile
from enrichment.steps.authors.person import Person
from ldml.curator import curator
from ldml.enriching import Enricher
from ldml.instance import Instance

_MOST_IDS = 20


@dataclass(frozen=True, slots=True)
class Entry:
    """`alike` counts the collection's cases in doubt that are worded as this one is."""

    case: Case
    record: Record
    alike: int = 1


def listing(instance: Instance, source: str, find: str, limit: int) -> tuple[list[Entry], int]:
    """The cases in doubt, or with `find` any that match; and how many are in doubt."""
    scope = Scope(instance.stored_source(source).id if source else None)
    key = find.removeprefix(f"oai:{instance.identifier()}:")
    with instance.store.reading() as transaction:
        links = transaction.links
        if find:
            found = [(case, 1) for case in links.search(scope, key, find, limit)]
        else:
            found = links.queue(scope, limit)
        subjects = transaction.records.subjects({case.mention.key for case, _ in found})
        in_doubt = links.in_doubt(scope.source_id).total()
    records = {subject.key: subject.record for subject in subjects}
    return [Entry(case, records[case.mention.key], alike) for case, alike in found], in_doubt


class Reviewer:
    """Takes decisions, one at a time. It keeps the tables and indexes that they need."""

    def __init__(self, instance: Instance) -> None:
        # A curator is waiting for the page, and the facts can come later.
        self.enricher = Enricher(instance, patience=5)
        self._store = instance.store
        self._steps = self.enricher.steps()

    def named(self, case: Case, targets: Sequence[str]) -> dict[str, str]:
        """The ids that a curator gave, or else the only candidate's: checked, with their names."""
        candidates = [each.id for each in case.verdict.candidates]
        if not targets and len(candidates) != 1:
            hint = f"Its candidates are {', '.join(candidates)}." if candidates else "It has none."
            raise BadIdError(f"Name the id to accept for case {case.number}. {hint}")
        if case.mention.step == AUTHORS and len(targets) > 1:
            raise BadIdError("A byline names one person. Give one QID.")
        if len(targets) > _MOST_IDS:
            raise BadIdError(f"Give at most {_MOST_IDS} ids.")
        if case.mention.step == WORKS:
            if not set(targets) <= set(candidates):
                raise BadIdError(f"Case {case.number} is about {candidates[0]}. Name no other.")
            return {each.id: each.label for each in case.verdict.candidates}
        check = _person if case.mention.step == AUTHORS else _organisation
        return dict(check(self.enricher, target) for target in targets or candidates)

    def decide(self, case: Case, decision: Decision, seen: int | None = None) -> int:
        return decisions.decide(self._store, self._steps, case, decision, seen)

    def undo(self, case: Case, name: str, seen: int | None = None) -> int:
        return decisions.undo(self._store, self._steps, case, name, seen)


def accept(
    instance: Instance, case: Case, targets: Sequence[str], *, collection: bool
) -> tuple[str, int]:
    """As the system's user. Gives the names of what it linked, and the number of records."""
    reviewer = Reviewer(instance)
    named = reviewer.named(case, targets)
    count = reviewer.decide(case, Decision(tuple(named), collection, curator()))
    return ", ".join(f"{each} {label}".strip() for each, label in named.items()), count


def reject(instance: Instance, case: Case, *, collection: bool) -> int:
    return Reviewer(instance).decide(case, Decision((), collection, curator()))


def undo(instance: Instance, case: Case) -> int:
    return Reviewer(instance).undo(case, curator())


def _person(enricher: Enricher, target: str) -> tuple[str, str]:
    """An item that cannot be fetched now is taken on trust, and its facts come later."""
    item = canonical("wikidata", target)
    if not item:
        raise BadIdError(f'"{target}" is not a Wikidata item. Write it as Q176659.')
    kept = enricher.authors.people([item.value]).get(item.value)
    if kept and not kept.value:
        raise UnknownIdError(f"Wikidata has no person {item.value}. Check the id.")
    if not kept or not kept.value:
        return item.value, "(not in the index, so only its id is added for now)"
    return kept.value.id, Person(kept.value).label("en")


def _organisation(enricher: Enricher, target: str) -> tuple[str, str]:
    ror = canonical("ror", target)
    if not ror and not (target.startswith(LOCAL) and target.isprintable()):
        raise BadIdError(f'"{target}" is not a ROR id. Write it as 05256ym39.')
    name = ror.value if ror else target
    label = Profile(name, enricher.affiliations.records([name])[name]).name()
    if not label and not ror:
        raise UnknownIdError(f'The table of organisations has no "{target.removeprefix(LOCAL)}".')
    return name, label[0] if label else "(not in the local registry, so only its id is added)"
