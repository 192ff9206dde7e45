"""From an affiliation to its verdict and its completed form."""

import functools
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from msgspec import msgpack

from catalog.link import VERDICT_VERSION, Basis, Reason, Status, Verdict
from catalog.record import Affiliation
from enrichment.authorities.ror.organisation import Organisation
from enrichment.authorities.wikidata.entity import Entity
from enrichment.authorities.wikidata.lookups import items_with, organisations
from enrichment.online import Grounds, Online
from enrichment.step import edition_of
from enrichment.steps.affiliations import registry, table
from enrichment.steps.affiliations.completion import PARTS, completed
from enrichment.steps.affiliations.matching.index import INDEX_VERSION
from enrichment.steps.affiliations.matching.matcher import Match, Matcher
from enrichment.steps.affiliations.parsing.reading import parse
from enrichment.steps.affiliations.profile import LOCAL, Profile

_REMEMBERED = 20_000


@dataclass(frozen=True, slots=True)
class Completion:
    affiliations: tuple[Affiliation, ...]
    profiles: tuple[Profile, ...]
    grounds: Grounds


def text_of(affiliation: Affiliation) -> str:
    """The string that a curator sees."""
    if affiliation.printed:
        return affiliation.printed[0].value
    return ", ".join(filter(None, (getattr(affiliation, name) for name in PARTS)))


class AffiliationLinker:
    def __init__(self, online: Online, own_table: Path | None) -> None:
        self._online = online
        self._table = {each.id: each for each in table.load(own_table)}
        self._match_text = functools.lru_cache(_REMEMBERED)(self._match_afresh)
        self.registry = registry.current(online.store)
        self.edition = edition_of(
            VERDICT_VERSION,
            self.registry and self.registry.digest,
            INDEX_VERSION,
            msgpack.encode(self._table),
            bool(online.service),
        )

    @functools.cached_property
    def _matcher(self) -> Matcher:
        return Matcher(registry.index_of(self._online.store), list(self._table.values()))

    def match(self, given: Affiliation) -> Match:
        """A ROR id from the source settles it. Otherwise any of its languages may."""
        first = self._match_text(text_of(given))
        if ids := tuple(each.value for each in given.identifiers if each.scheme == "ror"):
            return first.overruled(Verdict(Status.LINKED, ids, basis=Basis.IDENTIFIER))
        others = [self._match_text(text.value).verdict for text in given.printed[1:]]
        linked = [verdict for verdict in (first.verdict, *others) if verdict.linked]
        if any(set(verdict.linked).isdisjoint(linked[0].linked) for verdict in linked):
            candidates = {each.id: each for verdict in linked for each in verdict.candidates}
            reason = Reason("languages-disagree")
            return first.overruled(Verdict(Status.REVIEW, (), tuple(candidates.values()), reason))
        return first.overruled(linked[0]) if linked else first

    def complete(self, matches: Sequence[tuple[Affiliation, Match]]) -> list[Completion]:
        known = self._profiles({each for _, match in matches for each in match.verdict.linked})
        found = []
        for given, match in matches:
            grounds = Grounds()
            for each in match.verdict.linked:
                grounds.include(known[each][1])
            profiles = ([known[each][0] for each in ids] for ids in match.by_part)
            whole = completed(given, list(zip(match.parts, profiles, strict=True)))
            linked = tuple(known[each][0] for each in match.verdict.linked)
            found.append(Completion(whole, linked, grounds))
        return found

    def identifiers_in(self, text: str) -> frozenset[str]:
        """The ROR and Wikidata ids that a string leads to, with no request."""
        ids = self._match_text(text).verdict.linked
        profiles = (Profile(*pair) for pair in self.records(ids).items()) if ids else ()
        return frozenset(each.value for profile in profiles for each in profile.identifiers())

    def records(self, ids: Collection[str]) -> dict[str, tuple[Organisation, ...]]:
        """The table's entry and ROR's, as far as they exist."""
        with self._online.store.reading() as transaction:
            kept = transaction.key_values.get(registry.ORGANISATIONS, ids)
        in_ror = {name: each.value for name, each in kept.items()}
        return {i: tuple(filter(None, (self._table.get(i), in_ror.get(i)))) for i in ids}

    def _match_afresh(self, text: str) -> Match:
        return self._matcher.match(text, parse(text))

    def _profiles(self, ids: Collection[str]) -> dict[str, tuple[Profile, Grounds]]:
        is_online = bool(self._online.service)
        records, grounds = self.records(ids), {each: Grounds() for each in ids}
        items = {i: stated.value for i in ids if (stated := Profile(i, records[i]).wikidata)}
        unknown = [each for each in ids if each not in items and not each.startswith(LOCAL)]
        holders = items_with(self._online, "P6782", unknown)
        for each in unknown:
            if len(found := grounds[each].take(holders, each, was_asked=is_online) or ()) == 1:
                items[each] = found[0]
        kept = organisations(self._online, set(items.values()))
        entities: dict[str, Entity | None] = {
            each: grounds[each].take(kept, item, was_asked=is_online)
            for each, item in items.items()
        }
        return {i: (Profile(i, records[i], entities.get(i)), grounds[i]) for i in ids}
