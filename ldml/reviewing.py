"""The curator's queue, and what a decision may name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from catalog.errors import LdmlError, SettingsError
from catalog.identifiers import canonical
from catalog.link import Case, Decision, Status
from catalog.record import Record
from catalog.sounds import plain
from enrichment import curation
from enrichment.affiliations.profile import LOCAL, Profile
from enrichment.authors.person import Person
from enrichment.step import AUTHORS, WORKS
from ldml.curator import curator
from ldml.enriching import Enricher
from ldml.hub import Hub


@dataclass(frozen=True, slots=True)
class Entry:
    """`alike` counts the collection's cases in doubt that are worded as this one is."""

    case: Case
    record: Record
    alike: int = 1


def listing(hub: Hub, source: str, find: str, limit: int) -> tuple[list[Entry], int]:
    """The cases in doubt, or with `find` any that match; and how many are in doubt."""
    source_id = hub.stored_source(source).id if source else None
    key = find.removeprefix(f"oai:{hub.identifier()}:")
    words = [plain(word) or word for word in re.findall(r"\w+", find)]
    with hub.store.reading() as transaction:
        links = transaction.links
        if find:
            found = [(case, 1) for case in links.search(source_id, key, words, limit)]
        else:
            found = links.queue(source_id, limit)
        subjects = transaction.enrichments.subjects({case.mention.key for case, _ in found})
        counts = links.counts(source_id)
    records = {subject.key: subject.record for subject in subjects}
    in_doubt = sum(count for (_, status), count in counts.items() if status is Status.REVIEW)
    return [Entry(case, records[case.mention.key], alike) for case, alike in found], in_doubt


def accept(hub: Hub, case: Case, targets: Sequence[str], *, collection: bool) -> tuple[str, int]:
    """Gives the names of what it linked, and the number of records."""
    enricher = Enricher(hub)
    candidates = [each.id for each in case.verdict.candidates]
    if not targets and len(candidates) != 1:
        hint = f"Its candidates are {', '.join(candidates)}." if candidates else "It has none."
        raise SettingsError(f"Name the id to accept for case {case.number}. {hint}")
    if case.mention.step == AUTHORS and len(targets) > 1:
        raise SettingsError("A byline names one person. Give one QID.")
    if case.mention.step == WORKS:
        if not set(targets) <= set(candidates):
            raise SettingsError(f"Case {case.number} is about {candidates[0]}. Name no other.")
        named = {each.id: each.label for each in case.verdict.candidates}
    else:
        check = _person if case.mention.step == AUTHORS else _organisation
        named = dict(check(enricher, target) for target in targets or candidates)
    decision = Decision(tuple(named), collection, curator())
    count = curation.decide(hub.store, enricher.steps(), case, decision)
    return ", ".join(f"{each} {label}".strip() for each, label in named.items()), count


def reject(hub: Hub, case: Case, *, collection: bool) -> int:
    decision = Decision((), collection, curator())
    return curation.decide(hub.store, Enricher(hub).steps(), case, decision)


def undo(hub: Hub, case: Case) -> int:
    return curation.undo(hub.store, Enricher(hub).steps(), case, curator())


def _person(enricher: Enricher, target: str) -> tuple[str, str]:
    """An item that cannot be fetched now is taken on trust, and its facts come later."""
    item = canonical("wikidata", target)
    if not item:
        raise SettingsError(f'"{target}" is not a Wikidata item. Write it as Q176659.')
    kept = enricher.authors.people([item.value]).get(item.value)
    if kept and not kept.value:
        raise LdmlError(f"Wikidata has no person {item.value}. Check the id.")
    if not kept or not kept.value:
        return item.value, "(not in the index, so only its id is added for now)"
    return kept.value.id, Person(kept.value).label("en")


def _organisation(enricher: Enricher, target: str) -> tuple[str, str]:
    ror = canonical("ror", target)
    if not ror and not target.startswith(LOCAL):
        raise SettingsError(f'"{target}" is not a ROR id. Write it as 05256ym39.')
    name = ror.value if ror else target
    label = Profile(name, enricher.affiliations.records([name])[name]).name()
    if not label and not ror:
        raise LdmlError(f'The table of organisations has no "{target.removeprefix(LOCAL)}".')
    return name, label[0] if label else "(not in the local registry, so only its id is added)"
